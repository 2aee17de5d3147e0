"""The stages that turn designs into tables, figures and reports."""

from dataclasses import replace
from pathlib import Path

import polars as pl
import yaml

import band
from band.problem.files import write_atomically, write_json
from band.reports import front_tables, latex, simulation_latex, simulation_tables, tables
from band.reports.csv_text import read_csv, write_csv
from band.reports.price import GAMMA, LISTED, MEAN, OWN, PRICE, price_table
from band.study.artefacts import remediable
from band.study.job import StageJob
from band.study.simulations import named, simulation_of
from band.study.versions import versions

_RENDERERS = {
    "gaps": (tables.GAPS, latex.gaps_latex),
    "times": (tables.TIMES, latex.times_latex),
    "sweep": (tables.RUNS, latex.sweep_latex),
    "robustness": (tables.ROBUSTNESS, latex.robustness_latex),
    "lifetimes": (tables.LIFETIMES, latex.lifetimes_latex),
    "price": (PRICE, latex.price_latex),
    "simulations": (named(simulation_tables.PAIRS), simulation_latex.deliveries_latex),
    "simulated_powers": (named(simulation_tables.DEVICES), simulation_latex.powers_latex),
}


def read_table(path: str, schema: dict[str, pl.DataType]) -> pl.DataFrame:
    with remediable(path):
        return read_csv(path, schema)


def aggregate(job: StageJob) -> None:
    """Write the gap table and the times, with the config and versions that made them."""
    labelled = list(zip(job.designs(), job.options["runs"], strict=True))
    runs = [tables.Run(design, variant, seed) for design, (variant, seed, _) in labelled]
    everything = tables.gap_table(runs)
    is_main = pl.Series([main for _, (*_, main) in labelled])
    write_csv(everything.filter(is_main).select(*tables.GAPS), job.output["gaps"])
    write_csv(everything, job.output["runs"])
    write_csv(tables.time_table(runs), job.output["times"])
    write_provenance(job)


def write_provenance(job: StageJob) -> None:
    write_atomically(
        job.output["config"],
        yaml.safe_dump(job.options["config"], sort_keys=False, allow_unicode=True),
    )
    write_json(job.output["versions"], versions())


def latex_table(job: StageJob) -> None:
    schema, render = _RENDERERS[job.options["table"]]
    write_atomically(job.output["tex"], render(read_table(job.input["table"], schema)))


def latex_pdf(job: StageJob) -> None:
    latex.compile_table(job.input["tex"], job.output["pdf"])


def methods_figure(job: StageJob) -> None:
    band.save_figure(
        band.plot_methods(read_table(job.input["table"], tables.GAPS)), job.output["figure"]
    )


def front_figure(job: StageJob) -> None:
    with remediable(job.input["table"]):
        points = tables.read_front(job.input["table"])
    band.save_figure(band.plot_front(points), job.output["figure"])


def lifetime_front_figure(job: StageJob) -> None:
    with remediable(job.input["table"]):
        points = front_tables.read_lifetime_front(job.input["table"])
    band.save_figure(band.plot_lifetime_front(points), job.output["figure"])


def delivery_front_figure(job: StageJob) -> None:
    with remediable(job.input["table"]):
        points = front_tables.read_delivery_front(job.input["table"])
    band.save_figure(band.plot_delivery_front(points), job.output["figure"])


def design_report(job: StageJob) -> None:
    battery = band.Battery(**job.options)
    tables = job.input.get("simulation")
    simulation = simulation_of(tables[0]) if tables else None
    band.write_report(
        job.instance(), job.best_design(), job.output["page"], battery, simulation=simulation
    )


def stress(job: StageJob) -> None:
    instance = job.instance()
    traffic = band.draw_scenarios(instance, **job.options)
    rows = [
        tables.robustness_row(
            design, built_for, band.stress(instance, design, traffic) if design.found else None
        )
        for design, built_for in zip(job.designs(), ("all scenarios", "mean rates"), strict=True)
    ]
    write_csv(pl.DataFrame(rows, schema=tables.ROBUSTNESS), job.output["table"])


def price(job: StageJob) -> None:
    """Each instance has designs for mean rates, its listed rates, each gamma, and as it is."""
    designs, parts = job.designs(), []
    each = len(designs) // len(job.input["instances"])
    for at, path in enumerate(job.input["instances"]):
        instance = replace(job, input={"instance": path}).instance()
        mean, listed, *cautious, own = designs[at * each : (at + 1) * each]
        rows = [(MEAN, mean), (LISTED, listed), *((GAMMA, design) for design in cautious)]
        rows += [(OWN, own)] * instance.deviating
        parts.append(price_table(instance, rows, band.draw_scenarios(instance, **job.options)))
    write_csv(pl.concat(parts), job.output["table"])


def price_figure(job: StageJob) -> None:
    table = read_table(job.input["table"], PRICE)
    for path in job.output["figures"]:
        band.save_figure(band.plot_price(table), path)
    included = Path(job.output["tex"]).with_suffix(".pdf").name
    write_atomically(job.output["tex"], latex.price_figure_latex(table, included))


def aggregate_lifetimes(job: StageJob) -> None:
    write_csv(tables.lifetime_table(job.designs()), job.output["table"])


def aggregate_stress(job: StageJob) -> None:
    parts = [read_table(path, tables.ROBUSTNESS) for path in job.input["tables"]]
    write_csv(pl.concat(parts), job.output["table"])
