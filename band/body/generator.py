"""Seeded instances on a human body."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from band.body import devices
from band.body.anatomy import POSES, REFERENCE_HEIGHT, Body, require_plausible
from band.body.radio import CIRCUITS, links_in_range
from band.problem.assembly import side_by_side
from band.problem.errors import InputError, notify, one_of, require_between
from band.problem.instance import MAX_NODES, Instance, refuse_oversized
from band.problem.reach import unreachable_pairs

_POSTURE_GROUPS = {"all": tuple(POSES), "walking": ("walking-left", "walking-right")}


@dataclass(frozen=True)
class Recipe:
    """What to generate. The defaults give the paper's size."""

    sensors: int = 16
    sinks: int = 2
    sites: int = 400
    scenarios: int = 25
    max_relays: int = 20
    max_hops: int | None = None
    range: float = 0.3
    capacity: float = 250_000
    height: float = REFERENCE_HEIGHT
    radio: str = "nrf2401"
    traffic: str = "low"
    postures: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        postures = [
            name for given in self.postures for name in _POSTURE_GROUPS.get(given, (given,))
        ]
        object.__setattr__(self, "postures", tuple(postures))
        for name, least in (("sensors", 1), ("sinks", 1), ("sites", 0), ("scenarios", 1)):
            require_between(name, getattr(self, name), least, MAX_NODES)
        require_between("max_relays", self.max_relays, 0)
        require_between("max_hops", self.max_hops, 1)
        require_between("capacity", self.capacity, 0)
        require_plausible(self.range, self.height)
        one_of("radio", self.radio, CIRCUITS)
        one_of("traffic profile", self.traffic, devices.TRAFFIC_PROFILES)
        for posture in self.postures:
            one_of("posture", posture, POSES)
        if len(set(self.postures)) < len(self.postures):
            raise InputError("a posture is listed twice")
        nodes = self.sensors + self.sinks + self.sites
        refuse_oversized("generate", nodes, 0, self.sensors * self.sinks, self.scenarios)


def generate(seed: int = 0, *, name: str | None = None, **recipe: Any) -> Instance:
    """Return the instance of this seed and `Recipe`. Warn if some pair cannot be connected."""
    plan = Recipe(**recipe)
    require_between("seed", seed, 0)
    # Separate streams, so that more scenarios or sites leave the rest of the instance as it was.
    site_rng, sensor_rng, sink_rng, rate_rng = np.random.default_rng(seed).spawn(4)
    standing = Body(plan.height)
    sensors, sensor_spots = devices.worn(devices.SENSORS, plan.sensors, sensor_rng)
    sinks, sink_spots = devices.worn(devices.SINKS, plan.sinks, sink_rng)
    spots = standing.random_sites(plan.sites, site_rng) + sensor_spots + sink_spots
    signals = [devices.SENSORS[at % len(devices.SENSORS)][1] for at in range(plan.sensors)]

    node = np.arange(len(spots))
    is_sink = node >= plan.sites + plan.sensors
    is_sensor = (node >= plan.sites) & ~is_sink
    circuit = CIRCUITS[plan.radio]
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
    instance = Instance(
        name=name or f"body-{seed}",
        max_relays=plan.max_relays,
        max_hops=plan.max_hops,
        relays=tuple(f"r{number + 1}" for number in range(plan.sites)),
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
    )
    if cut_off := unreachable_pairs(instance):
        examples = ", ".join(f"'{sensor}' to '{sink}'" for sensor, sink in cut_off[:3])
        notify(
            f"{len(cut_off)} of {len(instance.pairs)} pairs cannot be connected (such as "
            f"{examples}), so the instance has no design; try more sites, range or hops"
        )
    return instance
