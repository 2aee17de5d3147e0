"""The packets that a counter skips.

A counter may belong to a link, to a sender or to the whole network. It may wrap, start anew, repeat
a number, and be garbled in a damaged packet. Only what lies between two packets of a link is found.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from band.problem.instance import Flags, Floats, Ints
from band.tables.traces.trace import Trace

_TRIED = 100_000  # So many rows tell whose counter it is.
_MOSTLY = 0.75
_NEARLY_ALL = 0.9
_MODULI = (*(2**bits for bits in (4, 6, 7, 8, 10, 12, 16, 24, 32)), 100, 1000, 10_000)
_PAUSE = 5  # Times as long as a step of 1 usually takes.
_UNSEEN_AT_TOP = 8  # So many numbers before a wrap may all be lost.


class UnclearCountError(Exception):
    """Its text says why no losses follow from the counter."""


@dataclass(frozen=True)
class Steps:
    """From each packet of a link to its next."""

    rows: Ints
    """The packets' places in the trace, but for strays: their number is missing or out of line."""
    sizes: Ints
    """How far the counter went on; 1 where it started anew."""
    strays: Ints
    """For each stray, the step within which it lies. It fills one place there."""
    pause: float = 0
    """How long the link was silent while its counter hardly moved."""
    pace: float = 0
    """The time of a long step of 1."""
    is_shared: bool = False

    @property
    def before(self) -> Ints:
        return self.rows[:-1]

    @property
    def after(self) -> Ints:
        return self.rows[1:]

    def gaps(self) -> tuple[Ints, Ints, Ints]:
        """Return the rows before and after each gap, and how many packets it lacks."""
        missing = self.sizes - 1 - np.bincount(self.strays, minlength=len(self.sizes))
        at = np.flatnonzero(missing > 0)
        return self.before[at], self.after[at], missing[at]


def steps_by_link(trace: Trace, counts: Floats, recordings: Ints | None) -> Iterator[Steps]:
    """The trace is in the order of its file. `counts` are NaN where a row has none."""
    links = trace.link_numbers
    order, modulus = _order_of_sending(trace.times, links), _modulus(counts)
    is_common = _is_shared(order, links, counts, modulus)
    for rows in [order] if is_common else _groups(order, trace.senders):
        is_shared = _is_shared(rows, links, counts, modulus)
        own = [
            _steps(one, counts, trace.times, recordings, modulus) for one in _groups(rows, links)
        ]
        if is_shared:
            together = _steps(rows, counts, trace.times, recordings, modulus)
            own = [_own_part(steps, together) for steps in own]
        yield from own


def is_counting(counts: Floats, links: Ints) -> bool:
    """Tell whether these first rows of a column mostly count up by one on each link."""
    order = np.argsort(links, stable=True)
    steps = np.diff(counts[order])[np.diff(links[order]) == 0]
    return bool(len(steps) > 2 and (steps == 1).mean() >= 0.4 and (steps > 0).mean() > _MOSTLY)


def _groups(rows: Ints, keys: Ints) -> list[Ints]:
    own = keys[rows]
    order = np.argsort(own, stable=True)
    return np.split(rows[order], np.flatnonzero(np.diff(own[order])) + 1)


def _order_of_sending(times: Floats, links: Ints) -> Ints:
    """The time gives it, unless a clock restarts: then only the file's order does."""
    rows = np.arange(len(times), dtype=np.int32)
    if (times[1:] >= times[:-1]).all():
        return rows
    steps = np.concatenate([np.diff(times[own]) for own in _groups(rows, links)])
    # Shuffled rows step back about every other time.
    has_restarts = 0 < (steps < 0).sum() <= max(2, (1 - _MOSTLY) * np.count_nonzero(steps))
    return rows if has_restarts else rows[np.argsort(times, stable=True)]


def _modulus(counts: Floats) -> int | None:
    """Return the number at which the counter seems to wrap."""
    top = np.fmax.reduce(counts)
    return min((one for one in _MODULI if 0 < one - top <= _UNSEEN_AT_TOP), default=None)


def _is_shared(rows: Ints, links: Ints, counts: Floats, modulus: int | None) -> bool:
    """Tell whether the counter goes on from one link to the next, as if they were one."""
    rows = rows[:_TRIED]
    steps = np.diff(counts[rows])[np.diff(links[rows]) != 0]
    steps = steps[~np.isnan(steps)]
    if modulus:
        steps[steps < _UNSEEN_AT_TOP - modulus] += modulus
    is_onward = steps > 0
    return bool(steps.size and is_onward.mean() > _NEARLY_ALL and np.median(steps) < 4)


def _steps(
    rows: Ints, counts: Floats, times: Floats, recordings: Ints | None, modulus: int | None
) -> Steps:
    own = counts[rows]
    is_stray = _are_strays(own)
    rows, sizes = rows[~is_stray], np.diff(own[~is_stray]).astype(np.int64)
    if (sizes < 0).sum() > max(2, (1 - _MOSTLY) * len(sizes)):
        raise UnclearCountError("it does not count up, so is it no packet counter")
    waits = np.diff(times[rows])
    steps = _unwrapped(sizes, waits, modulus).clip(0, 2**31 - 1).astype(np.int32)
    if recordings is not None:
        steps[np.diff(recordings[rows]) != 0] = 1
    strays = np.flatnonzero(is_stray) - np.arange(is_stray.sum()) - 1
    paces = waits / np.maximum(steps, 1)
    pace = float(np.quantile(paces[:_TRIED], _NEARLY_ALL, method="lower")) if len(paces) else 0
    pause = float(waits[paces > _PAUSE * pace].sum()) if pace > 0 else 0
    return Steps(rows, steps, strays[(strays >= 0) & (strays < len(steps))], pause, pace)


def _are_strays(counts: Floats) -> Flags:
    """Flag the numbers that are missing, or do not lie between their rising neighbours."""
    is_stray = np.isnan(counts)
    before, own, after = counts[:-2], counts[1:-1], counts[2:]
    is_stray[1:-1] |= (before < after) & ((own < before) | (after < own))
    return np.asarray(is_stray)


def _unwrapped(sizes: Ints, waits: Floats, modulus: int | None) -> Ints:
    """Tell a wrap from a new start. At a steady pace, the time also shows whole laps of silence."""
    is_onward = sizes[:_TRIED] > 0
    paces = waits[:_TRIED][is_onward] / sizes[:_TRIED][is_onward]
    pace = np.median(paces) if paces.size else 0
    is_steady = pace > 0 and np.mean(np.abs(paces - pace) < pace / 4) > _MOSTLY
    lap = modulus or _hidden_modulus(sizes, waits / pace if is_steady else None)
    if not lap:
        return np.where(sizes < 0, 1, sizes)
    wrapped = sizes % lap
    is_wrap = (sizes >= 0) | (wrapped <= lap / (8 if is_steady else 2))
    if is_steady:
        expected = np.clip(waits / pace, 0, 2**40)
        timed = wrapped + lap * np.maximum(np.rint((expected - wrapped) / lap), 0).astype(np.int64)
        # A clock drifts. But a counter that goes on by 1 has more likely paused with its sender.
        drift = np.where(wrapped == 1, 0, np.minimum(expected / 50, lap / 16))
        fits = np.abs(timed - expected) <= 2 + drift
        wrapped, is_wrap = np.where(fits, timed, wrapped), is_wrap | fits
    return np.where(is_wrap, wrapped, 1)


def _hidden_modulus(sizes: Ints, expected: Floats | None) -> int | None:
    """Return the modulus if an outage hid the highest numbers, but the time tells it."""
    if expected is None or not (is_back := sizes < 0).any():
        return None
    laps = (expected - sizes)[is_back]
    return next((one for one in (256, 4096, 65_536) if (np.abs(laps - one) <= 2).all()), None)


def _own_part(steps: Steps, together: Steps) -> Steps:
    """Return a link's steps without the numbers that the other links of its counter took."""
    sizes = np.ones_like(steps.sizes)
    if len(together.gaps()[2]) and len(sizes):
        is_alone = np.isin(steps.before, together.before[np.isin(together.after, steps.after)])
        turns = int(np.gcd.reduce(steps.sizes))
        if turns > 1:  # The links take turns.
            sizes = steps.sizes // turns
        elif is_alone.mean() > _NEARLY_ALL:  # Each link has a stretch of its own.
            sizes = np.where(is_alone, steps.sizes, 1)
        else:
            raise UnclearCountError(
                "several links share it, so which of them lost the packets that it skips"
            )
    return replace(steps, sizes=sizes, pause=0, is_shared=True)
