"""Write a large log of packets, and time reading it beside a plain read of the same file."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from benchmarks.measure import measure, measure_command

_SENSORS, _RELAYS = [f"s{at}" for at in range(5)], [f"r{at}" for at in range(4)]
_IDS = [*_SENSORS, *_RELAYS, "hub"]
_ROWS_AT_ONCE = 1_000_000
_START_MS = 1_740_000_000_000
_BASELINE = "import sys, polars; polars.read_csv(sys.argv[1])"
_READER = """
import sys
from band.tables.table import Dialect
from band.tables.traces.reader import read_trace
read_trace(sys.argv[1], sys.argv[2:], Dialect(), None)
"""


def trace_rows(folder: Path, rows: int, *, dates: bool) -> Iterator[dict[str, Any]]:
    log, nodes, rates = (folder / f"{name}.csv" for name in ("log", "nodes", "rates"))
    _write_log(log, rows, dates)
    kinds = ["sensor"] * len(_SENSORS) + ["relay"] * len(_RELAYS) + ["sink"]
    pl.DataFrame({"id": _IDS, "kind": kinds}).write_csv(nodes)
    pl.DataFrame({"sensor": _SENSORS, "sink": "hub", "rate": 1000}).write_csv(rates)
    tables = "--nodes", nodes, "--rates", rates, "--links", log
    flags = "--max-relays", 2, "--capacity", 250_000, "-o", folder / "instance.json"
    runs = {
        "polars read_csv": measure_command(sys.executable, "-c", _BASELINE, log),
        "read_trace": measure_command(sys.executable, "-P", "-c", _READER, log, *_IDS),
        "band import": measure("import", *tables, *flags),
    }
    for step, run in runs.items():
        yield {
            "step": step,
            "rows": rows,
            "total_s": run.seconds,
            "peak_mb": run.peak_mb,
            "ratio": run.seconds / runs["polars read_csv"].seconds,
            "exit_code": run.exit_code,
        }


def _write_log(file: Path, rows: int, dates: bool) -> None:
    """A packet a millisecond on a random link; one in twenty is lost."""
    random, ids = np.random.default_rng(1), pl.Series(_IDS)
    with file.open("wb") as output:
        for start in range(0, rows, _ROWS_AT_ONCE):
            ticks = pl.Series(np.arange(start, min(start + _ROWS_AT_ONCE, rows)))
            senders = random.integers(len(ids), size=len(ticks))
            receivers = (senders + random.integers(1, len(ids), len(ticks))) % len(ids)
            losses = random.normal(60, 5, len(ticks)).round(1)
            losses[random.random(len(ticks)) < 0.05] = np.nan
            columns = {
                "time [s]": (ticks + _START_MS).cast(pl.Datetime("ms")) if dates else ticks / 1000,
                "from": ids.gather(senders),
                "to": ids.gather(receivers),
                "path_loss": pl.Series(losses).fill_nan(None),
            }
            frame = pl.DataFrame(columns).with_columns(pl.col(pl.Float64).round(3))
            frame.write_csv(output, include_header=not start)
