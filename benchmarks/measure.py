"""Run band as a whole process, and measure it from outside."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

import band

_SAMPLE_SECONDS = 0.025


class Measured(NamedTuple):
    seconds: float
    peak_mb: float
    """The greatest resident memory of the process and its children together, sampled."""
    exit_code: int


def measure(*arguments: object, python: str | Path = sys.executable) -> Measured:
    # With -P each Python runs its own band, not the one in the current folder.
    return measure_command(python, "-P", "-m", "band", *arguments)


def measure_command(*words: object) -> Measured:
    command = list(map(str, words))
    started, peak = time.monotonic(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        process = psutil.Process(child.pid)
        while child.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            # Long runs are sampled less often, so that measuring takes no core from them.
            with suppress(subprocess.TimeoutExpired):
                child.wait(min(_SAMPLE_SECONDS + (time.monotonic() - started) / 50, 0.5))
    return Measured(time.monotonic() - started, peak / 1e6, child.returncode)


def measure_solve(
    file: Path, method: str, options: Sequence[object], python: str | Path = sys.executable
) -> dict[str, Any]:
    """Return one row of results. The design is checked again here, outside the timed process."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "design.json")
        flags = "--method", method, "--quiet", "--no-diagnose", *options, "-o", output
        run = measure("solve", file, *flags, python=python)
        row = {"instance": file.name.partition(".")[0], "method": method}
        costs = {"total_s": run.seconds, "peak_mb": run.peak_mb}
        if not output.exists():
            return row | {"status": f"exit {run.exit_code}"} | costs
        design = band.read_design(output)
    broken = band.check(design.solved_instance(band.read_instance(file)), design)
    # The design's clock starts after the interpreter has, so the missing time is added to it.
    first = next((sample.seconds for sample in design.history if sample.energy is not None), None)
    return row | {
        "solver": design.solver,
        "status": "INVALID" if broken else design.status,
        "first_s": None if first is None else run.seconds - max(design.seconds - first, 0),
        "proof_s": run.seconds if design.status in ("optimal", "infeasible") else None,
        "energy": design.energy,
        "bound": design.bound,
        **(
            {"lifetime": design.lifetime, "lifetime_bound": design.lifetime_bound}
            if design.objective == "lifetime"
            else {}
        ),
        "gap": design.gap,
        **costs,
    }
