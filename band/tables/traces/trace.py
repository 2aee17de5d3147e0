"""A trace in memory: some 20 bytes for each sample."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from band.problem.instance import Flags, Floats, Ints


@dataclass(frozen=True, eq=False)
class Trace:
    """Samples in the order of time. There is at least one, and none from a node to itself."""

    source: str
    ids: tuple[str, ...]
    times: Floats
    """Each sample's time, ascending. The samples of one matrix share a time."""
    senders: Ints
    receivers: Ints
    """Places in `ids`, as uint16."""
    losses: Floats
    """In dB; infinite for a lost packet."""
    in_seconds: bool
    """Otherwise the times have no known unit: they count matrices, or are bare numbers."""
    is_rssi: bool
    """The losses follow from RSSI and the level at which it was sent."""
    by_order: bool = False
    """The file names no nodes, so all rests on the order of `ids`."""
    postures: tuple[str, ...] = ()
    posture_of: Ints | None = None
    """Each sample's place in `postures`, if the file names any."""

    @property
    def labels(self) -> dict[str, Any]:
        """The arrays that say whose each sample is, by their fields."""
        own = {"senders": self.senders, "receivers": self.receivers}
        return own if self.posture_of is None else own | {"posture_of": self.posture_of}

    @property
    def link_numbers(self) -> Ints:
        """For each sample, a number that only its link has."""
        # A narrow type sorts faster.
        narrow = np.uint16 if len(self.ids) < 256 else np.uint32
        senders: Ints = np.asarray(self.senders, narrow)
        return np.asarray(senders * len(self.ids) + self.receivers)

    @property
    def is_in_order(self) -> bool:
        """While it is being read, a trace has the order of its file."""
        return bool((self.times[1:] >= self.times[:-1]).all())

    def only(self, kept: Flags | Ints | slice) -> "Trace":
        arrays: dict[str, Any] = self.labels | {"times": self.times, "losses": self.losses}
        return replace(self, **{name: array[kept] for name, array in arrays.items()})

    def link(self, sender: int, receiver: int) -> tuple[Floats, Floats]:
        """Return the times and the losses of one direction."""
        own = (self.senders == sender) & (self.receivers == receiver)
        return self.times[own], self.losses[own]
