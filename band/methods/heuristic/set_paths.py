"""The paper's set-paths: one ant routes the pairs in turn, guided by two LPs."""

import heapq

import numpy as np

from band.methods.heuristic.fixing import Flows, optimise
from band.methods.heuristic.settings import Settings
from band.methods.run.progress import Clock
from band.models.master import Point
from band.models.network import Network, Path, Routing
from band.models.relaxation import Relaxation
from band.problem.instance import Floats

ArcPath = tuple[int, ...]


def set_paths(
    relaxation: Relaxation, tau: Flows, settings: Settings, rng: np.random.Generator, clock: Clock
) -> Routing | None:
    """Build a complete routing state, which may break capacities or the relay limit.

    `relaxation` is the plain LP of the fixed problem. Return None if it never has a solution.
    """
    network, region = relaxation.graph.network, relaxation.master.region
    chosen: dict[int, Path] = {}
    eta: Flows = {}
    solvable, guide = True, None
    for pair in pair_order(network):
        # Once the LP is infeasible it stays so, and the last feasible one guides the rest.
        solvable = solvable and optimise(relaxation, clock)
        if solvable and relaxation.point:
            guide = relaxation.point
            eta = guide.paths.arc_flows(guide.flow)
        support = {arc: flow for (owner, arc), flow in eta.items() if owner == pair}
        if not network.doubled[pair]:
            candidates = candidate_paths(network, pair, support, settings.candidate_paths)
        else:
            candidates = _flowing(guide, pair)[: settings.candidate_paths] if guide else []
        if not candidates or clock.expired():
            return None
        eta_p = np.array([sum(support[arc] for arc in path) for path in candidates])
        chosen[pair] = network.path(draw_path(pair, candidates, tau, eta_p, settings.alpha, rng))
        if solvable:
            region = region.along(network, pair, chosen[pair])
            relaxation.restrict(region)
    return tuple(chosen[pair] for pair in range(network.pairs))


def draw_path(
    pair: int,
    candidates: list[ArcPath],
    tau: Flows,
    eta_p: Floats,
    alpha: float,
    rng: np.random.Generator,
) -> ArcPath:
    tau_p = np.array([sum(tau.get((pair, arc), 0.0) for arc in path) for path in candidates])
    return candidates[rng.choice(len(candidates), p=choice_probabilities(tau_p, eta_p, alpha))]


def _flowing(point: Point, pair: int) -> list[ArcPath]:
    """Return the LP's own paths, the fullest first: arc flows do not pair up two routes."""
    own = np.flatnonzero((point.paths.pair == pair) & (point.flow > 1e-9))
    ranked = own[np.argsort(-point.flow[own], kind="stable")]
    return [tuple(point.paths.hop_arc[point.paths.hop_path == at].tolist()) for at in ranked]


def pair_order(network: Network) -> list[int]:
    """Return the pairs by decreasing highest rate."""
    return list(np.argsort(-network.rate.max(axis=1), kind="stable").tolist())


def choice_probabilities(tau: Floats, eta: Floats, alpha: float) -> Floats:
    """Equation (14): PROB_p is proportional to alpha tau_p + (1 - alpha) eta_p; uniform if 0/0."""
    appeal = alpha * tau + (1 - alpha) * eta
    return appeal / appeal.sum() if appeal.sum() > 0 else np.full(len(appeal), 1 / len(appeal))


def candidate_paths(
    network: Network, pair: int, support: dict[int, float], most: int
) -> list[ArcPath]:
    """Take the shortest path with the flows as weights, delete its lightest arc, and repeat."""
    weights = dict(support)
    candidates: list[ArcPath] = []
    while len(candidates) < most and (path := _shortest(network, pair, weights)):
        candidates.append(path)
        del weights[min(path, key=weights.__getitem__)]
    return candidates


def _shortest(network: Network, pair: int, weights: dict[int, float]) -> ArcPath:
    """Dijkstra's method on a few arcs. Only a thriftier or shorter path enters a node again."""
    leaving: dict[int, list[int]] = {}
    for arc in weights:
        leaving.setdefault(int(network.tail[arc]), []).append(arc)
    rules, most_hops = network.restrictions, network.max_hops or network.nodes
    settled: dict[int, list[Floats]] = {}
    queue: list[tuple[float, ArcPath, int]] = [(0.0, (), int(network.source[pair]))]
    while queue:
        length, path, node = heapq.heappop(queue)
        arcs = np.array(path, int)
        if rules.overspent(pair, arcs):
            continue
        if node == network.target[pair]:
            return path
        spent = np.append(rules.spend[arcs].sum(axis=0), len(path))
        earlier = settled.setdefault(node, [])
        if len(path) < most_hops and not any((other <= spent).all() for other in earlier):
            earlier.append(spent)
            for arc in leaving.get(node, ()):
                heapq.heappush(queue, (length + weights[arc], (*path, arc), int(network.head[arc])))
    return ()
