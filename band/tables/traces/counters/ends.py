"""The packets that a link lost before its first row or after its last.

Its own counter cannot show them. That of another link can, if the two count in step: when two
receivers hear one sender, or when all senders number the same rounds.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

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
    """A link's packets in one recording. It holds views, as a trace may have many millions."""

    trace: Trace
    rows: Ints
    sizes: Ints
    period: float
    in_file: tuple[int, int]
    """The least and the greatest of its rows."""
    sign: int = 1

    def mirrored(self) -> "_Stretch":
        """Return it with time and counter running backwards, so that its start is its end."""
        return replace(self, rows=self.rows[::-1], sizes=self.sizes[::-1], sign=-1)

    def time_of(self, row: int) -> float:
        return self.sign * float(self.trace.times[row])

    @property
    def end(self) -> float:
        return self.time_of(self.rows[-1])

    @property
    def sender(self) -> int:
        return int(self.trace.senders[self.rows[0]])

    def is_logged_among(self, other: "_Stretch") -> bool:
        """Links that follow one another in the file may each have had their own clock."""
        return self.in_file[0] < other.in_file[1] and other.in_file[0] < self.in_file[1]


def lost_at_ends(
    trace: Trace, links: list[Steps], counts: Floats, recordings: Ints | None
) -> Iterator[End]:
    for stretches in _by_recording(trace, links, recordings):
        for row, times in _lost_after(stretches, counts):
            yield End(row, True, times)
        for row, times in _lost_after([one.mirrored() for one in stretches], counts):
            yield End(row, False, -times[::-1])


def _by_recording(
    trace: Trace, links: list[Steps], recordings: Ints | None
) -> list[list[_Stretch]]:
    found: dict[int, list[_Stretch]] = {}
    is_sorted = trace.is_in_order
    for steps in (one for one in links if len(one.rows) and not one.is_shared):
        own = np.zeros(1, int) if recordings is None else recordings[steps.rows]
        if len(cuts := np.flatnonzero(np.diff(own)) + 1) > _MOST_RECORDINGS:
            return []
        for start, stop in zip([0, *cuts], [*cuts, len(steps.rows)], strict=True):
            rows, sizes = steps.rows[start:stop], steps.sizes[start : stop - 1]
            if is_sorted or (np.diff(trace.times[rows]) >= 0).all():
                period = (trace.times[rows[-1]] - trace.times[rows[0]]) / max(sizes.sum(), 1)
                stretch = _Stretch(trace, rows, sizes, period, (int(rows.min()), int(rows.max())))
                found.setdefault(own[start], []).append(stretch)
    return list(found.values())


def _lost_after(stretches: list[_Stretch], counts: Floats) -> Iterator[tuple[int, Floats]]:
    stretches = sorted(stretches, key=lambda one: one.end)
    latest_of = {one.sender: one for one in stretches}
    # A single sender that stays on for longer says nothing of the others.
    usual = stretches[len(stretches) // 2]
    for stretch in stretches:
        times = _sent_after(stretch, latest_of[stretch.sender], counts)
        if abs(stretch.period - usual.period) < _SAME_PACE * usual.period:
            rounds = _sent_after(stretch, usual, counts)
            is_logged = rounds < usual.end - stretch.period / 100  # The log may stop in a round.
            times = max(times, rounds[is_logged], key=len)
        if len(times):
            times = times[times <= _end_of_posture(stretch, stretches[-1])]
        if len(times):
            yield int(stretch.rows[-1]), times


def _sent_after(stretch: _Stretch, witness: _Stretch, counts: Floats) -> Floats:
    """Return the times of the witness's later numbers, if it had the last one at the same time."""
    time, sign = stretch.end, stretch.sign
    has_begun = witness.time_of(witness.rows[0]) - witness.period <= time
    if witness is stretch or not (has_begun and stretch.is_logged_among(witness)):
        return np.empty(0)
    start = max(bisect_left(witness.rows, time, key=witness.time_of) - 1, 0)
    rows, places = witness.rows[start:], np.append(0, witness.sizes[start:].cumsum())
    times = sign * stretch.trace.times[rows]
    after = min(int(times.searchsorted(time, "right")), len(rows) - 1)
    for near in (0, after):  # The counter may wrap between the two.
        place = places[near] + sign * (counts[stretch.rows[-1]] - counts[rows[near]])
        if -1 <= place <= places[after] + 1:
            sent = np.interp(np.arange(place, places[-1] + 1), places, times)
            return np.asarray(sent[1:] - sent[:1] + time)
    return np.empty(0)


def _end_of_posture(stretch: _Stretch, latest: _Stretch) -> float:
    """A link need not be measured in every posture, so what follows in another is unknown."""
    if (postures := stretch.trace.posture_of) is None:
        return np.inf
    same = latest.rows[postures[latest.rows] == postures[stretch.rows[-1]]]
    if not len(same):
        return -np.inf
    return np.inf if same[-1] == latest.rows[-1] else latest.time_of(same[-1])
