"""Show the progress of long work on standard error."""

import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from band.cli import STARTED
from band.cli.interrupts import interrupt
from band.methods.run.progress import Status
from band.methods.run.supervision import Watcher
from band.problem import units
from band.problem.design import relative_gap

_QUIET_SECONDS = 1.0  # Shorter work shows no progress.
_LOG_SECONDS = 5.0  # The least time between two lines, off a terminal.
_BAR_WIDTH = 30


def status_line(status: Status) -> str:
    phase, seconds, energy, bound = status
    if energy is None and bound is None:
        return f"{seconds:7.1f} s  {phase}"
    gap = None if energy is None or bound is None else relative_gap(energy, bound)
    return (
        f"{seconds:7.1f} s  {phase:<22} energy {units.power(energy)}  bound "
        f"{units.power(bound)}  gap {units.percent(gap)}"
    )


def bar_line(seconds: float, doing: str, share: float | None) -> str:
    if share is None:
        return f"{seconds:7.1f} s  {doing}"
    bar = "#" * round(share * _BAR_WIDTH)
    return f"{seconds:7.1f} s  {doing} [{bar:.<{_BAR_WIDTH}}] {100 * share:3.0f} %"


@contextmanager
def watching(quiet: bool = False) -> Iterator[Watcher | None]:
    with _one_line(quiet) as show:
        yield None if quiet else lambda now: show(lambda at: status_line(now._replace(seconds=at)))


@contextmanager
def progress_bar(quiet: bool = False) -> Iterator[Callable[[str, float | None], None] | None]:
    """Work of unknown length is named at once, as nothing more will be heard of it."""
    with _one_line(quiet) as show:

        def draw(doing: str, share: float | None) -> None:
            show(lambda at: bar_line(at, doing, share), at_once=share is None)

        yield None if quiet else draw


@contextmanager
def _one_line(quiet: bool) -> Iterator[Callable[..., None]]:
    """Give a function that rewrites one line on a terminal, and prints now and then elsewhere."""
    # Batch systems and `timeout` end a job with SIGTERM; that keeps the best design like Ctrl-C.
    signal.signal(signal.SIGTERM, interrupt)
    terminal, due = sys.stderr.isatty(), _QUIET_SECONDS

    def show(line_at: Callable[[float], str], at_once: bool = False) -> None:
        nonlocal due
        seconds = time.monotonic() - STARTED
        if at_once or seconds >= due:
            due = seconds + (0.2 if terminal else max(_LOG_SECONDS, seconds / 20))
            line = line_at(seconds)
            # The terminal must not wrap the line, or it could not be rewritten.
            text = f"\r\x1b[?7l{line}\x1b[K\x1b[?7h" if terminal else f"{line}\n"
            print(text, end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if terminal and not quiet:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
