"""Take up a design that may have been edited by hand, or made for another instance."""

from contextlib import suppress
from dataclasses import replace

from band.problem import units
from band.problem.checker import (
    has_figures,
    made_for_another,
    other_instance,
    route_violations,
    worst_case_energy,
)
from band.problem.design import Design
from band.problem.digest import digest, rules_digest
from band.problem.errors import InputError, notify, shown
from band.problem.instance import Instance
from band.problem.rules.lifetime import Lifetime
from band.problem.values import instance_of


def score(instance: Instance, design: Design) -> Design:
    """Return the design's routes with the relays, energy and lifetime that they have here.

    The result is `feasible`, with no bound and no gap. `check` tells whether it keeps the rules.
    """
    instance_of("instance", instance, Instance)
    if not instance_of("design", design, Design).found:
        raise InputError(f"there is no design to score: its status is '{design.status}'")
    routed = replace(design, energy=None).as_routed()
    for violation in route_violations(instance, routed):
        if not has_figures([violation]):
            raise InputError(f"the design does not fit the instance: {violation}")
    batteries = Lifetime.of(instance)
    return replace(
        routed,
        instance=instance.name,
        instance_digest=digest(instance),
        energy=worst_case_energy(instance, design.routes),
        lifetime=batteries.shortest(instance, design.routes) if batteries.batteries else None,
    )


def other_rules(instance: Instance, design: Design) -> str:
    """Return a sentence if the instance differs from the design's in its rules alone."""
    if design.is_unscored or not design.rules_digest or other_instance(instance, design):
        return ""
    with suppress(InputError):  # Its limits may name a rule that is not loaded.
        if design.rules_digest == rules_digest(design.solved_instance(instance)):
            return ""
    return made_for_another(f"{shown(instance.name)} with other rules or limits")


def adopted(instance: Instance, design: Design) -> Design:
    """Return the design as one of this instance, with a note on whatever that changes.

    One of another instance loses its proofs. One with no energy is scored, if its routes exist.
    """
    if mismatch := other_instance(instance, design):
        notify(mismatch)
        design = replace(design, instance=instance.name, instance_digest=None).unproved()
    design = design.as_routed()
    if design.is_unscored and has_figures(route_violations(instance, design)):
        design = score(instance, design)
        life = "" if design.lifetime is None else f", lifetime {units.time(design.lifetime)}"
        notify(
            f"the design states no energy, so its routes were scored: "
            f"{units.power(design.energy, 6)} in the worst case{life}. It is not proved optimal."
        )
    return design
