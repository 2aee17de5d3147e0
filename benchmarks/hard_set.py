"""The hard set: few relays, postures, small instances, and presets near their limits.

Seeds that 3 divides are held out: nothing is tuned on them.
"""

import statistics
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import polars as pl

import band
from benchmarks.measure import contradict, measure_solve
from benchmarks.small import small_instance, small_options

# The mean leaves out what the baseline settles sooner, as start-up is most of that.
_SLOW_SECONDS = 2


class Case(NamedTuple):
    name: str
    seed: int
    make: Callable[[], band.Instance]
    options: tuple[object, ...] = ()


def _generated(kind: str, seed: int, **recipe: Any) -> Case:
    limit = f"-with-{recipe['max_relays']}" if "max_relays" in recipe else ""
    return Case(f"{kind}-{seed}{limit}", seed, partial(band.generate, seed, **recipe))


def _fewest(kind: str, least: dict[int, int], **recipe: Any) -> Iterator[Case]:
    """Yield each seed with its least feasible relay limit, and with one less."""
    for seed, relays in least.items():
        yield from (_generated(kind, seed, max_relays=n, **recipe) for n in (relays, relays - 1))


def _small(seed: int) -> Case:
    flags = [word for key, value in small_options(seed).items() for word in (f"--{key}", value)]
    return Case(f"small-{seed}", seed, partial(small_instance, seed), tuple(flags))


_MOVING = {"postures": ["all"]}
_BALANCING = _MOVING | {
    "sites": 150,
    "range": 0.4,
    "traffic": "clinical",
    "radio": "nrf52840",
    "max_hops": 6,
}
CASES = [
    *_fewest("low", {101: 6, 102: 6}),
    *_fewest("clinical", {101: 7, 104: 7, 105: 7}, traffic="clinical"),
    *_fewest("short", {102: 10, 103: 10}, range=0.22),
    *(_generated("postures", seed, **_MOVING) for seed in (3, 5, 10)),
    *(_generated("postures", seed, max_relays=9, **_MOVING) for seed in (1, 3)),
    *(_generated("balancing", seed, **_BALANCING) for seed in (8, 1, 2, 4, 5, 7, 3, 6)),
    *map(_small, (11, 53, 326, 469)),
    *(
        _generated(preset, seed, preset=preset, min_delivery=delivery, min_lifetime=f"{days} d")
        for preset, seed, delivery, days in (
            ("cardiac-gait", 1, 0.998, 12),
            ("cardiac-gait", 3, 0.9978, 12),
            ("vital-signs", 1, 0.9991, 15),
            ("vital-signs", 3, 0.9986, 15),
        )
    ),
]


def run(
    case: Case, folder: Path, baseline: Path | None, time_limit: float, baseline_limit: float
) -> dict[str, Any]:
    file = folder / f"{case.name}.json.gz"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", band.Notice)
        band.write_instance(case.make(), file)
    options = (*case.options, "--threads", 2, "--time-limit")
    own = measure_solve(file, "exact", (*options, time_limit))
    other = measure_solve(file, "exact", (*options, baseline_limit), baseline) if baseline else {}
    # A release that cannot read the instance has no time. One that is cut short has the limit.
    read = "energy" in other
    return {
        "case": case.name,
        "held_out": case.seed % 3 == 0,
        "status": "WRONG" if read and contradict(own, other) else own["status"],
        "this_s": own["total_s"],
        "peak_mb": own["peak_mb"],
        "baseline": other.get("status"),
        "baseline_s": other["total_s"] if read else None,
    }


def summary(rows: pl.DataFrame) -> Iterator[dict[str, Any]]:
    parts = {"tuning": ~pl.col("held_out"), "held out": pl.col("held_out"), "all": pl.lit(True)}
    for name, chosen in parts.items():
        part = rows.filter(chosen)
        times = part.select("this_s", "baseline_s").drop_nulls().rows()
        gains = [other / own for own, other in times if other >= _SLOW_SECONDS]
        yield {
            "part": name,
            "cases": len(part),
            "settled": part["status"].is_in(["optimal", "infeasible"]).sum(),
            "slowest_s": part["this_s"].max(),
            "slow_in_baseline": len(gains),
            "mean_ratio": statistics.geometric_mean(gains) if gains else None,
        }
