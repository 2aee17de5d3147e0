"""The HTML report: one file that needs no network and no scripts."""

import math
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from band.analysis.binding import NO_GAIN, what_binds
from band.analysis.no_relay import without_relays
from band.analysis.relay_loss import relay_losses
from band.body.links.record import LinkRecord
from band.methods.run.progress import Clock
from band.problem import units
from band.problem.checker import check, other_instance
from band.problem.design import Design
from band.problem.errors import InputError, notify
from band.problem.files import PathLike, write_atomically
from band.problem.instance import Instance
from band.problem.rules.airtime import Airtime, busiest
from band.problem.rules.delivery import Delivery
from band.problem.rules.lifetime import Lifetime
from band.problem.scoring import adopted, other_rules
from band.problem.values import file_path, instance_of, optional
from band.reports import facts
from band.reports.facts import Battery
from band.reports.html import alternatives
from band.reports.html.answer import answer, headline
from band.reports.html.routes import delivery_in_words, flows, target_in_words
from band.reports.placement import CROWDED, worn_devices
from band.reports.plots import charts
from band.reports.plots.canvas import render
from band.reports.plots.pictures import plot_design, plot_placement
from band.reports.text import simulation_words
from band.reports.text.simulation_findings import findings
from band.reports.text.summary import VERDICTS, describe_instance, solve_flags
from band.simulation.results import Simulation
from band.simulation.subject import require_of_design

Figures = dict[str, Figure | Axes]
_TEMPLATES = Environment(
    loader=PackageLoader("band.reports"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters |= {"delivery": delivery_in_words, "target": target_in_words}
_TEMPLATES.globals.update(units=units, facts=facts, words=alternatives, simulated=simulation_words)


def write_report(
    instance: Instance,
    design: Design,
    path: PathLike,
    battery: Battery | None = None,
    *,
    time_limit: float | None = 5.0,
    simulation: Simulation | None = None,
) -> Figures:
    """Write the report of a valid design, or of why there is none. Return its figures by name.

    `battery` is assumed for sensors and relays if the instance states none. `time_limit` is the
    seconds for all the solves that tell what binds, and what wearing no relay would give.
    A `simulation` of this design gets a section.
    """
    unsolved, instance = instance, instance_of("design", design, Design).solved_instance(instance)
    path = file_path("path", path)
    battery = optional(instance_of, "battery", battery, Battery) or Battery()
    mismatch, is_scored = other_instance(instance, design), design.is_unscored
    if changed := other_rules(instance, design):
        notify(mismatch := changed)
        design = design.unproved()
    design = adopted(instance, design)
    if broken := check(instance, design):
        flags = solve_flags(design)
        under = f" with the limits that it records ({flags})" if flags else ""
        raise InputError(
            f"the design does not fit '{instance.name}': {broken[0]}; `band check`{under} lists all"
        )
    if simulation is not None:
        require_of_design(simulation, unsolved, design)
    clock = Clock(time_limit)
    bare = None
    if design.relays or not design.found:
        bare = without_relays(instance, design, clock.part(clock.left / 4))
    binding = what_binds(instance, design, clock) if design.routes else None
    figures = _figures(instance, design, battery)
    page = _TEMPLATES.get_template("report.html.j2").render(
        **_facts(instance, design, battery),
        mismatch=mismatch,
        is_scored=is_scored,
        bare=bare,
        binding=binding,
        basis=_basis(instance),
        simulation=simulation,
        findings=simulation and findings(instance, design, simulation),
        figures=figures,
        svg=lambda name: _inline(figures[name], name),
    )
    write_atomically(path, page)
    return figures


def _basis(instance: Instance) -> list[str]:
    """Return sentences on what is measured, modelled or assumed."""
    record = LinkRecord.of(instance, among=())
    return record.basis if record else []


def _figures(instance: Instance, design: Design, battery: Battery) -> Figures:
    figures: Figures = {"design": plot_design(instance, design)}
    if placement := plot_placement(instance, design):
        figures["placement"] = placement
    if design.routes:
        figures["energy"] = charts.plot_energy(instance, design)
        figures["power"] = charts.plot_power(instance, design, battery)
    if design.relays:
        figures["loads"] = charts.plot_loads(instance, design)
    if charts.shows_progress(design):
        figures["convergence"] = charts.plot_convergence(design)
    return figures


def _facts(instance: Instance, design: Design, battery: Battery) -> dict[str, Any]:
    # The rules with a section of their own.
    shown = (Delivery.name, Airtime.name, Lifetime.name)
    worn = worn_devices(instance, design)
    return {
        "instance": instance,
        "design": design,
        "battery": battery,
        "headline": headline(design),
        "answer": answer(instance, design, battery),
        "worn": worn,
        "crowded": len(worn) > CROWDED,
        "flows": flows(instance, design),
        "airtime": None if instance.airtimes is None else busiest(instance, design.routes),
        "max_airtime": Airtime.of(instance).value,
        "cells": facts.battery_lives(instance, design, battery),
        "lifetime": Lifetime.of(instance),
        "targets": Delivery.of(instance),
        "verdict": VERDICTS[_proved_status(design)],
        "size": describe_instance(instance),
        "reached": [one for one in facts.rule_figures(instance, design) if one.name not in shown],
        "losses": relay_losses(instance, design),
        "no_gain": NO_GAIN,
    }


def _proved_status(design: Design) -> str:
    """A file may claim the status without a bound. Only an endless lifetime needs none."""
    is_endless = design.objective == "lifetime" and design.lifetime == math.inf
    is_bounded = design.bound is not None or design.lifetime_bound is not None or is_endless
    return "feasible" if design.found and not is_bounded else design.status


def _inline(figure: Figure | Axes, name: str) -> Markup:
    svg = render(figure, "svg", salt=name).decode()
    # matplotlib has escaped the text in it. Its plain group ids would repeat across the figures.
    return Markup(svg[svg.index("<svg") :].replace('<g id="', f'<g id="{name}-'))
