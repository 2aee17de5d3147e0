"""Verify a design from its ids and the instance alone. Shares no logic with the methods."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace

from band.problem.design import Design, Route
from band.problem.digest import digest
from band.problem.errors import notify, shown, suggestion
from band.problem.instance import Instance
from band.problem.rules.constraints import TOLERANCE
from band.problem.rules.lifetime import Lifetime
from band.problem.rules.registry import rules_of
from band.problem.rules.totals import worst_total
from band.problem.units import counted
from band.problem.values import instance_of

CAPACITY_TOLERANCE = TOLERANCE
ENERGY_TOLERANCE = 1e-6
_TO_SCORE = 'to have the routes scored as they are, remove "energy" from the design'


@dataclass(frozen=True)
class Violation:
    rule: str
    message: str

    def __str__(self) -> str:
        return f"{self.rule}: {self.message}"


def check(instance: Instance, design: Design) -> list[Violation]:
    """Return every rule of the instance that the design breaks: none, if it is valid.

    Of a design with no stated energy, only the routes count. One of another instance is checked
    like any other, with a `Notice`.
    """
    if mismatch := other_instance(instance, design):
        notify(mismatch)
    return violations(instance, design)


def violations(instance: Instance, design: Design) -> list[Violation]:
    if not design.found:
        if not design.routes and not design.relays and design.energy is None:
            return []
        return [Violation("status", f"an '{design.status}' result has relays, routes or energy")]
    broken = route_violations(instance, design.as_routed())
    if design.is_unscored or not has_figures(broken):
        return broken
    false = [
        *_figure_rules(design, worst_case_energy(instance, design.routes)),
        *_lifetime_figures(design, Lifetime.of(instance).shortest(instance, design.routes)),
    ]
    found = broken + false
    # A route that was moved by hand leaves the list of relays as stale as the figures.
    for at in [at for at, one in enumerate(found) if one.rule == "relays" or one in false][:1]:
        found[at] = replace(found[at], message=f"{found[at].message}; {_TO_SCORE}")
    return found


def has_figures(broken: list[Violation]) -> bool:
    """Tell whether routes that break these rules still have an energy and a lifetime."""
    return not any(violation.rule in ("coverage", "route", "link") for violation in broken)


def other_instance(instance: Instance, design: Design) -> str:
    """Return a sentence if the design was made for another instance, as far as it tells."""
    instance_of("instance", instance, Instance)
    instance_of("design", design, Design)
    name = shown(instance.name)
    if design.instance and design.instance != instance.name:
        made_for = f"{shown(design.instance)}, not {name}"
    elif design.instance_digest and design.instance_digest != digest(instance):
        made_for = f"{name} with other links, rates or capacities"
    else:
        return ""
    return made_for_another(made_for)


def made_for_another(instance: str) -> str:
    return (
        f"the design is of another instance: {instance}. What its solve proved need not hold here."
    )


def route_violations(instance: Instance, design: Design) -> list[Violation]:
    """Check the relays and routes, but not the figures that the design states."""
    broken = [*_relay_rules(instance, design), *_coverage_rules(instance, design)]
    for route in design.routes:
        broken += _route_rules(instance, design, route)
    for rule in rules_of(instance):
        messages = rule.violations(instance, design) or ()
        listed = [messages] if isinstance(messages, str) else messages
        broken += [Violation(rule.name, message) for message in listed]
    return broken


def worst_case_energy(instance: Instance, routes: tuple[Route, ...]) -> float:
    """Return the largest total energy, in nJ/s, over all postures, scenarios and deviations."""

    def energies(route: Route) -> list[list[float]]:
        return [instance.link_energies(*hop).tolist() for hop in route.hops]

    return worst_total(instance, routes, energies)[0]


def _relay_rules(instance: Instance, design: Design) -> Iterator[Violation]:
    sites = set(instance.relays)
    used = {node for route in design.routes for node in route.path[1:-1]}
    for relay, times in Counter(design.relays).items():
        if relay not in sites:
            yield Violation("relays", f"'{relay}' is no relay site{suggestion(relay, sites)}")
        elif relay not in used:
            yield Violation("relays", f"'{relay}' is listed, but no route uses it")
        if times > 1:
            yield Violation("relays", f"'{relay}' is listed {times} times")


def _coverage_rules(instance: Instance, design: Design) -> Iterator[Violation]:
    routed = Counter((route.sensor, route.sink) for route in design.routes)
    for sensor, sink in instance.pair_ids:
        if (sensor, sink) not in routed:
            yield Violation("coverage", f"no route from '{sensor}' to '{sink}'")
    for (sensor, sink), times in routed.items():
        if times > instance.routes_of(sensor):
            yield Violation("route", f"{times} routes from '{sensor}' to '{sink}'")


def _route_rules(instance: Instance, design: Design, route: Route) -> Iterator[Violation]:
    name, path = route.name, route.path
    if route.sensor not in instance.sensors or route.sink not in instance.sinks:
        yield Violation("route", f"{name} does not join a sensor to a sink")
    if len(path) < 2 or (path[0], path[-1]) != (route.sensor, route.sink):
        yield Violation("route", f"{name} does not start and end there")
    if len(set(path)) < len(path):
        yield Violation("route", f"{name} visits a node twice")
    for node in path[1:-1]:
        if node not in design.relays:
            yield Violation("relays", f"{name} crosses '{node}', which is not a deployed relay")
    yield from _link_rules(instance, route)


def _link_rules(instance: Instance, route: Route) -> Iterator[Violation]:
    name, hops = route.name, len(route.path) - 1
    stated, wanted = len(route.levels or ()), hops if instance.levels is not None else 0
    if hops > 0 and stated != wanted:
        have = f"it has {counted(hops, 'hop')}" if wanted else "the instance's links have none"
        yield Violation("link", f"{name} states {counted(stated, 'level')}, but {have}")
        return
    for tail, head, level in route.hops:
        energies = instance.link_energies(tail, head, level).tolist()
        lacking = [at for at, energy in enumerate(energies) if energy == math.inf]
        if lacking:
            when = "" if level is None else f" at {level:g} dBm"
            if len(lacking) < len(energies):
                when += " in posture " + ", ".join(f"'{instance.postures[at]}'" for at in lacking)
            others = _usable_levels(instance, tail, head)
            yield Violation("link", f"{name}: no link from '{tail}' to '{head}'{when}{others}")


def _usable_levels(instance: Instance, tail: str, head: str) -> str:
    links = [one for one in instance.links_between(tail, head) if instance.in_every_posture[one]]
    if instance.levels is None or not links:
        return ""
    return f"; it has {', '.join(f'{one:g}' for one in sorted(instance.levels[links]))} dBm"


def _figure_rules(design: Design, energy: float) -> Iterator[Violation]:
    if design.energy is None or abs(design.energy - energy) > ENERGY_TOLERANCE * energy:
        yield Violation("energy", f"stated as {design.energy}, but the routes give {energy}")
    elif design.bound is not None:
        gap = (energy - design.bound) / energy if energy else 0.0
        if design.bound > energy * (1 + ENERGY_TOLERANCE):
            yield Violation("bound", f"{design.bound} is above the energy {energy}")
        elif design.objective == "energy" and _misstates_gap(design, gap):
            yield Violation("gap", f"stated as {design.gap}, but energy and bound give {gap}")


def _lifetime_figures(design: Design, lifetime: float) -> Iterator[Violation]:
    stated, bound = design.lifetime, design.lifetime_bound
    is_objective = design.objective == "lifetime"
    # A file cannot tell a lifetime without limit from one that it does not state.
    is_stated = stated not in (None, math.inf)
    if is_stated and not math.isclose(stated or 0, lifetime, rel_tol=ENERGY_TOLERANCE):
        yield Violation("lifetime", f"stated as {stated}, but the routes give {lifetime}")
    elif is_objective and design.status == "optimal" and not bound and lifetime < math.inf:
        yield Violation("bound", "the lifetime is called optimal, but has no bound")
    elif bound is not None and bound < lifetime * (1 - ENERGY_TOLERANCE):
        yield Violation("bound", f"{bound} is below the lifetime {lifetime}")
    elif is_objective and bound and _misstates_gap(design, gap := (bound - lifetime) / bound):
        yield Violation("gap", f"stated as {design.gap}, but lifetime and bound give {gap}")


def _misstates_gap(design: Design, gap: float) -> bool:
    return design.gap is not None and abs(design.gap - gap) > 2 * ENERGY_TOLERANCE
