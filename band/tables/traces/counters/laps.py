"""Where a counter wraps, and how many whole laps of it the time shows to be missing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from band.problem.instance import Flags, Floats, Ints

TRIED = 100_000
"""So many rows tell how a counter behaves."""
MOSTLY = 0.75
NEAR_THE_END = 8
"""So many numbers before a wrap, or after a new start, may all be lost."""
_PAUSE = 5  # Times as long as a step of 1 may take.
_MODULI = (*(2**bits for bits in (4, 5, 6, 7, 8, 10, 12, 16, 24, 32)), 100, 1000, 10_000)
_HIDDEN_MODULI = (256, 4096, 65_536)
_MOST_STRETCHES = 16
_TICKS_IN_STRETCH = 8  # A stretch must be long beside the clock's resolution.
_FEWEST_PAUSES = 3  # So many silences with no gap show a sender that rests.
_LEAST_LEAP = 100
_DRIFT = 0.02


class Extent(NamedTuple):
    """The numbers that a counter is seen to take."""

    least: float
    most: float

    @classmethod
    def of(cls, counts: Floats) -> "Extent":
        return cls(np.fmin.reduce(counts), np.fmax.reduce(counts))

    @property
    def modulus(self) -> int | None:
        """The usual number at which it seems to wrap."""
        return min((one for one in _MODULI if 0 < one - self.most <= NEAR_THE_END), default=None)


@dataclass(frozen=True)
class Pace:
    """How a link's counter goes with the time, whose stamps may be coarse or uneven."""

    period: float = 0
    """The time of a step of 1; 0 if it is not steady."""
    jitter: float = 0
    """By how many periods a single step may be off."""
    wander: float = 0
    """The deviation, in periods, that adds up over n steps, over the root of n."""
    longest: float = 0
    """The time of a long step of 1."""

    def tolerance(self, expected: Floats, lap: int) -> Floats:
        drift = _DRIFT * expected + 3 * self.wander * np.sqrt(expected)
        return np.asarray(2 + self.jitter + np.minimum(drift, lap / 8))

    def leap(self, steps: Ints, waits: Floats) -> int:
        """Return the longest step for which the time is far too short, or 0."""
        at = np.flatnonzero(steps >= _LEAST_LEAP)
        is_too_fast = self.period * (steps[at] - 2 * self.jitter) > _PAUSE * waits[at]
        return int(steps[at][is_too_fast & (waits[at] >= 0)].max(initial=0))

    def pause(self, steps: Ints, waits: Floats) -> float:
        """Return how long the link was silent while its counter hardly moved."""
        is_slow = waits > _PAUSE * self.longest * np.maximum(steps, 1)
        return float(waits[is_slow].sum()) if self.longest else 0


def pace_of(sizes: Ints, waits: Floats) -> Pace:
    """Measure it over stretches of short steps, which can hide no lap."""
    sizes, waits = sizes[:TRIED], waits[:TRIED]
    is_onward = (sizes > 0) & (waits >= 0)
    if not (waits[is_onward] > 0).any():
        return Pace()
    sizes, waits = sizes[is_onward], waits[is_onward]
    longest = float(np.quantile((waits / sizes)[waits > 0], 0.9, method="lower"))
    is_short = (sizes <= 3 * np.median(sizes)) & (waits <= _PAUSE * longest * sizes)
    sizes, waits = sizes[is_short], waits[is_short]
    if not (ticks := int(np.count_nonzero(waits))):
        return Pace(longest=longest)
    count = min(max(ticks // _TICKS_IN_STRETCH, 1), _MOST_STRETCHES)
    starts = np.arange(count) * len(sizes) // count
    counted, taken = np.add.reduceat(sizes, starts), np.add.reduceat(waits, starts)
    usual = np.median(taken / counted)
    is_usual = np.abs(taken / counted - usual) < usual / 3
    if is_usual.mean() <= MOSTLY:
        return Pace(longest=longest)
    counted, taken = counted[is_usual], taken[is_usual]
    period = taken.sum() / counted.sum()
    wander = np.std((taken / period - counted) / np.sqrt(counted))
    return Pace(period, np.abs(waits / period - sizes).max(), float(wander), longest)


def unwrapped(counts: Floats, waits: Floats, pace: Pace, extent: Extent) -> Ints:
    """Return how far the counter went on at each step; 1 where it started anew."""
    sizes = np.diff(counts).astype(np.int64)
    if not pace.period:
        lap = extent.modulus
        is_wrap = (sizes >= 0) | (sizes % lap <= lap / 2 if lap else False)
        return np.where(is_wrap, sizes % lap if lap else sizes, 1)
    is_late = waits > pace.period * (sizes + pace.jitter + NEAR_THE_END)
    if np.count_nonzero(is_late & (sizes == 1)) >= _FEWEST_PAUSES:
        is_late &= sizes > NEAR_THE_END
    at = np.flatnonzero((sizes < 0) | is_late)
    own, expected = sizes[at], np.clip(waits[at] / pace.period, 0, 2**40)
    if not (lap := _lap(own, expected, pace, extent)):
        sizes[at] = np.where(own < 0, 1, own)
        return sizes
    wrapped, (timed, fits) = own % lap, _timed(own, expected, pace, lap)
    # A counter that starts anew does so from its least number, and may take any time for it.
    may_be_new = (counts[at + 1] < extent.least + NEAR_THE_END) | (expected < MOSTLY * wrapped)
    is_wrap = (own >= 0) | (wrapped <= lap / 8) | ~may_be_new
    if not (fits & (own < 0) & (timed <= NEAR_THE_END)).any():
        # No wrap was seen. An outage would hardly end at just the least number, as each trial does.
        is_new = (own < 0) & (counts[at + 1] == extent.least) & (extent.least <= 1)
        fits, is_wrap = fits & ~is_new, is_wrap & ~(is_new & (expected > lap / 8))
    sizes[at] = np.where(fits, timed, np.where(is_wrap, wrapped, 1))
    return sizes


def _timed(sizes: Ints, expected: Floats, pace: Pace, lap: int) -> tuple[Ints, Flags]:
    """Add the whole laps that bring each step nearest to its time, and flag those that then fit."""
    wrapped = sizes % lap
    laps = np.rint((expected - wrapped) / lap) * (expected > wrapped + pace.jitter + 1)
    timed = wrapped + lap * laps.astype(np.int64)
    # A counter that goes on by 1 has more likely paused with its sender.
    tolerance = np.where(wrapped == 1, min(2, lap / 32), pace.tolerance(expected, lap))
    return timed, np.abs(timed - expected) <= tolerance


def _lap(sizes: Ints, expected: Floats, pace: Pace, extent: Extent) -> int | None:
    """Return the modulus. The time tells one that is unusual, or whose top an outage hid."""
    is_back = sizes < 0
    sizes, expected = sizes[is_back], expected[is_back]
    if len(sizes) > 1:
        seen = int(extent.most - extent.least) + 1
        misses, usual = expected - sizes - seen, extent.modulus or np.inf
        fits = np.mean(np.abs(misses) <= pace.tolerance(expected, seen)) > MOSTLY
        if fits and np.median(misses) + pace.jitter < (usual - seen) / 2:
            return seen
    if extent.modulus or not len(sizes):
        return extent.modulus
    hidden = (one for one in _HIDDEN_MODULI if one > extent.most)
    return next((one for one in hidden if _timed(sizes, expected, pace, one)[1].all()), None)
