"""Run band as a whole process, and measure it from outside."""

import math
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
MEMORY_MB = 8000.0
# SCIP looks at its time limit neither while the model is built nor in all of presolve.
_OVERRUN_SECONDS = 10


class Measured(NamedTuple):
    seconds: float
    peak_mb: float
    """The greatest resident memory of the process and its children together, sampled."""
    exit_code: int


def measure(
    *arguments: object, python: str | Path = sys.executable, most_mb: float = MEMORY_MB
) -> Measured:
    # With -P each Python runs its own band, not the one in the current folder.
    return measure_command(python, "-P", "-m", "band", *arguments, most_mb=most_mb)


def measure_command(
    *words: object, most_mb: float = MEMORY_MB, most_seconds: float = math.inf
) -> Measured:
    """Run the command. It is killed, with its children, once it is seen over either cap."""
    command = list(map(str, words))
    started, peak = time.monotonic(), 0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        process = psutil.Process(child.pid)
        while child.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                if peak > most_mb * 1e6 or time.monotonic() - started > most_seconds:
                    for member in reversed(family):
                        with suppress(psutil.Error):
                            member.kill()
            # Long runs are sampled less often, so that measuring takes no core from them.
            with suppress(subprocess.TimeoutExpired):
                child.wait(min(_SAMPLE_SECONDS + (time.monotonic() - started) / 50, 0.5))
    return Measured(time.monotonic() - started, peak / 1e6, child.returncode)


def measure_solve(
    file: Path,
    method: str,
    options: Sequence[object],
    python: str | Path = sys.executable,
    most_mb: float = MEMORY_MB,
) -> dict[str, Any]:
    """Return one row of results. The design is checked again here, outside the timed process."""
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "design.json")
        if method == "scip":
            seconds = float(str(options[options.index("--time-limit") + 1]))
            command = python, "-m", "benchmarks.scip", file, seconds, output
            run = measure_command(
                *command, most_mb=most_mb, most_seconds=seconds + _OVERRUN_SECONDS
            )
        else:
            flags = "--method", method, "--quiet", "--no-diagnose", *options, "-o", output
            run = measure("solve", file, *flags, python=python, most_mb=most_mb)
        row = {"instance": file.name.partition(".")[0], "method": method}
        costs = {"total_s": run.seconds, "peak_mb": run.peak_mb}
        if not output.exists():
            status = "memory cap" if run.peak_mb > most_mb else f"exit {run.exit_code}"
            return row | {"status": status, "proof_s": None} | costs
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


def contradict(one: dict[str, Any], other: dict[str, Any]) -> bool:
    """Tell whether either result has a design that the other rules out."""
    return any(
        found.get("energy") is not None
        and (
            proof["status"] == "infeasible"
            or (proof.get("bound") or 0) > found["energy"] * (1 + 1e-6)
        )
        for found, proof in ((one, other), (other, one))
    )
