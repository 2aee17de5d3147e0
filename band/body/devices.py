"""Which sensors and sinks a generated patient wears, where, and what they send."""

from typing import Any, NamedTuple

import numpy as np

from band.body.anatomy import Spot
from band.problem.instance import Floats

TRAFFIC_PROFILES = ("low", "clinical")


class Signal(NamedTuple):
    label: str
    peak_rate: float
    """In bit/s, under the clinical profile."""
    event_driven: bool


# Rates after Latré et al. 2011, but that an EMG sensor is one of eight channels of 40 kbit/s.
_ECG = Signal("ECG", 71_000, True)
_EEG = Signal("EEG", 43_200, True)
_EMG = Signal("EMG", 40_000, True)
_MOTION = Signal("motion", 35_000, False)
_GLUCOSE = Signal("glucose", 1_600, True)
_TEMPERATURE = Signal("temperature", 120, False)
_SPO2 = Signal("SpO2", 16, False)

SENSORS = (
    ("ecg-chest", _ECG, Spot("chest", 0.45, -25)),
    ("spo2-finger", _SPO2, Spot("left hand", 0.85, 0)),
    ("motion-thigh-right", _MOTION, Spot("right thigh", 0.45, 20)),
    ("glucose-arm", _GLUCOSE, Spot("right upper arm", 0.6, 140)),
    ("eeg-forehead", _EEG, Spot("head", 0.3, 0)),
    ("emg-thigh-left", _EMG, Spot("left thigh", 0.5, 0)),
    ("temperature-armpit", _TEMPERATURE, Spot("chest", 0.35, 70)),
    ("motion-lumbar", _MOTION, Spot("abdomen", 0.5, 180)),
    ("motion-ankle-left", _MOTION, Spot("left shin", 0.9, -90)),
    ("emg-calf-right", _EMG, Spot("right shin", 0.3, 180)),
    ("motion-wrist-right", _MOTION, Spot("right forearm", 0.92, 90)),
    ("ecg-rib", _ECG, Spot("chest", 0.9, -70)),
    ("glucose-abdomen", _GLUCOSE, Spot("abdomen", 0.4, 35)),
    ("emg-shoulder", _EMG, Spot("chest", 0.05, 150)),
    ("temperature-ankle", _TEMPERATURE, Spot("right shin", 0.9, 90)),
    ("spo2-ear", _SPO2, Spot("head", 0.7, -90)),
)
SINKS = (
    ("hub-chest", Spot("chest", 0.4, 15)),
    ("phone-pocket", Spot("abdomen", 0.85, 130)),
    ("watch", Spot("left forearm", 0.92, -90)),
    ("hub-belt", Spot("abdomen", 0.65, -40)),
)


def worn(
    catalogue: tuple[tuple[Any, ...], ...], count: int, rng: np.random.Generator
) -> tuple[list[str], list[Spot]]:
    """Return ids and spots of the first `count` devices, going round the catalogue again if needed.

    Each is a little off its textbook place, and a repeated one further off.
    """
    ids, spots = [], []
    for number in range(count):
        lap, at = divmod(number, len(catalogue))
        name, *_, spot = catalogue[at]
        spread = 4 if lap else 1
        along = float(np.clip(spot.along + spread * rng.uniform(-0.06, 0.06), 0, 1))
        ids.append(f"{name}-{lap + 1}" if lap else name)
        spots.append(Spot(spot.segment, along, spot.angle + spread * rng.uniform(-12, 12)))
    return ids, spots


def draw_rates(
    signal: Signal, profile: str, sinks: int, scenarios: int, rng: np.random.Generator
) -> Floats:
    """Return one sensor's bit/s, by sink and scenario."""
    peak, least = (signal.peak_rate, 0.2) if profile == "clinical" else (200, 0.5)
    if signal.event_driven:
        return (peak * rng.uniform(least, 1, (sinks, scenarios))).round()
    steady = peak if profile == "clinical" else round(peak * rng.uniform(least, 1))
    return np.full((sinks, scenarios), float(steady))
