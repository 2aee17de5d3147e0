"""The promises of the vital-signs preset against ns-3; see docs/simulation.md."""

import tempfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean, median
from typing import Any

import numpy as np

import band
from band.problem.rules.airtime import busiest
from band.simulation.program import program
from benchmarks.baselines import DESIGNERS
from benchmarks.measure import measure

Row = dict[str, Any]
Runs = Sequence[band.Simulation]
_AIRTIMES = (0.03, 0.06, 0.09, 0.12, 0.18, 0.24, 0.3, 0.4, 0.5, 0.75, 1.0)
_BUSY_SECONDS = 100
"""Of the channel in each run of the sweep, so that all have about as many packets."""
_USUAL_RETRIES = 3


def _bodies(seeds: int) -> list[band.Instance]:
    recipe = {"preset": "vital-signs", "protocol": "802.15.4", "name": None}
    return [band.generate(seed, **recipe) for seed in range(1, seeds + 1)]


def _rms(values: Iterable[float]) -> float:
    return round(100 * float(np.sqrt(np.mean(np.square(list(values))))), 2)


def _errors(runs: Runs) -> Row:
    """In points of delivery, and in per cent of power."""
    pairs = [pair for run in runs for pair in run.pairs]
    misses = [(pair.delivered or 0) - pair.promised for pair in pairs]
    excesses = [one.excess or 0 for run in runs for one in run.devices]
    crowded = ((one.collided + one.channel_busy + one.queue_full) / one.packets for one in pairs)
    return {
        "delivery_mean": round(100 * fmean(misses), 2),
        "delivery_rms": _rms(misses),
        "delivery_worst": round(100 * min(misses), 2),
        "contention": round(100 * fmean(crowded), 2),
        "power_rms": _rms(excesses),
        "power_worst": round(100 * max(excesses, key=abs), 1),
    }


def agreement(seeds: int, retries: int) -> Iterator[Row]:
    """Each run is the whole command with its defaults, after the build."""
    runs, times = [], []
    with tempfile.TemporaryDirectory() as folder, program():
        files = [Path(folder, name) for name in ("body.json", "design.json", "run.csv")]
        for instance in _bodies(seeds):
            band.write_instance(instance, files[0])
            band.write_design(band.solve(instance), files[1])
            timed = measure("simulate", *files[:2], "--retries", retries, "-q", "-o", files[2])
            if timed.exit_code:
                raise band.BandError(f"band simulate failed on {instance.name}")
            runs.append(band.read_simulation(files[2]))
            times.append(timed)
            cost = {"wall_s": timed.seconds, "peak_mb": timed.peak_mb}
            yield {"body": instance.name, "airtime": runs[-1].airtime} | _errors(runs[-1:]) | cost
    cost = {
        "wall_s": max(one.seconds for one in times),
        "peak_mb": max(one.peak_mb for one in times),
    }
    yield {"body": "all", "airtime": max(run.airtime for run in runs)} | _errors(runs) | cost


def against_airtime(seeds: int) -> Iterator[Row]:
    """Each body keeps its design, and all its rates are scaled alike."""
    solved = [(instance, band.solve(instance)) for instance in _bodies(seeds)]
    for retries in (0, _USUAL_RETRIES):
        for airtime in _AIRTIMES:
            runs = []
            for seed, (instance, design) in enumerate(solved):
                rates = instance.rates * airtime / busiest(instance, design.routes)[0]
                options: Row = {
                    "seconds": _BUSY_SECONDS / airtime,
                    "retries": retries,
                    "seed": seed,
                }
                scaled = replace(instance, rates=rates)
                runs.append(band.simulate(scaled, design, posture="standing", **options))
            yield {"retries": retries, "airtime": airtime} | _errors(runs)


def side_by_side(seeds: int, seconds: float | None = None) -> Iterator[Row]:
    bodies = _bodies(seeds)
    for name, designer in DESIGNERS.items():
        designs = list(map(designer, bodies))
        for retries in (0, _USUAL_RETRIES):
            runs = [
                band.simulate(instance, design, retries=retries, seconds=seconds, seed=seed)
                for seed, (instance, design) in enumerate(zip(bodies, designs, strict=True))
            ]
            relays = fmean(len(design.relays) for design in designs)
            yield {"design": name, "retries": retries, "relays": relays} | _outcome(runs)


def _outcome(runs: Runs) -> Row:
    """Power is that of all that is worn, in µW; the phone is charged."""
    pairs = [pair for run in runs for pair in run.pairs]
    delivered = [pair.delivered or 0 for pair in pairs]
    worn = [one for run in runs for one in run.devices if one.kind != "sink"]
    return {
        "airtime": round(100 * fmean(run.airtime for run in runs), 1),
        "promised": round(100 * fmean(pair.promised for pair in pairs), 2),
        "delivered": round(100 * fmean(delivered), 2),
        "least": round(100 * min(delivered), 2),
        "at_target": sum((pair.delivered or 0) >= (pair.required or 0) for pair in pairs),
        "clearly_short": sum(pair.falls_short for pair in pairs),
        "p99_ms": round(1000 * median(pair.latency_p99 or np.inf for pair in pairs), 1),
        "packets_uw": round(sum(one.simulated_power for one in worn) / len(runs) / 1000),
        "idle_uw": round(sum(one.idle_listening for one in worn) / len(runs) / 1000),
    }
