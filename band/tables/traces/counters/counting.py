"""The packets that a counter skips.

A counter may belong to a link, to a sender or to the whole network. It may wrap, start anew, repeat
a number, and be garbled in a damaged packet.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from band.problem.instance import Flags, Floats, Ints
from band.tables.traces.counters.laps import MOSTLY, NEAR_THE_END, TRIED, Extent, pace_of, unwrapped
from band.tables.traces.trace import Trace

_NEARLY_ALL = 0.9
_LONGEST_USUAL_STEP = 20  # A column that rises faster is rather a clock or a sum.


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
    leap: int = 0
    """The longest step that took next to no time."""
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
    links, extent = trace.link_numbers, Extent.of(counts)
    modulus = extent.modulus
    order = _order_of_sending(trace, links, counts, modulus)
    is_common = _is_shared(order, links, counts, modulus)
    for rows in [order] if is_common else _groups(order, trace.senders):
        is_shared = _is_shared(rows, links, counts, modulus)
        own = [_steps(one, counts, trace.times, recordings, extent) for one in _groups(rows, links)]
        if is_shared:
            together = _steps(rows, counts, trace.times, recordings, extent)
            own = [_own_part(steps, together) for steps in own]
        yield from own


class Rise(Enum):
    """How the first rows of a column go on within each link."""

    BY_ONE = "by one"
    WITH_GAPS = "with gaps"
    """In small steps, as the counter of a link that loses most packets does."""
    OTHERWISE = "otherwise"
    """As a clock does, or a number for each row of the file."""
    NOT = "not"


def rise_of(counts: Floats, links: Ints) -> Rise:
    order = np.argsort(links, stable=True)
    steps = np.diff(counts[order])[np.diff(links[order]) == 0]
    if len(steps) and (steps > 0).mean() <= MOSTLY:
        return Rise.NOT
    if len(steps) <= 2:
        return Rise.OTHERWISE
    if (steps == 1).mean() >= 0.4:
        return Rise.BY_ONE
    numbers_rows = (np.diff(counts) > 0).all() and np.diff(links).any()
    is_slow = np.median(steps[steps > 0]) <= _LONGEST_USUAL_STEP
    return Rise.WITH_GAPS if is_slow and not numbers_rows else Rise.OTHERWISE


def _groups(rows: Ints, keys: Ints) -> list[Ints]:
    own = keys[rows]
    order = np.argsort(own, stable=True)
    return np.split(rows[order], np.flatnonzero(np.diff(own[order])) + 1)


def _order_of_sending(trace: Trace, links: Ints, counts: Floats, modulus: int | None) -> Ints:
    """The time gives it, unless a clock restarts: then only the file's order does."""
    times, rows = trace.times, np.arange(len(links), dtype=np.int32)
    if trace.is_in_order:
        return rows
    if (times[1:] <= times[:-1]).all():
        return rows[::-1]
    by_link = _groups(rows, links)
    waits = np.concatenate([np.diff(times[own]) for own in by_link])
    if (waits >= 0).all():
        return rows[np.argsort(times, stable=True)]
    # Shuffled rows step back about every other time.
    may_restart = (waits < 0).sum() <= max(2, (1 - MOSTLY) * np.count_nonzero(waits))
    order = _by_time(times, links, counts, modulus)
    # Rows that are sorted by their RSSI seldom step back either, but their counter leaps.
    if may_restart and _usual_step(by_link, counts) <= _usual_step(_groups(order, links), counts):
        return rows
    return order


def _by_time(times: Floats, links: Ints, counts: Floats, modulus: int | None) -> Ints:
    """Sort the rows by their time, and those of one time by their counter."""
    if modulus:
        order = np.lexsort((times, links))
        is_new = np.append(True, (np.diff(times[order]) != 0) | (np.diff(links[order]) != 0))
        top = np.fmax.reduceat(counts[order], np.flatnonzero(is_new))[is_new.cumsum() - 1]
        counts = counts.copy()
        counts[order] += modulus * (top - counts[order] > modulus / 2)
    return np.lexsort((counts, times)).astype(np.int32)


def _usual_step(by_link: list[Ints], counts: Floats) -> float:
    sizes = np.abs(np.concatenate([np.diff(counts[own[:TRIED]]) for own in by_link]))
    return float(np.median(sizes[sizes > 0])) if (sizes > 0).any() else np.inf


def _is_shared(rows: Ints, links: Ints, counts: Floats, modulus: int | None) -> bool:
    """Tell whether the counter goes on from one link to the next, as if they were one."""
    rows = rows[:TRIED]
    steps = np.diff(counts[rows])[np.diff(links[rows]) != 0]
    steps = steps[~np.isnan(steps)]
    if modulus:
        steps[steps < NEAR_THE_END - modulus] += modulus
    is_onward = steps > 0
    return bool(steps.size and is_onward.mean() > _NEARLY_ALL and np.median(steps) < 4)


def _steps(
    rows: Ints, counts: Floats, times: Floats, recordings: Ints | None, extent: Extent
) -> Steps:
    own = counts[rows]
    is_stray = _are_strays(own)
    if is_stray.any():
        rows, own = rows[~is_stray], own[~is_stray]
    sizes, waits = np.diff(own).astype(np.int64), np.diff(times[rows])
    if (sizes < 0).sum() > max(2, (1 - MOSTLY) * len(sizes)):
        raise UnclearCountError("it does not count up, so is it a packet counter at all")
    pace = pace_of(sizes, waits)
    steps = unwrapped(own, waits, pace, extent).clip(0, 2**31 - 1).astype(np.int32)
    if recordings is not None:
        steps[np.diff(recordings[rows]) != 0] = 1
    strays = np.flatnonzero(is_stray) - np.arange(is_stray.sum()) - 1
    strays = strays[(strays >= 0) & (strays < len(steps))]
    return Steps(
        rows, steps, strays, pace.pause(steps, waits), pace.longest, pace.leap(steps, waits)
    )


def _are_strays(counts: Floats) -> Flags:
    """Flag the numbers that are missing, or do not lie between their rising neighbours."""
    is_stray = np.isnan(counts)
    before, own, after = counts[:-2], counts[1:-1], counts[2:]
    is_stray[1:-1] |= (before < after) & ((own < before) | (after < own))
    return np.asarray(is_stray)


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
    return replace(steps, sizes=sizes, pause=0, leap=0, is_shared=True)
