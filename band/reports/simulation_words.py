"""A simulation in words, for the terminal and the report."""

from collections.abc import Iterator, Sequence

from band.body.link_record import LinkRecord
from band.problem import units
from band.problem.design import Design
from band.problem.instance import Instance
from band.problem.rules.airtime import busiest
from band.problem.rules.lifetime import Lifetime
from band.problem.units import counted
from band.simulation.results import LOSSES, SimulatedDevice, SimulatedPair, Simulation

_CAUSES = ("faded", "collided", "found the channel busy", "found a queue full")
_FEW_PACKETS = 200
# Simulated: docs/simulation.md, "The error against airtime".
_COLLIDING, _MENDED_UP_TO = 0.25, 0.3


def contention_doubt(instance: Instance, design: Design) -> str:
    """Return a warning where collisions, which no promise counts, are known to matter."""
    record = LinkRecord.of(instance, among=())
    protocol = record.model.protocol if record else None
    senders = {node for route in design.routes for node in route.path[:-1]}
    if not (protocol and protocol.is_csma and len(senders) > 1):
        return ""
    airtime = busiest(instance, design.routes)[0]
    if airtime > _MENDED_UP_TO:
        cost = "At this airtime they cost 802.15.4 packets even with retries"
    elif (points := 100 * _COLLIDING * airtime) >= 0.1:
        cost = f"Without retries they cost about {points:.1g} in 100 packets at this airtime"
    else:
        return ""
    return f"No promise counts collisions. {cost}; check with `band simulate`."


def retries_in_words(most: int) -> str:
    return f"up to {most} {'retry' if most == 1 else 'retries'}" if most else "no retries"


def setting(simulation: Simulation) -> str:
    tries, length = retries_in_words(simulation.retries), f"{simulation.seconds:,.10g} s"
    if simulation.cases > 1:
        length = f"the worst of {simulation.cases} runs of {length}"
    if played := dict.fromkeys(f"'{one.scenario}'" for one in simulation.pairs if one.packets):
        length += f" in {', '.join(played)}"
    return (
        f"{simulation.simulator}, 802.15.4 with CSMA and {tries}: {length}, seed "
        f"{simulation.seed}. The routes take {100 * simulation.airtime:.3g} % of the channel."
    )


def share(value: float | None) -> str:
    """Only a whole delivery is shown as 100."""
    return "–" if value is None else f"{min(100 * value, 99.99) if value < 1 else 100:.2f}"


def spread(pair: SimulatedPair) -> str:
    if pair.delivered is None:
        return "sent nothing"
    return f"{share(pair.delivered_low)} to {share(pair.delivered_high)}"


def latency(seconds: float | None) -> str:
    if seconds is None:
        return "–"
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{units.rounded(seconds):g} s"


def excess(device: SimulatedDevice) -> str:
    return "–" if device.excess is None else f"{round(100 * device.excess, 1) + 0:+.1f} %"


def verdict(pair: SimulatedPair) -> str:
    if not pair.required or pair.delivered is None:
        return "under its promise" * pair.breaks_promise
    target = f"{100 * pair.required:.10g} %"
    if pair.falls_short:
        return f"SHORT of {target}"
    return f"meets {target}" if pair.meets_target else f"too near {target} to tell"


def findings(instance: Instance, design: Design, simulation: Simulation) -> list[str]:
    """Return what a reader should take from the figures, the most important first."""
    sending = [pair for pair in simulation.pairs if pair.delivered is not None]
    if not sending:
        return ["No packet was sent in so short a time."]
    solved = design.solved_instance(instance)
    return [*_delivery(sending, simulation.retries), *_power(solved, design, simulation)]


def _delivery(pairs: Sequence[SimulatedPair], retries: int) -> Iterator[str]:
    if targeted := [pair for pair in pairs if pair.required]:
        met = sum(pair.meets_target for pair in targeted)
        short = sum(pair.falls_short for pair in targeted)
        unsure = len(targeted) - met - short
        yield (
            f"The least delivery is met by {met} of {counted(len(targeted), 'pair')}"
            + f", and missed by {short}" * bool(short)
            + f"; for {unsure} the run is too short to tell" * bool(unsure)
            + "."
        )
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
        remedy = ""
        if broken and sum(lost[1:]):
            jammed = retries or sum(lost[2:]) > lost[1] / 10
            remedy = (
                "; less airtime would help"
                if jammed
                else "; the usual 3 retries mend most collisions"
            )
        yield f"Of {sent:,} packets, {', '.join(parts)}. A promise counts fades alone{remedy}."
    if few := [pair for pair in pairs if pair.packets < _FEW_PACKETS]:
        sent_few = counted(few[0].packets, "packet")
        yield f"{few[0].sensor} sent only {sent_few}; a longer run tells more."


def _power(instance: Instance, design: Design, simulation: Simulation) -> Iterator[str]:
    if priced := [one for one in simulation.devices if one.excess is not None]:
        worst = max(priced, key=lambda one: abs(one.excess or 0))
        retried = " A promise counts no retries." * bool(simulation.retries)
        furthest = f"{worst.device}: {excess(worst)}"
        yield f"The power for packets is furthest from its promise at {furthest}.{retried}"
    life = Lifetime.of(instance)
    promised = life.powers(instance, design.routes, design.relays)
    lives = {
        one.device: life.batteries[one.device] * 1e9 / (promised[one.device] + one.idle_listening)
        for one in simulation.devices
        if one.kind != "sensor" and one.device in life.batteries and one.idle_listening
    }
    if lives:
        first = min(lives, key=lives.__getitem__)
        asleep = life.lifetimes(instance, design.routes, design.relays).get(first, float("inf"))
        yield (
            f"Plain CSMA keeps a receiver listening, so the battery of {first} would last "
            f"{units.time(lives[first])}. Its promised {units.time(asleep)} need firmware that "
            "sleeps between packets."
        )
    elif any(one.kind == "relay" for one in simulation.devices):
        yield "Plain CSMA keeps a relay listening; its promised power needs firmware that sleeps."


def describe_simulation(instance: Instance, design: Design, simulation: Simulation) -> str:
    pairs = [
        (
            f"{one.sensor} -> {one.sink}",
            *(share(one.promised), share(one.delivered), spread(one)),
            *(latency(one.latency_median), latency(one.latency_p99), verdict(one)),
        )
        for one in simulation.pairs
    ]
    devices = [
        (
            one.device,
            *(units.power(power, 4) for power in (one.promised_power, one.simulated_power)),
            *(excess(one), units.power(one.idle_listening, 4), ""),
        )
        for one in simulation.devices
    ]
    heads = ("delivery in %", "promised", "delivered", "95 % interval", "median", "99th", "")
    parts = [
        setting(simulation),
        _aligned([heads, *pairs]),
        _aligned(
            [("power for packets", "promised", "simulated", "", "idle listening", ""), *devices]
        ),
        "\n".join(findings(instance, design, simulation)),
    ]
    return "\n\n".join(parts)


def _aligned(rows: Sequence[Sequence[str]]) -> str:
    """The first and the last column are words, and the others numbers."""
    first, *widths, _ = (max(map(len, column)) for column in zip(*rows, strict=True))
    return "\n".join(
        "  ".join([name.ljust(first), *map(str.rjust, numbers, widths), words]).rstrip()
        for name, *numbers, words in rows
    )
