"""The experiment's figures."""

import numpy as np
import polars as pl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from band.reports.canvas import BLUE, GREY, axes, literal
from band.reports.experiment.measures import NEAR
from band.reports.experiment.statistics import summary
from band.reports.profiles import line_styles, plot_profile, ratios


def plot_gaps(runs: pl.DataFrame) -> Figure:
    """Split each arm's mean gap into the design's share and the bound's."""
    table = summary(runs).fill_null(0)
    figure = Figure(figsize=(7.4, 1.2 + 0.3 * len(table)), layout="constrained")
    ax, rows = axes(figure.subplots()), np.arange(len(table))
    ax.barh(rows, table["distance"], color=BLUE, label="The design is above the optimum")
    weak = ax.barh(
        rows, table["weakness"], left=table["distance"], color=GREY, label="The bound is below it"
    )
    found = [f" {n} of {runs} runs" for n, runs in table.select("designs", "runs").iter_rows()]
    ax.bar_label(weak, found, fontsize=8)
    ax.set_yticks(rows, map(literal, table["arm"]))
    ax.invert_yaxis()
    ax.set_xlim(0, 1.25 * max(*table["gap"], 0.01))
    ax.xaxis.set_major_formatter(PercentFormatter(1))
    ax.set_xlabel("Mean gap to the method's own bound, in the runs with a design")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2, frameon=False, fontsize=9)
    return figure


def plot_profiles(runs: pl.DataFrame) -> Figure:
    figure = Figure(figsize=(7.4, 4.3), layout="constrained")
    by_energy, by_time = (axes(ax) for ax in figure.subplots(1, 2, sharey=True))
    problem = ("instance", "seed")
    plot_profile(ratios(runs, "energy", "arm", problem), by_energy)
    by_energy.set(xlim=(1, 1.5), xscale="linear", ylabel="Runs within that factor")
    by_energy.set_xlabel("Energy, in times the best arm's")
    plot_profile(ratios(runs, "seconds_to_near", "arm", problem), by_time)
    by_time.set_xlabel(f"Time to come within {100 * NEAR:g} %, in times the fastest")
    _legend(figure, by_time)
    return figure


def plot_integrals(curves: pl.DataFrame) -> Figure:
    figure = Figure(figsize=(7.4, 4.3), layout="constrained")
    ax, arms = axes(figure.subplots()), curves.partition_by("arm", maintain_order=True)
    for own, style in zip(arms, line_styles(len(arms)), strict=True):
        ax.plot(own["seconds"], own["distance"], label=literal(own["arm"][0]), **style)
    ax.set(xlim=(0, curves["seconds"][-1]), ylim=(0, 1.03), xlabel="Seconds")
    ax.set_ylabel("Mean distance from the optimum\n(100 % with no design)")
    ax.yaxis.set_major_formatter(PercentFormatter(1))
    ax.grid(alpha=0.3)
    _legend(figure, ax)
    return figure


def _legend(figure: Figure, ax: Axes) -> None:
    # Named outright, as matplotlib would hide a label that starts with an underscore.
    lines = ax.get_lines()
    labels = [str(line.get_label()) for line in lines]
    figure.legend(lines, labels, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
