"""Put a design through scenarios that it was not built for."""

from dataclasses import dataclass, field, replace

import numpy as np

from band.analysis.relay_loss import RelayLoss, relay_losses
from band.problem.checker import CAPACITY_TOLERANCE, check, other_instance
from band.problem.design import Design
from band.problem.errors import InputError, notify, shown, suggestion
from band.problem.instance import Flags, Floats, Instance, refuse_oversized
from band.problem.rules.airtime import Airtime
from band.problem.rules.delivery import Delivery
from band.problem.rules.lifetime import Lifetime
from band.problem.scoring import adopted
from band.problem.usage import Usage
from band.problem.values import instance_of, optional, real_number, whole_number

DEFAULT_DRAWS = 1000
DEFAULT_SPREAD = 0.1


@dataclass(frozen=True)
class Stress:
    """What happened, scenario by scenario."""

    scenarios: tuple[str, ...]
    energies: Floats
    """In nJ/s, in the worst posture."""
    loads: dict[str, Floats]
    capacities: dict[str, float]
    unrouted: dict[tuple[str, str], Flags]
    """The pairs that have no route in the design, and when they send."""
    airtimes: Floats | None = None
    """The share of the channel in the worst posture, if the links state their airtime."""
    max_airtime: float = 1.0
    """The instance's, or else the whole channel."""
    lifetimes: Floats | None = None
    """In seconds, if there are batteries: the network's, were the scenario to go on for good."""
    min_lifetime: float = 0.0
    relay_losses: dict[str, RelayLoss] = field(default_factory=dict)
    """What the loss of each single relay cuts off, the greatest loss first."""
    spared: Flags | bool = False
    """When each pair that sends has a route on which no relay overflows."""

    @property
    def congested(self) -> Flags:
        busy = np.zeros(len(self.scenarios)) if self.airtimes is None else self.airtimes
        return busy > self.max_airtime * (1 + CAPACITY_TOLERANCE)

    @property
    def short_lived(self) -> Flags:
        lives = np.full(len(self.scenarios), np.inf) if self.lifetimes is None else self.lifetimes
        return lives * (1 + CAPACITY_TOLERANCE) < self.min_lifetime

    @property
    def overflows(self) -> dict[str, Flags]:
        limit = 1 + CAPACITY_TOLERANCE
        return {relay: load > self.capacities[relay] * limit for relay, load in self.loads.items()}

    @property
    def losing(self) -> Flags:
        """The scenarios whose traffic loses data. Packets that a link drops are not counted."""
        overflows = (when & np.logical_not(self.spared) for when in self.overflows.values())
        causes = [self.congested, *overflows, *self.unrouted.values()]
        return np.asarray(np.any(causes, axis=0))

    @property
    def loss_share(self) -> float:
        return float(self.losing.mean())

    @property
    def energy_spread(self) -> dict[str, float]:
        names = ("least", "5th percentile", "median", "95th percentile", "greatest")
        values = np.percentile(self.energies, [0, 5, 50, 95, 100]).tolist()
        return dict(zip(names, values, strict=True)) | {"mean": float(self.energies.mean())}


def draw_scenarios(
    instance: Instance, draws: int = DEFAULT_DRAWS, spread: float = DEFAULT_SPREAD, seed: int = 0
) -> Instance:
    """Return the instance with new scenarios, each rate drawn evenly and on its own.

    A pair's rate lies between its least, less `spread`, and its greatest, plus `spread`.
    """
    instance_of("instance", instance, Instance)
    draws, spread = whole_number("draws", draws, 1), real_number("spread", spread, 0, 100)
    rng = np.random.default_rng(optional(whole_number, "seed", seed))
    refuse_oversized("draws", 0, 0, max(len(instance.pairs), 1), draws)
    least = instance.rates.min(axis=1) * max(1 - spread, 0)
    greatest = instance.rates.max(axis=1) * (1 + spread)
    rates = rng.uniform(least, greatest, (draws, len(least))).T
    return replace(instance, scenarios=tuple(f"draw {at + 1}" for at in range(draws)), rates=rates)


def fitting_instance(instance: Instance, design: Design, verb: str) -> Instance:
    """Return the instance under the design's limits.

    Each pair must have a route that exists, but the routes may break rules.
    """
    solved = fitting_design(instance, design, verb)[0]
    routed = {(route.sensor, route.sink) for route in design.routes}
    for sensor, sink in (pair for pair in instance.pair_ids if pair not in routed):
        raise InputError(
            f"the design does not fit the instance: no route from {shown(sensor)} to "
            f"{shown(sink)}, so there is none to {verb}"
        )
    own, used = Delivery.of(instance), Delivery.of(solved)
    for sensor in [one for one in instance.sensors if 0 < used.needed(one) < own.needed(one)][:1]:
        notify(
            f"{shown(sensor)} is held to the least delivery that the design records, "
            f"{used.needed(sensor):g}, and not to the instance's {own.needed(sensor):g}."
        )
    return solved


def fitting_design(instance: Instance, design: Design, verb: str) -> tuple[Instance, Design]:
    """Return the instance under the design's limits, and the design as one of that."""
    if not instance_of("design", design, Design).found:
        raise InputError(f"there is no design to {verb}: its status is '{design.status}'")
    solved, is_own = design.solved_instance(instance), not other_instance(instance, design)
    design = adopted(solved, design)
    for violation in check(solved, design):
        if violation.rule in ("route", "link", "relays"):
            raise InputError(f"the design does not fit the instance: {violation}")
        # Nothing here rests on the stated energy, and another instance is bound to give another.
        if violation.rule == "energy" and is_own:
            notify(f"the design's energy is {violation.message}")
    return solved, design


def stress(instance: Instance, design: Design, traffic: Instance | None = None) -> Stress:
    """Run the design on the instance's devices with the scenarios of `traffic` (default: drawn)."""
    optional(instance_of, "traffic", traffic, Instance)
    solved, design = fitting_design(instance, design, "stress")
    traffic = traffic or draw_scenarios(instance)
    known = {"sensor": instance.sensors, "sink": instance.sinks}
    for pair in traffic.pair_ids:
        for kind, name in zip(known, pair, strict=True):
            if name not in known[kind]:
                hint = suggestion(name, known[kind])
                raise InputError(f"unknown {kind} {shown(name)} in the scenarios{hint}")
    numbers = [[instance.numbers[name] for name in pair] for pair in traffic.pair_ids]
    pairs = np.array(numbers, int).reshape(-1, 2)
    airtime, life = Airtime.of(solved).value, Lifetime.of(solved)
    busy = replace(
        instance, scenarios=traffic.scenarios, pairs=pairs, rates=traffic.rates, rules=()
    )
    usage = Usage(busy, design.routes)
    routed = {(route.sensor, route.sink) for route in design.routes}
    sending = zip(traffic.pair_ids, traffic.rates > 0, strict=True)
    result = Stress(
        scenarios=traffic.scenarios,
        energies=usage.energies.max(axis=0),
        loads=usage.loads,
        capacities={
            relay: float(instance.capacities[instance.numbers[relay]]) for relay in usage.loads
        },
        unrouted={pair: when for pair, when in sending if pair not in routed},
        airtimes=None if instance.airtimes is None else usage.airtimes.max(axis=0),
        max_airtime=1.0 if airtime is None else airtime,
        lifetimes=_lifetimes(life, usage) if life.batteries else None,
        min_lifetime=life.value or 0.0,
        relay_losses=relay_losses(solved, design),
    )
    return replace(result, spared=_spared(result.overflows, traffic, design))


def _spared(overflows: dict[str, Flags], traffic: Instance, design: Design) -> Flags:
    served = dict(zip(traffic.pair_ids, traffic.rates == 0, strict=True))
    for route in design.routes:
        if (pair := (route.sensor, route.sink)) in served:
            served[pair] |= ~np.any([overflows[relay] for relay in route.path[1:-1]], axis=0)
    return np.asarray(np.all(list(served.values()), axis=0))


def _lifetimes(rule: Lifetime, usage: Usage) -> Floats:
    drain = np.zeros(len(usage.instance.scenarios))
    for device, radio in usage.powers.items():
        power = radio.max(axis=0) + rule.idle.get(device, 0.0)
        drain = np.maximum(drain, power / rule.batteries.get(device, np.inf))
    return np.asarray(np.divide(1e9, drain, out=np.full(len(drain), np.inf), where=drain > 0))
