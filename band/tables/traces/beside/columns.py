"""Sort the columns beside a trace's values by what they can change, and apply them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from band.problem.errors import notify, shown
from band.problem.instance import Floats, Ints
from band.problem.quantities import possible_marks, typed_unit
from band.problem.units import counted
from band.tables.formats.cells import cell_text
from band.tables.links.fields import level_column
from band.tables.links.levels import has_levels
from band.tables.links.roles import OUTCOMES, Role, role_of
from band.tables.table import Column, Table
from band.tables.traces.beside.doubts import Doubt, FailureWords, Power, Repeats, Wearers
from band.tables.traces.beside.levels import Levels
from band.tables.traces.beside.outcomes import Outcomes
from band.tables.traces.beside.runs import Labels, one_after_another
from band.tables.traces.beside.unknown import Unknown
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.bulk.numbers import Fail, Numbers
from band.tables.traces.counters.counter import Counter, counts_in
from band.tables.traces.counters.counting import Rise, rise_of
from band.tables.traces.losses import Losses
from band.tables.traces.parts import MOST_WINDOWS
from band.tables.traces.samples import in_order_of_time
from band.tables.traces.trace import Trace

_CHECKSUM = re.compile(r"(0x)?[0-9a-f]{2,8}", re.IGNORECASE)
_OF_COUNTERS = re.compile(r"packet|pkt|msg|message|count", re.IGNORECASE)
_OF_BURSTS = re.compile(r"n|count|samples?|packets?|pkts?", re.IGNORECASE)
_OF_WIRESHARK = ("No.", "frame.number")  # Its filters leave gaps in these.


class ColumnsBeside:
    def __init__(
        self,
        table: Table,
        taken: Collection[Column],
        times: Sequence[Column],
        links: Sequence[int],
        ids: Collection[str],
        numbers: Numbers,
        tx_dbm: float | None,
        *,
        is_rssi: bool,
    ) -> None:
        """`table` has the first rows, and `links` a number for the link of each.

        The columns `taken` hold the links' ends and values.
        """
        self._table, self._links, self._ids, self._tx_dbm = table, np.array(links), ids, tx_dbm
        self._outcomes: list[Outcomes] = []
        self._counters: list[Counter] = []
        self._doubts: list[Doubt] = []
        self._runs: list[Labels] = []
        self._postures: Labels | None = None
        self._unread = 0
        self._taken_cells = [table.cells(one) for one in taken if one in table.columns.values()]
        self.level = self._level_column() if is_rssi else None
        self._levels = self.level and Levels(table, self.level, numbers, tx_dbm)
        self._doubts_power = is_rssi and not self.level
        busy = {column.at for column in (*taken, *times, *filter(None, [self.level]))}
        rest = sorted(one for one in (*table.others, *table.columns.values()) if one.at not in busy)
        self._choose_counter(rest, times)
        used = [watch.column for watch in self._counters]
        self._ignored = [one for one in rest if one not in used and not self._use(one)]
        table.refuse_needless_names(self._ignored)
        # The keys of pandas.concat stand in an index, and may well be wearers.
        for column in table.indexes:
            if column.at not in busy and self._holds_text(column):
                self._doubts.append(Unknown(table, column, ids))

    def _level_column(self) -> Column | None:
        table = self._table
        if "tx_dbm" in table.columns and has_levels(table, self._tx_dbm):
            return table["tx_dbm"]
        return level_column(table)

    def _choose_counter(self, rest: list[Column], times: Sequence[Column]) -> None:
        table = self._table
        certain = [one for one in (*times, *rest) if role_of(one.title) is Role.COUNTER]
        certain = list(filter(table.is_named, certain)) or certain
        if certain[1:]:
            both = " and ".join(shown(one.title) for one in certain[:2])
            flag = table.flag("seq", certain[0])
            table.fail_header(f"{both} may each count the packets; choose one, as with {flag}")
        for column in certain:
            self._counters = [Counter(table, column, Role.COUNTER, is_time=column in times)]
        for column in () if certain else times:
            role = role_of(table.written_title(column))
            if role in (Role.COUNTER, Role.NUMBER) and self._counts_packets(column):
                self._counters = [Counter(table, column, Role.NUMBER, is_time=True)]

    def _use(self, column: Column) -> bool:
        """Take the column on, and tell whether it may have a part in the result."""
        table, role = self._table, role_of(column.title)
        if column == table.columns.get("posture"):
            self._postures = Labels(table, column, MOST_WINDOWS)
        elif role is Role.WEARER:
            self._doubts.append(Wearers(table, column))
        elif role is Role.RUN:
            self._runs.append(Labels(table, column))
        elif role not in (Role.OTHER, Role.POWER, Role.COUNTER) and self._may_count(column):
            if any(one.is_certain for one in self._counters):
                return False
            role = role if self._counts_packets(column) else None
            self._counters.append(Counter(table, column, role, is_time=False))
            return role is Role.NUMBER
        elif role in OUTCOMES and not self._holds_checksums(column):
            self._outcomes.append(Outcomes(table, column, role))
        else:
            self._doubt(column, role)
            return False
        return True

    def _doubt(self, column: Column, role: Role | None) -> None:
        table, cells = self._table, self._table.cells(column)
        is_in_dbm = role is None and any(typed_unit(cell) == "dBm" for cell in cells)
        if _OF_BURSTS.fullmatch(column.title) and self._rise(column) is Rise.NOT:
            role = Role.TRIES
        if role in (Role.TRIES, Role.RETRIES, Role.HOPS):
            self._doubts.append(Repeats(table, column, role))
        elif role is Role.POWER or column == table.columns.get("tx_dbm") or is_in_dbm:
            if self._doubts_power:
                self._doubts.append(Power(table, column, self._tx_dbm))
        elif role in (None, Role.NUMBER) and cells not in self._taken_cells:
            self._doubts.append(Unknown(table, column, self._ids))
        elif role is Role.PAYLOAD or (role is Role.OTHER and self._holds_text(column)):
            self._doubts.append(FailureWords(table, column))

    def _holds_text(self, column: Column) -> bool:
        texts = set(map(cell_text, self._table.cells(column)))
        return any(text[:1].isalpha() and not possible_marks(text) for text in texts)

    def _rise(self, column: Column) -> Rise:
        counts = counts_in(pl.Series(map(cell_text, self._table.cells(column)), dtype=pl.String))
        if column.title in _OF_WIRESHARK and (np.diff(counts) > 0).all():
            return Rise.OTHERWISE
        return rise_of(counts, self._links)

    def _may_count(self, column: Column) -> bool:
        return self._rise(column) in (Rise.BY_ONE, Rise.WITH_GAPS)

    def _counts_packets(self, column: Column) -> bool:
        """With more gaps than packets, the title must say so too."""
        if _OF_COUNTERS.search(self._table.written_title(column)):
            return self._may_count(column)
        return self._rise(column) is Rise.BY_ONE

    def _holds_checksums(self, column: Column) -> bool:
        """A column `crc` may hold the sum itself, and not whether it was right."""
        texts = set(map(cell_text, self._table.cells(column))) - {""}
        is_bare = re.fullmatch(r"(.*\.)?(crc|fcs|checksum|mic)\d*", column.title, re.IGNORECASE)
        return bool(is_bare) and len(texts) > 2 and all(map(_CHECKSUM.fullmatch, texts))

    @property
    def watches(self) -> bool:
        """Whether `losses` looks at its block at all."""
        every = self._outcomes, self._counters, self._doubts, self._runs
        return any(every) or bool(self._postures or self._levels)

    def losses(self, block: Block, values: Floats, losses: Losses, fail: Fail) -> Floats:
        """Return the loss of each row of the block; NaN if it arrived, but with no reading."""
        if not self.watches:
            return losses.of(values, fail)
        is_written, is_confirmed = np.isfinite(values), np.zeros(len(values), bool)
        if self._outcomes:
            values, written = values.copy(), np.flatnonzero(is_written)
            for outcomes in self._outcomes:
                failed, arrived = outcomes.read(block.only(is_written))
                values[written[failed]], is_confirmed[written[arrived]] = np.inf, True
            is_written = np.isfinite(values)
        for doubt in self._doubts:
            doubt.see(block, is_written)
        for counter in self._counters:
            counter.add(block)
        for labels in filter(None, [*self._runs, self._postures]):
            labels.add(block)
        levels = self._levels.read(block, is_written) if self._levels else None
        found = losses.of(values, fail, levels)
        if self._outcomes:
            is_unread = is_confirmed & is_written & np.isinf(found)
            found[is_unread] = np.nan
            self._unread += int(is_unread.sum())
        return found

    def finish(self, trace: Trace, losses: Losses) -> Trace:
        """Return a trace that is in the order of its file in that of time, with all its losses."""
        for outcomes in self._outcomes:
            outcomes.finish()
        if self._levels:
            self._levels.finish()
        losses.finish(self._unread)
        if self._postures:
            postures = tuple(self._postures.names)
            trace = replace(trace, postures=postures, posture_of=self._postures.take())
        recordings = self._recordings(trace)
        if recordings is not None and one_after_another(trace.times, recordings):
            count = counted(recordings.max() + 1, "recording")
            notify(f"{trace.source}: put {count} one after another, as each starts its own clock.")
        elif not self._runs:
            recordings = None  # A counter runs on while the wearer moves.
        for doubt in self._doubts:
            if isinstance(doubt, Unknown):
                doubt.finish(trace)
        for counter in self._counters:
            if (completed := counter.completed(trace, recordings)) is not trace:
                trace = completed
                break
        self._table.mention_ignored(self._ignored)  # Only now can none of them be refused.
        if (self._unread or self._counters) and (is_left_out := np.isnan(trace.losses)).any():
            trace = trace.only(~is_left_out)
        return in_order_of_time(trace)

    def _recordings(self, trace: Trace) -> Ints | None:
        """Number each sample's posture and run together, in the order of the file."""
        recordings = trace.posture_of
        for codes in (runs.take() for runs in self._runs):
            if recordings is not None:
                keys = recordings.astype(np.int64) * (codes.max() + 1) + codes
                _, firsts, codes = np.unique(keys, return_index=True, return_inverse=True)
                codes = np.argsort(np.argsort(firsts))[codes]
            recordings = codes
        return recordings
