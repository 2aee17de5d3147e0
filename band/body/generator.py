"""Seeded instances on a human body."""

from dataclasses import fields
from typing import Any

import numpy as np

from band.body import devices, radios
from band.body.anatomy import Body
from band.body.places import in_words
from band.body.radio import Circuit, links_in_range
from band.body.recipe import Recipe as Recipe  # Released at this address.
from band.problem.assembly import side_by_side
from band.problem.errors import notify, one_of
from band.problem.instance import Instance
from band.problem.reach import unreachable_pairs
from band.problem.values import optional, text, whole_number


def _circuit(name: str) -> Circuit:
    """The energy formula knows no levels. Take a radio that has them as the presets were taken."""
    radio = radios.load(name)
    if isinstance(radio, Circuit):
        return radio
    level, draw = min(radio.levels, key=lambda one: (abs(one[0]), one[1]))
    notify(f"{name}: generated links have no path loss, so all send at the level of {level:g} dBm.")
    return Circuit(draw * 1e6 / radio.bit_rate, radio.receive)


def generate(seed: int = 0, *, name: str | None = None, **recipe: Any) -> Instance:
    """Return the instance of this seed and `Recipe`. Warn if some pair cannot be connected."""
    for key in recipe:
        one_of("option", key, (one.name for one in fields(Recipe)))
    plan = Recipe(**recipe)
    checked_seed, name = optional(whole_number, "seed", seed), optional(text, "name", name)
    # Separate streams, so that more scenarios or sites leave the rest of the instance as it was.
    site_rng, sensor_rng, sink_rng, rate_rng = np.random.default_rng(checked_seed).spawn(4)
    standing = Body(plan.height)
    sensors, sensor_spots = devices.worn(devices.SENSORS, plan.sensors, sensor_rng)
    sinks, sink_spots = devices.worn(devices.SINKS, plan.sinks, sink_rng)
    spots = standing.random_sites(plan.sites, site_rng) + sensor_spots + sink_spots
    signals = [devices.SENSORS[at % len(devices.SENSORS)][1] for at in range(plan.sensors)]

    node = np.arange(len(spots))
    is_sink = node >= plan.sites + plan.sensors
    is_sensor = (node >= plan.sites) & ~is_sink
    circuit = _circuit(plan.radio)
    by_posture = []
    for posture in plan.postures or ("standing",):
        body = Body(plan.height, posture)
        positions = body.locate(spots).round(4)
        by_posture.append(
            links_in_range(body, positions, ~is_sink, ~is_sensor, plan.range, circuit)
        )
    links, energies = side_by_side(by_posture, np.inf, "generate")

    rates = [
        devices.draw_rates(signal, plan.traffic, plan.sinks, plan.scenarios, rate_rng)
        for signal in signals
    ]
    relays = [f"r{number + 1}" for number in range(plan.sites)]
    worn = zip([*relays, *sensors, *sinks], spots, strict=True)
    instance = Instance(
        name=name or f"body-{checked_seed}",
        max_relays=plan.max_relays,
        max_hops=plan.max_hops,
        relays=tuple(relays),
        sensors=tuple(sensors),
        sinks=tuple(sinks),
        capacities=np.full(plan.sites, float(plan.capacity)),
        positions=standing.locate(spots).round(4),
        links=links,
        energies=energies,
        postures=plan.postures,
        scenarios=tuple(f"s{number + 1}" for number in range(plan.scenarios)),
        pairs=np.array([(sensor, sink) for sensor in node[is_sensor] for sink in node[is_sink]]),
        rates=np.vstack(rates),
        receive_energy=circuit.receive,
        body_height=plan.height,
        labels={sensor: signal.label for sensor, signal in zip(sensors, signals, strict=True)},
        places={name: in_words(standing, spot) for name, spot in worn},
    )
    if cut_off := unreachable_pairs(instance):
        examples = ", ".join(f"'{sensor}' to '{sink}'" for sensor, sink in cut_off[:3])
        notify(
            f"{len(cut_off)} of {len(instance.pairs)} pairs cannot be connected (such as "
            f"{examples}), so the instance has no design; try more sites, range or hops"
        )
    return instance
