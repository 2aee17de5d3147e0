"""An instance of the body area network design problem."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from band.problem.errors import InputError, require_between

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]

MAX_NODES = 50_000
MAX_LINKS = 10_000_000
MAX_RATES = 10_000_000
MAX_PAIR_NODES = 50_000_000


@dataclass(frozen=True, eq=False)
class Instance:
    """Devices, links and traffic, in metres, bit/s and nJ/bit.

    Nodes are numbered relays first, then sensors, then sinks. Use `read_instance`, `generate` or
    `import_tables` to get a validated one.
    """

    name: str
    max_relays: int
    relays: tuple[str, ...]
    sensors: tuple[str, ...]
    sinks: tuple[str, ...]
    capacities: Floats
    positions: Floats
    """Nodes by (x, y, z); NaN where unknown."""
    links: Ints
    """Links by (from node, to node)."""
    energies: Floats
    """Links by postures (one column without postures); infinite where a posture lacks a link."""
    scenarios: tuple[str, ...]
    pairs: Ints
    """The pairs that send in some scenario, by (sensor node, sink node)."""
    rates: Floats
    """Pairs by scenarios."""
    max_hops: int | None = None
    postures: tuple[str, ...] = ()
    receive_energy: float | None = None
    """The receiver's part of a link's energy. Only the power draw of devices needs it."""
    body_height: float | None = None
    labels: dict[str, str] = field(default_factory=dict)
    """What a node is, such as "ECG", by id."""

    def __post_init__(self) -> None:
        require_between("max_relays", self.max_relays, 0)
        require_between("max_hops", self.max_hops, 1)

    @cached_property
    def ids(self) -> tuple[str, ...]:
        return self.relays + self.sensors + self.sinks

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {node: number for number, node in enumerate(self.ids)}

    @cached_property
    def pair_ids(self) -> list[tuple[str, str]]:
        return [(self.ids[sensor], self.ids[sink]) for sensor, sink in self.pairs]

    @cached_property
    def lasting(self) -> Flags:
        """For each link, whether it exists in every posture."""
        return np.asarray(np.isfinite(self.energies).all(axis=1))

    def kind(self, node: str) -> str:
        number = self.numbers[node]
        if number < len(self.relays):
            return "relay"
        return "sensor" if number < len(self.relays) + len(self.sensors) else "sink"

    def link_energies(self, tail: str, head: str) -> Floats:
        """Return a link's energy in each posture, infinite where it does not exist."""
        keys, order = self._sorted_links
        key = self.numbers[tail] * len(self.ids) + self.numbers[head]
        at = np.searchsorted(keys, key)
        if at < len(keys) and keys[at] == key:
            return np.asarray(self.energies[order[at]])
        return np.full(self.energies.shape[1], np.inf)

    @cached_property
    def _sorted_links(self) -> tuple[Ints, Ints]:
        keys = self.links[:, 0].astype(np.int64) * len(self.ids) + self.links[:, 1]
        order = np.argsort(keys)
        return keys[order], order

    def with_limits(self, max_relays: int | None = None, max_hops: int | None = None) -> "Instance":
        """Return the instance with the limits that are given in place of its own."""
        return replace(
            self,
            max_relays=self.max_relays if max_relays is None else max_relays,
            max_hops=self.max_hops if max_hops is None else max_hops,
        )

    def with_mean_rates(self) -> "Instance":
        """Return the nominal instance: one scenario, with each pair's mean rate."""
        return replace(self, scenarios=("mean",), rates=self.rates.mean(axis=1, keepdims=True))


def refuse_oversized(source: str, nodes: int, links: int, pairs: int, scenarios: int) -> None:
    """Raise before arrays are made that no method could work on."""
    for what, count, limit in (
        ("nodes", nodes, MAX_NODES),
        ("links (over all postures)", links, MAX_LINKS),
        ("pairs times scenarios", pairs * scenarios, MAX_RATES),
        ("pairs times nodes", pairs * nodes, MAX_PAIR_NODES),
    ):
        if count > limit:
            raise InputError(f"{source}: {count:,} {what}; the limit is {limit:,}")
