"""A column that numbers the packets. Each number that it skips is a lost packet."""

from dataclasses import replace
from typing import Any, NoReturn

import numpy as np
import polars as pl

from band.problem.errors import notify, shown
from band.problem.instance import Floats, Ints
from band.problem.units import counted
from band.tables.links.roles import Role
from band.tables.table import Column, Table
from band.tables.traces.beside.watch import Watch
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.counters.counting import Steps, UnclearCountError, steps_by_link
from band.tables.traces.counters.ends import End, lost_at_ends
from band.tables.traces.counters.laps import MOSTLY, NEAR_THE_END
from band.tables.traces.gaps import IF_LEFT_OUT
from band.tables.traces.lost import is_lost_mark
from band.tables.traces.parts import MOST_WINDOWS
from band.tables.traces.samples import MAX_SAMPLES, Growing
from band.tables.traces.trace import Trace

_MOST_LOST_FOR_A_ROW = 20  # More is rather a counter that jumps.
_MOST_SILENCE = 0.05  # Of the trace's time. A link with more may have been out.
_FEWEST_STEPS = 10  # So many show how a counter steps.


def counts_in(texts: pl.Series) -> Floats:
    """Return whole numbers, which may be hexadecimal or have thousands marks; NaN for all else."""
    counts = texts.cast(pl.Float64, strict=False)
    if counts.null_count():
        digits = texts.str.extract(r"^0[xX]([0-9a-fA-F]{1,12})$")
        counts = counts.fill_null(digits.str.to_integer(base=16, strict=False))
        is_grouped = texts.str.contains(r"^\d{1,3}([,'\s]\d{3})+$")
        if is_grouped.any():
            grouped = texts.filter(is_grouped).str.replace_all(r"\D", "")
            counts = counts.scatter(is_grouped.arg_true(), grouped.cast(pl.Float64, strict=False))
    values = counts.to_numpy()
    return np.where((np.abs(values) < 2**53) & (values == np.floor(values)), values, np.nan)


class Counter(Watch):
    """Under another role than COUNTER, only its first rows have suggested that it is one."""

    def __init__(self, table: Table, column: Column, role: Role | None, *, is_time: bool) -> None:
        super().__init__(table, column)
        self._role, self._is_time, self._counts = role, is_time, Growing(np.float64)
        self.is_certain = role is Role.COUNTER

    def add(self, block: Block) -> None:
        texts = self.texts(block)
        counts = counts_in(texts)
        if self.is_certain:
            for text in texts.filter(np.isnan(counts)).unique(maintain_order=True):
                if not is_lost_mark(text):
                    cause = f"{shown(text)} is no packet's number; if this is no counter, "
                    self.fail_at(block, text, cause + self.how_to_ignore)
        self._counts.add(counts)

    def completed(self, trace: Trace, recordings: Ints | None) -> Trace:
        """Add the lost packets to a trace in the order of its file, and mark repeats as NaN."""
        counts = self._counts.take()
        try:
            links = list(steps_by_link(trace, counts, recordings))
        except UnclearCountError as doubt:
            if self.is_certain:
                self._refuse(str(doubt))
            return trace
        if self.is_certain:
            self._check_stride(links)
            self._check_leaps(links)
            self._mark_repeats(trace, links)
        else:
            # A link that has only every second number may well be polled that often.
            links = [one for one in links if not one.is_shared and np.gcd.reduce(one.sizes) == 1]
        if self._is_time:
            for steps in (steps for steps in links if len(steps.sizes) and not steps.is_shared):
                trace.times[steps.after] = trace.times[steps.before[0]] + steps.sizes.cumsum()
        if trace.posture_of is not None and len(links) > 1:
            _skip_breaks(trace, trace.posture_of, links)
        gaps = [np.concatenate(part) for part in zip(*(one.gaps() for one in links), strict=True)]
        lost, ends = gaps[2].sum(dtype=float) if gaps else 0, []
        self._check_count(len(trace.times), lost)
        for end in lost_at_ends(trace, links, counts, recordings):
            ends.append(end)
            self._check_count(len(trace.times), lost := lost + len(end.times))
        if self.is_certain:
            self._warn_of_silence(trace, links, ends)
        del links, counts
        return self._filled(trace, gaps, ends) if lost else trace

    def _refuse(self, question: str) -> NoReturn:
        self.table.fail_header(
            f"column {shown(self.column.title)}: {question}? Give each link a counter that steps "
            f"by 1, or give each lost packet a row and {self.how_to_ignore}"
        )

    def _check_stride(self, links: list[Steps]) -> None:
        own = [steps.sizes for steps in links if not steps.is_shared]
        if sum(map(len, own)) < _FEWEST_STEPS or self.table.is_named(self.column):
            return
        if (stride := np.gcd.reduce([np.gcd.reduce(sizes) for sizes in own])) > 1:
            self.table.fail_header(
                f"column {shown(self.column.title)} steps by {stride}. If the packets between "
                f"were lost, say {self.flag('seq')}; if not, {self.how_to_ignore}"
            )

    def _check_leaps(self, links: list[Steps]) -> None:
        leap = max((steps.leap for steps in links), default=0)
        if leap and not self.table.is_named(self.column):
            self.table.fail_header(
                f"column {shown(self.column.title)} leaps by {leap:,} in far less time than so "
                f"many packets take. If they were lost, say {self.flag('seq')}; if the sender "
                f"started anew, mark that in a column 'run', or {self.how_to_ignore}"
            )

    def _mark_repeats(self, trace: Trace, links: list[Steps]) -> None:
        """A packet that was heard twice must not make up for one that was lost."""
        count = 0
        for steps in (steps for steps in links if steps.sizes.any()):
            first, again = steps.before[steps.sizes == 0], steps.after[steps.sizes == 0]
            repeats = again[np.isfinite(trace.losses[first] + trace.losses[again])]
            trace.losses[repeats], count = np.nan, count + len(repeats)
        if count:
            notify(
                f"{trace.source}: left out {counted(count, 'row')} in which "
                f"{shown(self.column.title)} repeats a packet that was heard."
            )

    def _warn_of_silence(self, trace: Trace, links: list[Steps], ends: list[End]) -> None:
        """Links that were measured one after another are no sign of an outage."""
        links = [one for one in links if len(one.sizes) > 1]
        edges = np.array([(one.before[0], one.after[-1]) for one in links], int).reshape(-1, 2)
        beyond = {(end.row, end.is_last): end.times[-1 if end.is_last else 0] for end in ends}
        starts, stops = (
            np.array([beyond.get((row, is_last), trace.times[row]) for row in rows.tolist()])
            for is_last, rows in zip((False, True), edges.T, strict=True)
        )
        if not links or starts.max() >= stops.min():
            return
        whole = stops.max() - starts.min()
        for steps, span in zip(links, stops - starts, strict=True):
            share = (whole - span - 2 * (steps.pace or np.inf) + steps.pause) / whole
            if share > _MOST_SILENCE:
                row = steps.before[0]
                tail, head = (
                    shown(trace.ids[one[row]]) for one in (trace.senders, trace.receivers)
                )
                notify(
                    f"{trace.source}: {tail} to {head} is silent for {share:.0%} of the time, in "
                    f"which {shown(self.column.title)} shows no losses. {IF_LEFT_OUT}"
                )
                return

    def _check_count(self, rows: int, lost: float) -> None:
        if lost and self._role not in (Role.COUNTER, Role.NUMBER):
            self.table.fail_header(
                f"column {shown(self.column.title)} counts up on each link, with gaps. If those "
                f"are lost packets, say {self.flag('seq')}; if not, {self.how_to_ignore}"
            )
        if lost > min(_MOST_LOST_FOR_A_ROW * rows + 10_000, MAX_SAMPLES - rows):
            self._refuse(f"it skips {lost:,.0f} numbers in {rows:,} rows, so does it jump")

    def _filled(self, trace: Trace, gaps: list[Ints], ends: list[End]) -> Trace:
        before, after, missing = gaps
        gap = np.arange(len(missing)).repeat(missing)
        place = np.arange(1, len(gap) + 1) - (missing.cumsum() - missing)[gap]
        start, stop = trace.times[before[gap]], trace.times[after[gap]]
        times = start + (stop - start) * place / (missing[gap] + 1)
        times = np.concatenate([times, *(end.times for end in ends)])
        like = np.concatenate([after[gap], *(np.full(len(end.times), end.row) for end in ends)])
        cause = f"{counted(len(times), 'packet')} that {shown(self.column.title)} skips as lost"
        if outer := len(times) - len(gap):
            cause += (
                f", {outer:,} of them before a link's first row or after its last. If a sender "
                "was switched off then, cut the log to the time in which all were on"
            )
        notify(f"{trace.source}: counted {cause}.")
        order = np.argsort(times, stable=True)
        return _with_lost(trace, times[order], like[order])


def _skip_breaks(trace: Trace, postures: Ints, links: list[Steps]) -> None:
    """Where all links fall silent between two postures, the logger was stopped."""
    times, count = np.empty(0), 0
    for steps in links:
        is_change = postures[steps.before] != postures[steps.after]
        for at in np.flatnonzero(is_change & (steps.sizes > NEAR_THE_END))[:MOST_WINDOWS]:
            times = times if len(times) else np.sort(trace.times)
            start, stop = trace.times[steps.rows[at : at + 2]]
            within = times[times.searchsorted(start) : times.searchsorted(stop, "right")]
            if np.diff(within).max(initial=0) > MOSTLY * abs(stop - start):
                count, steps.sizes[at] = count + int(steps.sizes[at]) - 1, 1
    if count:
        notify(
            f"{trace.source}: left out {counted(count, 'packet')} sent between two postures, "
            "while no link was logged. If they were lost, give them rows."
        )


def _with_lost(trace: Trace, times: Floats, like: Ints) -> Trace:
    """Add lost packets, each on the link of a row `like` it. `times` rise."""
    added: dict[str, Any] = {name: column[like] for name, column in trace.labels.items()}
    added |= {"times": times, "losses": np.inf}
    is_later = times > trace.times[like]
    at = like + is_later
    # A trace in the order of time stays so. In another, each link keeps its own order.
    if trace.is_in_order:
        timely = trace.times.searchsorted(times, "right")
        at = np.where(is_later, timely, np.minimum(timely, like))
    whole: dict[str, Any] = {
        name: np.insert(getattr(trace, name), at, own) for name, own in added.items()
    }
    return replace(trace, **whole)
