"""The packets that a link lost before its first row or after its last.

Its own counter cannot show them. That of another link can, if the two count in step: when two
receivers hear one sender, or when all senders number the same rounds.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from band.problem.instance import Floats, Ints
from band.tables.traces.counters.counting import Steps
from band.tables.traces.trace import Trace

_MOST_RECORDINGS = 1000  # More are single bursts, which have no ends to speak of.
_SAME_PACE = 0.1


@dataclass(frozen=True)
class End:
    row: int
    """The link's first or last packet."""
    is_last: bool
    times: Floats
    """When the packets beyond it were sent."""


@dataclass(frozen=True)
class _Stretch:
    """A link's packets in one recording. Mirrored in time, its start is its end."""

    rows: Ints
    times: Floats
    counts: Floats
    places: Ints
    """The counts without their wraps."""

    def mirrored(self) -> "_Stretch":
        return _Stretch(self.rows[::-1], -self.times[::-1], -self.counts[::-1], -self.places[::-1])

    @property
    def period(self) -> float:
        return float((self.times[-1] - self.times[0]) / max(self.places[-1] - self.places[0], 1))

    def is_logged_among(self, other: "_Stretch") -> bool:
        """Links that follow one another in the file may each have had their own clock."""
        return bool(self.rows.min() < other.rows.max() and other.rows.min() < self.rows.max())


def lost_at_ends(
    trace: Trace, links: list[Steps], counts: Floats, recordings: Ints | None
) -> Iterator[End]:
    for stretches in _by_recording(trace, links, counts, recordings):
        for row, times in _lost_after(trace, stretches):
            yield End(row, True, times)
        for row, times in _lost_after(trace, [one.mirrored() for one in stretches]):
            yield End(row, False, -times[::-1])


def _lost_after(trace: Trace, stretches: list[_Stretch]) -> Iterator[tuple[int, Floats]]:
    stretches = sorted(stretches, key=lambda one: one.times[-1])
    # A single sender that stays on for longer says nothing of the others.
    usual = stretches[len(stretches) // 2]
    latest_of = {trace.senders[one.rows[0]]: one for one in stretches}
    for stretch in stretches:
        row = int(stretch.rows[-1])
        times: Floats = np.empty(0)
        witness = latest_of[trace.senders[row]]
        if stretch.is_logged_among(witness):
            times = _sent_after(stretch, witness)
        if _is_in_one_network(stretch, usual):
            rounds = _sent_after(stretch, usual)
            is_logged = rounds < usual.times[-1] - stretch.period / 100  # It may stop in a round.
            times = max(times, rounds[is_logged], key=len)
        if len(times) and trace.posture_of is not None:
            # A link need not be measured in every posture, so what follows in another is unknown.
            latest = stretches[-1]
            is_same = trace.posture_of[latest.rows] == trace.posture_of[row]
            if not is_same[-1]:
                times = times[times <= latest.times[is_same].max(initial=-np.inf)]
        if len(times):
            yield row, times


def _by_recording(
    trace: Trace, links: list[Steps], counts: Floats, recordings: Ints | None
) -> list[list[_Stretch]]:
    found: dict[int, list[_Stretch]] = {}
    for steps in (one for one in links if len(one.rows) and not one.is_shared):
        own = np.zeros(1, int) if recordings is None else recordings[steps.rows]
        if len(cuts := np.flatnonzero(np.diff(own)) + 1) > _MOST_RECORDINGS:
            return []
        places = np.concatenate([[0], steps.sizes.cumsum()])
        parts = zip([0, *cuts], np.split(steps.rows, cuts), np.split(places, cuts), strict=True)
        for start, rows, own_places in parts:
            stretch = _Stretch(rows, trace.times[rows], counts[rows], own_places)
            if (stretch.times[1:] >= stretch.times[:-1]).all():
                found.setdefault(own[start], []).append(stretch)
    return list(found.values())


def _is_in_one_network(stretch: _Stretch, other: _Stretch) -> bool:
    has_same_pace = abs(stretch.period - other.period) < _SAME_PACE * other.period
    return has_same_pace and stretch.is_logged_among(other)


def _sent_after(stretch: _Stretch, witness: _Stretch) -> Floats:
    """Return the times of the witness's later numbers, if it had the last one at the same time."""
    time, count = stretch.times[-1], stretch.counts[-1]
    if witness is stretch or time < witness.times[0] - witness.period:
        return np.empty(0)
    before = max(witness.times.searchsorted(time, "left") - 1, 0)
    after = min(witness.times.searchsorted(time, "right"), len(witness.rows) - 1)
    for near in (before, after):  # The counter may wrap between the two.
        place = witness.places[near] + count - witness.counts[near]
        if witness.places[before] - 1 <= place <= witness.places[after] + 1:
            if witness.places[-1] - place > 20 * len(witness.rows) + 10_000:
                break  # Such a counter jumps, and is refused for that.
            times = np.interp(
                np.arange(place, witness.places[-1] + 1), witness.places, witness.times
            )
            return np.asarray(times[1:] - times[:1] + time)
    return np.empty(0)
