"""Limits that a caller sets for one solve or check, in place of the instance's."""

from typing import Any

from band.problem.errors import InputError, notify
from band.problem.instance import Instance
from band.problem.rules.registry import checked_options, option_kinds
from band.problem.rules.rule import Rule
from band.problem.values import instance_of

_SOURCES = {
    "lifetime": "`band import --battery` or `band generate --preset` gives batteries",
    "delivery": "`band import` and `band generate` model it with --protocol",
    "airtime": "`band import` and `band generate` model it with --protocol",
}


def lacking_data(rule: Rule, instance: Instance) -> str | None:
    """Return what the instance lacks for the rule, and the flag that would have given it."""
    lacking = rule.missing_data(instance)
    return f"{lacking}; {_SOURCES[rule.name]}" if lacking and rule.name in _SOURCES else lacking


def under_limits(
    instance: Instance, max_relays: int | None, max_hops: int | None, limits: dict[str, Any]
) -> tuple[Instance, dict[str, Any]]:
    """Return the instance under a caller's limits, and the fields of a design that record them."""
    instance_of("instance", instance, Instance)
    limited = instance.with_limits(max_relays, max_hops, **limits)
    given = checked_options(limits)
    for key in given:
        if lacking := lacking_data(option_kinds()[key].of(limited), limited):
            raise InputError(f"{instance.name}: {key} has nothing to act on, as {lacking}")
    for rule in limited.rules:
        for warning in rule.warnings(limited):
            notify(f"{instance.name}: {warning}")
    return limited, {"max_relays": max_relays, "max_hops": max_hops, "limits": tuple(given.items())}
