"""Say why an instance has no design, in the user's names."""

from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from band.methods.exact.driver import solve_exact
from band.methods.progress import ANY_DESIGN, INTERRUPT, TIME_LIMIT, Clock, Progress
from band.methods.supervision import Watcher, supervise
from band.models.network import CAPACITY_SLACK, Network
from band.problem import units
from band.problem.design import Design
from band.problem.instance import Instance
from band.problem.reach import fewest_hops, hops_to
from band.solvers.interface import LicenceError, Solver

_MOST_SECONDS = 20.0
_MOST_REASONS = 12


def explain(
    instance: Instance,
    design: Design,
    solver: Solver,
    clock: Clock,
    threads: int,
    watcher: Watcher | None,
) -> Design:
    """Add the reasons to a result without a design, within what is left of the clock."""
    if reasons := _single_pair_reasons(instance):
        if len(reasons) > _MOST_REASONS:
            reasons[_MOST_REASONS:] = [f"... and {len(reasons) - _MOST_REASONS} more like these."]
        return replace(
            design, status="infeasible", bound=None, stopped_by=None, reasons=tuple(reasons)
        )
    if design.status == "unknown":
        when = "before" if design.stopped_by in (TIME_LIMIT, INTERRUPT) else "within"
        cause = f"{when} the {design.stopped_by}" if design.stopped_by else f"by {design.method}"
        remedy = "more time" if design.method == "exact" else "--method exact"
        reason = f"No design was found {cause}, but one may exist. Try {remedy}, or more relays."
        return replace(design, reasons=(reason,))
    probe = _Probe(solver, clock.part(_MOST_SECONDS), threads, watcher)
    return replace(design, reasons=(_joint_reason(instance, probe),))


def _single_pair_reasons(instance: Instance) -> list[str]:
    """Return a sentence for each pair that has no route even with the body to itself."""
    hops, limit = fewest_hops(instance), instance.max_hops or len(instance.ids)
    lasting = " over links that exist in every posture" if instance.postures else ""
    reasons = []
    for pair, (sensor, sink) in enumerate(instance.pair_ids):
        if hops[pair] == np.inf:
            own = hops[instance.pairs[:, 0] == instance.numbers[sensor]]
            where = (
                "reaches no sink"
                if np.isinf(own).all() and len(own) == len(instance.sinks)
                else f"cannot reach sink '{sink}'"
            )
            reasons.append(f"Sensor '{sensor}' {where}{lasting}, whichever relays are worn.")
        elif hops[pair] > limit:
            reasons.append(
                f"Sensor '{sensor}' needs {hops[pair]:.0f} hops to reach sink '{sink}', "
                f"but the hop limit is {limit}."
            )
        elif reason := _bottleneck(instance, pair, limit):
            reasons.append(reason)
    return list(dict.fromkeys(reasons))


def _bottleneck(instance: Instance, pair: int, limit: int) -> str | None:
    (sensor, sink), peak = instance.pairs[pair], instance.rates[pair].max()

    def passes(rate: float) -> bool:
        return bool(
            hops_to(instance, sink, instance.capacities * CAPACITY_SLACK >= rate)[sensor] <= limit
        )

    if (instance.capacities >= peak).all() or passes(peak):
        return None
    levels = np.unique(instance.capacities)
    widest = levels[bisect_left(levels, True, key=lambda level: not passes(level)) - 1]
    scenario = instance.scenarios[instance.rates[pair].argmax()]
    return (
        f"Sensor '{instance.ids[sensor]}' sends {units.rate(peak)} to '{instance.ids[sink]}' in "
        f"scenario '{scenario}', which exceeds the capacity of a relay on every way there; "
        f"the best way carries {units.rate(widest)}."
    )


@dataclass(frozen=True)
class _Probe:
    solver: Solver
    clock: Clock
    threads: int
    watcher: Watcher | None

    def __call__(self, instance: Instance) -> Design:
        """Look for any design at all, with a share of the time that is left."""
        progress = Progress(Network.of(instance), ANY_DESIGN, self.clock.part(self.clock.left / 2))
        progress.stage = "looking for the cause"
        if self.clock.left > 0.05 and not progress.closed:
            with suppress(LicenceError):
                supervise(
                    progress,
                    lambda: solve_exact(progress, self.solver, 0, self.threads),
                    self.watcher,
                )
        return progress.design("exact", self.solver.name)


def _joint_reason(instance: Instance, probe: _Probe) -> str:
    limit, sites = instance.max_relays, len(instance.relays)
    unlimited = probe(instance.with_limits(sites)) if limit < sites else None
    if unlimited is None or unlimited.status == "infeasible":
        return _capacity_reason(instance.with_limits(sites), probe)
    if not unlimited.found:
        return (
            f"No design has at most {units.counted(limit, 'relay')}; time ran out "
            "before one with more was found."
        )
    too_few, unsettled, enough = limit, limit, len(unlimited.relays)
    while unsettled + 1 < enough:
        budget = (unsettled + enough) // 2
        trial = probe(instance.with_limits(budget))
        if trial.found:
            enough = len(trial.relays)
        else:
            unsettled = budget
            too_few = budget if trial.status == "infeasible" else too_few
    proof = "and no fewer" if too_few + 1 == enough else f"and {too_few} would not"
    return f"The relay limit of {limit} is too low: {enough} would do, {proof}."


def _capacity_reason(instance: Instance, probe: _Probe) -> str:
    """Name pairs that cannot all be served, leaving out those that the conflict does not need."""
    needed = np.ones(len(instance.pairs), bool)
    for pair in np.argsort(instance.rates.max(axis=1), kind="stable"):
        if probe.clock.left < 0.1:
            break
        needed[pair] = False
        rest = replace(instance, pairs=instance.pairs[needed], rates=instance.rates[needed])
        needed[pair] = probe(rest).status != "infeasible"
    names = ["'{}' to '{}'".format(*instance.pair_ids[pair]) for pair in np.flatnonzero(needed)]
    more = f" and {len(names) - _MOST_REASONS} more" if len(names) > _MOST_REASONS else ""
    return (
        "The relays' capacities are too small, however many are worn: they cannot carry "
        f"{', '.join(names[:_MOST_REASONS])}{more} together."
    )
