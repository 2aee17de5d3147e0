"""What `band run` ends with."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath

import polars as pl

from band.cli.interrupts import INTERRUPTED
from band.cli.run_display import RunDisplay
from band.problem.errors import InputError
from band.reports.csv import study as tables
from band.reports.csv.columns import Schema
from band.reports.csv.epochs import EPOCHS
from band.reports.text import study as terminal
from band.study.table_files import read_table

_TABLES: dict[str, tuple[Schema, Callable[[pl.DataFrame], str]]] = {
    "results/gaps.csv": (tables.GAPS, terminal.gaps_text),
    "results/times.csv": (tables.TIMES, terminal.times_text),
    "results/epochs.csv": (EPOCHS, terminal.epochs_text),
    "results/experiment/summary.csv": (terminal.SUMMARY, terminal.experiment_text),
    "results/experiment/tests.csv": (terminal.VERDICTS, terminal.verdicts_text),
}
# No ant may have run, and an experiment need compare nothing. Any other empty table is damaged.
_MAY_BE_EMPTY = {"results/epochs.csv", "results/experiment/tests.csv"}
_CACHES = {
    *(f"results/{name}" for name in ("instances", "stages", "designs", "stress", "effort")),
    *(f"results/experiment/{name}" for name in ("designs", "optima")),
}
_MOST_FOLDERS = 12  # That get a line each.
_WIDTH = 110  # Of such a line.


def conclude(display: RunDisplay, *, succeeded: bool) -> None:
    if not succeeded:
        _explain(display)
        if display.interrupted:
            raise SystemExit(INTERRUPTED)
        if display.lacks_room:
            raise SystemExit(InputError.exit_code)
    elif not display.total:
        print("Nothing to do: the results are up to date.")
    else:
        for path, (schema, render) in _TABLES.items():
            if path in display.read or path in display.made:
                file = str(display.folder / path)
                table = read_table(file, schema, may_be_empty=path in _MAY_BE_EMPTY)
                if len(table):
                    print(f"\n{render(table)}")
        seconds = time.monotonic() - display.started
        print(f"\n{display.total} jobs took {seconds:.0f} s, and made:")
        print(*_paths(display), *_full_log(display), sep="\n")


def _explain(display: RunDisplay) -> None:
    lines = list(display.errors)
    if display.total:
        stopped = f"Stopped with {display.done} of {display.total} jobs done."
        lines += [f"{stopped} The same command goes on from there.", *_full_log(display)]
    print(*lines, sep="\n", file=sys.stderr)


def _full_log(display: RunDisplay) -> list[str]:
    if display.full_log is None:
        return []
    return [f"Full log: {os.path.relpath(display.full_log)} (--full-log shows it as it runs)"]


def _paths(display: RunDisplay) -> Iterator[str]:
    """Name what people open, a folder to a line, and many cached files by their folder."""
    folders: dict[PurePosixPath, list[str]] = {}
    caches = _CACHES if len(display.made) > _MOST_FOLDERS else set()
    for path in map(PurePosixPath, sorted(display.made)):
        if cache := next((one for one in path.parents if str(one) in caches), None):
            folders.setdefault(cache, [])
        else:
            folders.setdefault(path.parent, []).append(path.name)
    named = [folder for folder in sorted(folders) if folders[folder]]
    for folder in named[:_MOST_FOLDERS]:
        yield f"  {_listed(display.folder / folder, folders[folder])}"
    if rest := [folder for folder in sorted(folders) if folder not in named[:_MOST_FOLDERS]]:
        yield "".join(f"  {display.folder / folder}{os.sep}" for folder in rest[:_MOST_FOLDERS])


def _listed(folder: Path, files: list[str]) -> str:
    endings: dict[str, list[str]] = {}
    for file in map(PurePosixPath, files):
        endings.setdefault(file.stem, []).append(file.suffix[1:])
    names = [
        f"{stem}.{{{','.join(its)}}}" if its[1:] else f"{stem}.{its[0]}".removesuffix(".")
        for stem, its in endings.items()
    ]
    if len(names) == 1:
        return str(folder / names[0])
    line, shown = f"{folder}{os.sep}", 0
    while shown < len(names) and (not shown or len(line) + len(names[shown]) < _WIDTH - 14):
        line, shown = f"{line}  {names[shown]}", shown + 1
    return f"{line}  and {len(names) - shown} more" if shown < len(names) else line
