"""A performance profile (Dolan and Moré): how often each method is near the fastest."""

from pathlib import Path

import numpy as np
import polars as pl
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

import band

LABELS = {
    "exact": "exact",
    "ilp-linking": "Linking model on HiGHS",
    "scip": "Linking model on SCIP",
}


def ratios(rows: pl.DataFrame) -> dict[str, list[float]]:
    """By method: its time to each proof, in times the fastest. Without a proof that is infinite."""
    seconds = pl.col("proof_s").cast(pl.Float64)
    ratio = (seconds / seconds.min().over("instance")).fill_null(np.inf)
    by_method = rows.with_columns(ratio=ratio).group_by("method", maintain_order=True)
    return {str(method): own["ratio"].sort().to_list() for (method,), own in by_method}


def draw(rows: pl.DataFrame, output: Path) -> None:
    figure = Figure(figsize=(7, 3.8), layout="constrained")
    axes, found = figure.subplots(), ratios(rows)
    widest = 1.5 * max((x for own in found.values() for x in own if x < np.inf), default=1)
    for (method, own), style in zip(
        found.items(), ("-", "--", "-.", ":") * len(found), strict=False
    ):
        proved = [ratio for ratio in own if ratio < np.inf]
        shares = np.append(np.arange(len(proved) + 1), len(proved)) / len(own)
        label = f"{LABELS.get(method, method)}: {len(proved)} of {len(own)} proved"
        axes.step([1, *proved, widest], shares, style, where="post", label=label, linewidth=2)
    axes.set(xscale="log", xlim=(1, widest), ylim=(0, 1.03))
    axes.set(xlabel="Time to the proof, in times that of the fastest", ylabel="Instances proved")
    ticks = [tick for tick in (1, 2, 5, 10, 20, 50, 100, 200, 500) if tick <= widest]
    axes.set_xticks(ticks, map(str, ticks))
    axes.xaxis.set_minor_locator(NullLocator())
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    band.save_figure(figure, output)
