"""An instance as the models see it: numbered, scaled, and without what cannot matter."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from band.problem.design import Route
from band.problem.errors import InputError
from band.problem.instance import Flags, Floats, Instance, Ints

Path = tuple[int, ...]
"""The relays that a pair's data crosses, in order."""
Routing = tuple[Path, ...]
"""A path for each pair."""

# Half of what the checker allows, so that rounding cannot come between the two.
CAPACITY_SLACK = 1 + 5e-10
# What all pairs together spend on one typical hop, in model units.
_TYPICAL_HOP = 300.0
_WIDEST_RANGE = 1e9
_RELAY_COST, _SPARE_RELAYS = 100.0, 4


def relays_of(routing: Routing) -> set[int]:
    return set().union(*routing)


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are numbered as in the instance, so a relay's index is its node's.

    A case is a posture with a scenario. The energy of a routing is that of its worst case.
    """

    instance: Instance
    tail: Ints
    head: Ints
    energy: Floats
    """Arcs by postures. The arcs are the links of every posture, sorted by tail, then head."""
    rate: Floats
    """Pairs by scenarios, without the scenarios that another exceeds for every pair."""
    capacity: Floats
    unit: float
    """The nJ/s in one unit of the model's energy."""
    max_relays: int
    relay_cost: float = 0.0
    """What an open relay adds to the objective; see `counting_relays`."""

    @staticmethod
    def of(instance: Instance) -> "Network":
        lasting = np.flatnonzero(instance.lasting)
        lasting = lasting[np.lexsort(instance.links[lasting].T[::-1])]
        energy = instance.energies[lasting]
        rate = instance.rates[:, _undominated(instance.rates)]
        total_rate = float(rate.sum(axis=0).max()) or 1.0
        hop = _typical_energy(instance, instance.links[lasting], energy)
        return Network(
            instance=instance,
            tail=instance.links[lasting, 0].astype(np.int32),
            head=instance.links[lasting, 1].astype(np.int32),
            energy=_rounded(energy / hop * _TYPICAL_HOP),
            rate=_rounded(rate / total_rate),
            capacity=_rounded(np.minimum(instance.capacities, 1e9 * total_rate) / total_rate),
            unit=total_rate * hop / _TYPICAL_HOP,
            max_relays=min(instance.max_relays, len(instance.relays)),
        )

    def with_max_relays(self, limit: int) -> "Network":
        return replace(self, max_relays=min(limit, self.relays))

    def counting_relays(self) -> "Network":
        """Return the problem of using as few relays as possible, whatever the energy.

        Its ceiling is just over the relay limit, and its own limit is a little looser.
        """
        free = np.zeros((len(self.tail), 1))
        return replace(
            self, energy=free, max_relays=self.max_relays + _SPARE_RELAYS, relay_cost=_RELAY_COST
        )

    @property
    def relays(self) -> int:
        return len(self.capacity)

    @property
    def nodes(self) -> int:
        return len(self.instance.ids)

    @property
    def pairs(self) -> int:
        return len(self.rate)

    @property
    def postures(self) -> int:
        return int(self.energy.shape[1])

    @property
    def scenarios(self) -> int:
        return int(self.rate.shape[1])

    @property
    def max_hops(self) -> int | None:
        limit = self.instance.max_hops
        return limit if limit is not None and limit <= self.relays else None

    @cached_property
    def source(self) -> Ints:
        return self.instance.pairs[:, 0].astype(np.int32)

    @cached_property
    def target(self) -> Ints:
        return self.instance.pairs[:, 1].astype(np.int32)

    @cached_property
    def fits(self) -> Flags:
        """Pairs by relays: whether the relay could carry the pair if it carried nothing else."""
        return np.asarray(self.rate.max(axis=1)[:, None] <= self.capacity * CAPACITY_SLACK)

    @cached_property
    def ceiling(self) -> float:
        """An energy above that of any design, so a bound that reaches it proves there is none.

        No route has more links than the relay and hop limits allow, nor two from one node.
        """
        if self.relay_cost:
            return self.relay_cost * (self.max_relays - _SPARE_RELAYS + 0.001)
        dearest = np.zeros(self.nodes)
        np.maximum.at(dearest, self.tail, self.energy.max(axis=1))
        relays = min(self.max_relays, (self.max_hops or self.nodes) - 1)
        longest = dearest[self.source] + np.sort(dearest[: self.relays])[::-1][:relays].sum()
        return float((longest @ self.rate).max()) * 1.001 + 1.0

    @cached_property
    def _arc_keys(self) -> Ints:
        return self.tail.astype(np.int64) * self.nodes + self.head

    def arcs_between(self, tails: Ints, heads: Ints) -> Ints:
        """Return the indices of arcs that are known to exist."""
        return np.searchsorted(self._arc_keys, tails.astype(np.int64) * self.nodes + heads)

    def arcs(self, pair: int, path: Path) -> Ints:
        nodes = np.array([self.source[pair], *path, self.target[pair]])
        return self.arcs_between(nodes[:-1], nodes[1:])

    def usable_arcs(self, pair: int, relays: Flags) -> Ints:
        """Return the arcs that join the pair's own ends and the given relays."""
        node = np.zeros(self.nodes, bool)
        node[: self.relays] = relays
        node[[self.source[pair], self.target[pair]]] = True
        return np.flatnonzero(node[self.tail] & node[self.head])

    def worst_energy(self, routing: Routing) -> float:
        per_bit = [self.energy[self.arcs(*routed)].sum(axis=0) for routed in enumerate(routing)]
        return float((np.reshape(per_bit, (-1, self.postures)).T @ self.rate).max())

    def visits(self, routing: Routing) -> Flags:
        """Pairs by relays: whether the pair's path crosses the relay."""
        crossed = np.zeros((self.pairs, self.relays), bool)
        for pair, path in enumerate(routing):
            crossed[pair, list(path)] = True
        return crossed

    def overloads(self, routing: Routing) -> dict[int, Ints]:
        """Return the pairs that cross each relay whose capacity the routing exceeds."""
        crossed = self.visits(routing)
        loads = (self.rate.T @ crossed).max(axis=0)
        over = np.flatnonzero(loads > self.capacity * CAPACITY_SLACK).tolist()
        return {relay: np.flatnonzero(crossed[:, relay]) for relay in over}

    def admits(self, routing: Routing) -> bool:
        """Tell whether a routing keeps to the relay limit, the hop limit and every capacity."""
        return (
            len(relays_of(routing)) <= self.max_relays
            and all(len(path) < (self.max_hops or self.nodes) for path in routing)
            and not self.overloads(routing)
        )

    def routes(self, routing: Routing) -> tuple[Route, ...]:
        ids = self.instance.ids
        return tuple(
            Route(sensor, sink, (sensor, *(ids[relay] for relay in path), sink))
            for (sensor, sink), path in zip(self.instance.pair_ids, routing, strict=True)
        )


def _typical_energy(instance: Instance, links: Ints, energy: Floats) -> float:
    """Return the link energy to scale by, or refuse a range that no solver could be trusted on."""
    spending = np.sort(energy[energy > 0])
    if not len(spending) or not len(instance.pairs):
        return float(spending.max(initial=1.0))
    cheapest = np.full(len(instance.ids), spending[-1])
    np.minimum.at(cheapest, links[:, 0], energy.min(axis=1))
    # Energies far below what the sensors must spend on their first hop do not matter.
    low = max(spending[len(spending) // 50], np.median(cheapest[instance.pairs[:, 0]]))
    if spending[-1] > _WIDEST_RANGE * low:
        tail, head = (instance.ids[node] for node in links[energy.max(axis=1).argmax()])
        raise InputError(
            f"{instance.name}: the link from '{tail}' to '{head}' costs {spending[-1]:g} nJ/bit, "
            f"over {_WIDEST_RANGE:g} times the {low:g} of others; no proof would be sound. "
            "Leave out links that cannot be used."
        )
    return float(np.clip(spending[len(spending) // 2], low, 1000 * low))


def _rounded(values: Floats) -> Floats:
    """Keep 40 bits, so that a change of units leaves the scaled model the same to the last bit."""
    mantissa, exponent = np.frexp(values)
    return np.ascontiguousarray(np.ldexp(np.round(mantissa * 2.0**40), exponent - 40))


def _undominated(rates: Floats, most_compared: int = 200) -> list[int]:
    """Return the scenarios but those that one of the heaviest equals or exceeds for every pair."""
    left = np.argsort(-rates.sum(axis=0), kind="stable")
    kept: list[int] = []
    while len(left) and len(kept) < most_compared:
        kept.append(int(left[0]))
        left = left[(rates[:, left] > rates[:, left[:1]]).any(axis=0)]
    return sorted(kept + left.tolist())
