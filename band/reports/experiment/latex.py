"""The experiment as LaTeX: a file for each table and figure, and a document that takes them in."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from band.methods.heuristic import origins
from band.problem.units import counted
from band.reports.experiment import FIGURES, TABLES
from band.reports.experiment.measures import NEAR
from band.reports.experiment.statistics import LEVEL, Comparisons, paired_tests, summary
from band.reports.latex import number, render_template


def experiment_latex(
    runs: pl.DataFrame, comparisons: Comparisons, time_limit: float, listed: Sequence[str]
) -> dict[str, str]:
    """Return the text of each file by its stem. `listed` names the config's instances."""
    arms, tests = summary(runs), paired_tests(runs, comparisons)
    instances = runs.unique("instance", maintain_order=True)
    seeds = runs["seed"].n_unique()
    values: dict[str, Any] = {
        "arms": arms.to_dicts(),
        "steps": origins.PRINTED + origins.WIDENED,
        "tests": tests.to_dicts(),
        "gaps": _own_gaps(runs),
        "extent": f"{counted(len(instances), 'instance')} with {counted(seeds, 'seed')}",
        "unproved": instances.filter(~pl.col("optimum_proved"))["instance"].to_list(),
        "left_out": [name for name in listed if name not in instances["instance"]],
        "seeds": seeds,
        "solvers": sorted(runs["solver"].unique()),
        "limit": f"{time_limit:g}",
        "near": f"{100 * NEAR:g}",
        "level": f"{LEVEL:g}",
        "confidence": f"{100 * (1 - LEVEL):g}",
        "number": number,
        "percent": lambda share, digits=1: number(None if share is None else 100 * share, digits),
    }
    names = (*TABLES, *FIGURES, "experiment")
    return {name: render_template(f"experiment/{name}.tex.j2", **values) for name in names}


def _own_gaps(runs: pl.DataFrame) -> dict[str, list[tuple[float | None, int, int]]]:
    """By instance, for each arm: its mean gap, its designs and its runs."""
    gap = pl.col("gap")
    cells = runs.group_by("instance", "arm", maintain_order=True).agg(
        gap.mean(), designs=gap.count(), runs=pl.len()
    )
    return {
        part["instance"][0]: part.select("gap", "designs", "runs").rows()
        for part in cells.partition_by("instance", maintain_order=True)
    }
