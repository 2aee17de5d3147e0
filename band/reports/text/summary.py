"""An instance, a design and a check, for the terminal."""

import shlex
from collections.abc import Iterator, Sequence

from band.body.links.record import LinkRecord
from band.problem import units
from band.problem.checker import Violation, violations
from band.problem.design import Design
from band.problem.errors import InputError
from band.problem.instance import Instance
from band.problem.units import counted
from band.reports import facts
from band.reports.text.epochs import describe_ants
from band.reports.text.simulation_words import contention_warning

VERDICTS = {
    "optimal": "proved optimal",
    "feasible": "a design, not proved optimal",
    "infeasible": "no design exists",
    "unknown": "no design found",
}
_MOST_ROUTES = 40  # The others are in the design's file.
_MOST_RULES = 7  # The others are counted.


def describe_instance(instance: Instance) -> str:
    parts = [
        counted(len(instance.sensors), "sensor"),
        counted(len(instance.sinks), "sink"),
        counted(len(instance.relays), "relay site"),
        counted(len(instance.links), "link"),
        counted(len(instance.scenarios), "scenario"),
        counted(len(instance.postures), "posture") if instance.postures else "",
        _spoken(instance),
        f"at most {counted(instance.max_relays, 'relay')}",
        f"at most {counted(instance.max_hops, 'hop')}" if instance.max_hops else "",
    ]
    rules = [rule.clause for rule in instance.rules if rule.restricts(instance)]
    parts += rules[:_MOST_RULES]
    if len(rules) > _MOST_RULES:
        parts.append(f"and {counted(len(rules) - _MOST_RULES, 'more rule')}")
    return ", ".join(filter(None, parts))


def _spoken(instance: Instance) -> str:
    record = LinkRecord.of(instance, among=())
    if record is None:
        return ""
    protocol, radio = record.model.protocol, record.model.radio.name
    return f"{protocol.name} on {radio}" if protocol else f"the radio {radio}"


def describe_design(instance: Instance, design: Design) -> str:
    stopped = f"; stopped by the {design.stopped_by}" if design.stopped_by else ""
    solve = f"{facts.method_in_words(design)}, {design.seconds:.1f} s{stopped}"
    lines = [f"{instance.name}: {VERDICTS[design.status]} ({solve})"]
    if design.found:
        rows = _design_rows(design.solved_instance(instance), design)
    else:
        lines += [f"  {reason}" for reason in design.reasons]
        rows = describe_ants(design.epochs)
    return "\n".join(lines + [f"  {label:<9}{words}" for label, words in rows])


def _design_rows(instance: Instance, design: Design) -> Iterator[tuple[str, str]]:
    case = facts.worst_case(instance, design)
    yield "energy", f"{units.power(design.energy, 6)} in the worst case ({case})"
    yield "bound", f"{facts.bound_in_words(design, 6)} (gap {units.percent(design.gap)})"
    relays = f": {', '.join(design.relays)}" if design.relays else ""
    yield "relays", f"{len(design.relays)} of at most {instance.max_relays}{relays}"
    for relay, peak, capacity, scenario in facts.relay_loads(instance, design)[:1]:
        yield "fullest", f"{relay}: {units.rate(peak)} of {units.rate(capacity)} ({scenario})"
    for name, value, detail in facts.rule_figures(instance, design):
        yield name, f"{value} {detail}"
    yield from describe_ants(design.epochs)
    for at, route in enumerate(design.routes[:_MOST_ROUTES]):
        levels = f" at {facts.levels_in_words(route)}" if route.levels else ""
        yield "" if at else "routes", " > ".join(route.path) + levels
    if len(design.routes) > _MOST_ROUTES:
        yield "", f"and {len(design.routes) - _MOST_ROUTES} more in the design's file"
    if warning := contention_warning(instance, design):
        yield "caution", warning


def describe_check(instance: Instance, design: Design, broken: Sequence[Violation]) -> str:
    if not broken:
        if not design.found:
            return f"nothing to check: the file holds no design ({design.status})"
        return (
            f"valid: {counted(len(design.relays), 'relay')}, "
            f"{counted(len(design.routes), 'route')}, {units.power(design.energy, 6)}"
        ) + "".join(f", {one.name} {one.value}" for one in facts.rule_figures(instance, design))
    lines = [f"invalid: {counted(len(broken), 'broken rule')}", *(f"  {one}" for one in broken)]
    if (flags := solve_flags(design)) and _passes_as_solved(instance, design):
        lines.append(f"The design was solved with {flags}, and passes if checked with that.")
    return "\n".join(lines)


def _passes_as_solved(instance: Instance, design: Design) -> bool:
    try:
        return not violations(design.solved_instance(instance), design)
    except InputError:  # Its limits name a node that this instance lacks.
        return False


def solve_flags(design: Design) -> str:
    options = {"max_relays": design.max_relays, "max_hops": design.max_hops, **dict(design.limits)}
    return shlex.join(
        word
        for key, value in options.items()
        for one in (value if isinstance(value, tuple) else [value])
        if one is not None
        for word in (f"--{key.replace('_', '-')}", one if isinstance(one, str) else f"{one:.15g}")
    )
