"""The figures about a design that the summary, the charts and the report share."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from band.problem.design import Design
from band.problem.instance import Instance
from band.problem.usage import Usage
from band.problem.values import real_number, store


@dataclass(frozen=True)
class Battery:
    """The default is a CR2032 coin cell."""

    milliamp_hours: float = 225.0
    volts: float = 3.0

    def __post_init__(self) -> None:
        store(
            self,
            milliamp_hours=real_number("battery capacity (in mAh)", self.milliamp_hours, 1e-6),
            volts=real_number("battery voltage", self.volts, 1e-6),
        )

    def hours(self, nanowatts: float) -> float:
        return self.milliamp_hours * self.volts * 1e6 / nanowatts if nanowatts > 0 else np.inf

    def __str__(self) -> str:
        return f"{self.milliamp_hours:g} mAh at {self.volts:g} V"


class RelayLoad(NamedTuple):
    relay: str
    peak: float
    capacity: float
    scenario: str

    @property
    def share(self) -> float:
        return self.peak / self.capacity


class Draw(NamedTuple):
    device: str
    kind: str
    power: float
    """In nJ/s, in the device's own worst case."""


def relay_loads(instance: Instance, design: Design) -> list[RelayLoad]:
    """Return each relay's greatest load, the fullest first."""
    loads = [
        RelayLoad(
            relay,
            load.max(),
            instance.capacities[instance.numbers[relay]],
            instance.scenarios[load.argmax()],
        )
        for relay, load in Usage(instance, design.routes).loads.items()
    ]
    return sorted(loads, key=lambda load: -load.share)


def power_draws(instance: Instance, design: Design) -> list[Draw]:
    """Return each device's radio power, the greatest (so the shortest battery life) first."""
    powers = Usage(instance, design.routes).powers
    draws = [
        Draw(device, instance.kind(device), float(power.max())) for device, power in powers.items()
    ]
    return sorted(draws, key=lambda draw: -draw.power)


def worst_case(instance: Instance, design: Design) -> str:
    """Name the scenario, and the posture if there are any, of the greatest energy."""
    energies = Usage(instance, design.routes).energies
    posture, scenario = np.unravel_index(energies.argmax(), energies.shape)
    name = instance.scenarios[scenario]
    return f"{name}, {instance.postures[posture]}" if instance.postures else name
