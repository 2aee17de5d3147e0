"""Tiny named instances, random ones, and a brute-force solver that uses nothing of band's."""

import math
import random
import subprocess
import sys
from importlib.util import find_spec
from itertools import pairwise, product
from pathlib import Path

import pytest

import band

ROOT = Path(__file__).parents[1]
AWKWARD_IDS = ["a_b & 50%", "<b>x</b>", r"$\alpha$", "=1+1"]
needs_cplex = pytest.mark.skipif(not find_spec("cplex"), reason="cplex is not installed")
SOLVERS = ["highs", pytest.param("cplex", marks=needs_cplex)]


def document(links, rates, capacities, max_relays, **more):
    """Return an instance's JSON. `rates` maps scenarios to rows; kinds follow from the use."""
    rows = [row for scenario in rates.values() for row in scenario]
    return {
        "format": "band-instance/1",
        "name": "test",
        "max_relays": max_relays,
        "sensors": [{"id": name} for name in dict.fromkeys(row[0] for row in rows)],
        "sinks": [{"id": name} for name in dict.fromkeys(row[1] for row in rows)],
        "relays": [{"id": name, "capacity": value} for name, value in capacities.items()],
        "links": links,
        "scenarios": [{"id": name, "rates": scenario} for name, scenario in rates.items()],
        **more,
    }


def build(*arguments, **more):
    return band.parse_instance(document(*arguments, **more))


def fork_document(capacity=100, max_relays=2):
    """Two sensors, a cheap relay and a dear one. Together they send 120 in `peak`, 20 in `calm`."""
    links = [[sensor, "cheap", 1] for sensor in "ab"] + [[sensor, "dear", 3] for sensor in "ab"]
    links += [["cheap", "hub", 1], ["dear", "hub", 3]]
    rates = {
        "calm": [["a", "hub", 10], ["b", "hub", 10]],
        "peak": [["a", "hub", 70], ["b", "hub", 50]],
    }
    return document(links, rates, {"cheap": capacity, "dear": capacity}, max_relays)


def fork(**changes):
    return band.parse_instance(fork_document(**changes))


def holter_document(**changes):
    """One ECG of 1,000 bit/s at rest and 4,000 at most, with two ways round its lossy direct link.

    By `belt` the levels (-4, 0) cost 80 and deliver 97.02 %, and (0, 0) cost 100 and deliver
    98.01 %. By `arm`, whose battery is the largest, it costs 120 and delivers 99.0025 %.
    """
    links = [
        ["ecg", "phone", 70, 8, 20, 1000, 0.9],
        ["ecg", "belt", 30, -4, 20, 2000, 0.98],
        ["ecg", "belt", 50, 0, 20, 1500, 0.99],
        ["belt", "phone", 50, 0, 20, 1500, 0.99],
        ["ecg", "arm", 40, 0, 20, 2500, 0.995],
        ["arm", "phone", 80, 4, 20, 2500, 0.995],
    ]
    rates = {"rest": [["ecg", "phone", 1000]], "burst": [["ecg", "phone", 4000]]}
    made = document(links, rates, {"belt": 1e5, "arm": 1e5}, 1, format="band-instance/3")
    made["link_fields"] = ["from", "to", "energy", "level", "receive", "airtime", "delivery"]
    for node, joules in zip(made["sensors"] + made["relays"], (100, 100, 1000), strict=True):
        node |= {"battery": joules, "idle": 20_000}
    return made | changes


def holter(**changes):
    return band.parse_instance(holter_document(**changes))


def awkward():
    sensor, relay, sink, scenario = AWKWARD_IDS
    links = [[sensor, relay, 2], [relay, sink, 3]]
    return build(links, {scenario: [[sensor, sink, 5]]}, {relay: 10}, 1, name=scenario)


def small_body(seed=1, **changes):
    """A generated instance within Community Edition's size, whose LP leaves a gap."""
    recipe = {"sensors": 4, "sites": 12, "scenarios": 4, "max_relays": 2, "range": 0.45}
    return band.generate(seed, **recipe | {"traffic": "clinical", "capacity": 100_000} | changes)


def random_document(seed, sensors=3, relays=4, sinks=1, postures=0, max_hops=None):
    """Binding limits, zero rates, zero energies, unequal capacities; often no feasible design."""
    rng = random.Random(seed)
    b, r, s = (
        [f"{kind}{at}" for at in range(n)]
        for kind, n in zip("brs", (sensors, relays, sinks), strict=True)
    )
    density = rng.uniform(0.5, 0.95)
    ends = [
        (i, j)
        for i in b + r
        for j in r + s
        if i != j and rng.random() < (0.2 if i in b and j in s else density)
    ]

    def links(kept):
        return [
            [i, j, rng.choice([0, *range(1, 20)]) * (6 if i in b and j in s else 1)]
            for i, j in ends
            if rng.random() < kept
        ]

    rates = {
        f"t{at}": [[i, j, rng.choice([0, *range(1, 10)])] for i in b for j in s]
        for at in range(rng.randint(1, 3))
    }
    capacities = {name: rng.choice([0, *range(5, 6 * sensors * sinks + 5)]) for name in r}
    made = document(
        links(1), rates, capacities, rng.choice([0, *2 * list(range(1, relays))]), max_hops=max_hops
    )
    if postures:
        moving = [{"id": f"p{at}", "links": links(0.95)} for at in range(postures)]
        made |= {"format": "band-instance/2", "links": None, "postures": moving}
    return made


def brute_force(made):
    """Return the least worst-case energy over all routings, or None if none is feasible."""
    postures = [{(i, j): e for i, j, e in p["links"]} for p in made.get("postures") or [made]]
    capacity = {relay["id"]: relay["capacity"] for relay in made["relays"]}
    scenarios = [{(i, j): rate for i, j, rate in s["rates"]} for s in made["scenarios"]]
    pairs = sorted({pair for scenario in scenarios for pair in scenario if scenario[pair]})

    def paths(path, sink):
        if len(path) <= (made.get("max_hops") or math.inf):
            for node in (sink, *capacity):
                if node not in path and all((path[-1], node) in links for links in postures):
                    yield from [(*path, node)] if node == sink else paths((*path, node), sink)

    energies = []
    for routing in product(*(list(paths((sensor,), sink)) for sensor, sink in pairs)):
        used = {relay for path in routing for relay in path[1:-1]}
        if len(used) <= made["max_relays"] and all(
            sum(rates.get((p[0], p[-1]), 0) for p in routing if relay in p) <= capacity[relay]
            for relay in used
            for rates in scenarios
        ):
            energies.append(
                max(
                    sum(
                        rates.get((p[0], p[-1]), 0) * links[hop]
                        for p in routing
                        for hop in pairwise(p)
                    )
                    for rates, links in product(scenarios, postures)
                )
            )
    return min(energies, default=None)


def run_band(*arguments, cwd=None, **more):
    command = [sys.executable, "-m", "band", *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, check=False, **more)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def limited(**limits):
    """Return a `preexec_fn` that sets limits on a process, such as AS=2**30 for RLIMIT_AS."""
    resource = pytest.importorskip("resource")

    def apply():
        for name, most in limits.items():
            resource.setrlimit(getattr(resource, f"RLIMIT_{name}"), (most, most))

    return apply
