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
from band.tables.traces.gaps import IF_LEFT_OUT
from band.tables.traces.lost import is_lost_mark
from band.tables.traces.samples import MAX_SAMPLES, Growing
from band.tables.traces.trace import Trace

_MOST_LOST_FOR_A_ROW = 20  # More is rather a counter that jumps.
_MOST_SILENCE = 0.05  # Of the trace's time. A link with more may have been out.
_FEWEST_STEPS = 10  # So many show how a counter steps.


def counts_in(texts: pl.Series) -> Floats:
    """Return whole numbers, which may be hexadecimal; NaN for all else."""
    counts = texts.cast(pl.Float64, strict=False)
    if counts.null_count():
        digits = texts.str.extract(r"^0[xX]([0-9a-fA-F]{1,12})$")
        counts = counts.fill_null(digits.str.to_integer(base=16, strict=False))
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
        try:
            links = list(steps_by_link(trace, self._counts.take(), recordings))
        except UnclearCountError as doubt:
            if self.is_certain:
                self._refuse(str(doubt))
            return trace
        if self.is_certain:
            self._check_stride(links)
            self._mark_repeats(trace, links)
            self._warn_of_silence(trace, links)
        else:
            # A link that has only every second number may well be polled that often.
            links = [one for one in links if not one.is_shared and np.gcd.reduce(one.sizes) == 1]
        if self._is_time:
            for steps in (steps for steps in links if len(steps.sizes) and not steps.is_shared):
                trace.times[steps.after] = trace.times[steps.before[0]] + steps.sizes.cumsum()
        gaps = [np.concatenate(part) for part in zip(*(one.gaps() for one in links), strict=True)]
        del links
        return self._filled(trace, *gaps) if gaps and len(gaps[0]) else trace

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

    def _warn_of_silence(self, trace: Trace, links: list[Steps]) -> None:
        """Links that were measured one after another are no sign of an outage."""
        links = [one for one in links if len(one.sizes) > 1]
        ends = np.array([(one.before[0], one.after[-1]) for one in links], int).reshape(-1, 2)
        starts, stops = trace.times[ends].T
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

    def _filled(self, trace: Trace, before: Ints, after: Ints, missing: Ints) -> Trace:
        title = shown(self.column.title)
        if self._role not in (Role.COUNTER, Role.NUMBER):
            self.table.fail_header(
                f"column {title} counts up on each link, with gaps. If those are lost packets, say "
                f"{self.flag('seq')}; if not, {self.how_to_ignore}"
            )
        rows, total = len(trace.times), missing.sum(dtype=float)
        if total > min(_MOST_LOST_FOR_A_ROW * rows + 10_000, MAX_SAMPLES - rows):
            self._refuse(f"it skips {total:,.0f} numbers in {rows:,} rows, so does it jump")
        packets = counted(int(total), "packet")
        notify(f"{trace.source}: counted {packets} that {title} skips as lost.")
        gap = np.arange(len(missing)).repeat(missing)
        place = np.arange(1, len(gap) + 1) - (missing.cumsum() - missing)[gap]
        start, end = trace.times[before[gap]], trace.times[after[gap]]
        times, at = start + (end - start) * place / (missing[gap] + 1), after[gap]
        order = np.argsort(times, stable=True)
        times, at = times[order], at[order]
        added: dict[str, Any] = {name: column[at] for name, column in trace.labels.items()}
        added |= {"times": times, "losses": np.inf}
        # A trace in the order of time stays so. In another, each link keeps its own order.
        if (trace.times[1:] >= trace.times[:-1]).all():
            at = np.minimum(trace.times.searchsorted(times, "right"), at)
        whole: dict[str, Any] = {
            name: np.insert(getattr(trace, name), at, own) for name, own in added.items()
        }
        return replace(trace, **whole)
