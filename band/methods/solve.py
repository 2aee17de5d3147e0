"""`solve`: one entry to every method."""

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from band.methods.diagnosis import explain
from band.methods.exact.driver import solve_exact
from band.methods.heuristic import solve_heuristic
from band.methods.heuristic.settings import Settings
from band.methods.ilp import solve_ilp
from band.methods.lifetime import LongestLife
from band.methods.run.progress import Clock, Progress
from band.methods.run.supervision import Watcher, checked_watcher, supervise
from band.methods.user_method import Method, UserMethod
from band.models.arc.model import full_model_size
from band.models.network import Network
from band.problem.design import OBJECTIVES, Design
from band.problem.digest import stamped
from band.problem.errors import InputError, one_of
from band.problem.instance import Instance
from band.problem.rules.overrides import under_limits
from band.problem.rules.registry import option_kinds
from band.problem.values import by_id, real_number, whole_number
from band.solvers.choice import choose_per_model, choose_solver
from band.solvers.interface import Solver

DEFAULT_GAP = 1e-4
HEURISTICS = ("heu", "rb")


@dataclass(frozen=True)
class Job:
    """What a method works with."""

    progress: Progress
    solver: Solver
    seed: int = 0
    threads: int = 1
    settings: Settings = field(default_factory=Settings)


METHODS: dict[str, Callable[[Job], object]] = {
    "exact": lambda job: solve_exact(job.progress, job.solver, job.seed, job.threads),
    "heu": lambda job: solve_heuristic(
        job.progress, job.solver, job.settings, job.seed, with_fixing=True
    ),
    "rb": lambda job: solve_heuristic(
        job.progress, job.solver, job.settings, job.seed, with_fixing=False
    ),
    "ilp": lambda job: solve_ilp(job.progress, job.solver, job.seed, job.threads, linking=False),
    "ilp-linking": lambda job: solve_ilp(
        job.progress, job.solver, job.seed, job.threads, linking=True
    ),
}


def solve(
    instance: Instance,
    method: str | Method = "exact",
    *,
    solver: str = "auto",
    time_limit: float | Clock | None = None,
    gap: float = DEFAULT_GAP,
    seed: int = 0,
    threads: int | None = None,
    max_relays: int | None = None,
    max_hops: int | None = None,
    watcher: Watcher | None = None,
    diagnose: bool = True,
    objective: str = "energy",
    node_limit: int | None = None,
    parameters: Mapping[str, Any] | None = None,
    **settings: Any,
) -> Design:
    """Return the best design that the method finds, checked, with a bound for the whole instance.

    `time_limit` is in seconds. `node_limit` ends each MIP, and each tree of `exact`, after so many
    nodes, at the same point on every run. Ctrl-C ends the solve and returns the best so far.
    `watcher` is told the status ten times a second. With `diagnose`, a result without a design says
    why. The `objective` is "energy" or "lifetime". Further keywords set a rule (`min_delivery`,
    `max_airtime`, `min_lifetime`, `gamma`, `deviation`, `redundant`), or are the heuristic's
    `Settings`. `method` may be a function of your own, or "MODULE:FUNCTION" (docs/extending.md).
    It gets the `parameters`, and any keyword that sets no rule.
    """
    objective, watcher = one_of("objective", objective, OBJECTIVES), checked_watcher(watcher)
    limits = {key: settings.pop(key) for key in option_kinds() if key in settings}
    own = None
    if callable(method) or (isinstance(method, str) and ":" in method and method not in METHODS):
        own = UserMethod(method, by_id(lambda _, x: x, "parameters", parameters or {}) | settings)
        method, settings = own.name, {}
    else:
        method = one_of("method", method, METHODS)
        if parameters:
            raise InputError(f"'{method}' takes no parameters; they are for a method of your own")
    for name in settings:
        one_of("option", name, [*(one.name for one in fields(Settings)), *option_kinds()])
    limited, record = under_limits(instance, max_relays, max_hops, limits)
    models = {"linking": method == "ilp-linking", "per_model": bool(own) or method in HEURISTICS}
    job = new_job(limited, solver, time_limit, gap, seed, threads, **models)
    job = replace(job, settings=Settings(**settings))
    if node_limit is not None:
        job.progress.clock.node_limit = whole_number("node_limit", node_limit, 1)
    if objective == "lifetime":
        life = LongestLife(limited, method, job.progress.gap, job.progress.clock)
        supervise(life, lambda: life.solve(job.solver, job.seed, job.threads), watcher)
        design = life.design(job.solver.name)
    elif own:
        design = own.solve(job.progress, job.seed, watcher)
    else:
        if not job.progress.closed:
            supervise(job.progress, lambda: METHODS[method](job), watcher)
        design = job.progress.design(method, job.solver.name)
    if diagnose and not design.found:
        design = explain(limited, design, job.solver, job.progress.clock, job.threads, watcher)
    return stamped(instance, replace(design, **record))


def new_job(
    instance: Instance,
    solver: str,
    time_limit: float | Clock | None,
    gap: float,
    seed: int = 0,
    threads: int | None = 1,
    *,
    linking: bool = False,
    per_model: bool = False,
) -> Job:
    """Validate the options, start the clock and choose the back end, or one `per_model`."""
    clock = time_limit if isinstance(time_limit, Clock) else Clock(time_limit)
    gap, seed = real_number("gap", gap, 0, 1), whole_number("seed", seed, 0, 2**63)
    threads = thread_count(threads)
    network = Network.of(instance)
    if per_model:
        backend = choose_per_model(solver)
    else:
        backend = choose_solver(solver, *full_model_size(network, linking=linking))
    return Job(Progress(network, gap, clock), backend, seed, threads)


def thread_count(asked: int | None) -> int:
    """The default is the cores, up to 4."""
    if asked is not None:
        return whole_number("threads", asked, 1, 1024)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, 4)
