"""Random instances whose numbers lie far apart, and a hunt for false claims about them.

`python -m tests.wide_range FIRST COUNT` runs more seeds than the test suite does.
"""

import math
import random
import sys
import warnings
from collections import Counter
from importlib.util import find_spec
from itertools import pairwise

import numpy as np

import band
from band.solvers.interface import LicenceError
from tests.support import random_document

ORDERS = 12
# Rounding, not a tolerance for solvers: a hundred times below theirs.
ROUNDING = 1e-9


def wide_document(seed, orders=ORDERS):
    """A random instance with one to four of the distortions below."""
    rng = random.Random(f"wide {seed}")
    made = random_document(
        seed,
        sensors=rng.randint(2, 5),
        relays=rng.randint(3, 6),
        postures=rng.choice([0, 0, 0, 2]),
        max_hops=rng.choice([None, None, 2, 3]),
    )
    made["max_relays"] += rng.random() < 0.5

    def factor():
        power = rng.uniform(1, orders)
        return 10.0 ** (round(power) if rng.random() < 0.5 else power)

    for distort in rng.choices(DISTORTIONS, k=rng.randint(1, 4)):
        distort(made, rng, factor)
    if rng.random() < 0.15:
        nearly_free_links(made, rng, factor)
    return made


def _link_lists(made):
    return [posture["links"] for posture in made.get("postures") or [made]]


def _ids(made, *kinds):
    return [node["id"] for kind in kinds for node in made[kind]]


def heavy_pair(made, rng, factor):
    """It has a free or cheap link of its own, or a relay that it may fill to the last bit."""
    name, rate = f"video{len(made['sensors'])}", 10 * factor()
    made["sensors"].append({"id": name})
    for scenario in made["scenarios"]:
        scenario["rates"].append([name, "s0", rate * rng.choice([1, 1, 0.5, 1 / factor(), 0])])
    cheap = rng.choice([0, 0, 50 / rate, 1 / factor(), 1])
    links = [[name, relay, rng.randint(0, 9)] for relay in _ids(made, "relays")[:2]]
    if rng.random() < 0.6:
        links.append([name, "s0", cheap])
    else:
        trunk = f"trunk{len(made['relays'])}"
        others = rng.sample(_ids(made, "sensors")[:-1], 2)
        made["relays"].append({"id": trunk, "capacity": rate + rng.choice([0, 7, 12, rate])})
        made["max_relays"] += 1
        links += [[name, trunk, cheap], [trunk, "s0", cheap]]
        links += [[sensor, trunk, rng.randint(0, 9)] for sensor in others]
    for own in _link_lists(made):
        own += [list(link) for link in links]


def forbidding_links(made, rng, factor):
    """Missing links get a large number for "do not use". A design may still need one."""
    dear, share = 10 * factor(), rng.choice([0.2, 0.6, 1])
    for links in _link_lists(made):
        known = {(tail, head) for tail, head, _ in links}
        links += [
            [tail, head, dear * rng.choice([1, 1, 2, 7])]
            for tail in _ids(made, "sensors", "relays")
            for head in _ids(made, "relays", "sinks")
            if tail != head and (tail, head) not in known and rng.random() < share
        ]


def scattered_links(made, rng, factor):
    share, power = rng.choice([0.1, 0.3, 0.9]), rng.choice([1, 1, -1])
    for links in _link_lists(made):
        for link in links:
            link[2] *= factor() ** power if rng.random() < share else 1


def nearly_free_links(made, rng, factor):
    tiny = 1 / factor()
    for links in _link_lists(made):
        for link in links:
            link[2] = rng.choice([link[2], link[2], 0, tiny * rng.uniform(0.5, 2)])


def scattered_rates(made, rng, factor):
    for sensor in rng.sample(_ids(made, "sensors"), 2):
        shrunk, always = 1 / factor(), rng.random() < 0.5
        for row in (row for scenario in made["scenarios"] for row in scenario["rates"]):
            row[2] *= shrunk if row[0] == sensor and (always or rng.random() < 0.5) else 1


def idle_sites(made, rng, factor):
    """Sites that lead nowhere, are far too dear, or have a capacity out of all proportion."""
    for _ in range(rng.randint(1, 3)):
        name, energy = f"idle{len(made['relays'])}", rng.choice([factor(), 1 / factor()])
        links = [[tail, name, energy] for tail in rng.sample(_ids(made, "sensors", "relays"), 3)]
        links += [[name, "s0", 100 * factor()]] * (rng.random() < 0.5)
        made["relays"].append({"id": name, "capacity": rng.choice([factor(), 1 / factor()])})
        for own in _link_lists(made):
            own += [list(link) for link in links]


def near_ties(made, rng, factor):
    """Loads and energies that were equal now differ in some late digit."""
    step = 1 / factor()
    rows = [row for scenario in made["scenarios"] for row in scenario["rates"]]
    for row in rows + [link for links in _link_lists(made) for link in links]:
        row[2] *= 1 + step * rng.randint(-3, 3)


DISTORTIONS = (
    *2 * (heavy_pair, forbidding_links),
    *(scattered_links, scattered_rates, idle_sites, near_ties),
)


def least_energy(made):
    """Return the optimum, or None: a search over all routings, in sums that cannot cancel."""
    postures = [{(i, j): energy for i, j, energy in links} for links in _link_lists(made)]
    relays = _ids(made, "relays")
    capacity = np.array([[relay["capacity"]] for relay in made["relays"]], float).reshape(-1, 1)
    scenarios = [{(i, j): rate for i, j, rate in one["rates"]} for one in made["scenarios"]]
    most_relays = min(made["max_relays"], (made.get("max_hops") or math.inf) - 1)

    def paths(path, sink):
        for node in (sink, *(relays if len(path) <= most_relays else ())):
            if node not in path and all((path[-1], node) in links for links in postures):
                yield from [(*path, node)] if node == sink else paths((*path, node), sink)

    choices = []
    for sensor, sink in sorted({pair for one in scenarios for pair in one if one[pair]}):
        rates = np.array([one.get((sensor, sink), 0) for one in scenarios], float)
        own = list(paths((sensor,), sink))
        per_bit = [[sum(links[hop] for hop in pairwise(p)) for links in postures] for p in own]
        crossed = np.array([[relay in path for relay in relays] for path in own], bool)
        energies = np.reshape(per_bit, (len(own), len(postures), 1)) * rates
        choices.append((energies, crossed.reshape(len(own), len(relays)), rates))
    best = math.inf

    def extend(left, total, loads, used):
        nonlocal best
        narrowed = []
        for energies, crossed, rates in left:
            full = (loads + rates > capacity * (1 + 1e-14)).any(axis=1)
            kept = ~crossed[:, full].any(axis=1)
            kept &= (crossed | used).sum(axis=1) <= made["max_relays"]
            kept &= (total + energies).max(axis=(1, 2)) < best
            if not kept.any():
                return
            narrowed.append((energies[kept], crossed[kept], rates))
        if not narrowed:
            best = total.max()
            return
        narrowed.sort(key=lambda choice: choice[0].max(axis=(1, 2)).min())
        energies, crossed, rates = narrowed.pop()
        least = total + sum(choice[0].min(axis=0) for choice in narrowed)
        for at in np.argsort(energies.max(axis=(1, 2))):
            if (least + energies[at]).max() < best * (1 - 1e-13):
                more = loads + np.outer(crossed[at], rates)
                extend(narrowed, total + energies[at], more, used | crossed[at])

    nothing = np.zeros((len(relays), len(scenarios)))
    extend(choices, np.zeros((len(postures), len(scenarios))), nothing, np.zeros(len(relays), bool))
    return None if best == math.inf else float(best)


def false_claims(instance, design, optimum, gap):
    yield from map(str, band.check(design.solved_instance(instance), design))
    if design.status in ("feasible", "unknown") and not design.stopped_by:
        yield "it ends short of the gap without a cause"
    if optimum is None:
        return
    if design.status == "infeasible":
        yield f"infeasible, but the optimum is {optimum!r}"
    elif design.bound > optimum * (1 + ROUNDING):
        yield f"the bound is {design.bound / (optimum or math.nan) - 1:.2g} above {optimum!r}"
    elif design.status == "optimal" and design.energy * (1 - gap - ROUNDING) > optimum:
        yield f"{design.energy!r} is called optimal, but the optimum is {optimum!r}"


def hunt(seeds, solvers, orders=ORDERS):
    """Try every method and a front on each seed; return the false claims and count the endings."""
    found, endings = [], Counter()
    for seed in seeds:
        rng, made = random.Random(seed), wide_document(seed, orders)
        instance, optima = band.parse_instance(made), {made["max_relays"]: least_energy(made)}
        gap = rng.choice([1e-4, 1e-4, 1e-6, 0])
        options = {"solver": rng.choice(solvers), "gap": gap, "threads": 1}
        brief = {"diagnose": False, "epochs": 1, "ants": 1}
        # The solver's root cuts need a process of their own, which is slow to start.
        brief["strengthening"] = "root-cuts" if seed % 100 == 0 else "linking"
        results = []
        for method in ("exact", "ilp", "ilp-linking", "heu", "rb"):
            try:
                results.append((method, band.solve(instance, method, **brief, **options)))
            except LicenceError:
                endings[method, "refused by the licence"] += 1
        points = band.front(instance, max_relays=made["max_relays"], **options)
        results += [("front", point.design) for point in points]
        if points[0].design.found and (fewer := points[0].max_relays - 1) >= 0:
            # By leaving that budget out, the front claims that it has no design.
            results.append(("front", band.Design("", "", "", "infeasible", max_relays=fewer)))
        for method, design in results:
            budget = design.solved_instance(instance).max_relays
            if budget not in optima:
                optima[budget] = least_energy(made | {"max_relays": budget})
            claims = false_claims(instance, design, optima[budget], gap)
            found += [f"seed {seed}, {method}, {options}: {claim}" for claim in claims]
            endings[method, design.stopped_by or design.status] += 1
    return found, endings


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    first, count = map(int, sys.argv[1:3])
    backends = ["highs", "cplex"] if find_spec("cplex") else ["highs"]
    claims, counts = hunt(range(first, first + count), backends)
    print(*claims, *sorted(counts.items()), sep="\n")
    print(f"{count} instances, {counts.total()} results, {len(claims)} false claims")
    sys.exit(bool(claims))
