"""The options of a front, and what the solves of its rows share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from band.methods.diagnosis import explain
from band.methods.run.progress import Clock
from band.methods.run.supervision import Watcher, checked_watcher
from band.methods.solve import DEFAULT_GAP, new_job
from band.problem.design import Design
from band.problem.digest import stamped
from band.problem.errors import one_of
from band.problem.instance import Instance
from band.problem.rules.overrides import under_limits
from band.problem.rules.registry import option_kinds
from band.problem.values import instance_of, whole_number


@dataclass(frozen=True)
class Tuning:
    time_parts: int = 3
    """Any row may be the hard one, so it gets at most one such part of the time that is left."""
    galloping_step: int = 3
    """The most budgets skipped at once. More saves solves, and starts each from further off."""
    best_delivery_gap: float = 1e-3
    """Of the loss at the best delivery, whose target shows 3 digits. Less takes longer proofs."""


TUNING = Tuning()


class FrontRun:
    """The checked options of `solve`, and the instance under those that set a rule.

    `loosest` gives the row with the largest model, if that is not the instance itself. A solver
    that admits this model admits them all.
    """

    def __init__(
        self,
        instance: Instance,
        loosest: Callable[[Instance], Instance] | None = None,
        /,
        *,
        solver: str = "auto",
        time_limit: float | Clock | None = None,
        gap: float = DEFAULT_GAP,
        seed: int = 0,
        threads: int | None = None,
        max_relays: int | None = None,
        max_hops: int | None = None,
        watcher: Watcher | None = None,
        **limits: Any,
    ) -> None:
        self.watcher = checked_watcher(watcher)
        require_known(limits)
        self.instance, self.record = under_limits(instance, max_relays, max_hops, limits)
        largest = loosest(self.instance) if loosest else self.instance
        job = new_job(largest, solver, time_limit, gap, seed, threads)
        self.solver, self.seed, self.threads = job.solver, job.seed, job.threads
        self.network, self.gap = job.progress.network, job.progress.gap
        self.clock = job.progress.clock

    def explained(self, instance: Instance, row: Design) -> Design:
        """Return a row that has no design with the reasons for that."""
        return explain(instance, row, self.solver, self.clock, self.threads, self.watcher)

    def recorded(self, row: Design, **own_limits: Any) -> Design:
        """Return the row with the limits that it was solved under, as `solve` records them."""
        return stamped(self.instance, replace(row, **self.record | own_limits))


def largest_budget(instance: Instance, max_relays: int | None) -> int:
    sites = len(instance_of("instance", instance, Instance).relays)
    return sites if max_relays is None else min(whole_number("max_relays", max_relays), sites)


def require_known(limits: Iterable[str]) -> None:
    for name in limits:
        one_of("option", name, option_kinds())


def share_of(clock: Clock, rows_left: int) -> Clock:
    """Return the time of one row."""
    return clock.part(clock.left / min(rows_left, TUNING.time_parts))
