"""Run a MIP in a child process, which can be stopped even when its solver ignores the clock.

The child is `python -m band.solvers.isolation`. Parent and child exchange pickles over private
pipes, and the child ends as soon as the parent's end closes, however the parent died.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

import numpy as np

from band.problem.errors import BandError, SolverError
from band.problem.instance import Floats
from band.solvers.choice import load_solver
from band.solvers.interface import Listener, Mip, MipLimits, MipResult

# Less stops a child sooner, and wakes the parent more often.
_POLL_SECONDS = 0.05


def run_isolated(
    solver: str, job: str, mip: Mip, limits: MipLimits, listener: Listener
) -> MipResult:
    """Call the solver's `solve_mip` or `root_cut_point` (the `job`) under a hard time limit."""
    deadline = time.monotonic() + limits.seconds
    best = MipResult(None, -np.inf, timed_out=True)
    events: queue.Queue[Any] = queue.Queue()
    search_path = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    with _file_for_messages() as stderr:
        with _ctrl_c_held_back():
            child = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, search_path))},
            )
        task = (solver, job, mip, limits)
        exchange = threading.Thread(target=_exchange, args=(child, task, events), daemon=True)
        exchange.start()
        try:
            while time.monotonic() < deadline and not listener(None, best.bound):
                with suppress(queue.Empty):
                    event = events.get(timeout=_POLL_SECONDS)
                    if isinstance(event, MipResult):
                        return event
                    if not isinstance(event, tuple):
                        raise event or _exit_error(child, stderr)
                    values, bound = event
                    listener(values, bound)
                    values = best.values if values is None else values
                    best = MipResult(values, max(bound, best.bound), timed_out=True)
            return best
        finally:
            child.kill()
            child.wait()
            exchange.join()
            with suppress(OSError), child:
                pass


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """A child inherits this, or a Ctrl-C during its imports would look like a solver's crash."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _file_for_messages() -> IO[bytes]:
    """A full disk may cost the child's last words, but not the solve."""
    try:
        return tempfile.TemporaryFile()
    except OSError:
        return open(os.devnull, "w+b")


def _exchange(child: Any, task: tuple[Any, ...], events: queue.Queue[Any]) -> None:
    with suppress(OSError, EOFError, pickle.UnpicklingError):
        pickle.dump(task, child.stdin, pickle.HIGHEST_PROTOCOL)
        child.stdin.flush()
        while True:
            events.put(pickle.load(child.stdout))
    events.put(None)


def _exit_error(child: subprocess.Popen[bytes], stderr: IO[bytes]) -> Exception:
    code = child.wait()
    stderr.seek(0)
    message = stderr.read().decode(errors="replace").strip()
    # The kernel ends a process that exhausts the memory with SIGKILL.
    if code == -9 or "bad_alloc" in message or "MemoryError" in message:
        return MemoryError()
    return SolverError(f"the solver's process ended with code {code}: {message[-300:]}")


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    channel = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    name, job, mip, limits = pickle.load(sys.stdin.buffer)
    lock, reported = threading.Lock(), -np.inf

    def end_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(1)

    def send(event: Any) -> None:
        with lock:
            pickle.dump(event, channel)
            channel.flush()

    def listener(values: Floats | None, bound: float) -> bool:
        nonlocal reported
        if values is not None or bound > reported:
            reported = max(reported, bound)
            send((values, bound))
        return False

    threading.Thread(target=end_with_parent, daemon=True).start()
    try:
        if job == "solve_mip":
            send(load_solver(name).solve_mip(mip, limits, listener))
        else:
            send(load_solver(name).root_cut_point(mip, limits))
    except (BandError, MemoryError) as error:
        send(error)


if __name__ == "__main__":
    _serve()
