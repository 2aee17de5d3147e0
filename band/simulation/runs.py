"""Run scenarios side by side, each in a process of its own."""

import json
import os
import subprocess
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

from band.problem.errors import SolverError
from band.problem.files import scratch_folder

Outcome = dict[str, Any]
"""The JSON that ns3/README.md describes."""


def run_all(
    program: Path, scenarios: Sequence[str], threads: int, progress: Callable[[float], None]
) -> list[Outcome]:
    """`progress` gets the share that is done, in the caller's thread."""
    shares, cancelled = [0.0] * len(scenarios), threading.Event()

    def run(number: int) -> Outcome:
        file = Path(folder, f"case-{number + 1}.txt")
        file.write_text(scenarios[number], encoding="ascii")
        complaints = []
        with (
            open(file.with_suffix(".json"), "w+", encoding="ascii") as results,
            subprocess.Popen(
                [program, file.name, "--progress"],
                cwd=folder,
                stdout=results,
                stderr=subprocess.PIPE,
                text=True,
                errors="replace",
            ) as process,
        ):
            for line in process.stderr or ():
                if cancelled.is_set():
                    process.kill()
                elif line.startswith("progress "):
                    shares[number] = float(line.split()[1])
                else:
                    complaints.append(line.strip())
            # The program does not notice a full disk, but one more write does.
            process.wait()
            results.seek(0, os.SEEK_END)
            print(file=results, flush=True)
            if process.returncode:
                cause = " ".join(complaints)[-500:] or f"exit status {process.returncode}"
                raise SolverError(f"ns-3 failed: {cause}")
            shares[number] = 1.0
            results.seek(0)
            return dict(json.load(results))

    with scratch_folder() as folder, ThreadPoolExecutor(threads) as pool:
        jobs = [pool.submit(run, number) for number in range(len(scenarios))]
        try:
            while True:
                done, waiting = wait(jobs, timeout=0.1, return_when=FIRST_EXCEPTION)
                for job in done:
                    job.result()
                if not waiting:
                    return [job.result() for job in jobs]
                progress(sum(shares) / len(shares))
        finally:
            cancelled.set()
            pool.shutdown(cancel_futures=True)
