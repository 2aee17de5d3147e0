"""Small random instances with postures, binding capacities and rules, where a MIP is quick."""

import random
import time
import warnings
from typing import Any

import band
from band.problem.instance_file import parse_instance
from benchmarks.measure import contradict

# Postures that have nothing in common are harder to balance than those of a body.
_FIELDS = ["from", "to", "energy", "airtime", "delivery"]


def small_instance(seed: int) -> band.Instance:
    """Return a body of the generator for an even seed, and random links for an odd one."""
    rng, name = random.Random(seed), f"small-{seed}"
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", band.Notice)
        return _random_links(rng, name) if seed % 2 else _body(rng, name, seed)


def small_options(seed: int) -> dict[str, Any]:
    """Return the rules that are options of the solve."""
    draw = random.Random(~seed).random()
    if draw < 0.15:
        return {"gamma": 2, "deviation": 0.3}
    return {}


def _body(rng: random.Random, name: str, seed: int) -> band.Instance:
    recipe: dict[str, Any] = {
        "sensors": rng.randint(3, 7),
        "sites": rng.randint(8, 16),
        "scenarios": rng.randint(2, 5),
        "range": rng.choice([0.6, 0.8, 1.0]),
        "max_relays": rng.randint(3, 8),
        "max_hops": rng.choice([None, 3, 4]),
        "capacity": rng.choice([80_000, 110_000, 150_000]),
        "radio": rng.choice(["nrf2401", "nrf52840"]),
    }
    return band.generate(seed, name=name, traffic="clinical", postures=["all"], **recipe)


def _random_links(rng: random.Random, name: str) -> band.Instance:
    sizes = rng.randint(3, 7), rng.randint(4, 10), rng.randint(1, 2)
    sensors, relays, sinks = (
        [f"{kind}{at}" for at in range(size)] for kind, size in zip("brs", sizes, strict=True)
    )
    density, pairs = rng.uniform(0.5, 0.95), len(sensors) * len(sinks)
    direct = {(tail, head) for tail in sensors for head in sinks}
    ends = [(tail, head) for tail in sensors + relays for head in relays + sinks if tail != head]
    ends = [end for end in ends if rng.random() < (0.3 if end in direct else density)]

    def link(end: tuple[str, str]) -> list[object]:
        energy = rng.randint(1, 20) * (6 if end in direct else 1)
        return [*end, energy, 1000 * rng.randint(1, 12), 1 - rng.randint(0, 6) / 200]

    def rates() -> list[list[object]]:
        return [[tail, head, 100 * rng.randint(1, 9)] for tail in sensors for head in sinks]

    made: dict[str, Any] = {
        "format": "band-instance/3",
        "name": name,
        "max_relays": rng.randint(2, len(relays)),
        "max_hops": rng.choice([None, None, 2, 3]),
        "sensors": [{"id": one} for one in sensors],
        "sinks": [{"id": one} for one in sinks],
        "relays": [{"id": one, "capacity": 100 * rng.randint(9, 9 + 3 * pairs)} for one in relays],
        "link_fields": _FIELDS,
        "postures": [
            {"id": f"p{at}", "links": [link(end) for end in ends]}
            for at in range(rng.randint(2, 5))
        ],
        "scenarios": [{"id": f"t{at}", "rates": rates()} for at in range(rng.randint(1, 4))],
    }
    return parse_instance(made | _rules(rng, made, pairs))


def _rules(rng: random.Random, made: dict[str, Any], pairs: int) -> dict[str, Any]:
    """Each limit is about what a cheap design needs, so that it often binds."""
    sensors, relays = made["sensors"], made["relays"]
    choices: list[dict[str, Any]] = [
        {"min_delivery": rng.uniform(0.92, 0.95)},
        {"max_airtime": pairs * rng.uniform(0.006, 0.009)},
        {"sensors": [sensors[0] | {"redundant": True}, *sensors[1:]]},
        {"relay_groups": [{"id": "g", "relays": [one["id"] for one in relays[:4]], "most": 2}]},
        {
            "relays": [one | {"battery": pairs * rng.uniform(1, 3) / 1000} for one in relays],
            "min_lifetime": 1000,
        },
    ]
    return {key: rule for one in choices if rng.random() < 0.25 for key, rule in one.items()}


def race(seed: int, solver: str, time_limit: float, spared: float) -> dict[str, Any]:
    """Solve one instance by both methods in this process, as start-up costs them the same.

    If `exact` takes less than `spared` seconds it is no further behind than that, and runs alone.
    """
    instance, seconds, designs = small_instance(seed), [], []
    options = {"solver": solver, "time_limit": time_limit, "diagnose": False, **small_options(seed)}
    for method in ("exact", "ilp-linking"):
        started = time.monotonic()
        designs.append(band.solve(instance, method, **options))
        seconds.append(time.monotonic() - started)
        if seconds[0] < spared:
            return {
                "seed": seed,
                "status": designs[0].status,
                "exact_s": seconds[0],
                "linking_s": None,
                "behind_s": None,
            }
    return {
        "seed": seed,
        "status": "WRONG" if contradict(*map(vars, designs)) else designs[0].status,
        "exact_s": seconds[0],
        "linking_s": seconds[1],
        "behind_s": seconds[0] - seconds[1],
    }
