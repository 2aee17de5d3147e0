"""The least energy for each delivery target.

With E(d) the least energy at which each route delivers at least d, E never falls as d rises. So
the targets are solved from the lowest up, each from the bound of the one before. A target needs no
solve if a design of another meets it at that bound. By default the targets end at the greatest d
that has a design, which a parametric search over 1 / -ln d finds.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from band.analysis.fronts.rows import informed, unsolved, with_routes
from band.analysis.fronts.run import TUNING, FrontRun, share_of
from band.analysis.fronts.targets import LEAST_LOSS, met_by, targets_between
from band.methods.exact.driver import solve_exact
from band.methods.exact.parametric import ParametricSearch
from band.methods.run.parametric_progress import ParametricProgress
from band.methods.run.progress import Clock, Progress
from band.methods.run.supervision import supervise
from band.models.network import Network
from band.problem.design import Design, Route
from band.problem.errors import InputError, notify
from band.problem.instance import Instance
from band.problem.rules.delivery import KEY, Delivery, delivered, together
from band.problem.rules.overrides import lacking_data
from band.problem.rules.rule import ParametricConstraint
from band.problem.values import each, refuse


@dataclass(frozen=True)
class DeliveryPoint:
    min_delivery: float
    design: Design
    delivery: float | None = None
    """The least that the design delivers, of the sensors without a target of their own."""
    weakest_sensor: str | None = None
    is_own_target: bool = False
    """Whether `min_delivery` is the instance's."""


def delivery_front(
    instance: Instance, deliveries: Iterable[float | str] | None = None, **options: Any
) -> list[DeliveryPoint]:
    """Return a point for each target, the lowest first: what `solve(min_delivery=target)` gives.

    So a sensor with a target of its own keeps it, and the relay limit holds. Without `deliveries`,
    the targets run from what the cheapest design delivers to the most that any can, and include
    the instance's own. The options are those of `front`.
    """
    targets = None if deliveries is None else checked_targets("deliveries", deliveries)
    if targets and options.get(KEY) is not None:
        raise InputError(f"give deliveries or {KEY}, but not both: each target is a {KEY}")

    def at_lowest_target(limited: Instance) -> Instance:
        if missing := missing_delivery(limited):
            raise InputError(f"{limited.name}: there is no delivery to trade, as {missing}")
        return _at(limited, targets[0] if targets else 0.0)

    run = FrontRun(instance, at_lowest_target, **options)
    search = _Search(run)
    rows = search.rows(targets or search.choose_targets())
    lowest = min(rows)
    if not rows[lowest].found:
        rows[lowest] = run.explained(_at(run.instance, lowest), rows[lowest])
    return [_point(run, target, row) for target, row in rows.items()]


def checked_targets(what: str, deliveries: object) -> list[float]:
    """Return the distinct targets in rising order. Text such as "99 %" is read."""
    targets = sorted(set(each(Delivery.number, what, deliveries)))
    if not targets:
        refuse(what, "at least one target", deliveries)
    return targets


def missing_delivery(instance: Instance) -> str | None:
    """Say why a target for the whole instance would change nothing."""
    if missing := lacking_data(Delivery.of(instance), instance):
        return missing
    if not instance.pair_ids:
        return "no sensor sends"
    return None if _followers(instance) else f"every sensor has a {KEY} of its own"


class _Search:
    def __init__(self, run: FrontRun) -> None:
        self.run, self.instance, self.clock = run, run.instance, run.clock
        self.blank = Design(run.instance.name, "exact", run.solver.name, "unknown")
        self.solved: dict[float, Design] = {}
        self.most_reliable: list[Design] = []
        """The design that delivers the most, if one was looked for and found."""

    def choose_targets(self) -> list[float]:
        instance, own = self.instance, Delivery.of(self.instance).value
        self._solve(0.0, share_of(self.clock, TUNING.time_parts))
        if self.solved[0.0].status == "unknown" and self.clock.left:
            # Every target follows from this design, so time kept for them would go unused.
            self._solve(0.0, share_of(self.clock, 1))
        cheapest, stated = self.solved[0.0], [own] if own else []
        if not cheapest.found:
            return [0.0, *stated]
        low = met_by(_met(instance, cheapest.routes))
        high = max(met_by(_met(instance, self._most_reliable_routes(cheapest))), low)
        assert instance.deliveries is not None
        least_loss = 1 - float(instance.deliveries.max(initial=0, where=instance.deliveries < 1))
        return sorted({low, *targets_between(low, high, least_loss), high, *stated})

    def rows(self, targets: Sequence[float]) -> dict[float, Design]:
        for done, target in enumerate(targets):
            if target not in self.solved:
                self._solve(target, share_of(self.clock, len(targets) - done))
        return {target: self._known(target) for target in targets}

    def _known(self, target: float) -> Design:
        return informed(
            _at(self.instance, target),
            self.solved.get(target) or unsolved(self.blank),
            looser=[row for lower, row in self.solved.items() if lower < target],
            others=[*self.solved.values(), *self.most_reliable],
            gap=self.run.gap,
            clock=self.clock,
        )

    def _solve(self, target: float, clock: Clock) -> None:
        known, run = self._known(target), self.run
        if known.status in ("optimal", "infeasible") or (self.solved and self.clock.expired()):
            return
        network = Network.of(_at(self.instance, target)) if self.solved else run.network
        progress = Progress(network, run.gap, clock)
        progress.stage = f"{100 * target:.10g} %"
        progress.prove((known.bound or 0.0) / network.unit)
        if not progress.closed:
            work = partial(solve_exact, progress, run.solver, run.seed, run.threads)
            supervise(progress, work, run.watcher)
        self.solved[target] = progress.design("exact", run.solver.name)

    def _most_reliable_routes(self, cheapest: Design) -> Sequence[Route]:
        """Raise the target as far as any design allows. The parameter is one over the loss."""
        instance, run, clock = self.instance, self.run, share_of(self.clock, TUNING.time_parts)

        def reached(routes: Sequence[Route]) -> float:
            loss = -math.log(max(_met(instance, routes), 1e-300))
            return 1 / loss if loss > LEAST_LOSS else math.inf

        def under(parameter: float) -> Instance:
            return _at(instance, math.exp(-1 / parameter) if parameter else 0)

        gap = max(run.gap, TUNING.best_delivery_gap)
        best = ParametricProgress(ParametricConstraint(under, reached), gap, clock)
        best.phase = "the best delivery"
        search = ParametricSearch(best, run.solver, clock, run.seed, run.threads)
        supervise(best, search.run, run.watcher)
        with best.lock:
            routes, closed = best.routes or cheapest.routes, best.closed
        if not closed:
            clock.expired()
            notify(
                f"{instance.name}: a design may deliver more than the highest target; the search "
                f"for one was stopped by the {clock.stopped_by or best.ending}"
            )
        self.most_reliable = [with_routes(instance, self.blank, routes)]
        return routes


def _at(instance: Instance, target: float) -> Instance:
    return instance.with_limits(min_delivery=target)


def _followers(instance: Instance) -> set[str]:
    """Return the sensors that send, and have no target of their own."""
    return {sensor for sensor, _ in instance.pair_ids} - Delivery.of(instance).sensors.keys()


def _met(instance: Instance, routes: Sequence[Route]) -> float:
    """Return the highest target that the routes meet. Each of two routes must do its own part."""
    followers = _followers(instance)
    shares = [(one, min(delivered(instance, one))) for one in routes if one.sensor in followers]
    return min(x if instance.routes_of(one.sensor) == 1 else x * (2 - x) for one, x in shares)


def _point(run: FrontRun, target: float, row: Design) -> DeliveryPoint:
    instance, limits = run.instance, dict(run.record["limits"]) | {KEY: target}
    design = run.recorded(row, limits=tuple(limits.items()))
    followers, shares = _followers(instance), together(instance, design.routes)
    weakest = ((share, sensor) for (sensor, _), share in shares.items() if sensor in followers)
    share, sensor = min(weakest, default=(None, None))
    return DeliveryPoint(target, design, share, sensor, target == Delivery.of(instance).value)
