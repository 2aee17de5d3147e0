"""The processor time that a run took, and on which processor."""

import os
import platform
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Effort:
    cpu_seconds: float = 0.0
    processor: str = ""
    """On a cluster, the jobs of one run may have had several."""

    def __add__(self, other: "Effort") -> "Effort":
        names = {name for one in (self, other) for name in one.processor.split("; ") if name}
        return Effort(round(self.cpu_seconds + other.cpu_seconds, 3), "; ".join(sorted(names)))


class Meter:
    """Counts from its making: all threads, and the solvers' own processes once they have ended."""

    def __init__(self) -> None:
        self._start = _cpu_seconds()

    def effort(self) -> Effort:
        return Effort(round(_cpu_seconds() - self._start, 3), processor())


def _cpu_seconds() -> float:
    spent = os.times()
    return time.process_time() + spent.children_user + spent.children_system


def processor() -> str:
    # On Linux, `platform` names only the architecture.
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(errors="replace").splitlines():
            key, _, name = line.partition(":")
            if key.strip() == "model name":
                return " ".join(name.split())
    return platform.processor() or platform.machine()
