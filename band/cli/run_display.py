"""What `band run` shows while the jobs run: their progress, and each failure."""

import signal
import socket
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from band.reports.text.study import printable

# Off a terminal, progress takes at most so many lines.
_LINES = 10
_LONGEST_CAUSE = 1000
_SILENT = "it left no message, so it may have been killed, as for lack of memory"


class RunDisplay:
    """It is told of a run's events, and remembers what the closing words need."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.made: list[str] = []
        self.read: set[str] = set()
        self.total = self.done = 0
        self.failed: set[int] = set()
        self.lacks_room = False
        self.full_log: Path | None = None
        self.started = time.monotonic()
        # Snakemake changes the working directory while the jobs run.
        self._absolute = folder.absolute()
        self._signals: tuple[socket.socket, ...] = ()
        self._names: dict[int, str] = {}
        self._running: dict[int, Sequence[str]] = {}
        self._errors: dict[str, bool] = {}
        self._warned: set[str] = set()
        self._console = Console(
            stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True
        )
        one_line = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        jobs = TextColumn("{task.description}", markup=False, table_column=one_line)
        self._bar = Progress(
            *(TimeElapsedColumn(), BarColumn(20), MofNCompleteColumn(), jobs),
            console=self._console,
            transient=True,
            expand=True,
            refresh_per_second=2,
            disable=not self._console.is_interactive,
        )
        self._task = self._bar.add_task("")

    def heed_ctrl_c(self) -> None:
        """Snakemake tells of the jobs that Ctrl-C ends as if they had failed.

        It may do so before the main thread runs a handler, but not before this socket is written.
        """
        self._signals = socket.socketpair()
        for end in self._signals:
            end.setblocking(False)
        signal.set_wakeup_fd(self._signals[1].fileno(), warn_on_full_buffer=False)

    @property
    def interrupted(self) -> bool:
        with suppress(BlockingIOError):
            if self._signals:
                return signal.SIGINT in self._signals[0].recv(4096, socket.MSG_PEEK)
        return False

    def plan(self, jobs: int) -> None:
        self.total = jobs
        self._bar.update(self._task, total=jobs)
        self._bar.start()
        if self._bar.disable:
            self._say(f"{jobs} jobs to do")

    def start(
        self,
        job: int,
        rule: str,
        wildcards: Mapping[str, str],
        inputs: Sequence[str],
        outputs: Sequence[str],
    ) -> None:
        # A stage's key is a hash, which tells a reader nothing.
        values = [value for name, value in wildcards.items() if name != "key"]
        self._names[job], self._running[job] = " ".join([rule, *values]), outputs
        self.read.update(inputs)
        self._describe()

    def finish(self, job: int) -> None:
        self.made += self._running.pop(job, ())
        self.failed.discard(job)  # A second attempt may succeed.
        self._describe()

    def advance(self, done: int, total: int) -> None:
        is_due = _LINES * done // total > _LINES * self.done // total
        self.done, self.total = done, total
        self._bar.update(self._task, completed=done, total=total)
        if self._bar.disable and is_due and done < total:
            self._say(f"{time.monotonic() - self.started:5.0f} s  {done} of {total} jobs done")

    def fail(self, job: int, logs: Sequence[str], remark: str | None) -> None:
        """Snakemake tells of a failure twice. `remark` is what a cluster said of it."""
        if job in self.failed or self.interrupted:
            return
        self.failed.add(job)
        self._running.pop(job, None)
        cause = _cause([self._absolute / log for log in logs]) or remark or _SILENT
        self.lacks_room |= ": cannot write " in f": {cause}"
        lines = [f"error: the job `{self._names.get(job, job)}` failed", f"  cause: {cause}"]
        lines += [f"  log: {self.folder / log}" for log in logs]
        self._say("\n".join(printable(line, _LONGEST_CAUSE) for line in lines))

    def error(self, message: str, *, is_echo: bool) -> None:
        """Keep an error of Snakemake's. An echo says nothing new once a job has failed."""
        self._errors[message.strip()] = is_echo

    @property
    def errors(self) -> list[str]:
        if self.interrupted:
            return []
        return [text for text, is_echo in self._errors.items() if not (is_echo and self.failed)]

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._say(message)

    def close(self) -> None:
        if not self._bar.disable:
            self._bar.stop()

    def _describe(self) -> None:
        running = ", ".join(self._names[job] for job in self._running)
        self._bar.update(self._task, description=running)

    def _say(self, text: str) -> None:
        if self._bar.disable:
            print(text, file=sys.stderr, flush=True)
        else:
            self._console.print(text)


def _cause(logs: Sequence[Path]) -> str | None:
    """Return the job's error, or else the end of a traceback."""
    for log in logs:
        try:
            text = log.read_text(errors="replace")
        except OSError:
            continue
        _, found, message = f"\n{text}".rpartition("\nerror: ")
        if found:
            return message.strip()
        if "Traceback" in text:
            return text.strip().splitlines()[-1]
    return None
