"""What a reader should take from a simulation's figures."""

import math
from collections.abc import Iterator, Sequence

from band.body.links.record import LinkRecord
from band.problem import units
from band.problem.design import Design
from band.problem.instance import Instance
from band.problem.rules.lifetime import Lifetime
from band.problem.units import counted
from band.reports.text.simulation_words import excess
from band.simulation.results import LOSSES, SimulatedPair, Simulation

_CAUSES = ("were too weak", "collided", "found the channel busy", "found a queue full")
_FEW_PACKETS = 200


def findings(instance: Instance, design: Design, simulation: Simulation) -> list[str]:
    """Return sentences, the most important first."""
    sending = [pair for pair in simulation.pairs if pair.delivered is not None]
    if not sending:
        return ["No packet was sent in so short a time."]
    solved = design.solved_instance(instance)
    return [
        *_delivery(sending, simulation.retries),
        *_power(simulation),
        *_batteries(solved, design, simulation),
        *_limits(solved, design, simulation),
    ]


def _delivery(pairs: Sequence[SimulatedPair], retries: int) -> Iterator[str]:
    if targeted := [pair for pair in pairs if pair.required]:
        met = sum(pair.meets_target for pair in targeted)
        short = sum(pair.falls_short for pair in targeted)
        unsure = len(targeted) - met - short
        missed = f", and missed by {short}" if short else ""
        rest = f"; for {unsure} the run is too short to tell" if unsure else ""
        among = counted(len(targeted), "pair")
        yield f"The least delivery is met by {met} of {among}{missed}{rest}."
    broken = sum(pair.breaks_promise for pair in pairs)
    yield (
        f"Delivery is clearly under the promise for {broken} of {counted(len(pairs), 'pair')}."
        if broken
        else "No pair is clearly under its promise."
    )
    lost = [sum(getattr(pair, cause) for pair in pairs) for cause in LOSSES]
    if any(lost):
        sent = sum(pair.packets for pair in pairs)
        parts = (f"{n:,} {cause}" for n, cause in zip(lost, _CAUSES, strict=True) if n)
        remedy = _remedy(lost, retries) if broken else ""
        yield f"Of {sent:,} packets, {', '.join(parts)}.{remedy}"


def _remedy(lost: Sequence[int], retries: int) -> str:
    weak, collided, *unsent = lost
    if collided + sum(unsent) < weak / 10:
        return " A promise counts no bit errors at the edge of hearing; a fade margin would help."
    if retries or sum(unsent) > collided / 10:
        return " A promise counts no contention; less airtime would help."
    return " A promise counts no collisions; the usual 3 retries mend most of them."


def _power(simulation: Simulation) -> Iterator[str]:
    if priced := [one for one in simulation.devices if one.excess is not None]:
        worst = max(priced, key=lambda one: abs(one.excess or 0))
        retried = " A promise counts no retries." if simulation.retries else ""
        furthest = f"{worst.device}: {excess(worst)}"
        yield f"The power for packets is furthest from its promise at {furthest}.{retried}"


def _batteries(instance: Instance, design: Design, simulation: Simulation) -> Iterator[str]:
    rule = Lifetime.of(instance)
    promised = rule.powers(instance, design.routes, design.as_routed().relays)
    cells = [one for one in simulation.devices if one.device in rule.batteries]

    def life(device: str, more: float) -> float:
        power = promised[device] + more
        return rule.batteries[device] * 1e9 / power if power > 0 else math.inf

    lives = {}
    for one in cells:
        radio = promised[one.device] - rule.idle.get(one.device, 0)
        lives[one.device] = life(one.device, radio * (one.excess or 0))
    if short := [device for device in lives if lives[device] < (rule.value or 0)]:
        first = min(short, key=lives.__getitem__)
        yield (
            f"If its excess held all day, the battery of {first} would last "
            f"{units.time(lives[first], 4)}, SHORT of {units.time(rule.value or 0, 6)}."
        )
    receivers = [one for one in cells if one.kind != "sensor"]
    if awake := {one.device: life(one.device, one.idle_listening) for one in receivers}:
        first = min(awake, key=awake.__getitem__)
        yield (
            f"Plain CSMA keeps a receiver listening, so the battery of {first} would last "
            f"{units.time(awake[first])}. Its promised {units.time(life(first, 0))} need firmware "
            "that sleeps between packets."
        )
    elif any(one.kind == "relay" for one in simulation.devices):
        yield "Plain CSMA keeps a relay listening; its promised power needs firmware that sleeps."


def _limits(instance: Instance, design: Design, simulation: Simulation) -> Iterator[str]:
    """What the figures do not show."""
    record = LinkRecord.of(instance, among=())
    sizes = record.payloads if record else {}
    for route in design.routes:
        size = sizes.get(route.sensor, 0)
        if small := [relay for relay in route.path[1:-1] if sizes.get(relay, size) < size]:
            yield (
                f"{small[0]} forwards the {size} bytes of {route.sensor} whole, but is priced for "
                f"packets of {sizes[small[0]]}, so less power and airtime are spent than promised; "
                "see --payload."
            )
            break
    if instance.deviating:
        yield "The rates are those of the scenarios; the bands on top of them are not simulated."
    if simulation.assumed_losses:
        pairs = counted(simulation.assumed_losses, "pair")
        yield f"The loss of {pairs} of devices is assumed. If they hear less, more packets collide."
    for few in [pair for pair in simulation.pairs if 0 < pair.packets < _FEW_PACKETS][:1]:
        yield f"{few.sensor} sent only {counted(few.packets, 'packet')}; a longer run tells more."
