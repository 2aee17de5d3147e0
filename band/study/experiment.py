"""The stages that measure the experiment's runs and publish them."""

from pathlib import Path

import polars as pl

from band.problem.errors import InputError
from band.problem.files import write_atomically
from band.reports.csv_text import write_csv
from band.reports.experiment import FIGURES, measures
from band.study.job import StageJob
from band.study.publishing import read_table, write_provenance


def measure(job: StageJob) -> None:
    """The designs are each instance's optimum, and then its trials by arm and seed."""
    from band.reports.experiment import statistics

    config, designs = job.options["config"], job.designs()
    experiment, count = config["experiment"], len(config["instances"])
    labels = [(arm, seed) for arm in job.options["arms"] for seed in experiment["seeds"]] * count
    trials = [
        measures.Trial(*label, one) for label, one in zip(labels, designs[count:], strict=True)
    ]
    best = measures.optima(designs[:count], trials)
    if not best:
        raise InputError("experiment: no instance has a design, so there is nothing to compare")
    runs = measures.run_table(trials, best, config["time_limit"])
    write_csv(runs, job.output["runs"])
    write_csv(measures.curve_table(trials, best, config["time_limit"]), job.output["curves"])
    write_csv(statistics.summary(runs), job.output["summary"])
    write_csv(statistics.paired_tests(runs, experiment["comparisons"]), job.output["tests"])
    write_provenance(job)


def _runs(job: StageJob) -> pl.DataFrame:
    return read_table(job.input["runs"], measures.RUNS)


def latex(job: StageJob) -> None:
    from band.reports.experiment.latex import experiment_latex

    texts = experiment_latex(_runs(job), **job.options)
    for path in (job.output["document"], *job.output["parts"]):
        write_atomically(path, texts[Path(path).stem])


def figures(job: StageJob) -> None:
    from band.reports.canvas import save_figure
    from band.reports.experiment.figures import plot_gaps, plot_integrals, plot_profiles

    runs, curves = _runs(job), read_table(job.input["curves"], measures.CURVES)
    drawn = dict(
        zip(FIGURES, (plot_gaps(runs), plot_profiles(runs), plot_integrals(curves)), strict=True)
    )
    for path in job.output["figures"]:
        save_figure(drawn[Path(path).stem], path)


def pdf(job: StageJob) -> None:
    from band.reports.typesetting import compile_document

    compile_document(job.input["document"], job.output["pdf"])
