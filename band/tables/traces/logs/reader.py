"""A log: a row for each packet, with its time, its two ends and what was measured."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from band.problem.errors import notify, shown, suggestion
from band.problem.instance import Flags, Floats, Ints
from band.problem.units import DECIBELS, counted
from band.tables.formats.cells import clean, is_missing
from band.tables.links.fields import level_column
from band.tables.links.lists import how_to_name, is_time
from band.tables.links.measures import Measure
from band.tables.links.roles import OUTCOMES, Role, role_of
from band.tables.table import Dialect
from band.tables.traces.beside.captions import Captions
from band.tables.traces.beside.columns import ColumnsBeside
from band.tables.traces.bulk.blocks import Block, blocks_of, is_cut_value, mention_cut
from band.tables.traces.bulk.numbers import Numbers
from band.tables.traces.logs.header import LogHeader
from band.tables.traces.losses import Losses
from band.tables.traces.lost import COMMENT, decibels_in
from band.tables.traces.matrix.link_titles import bare_link_in
from band.tables.traces.opened import Opened
from band.tables.traces.samples import Samples
from band.tables.traces.times import Times
from band.tables.traces.trace import Trace

_ROWS_AT_ONCE = 1000
_OF_PACKETS = (*OUTCOMES, Role.COUNTER, Role.NUMBER)


def read_log(
    opened: Opened, header: LogHeader, ids: Sequence[str], dialect: Dialect, tx_dbm: float | None
) -> Trace:
    return _LogReader(header, ids, dialect, tx_dbm).read(opened)


class _LogReader:
    def __init__(
        self, header: LogHeader, ids: Sequence[str], dialect: Dialect, tx_dbm: float | None
    ) -> None:
        table, sheet = header.table, header.table.sheet
        self._header, self._ids = header, ids
        self._places = {name: at for at, name in enumerate(ids)}
        self._ends = [table.columns[name] for name in ("from", "to") if name in table.columns]
        self._ends += filter(None, [header.link])
        self._above: set[tuple[str, ...]] = set()
        self._numbers = Numbers(dialect.mark, sheet.delimiter)
        self._times = Times(sheet.source, header.times, self._numbers)
        self._samples = Samples(sheet.source, ids)
        place = f"{sheet.place(sheet.header)}: column {shown(header.values.title)}"
        has_unit = table.has_unit(header.values, DECIBELS)
        naming = how_to_name(table, header.values)
        self._losses = Losses(header.measure, tx_dbm, place, naming, has_unit=has_unit)
        links = [str([row.at(end.at) for end in self._ends]) for row in table.rows]
        self._beside = ColumnsBeside(
            table,
            [*self._ends, header.values],
            header.times,
            np.unique(links, return_inverse=True)[1].tolist(),
            ids,
            self._numbers,
            tx_dbm,
            is_rssi=header.measure is Measure.RSSI,
        )
        self._captions, self._loops = Captions(sheet, None if self._beside.level else tx_dbm), 0
        self._earlier: Floats = np.empty(0)
        used = [*header.times, *self._ends, header.values, *filter(None, [self._beside.level])]
        self._used = {column.at for column in used}

    def read(self, opened: Opened) -> Trace:
        for block in blocks_of(opened, self._header.table.sheet.delimiter, 0):
            is_body = block.numbers >= self._header.first_row
            self._above |= {tuple(block.row(at)) for at in np.flatnonzero(~is_body)}
            self._add(block.only(is_body))
        if self._loops:
            rows = counted(self._loops, "row")
            notify(f"{opened.source}: left out {rows} from a node to itself.")
        self._samples.require_any()
        times, in_seconds = self._times.take(), self._times.in_seconds
        trace = self._samples.as_written(times, in_seconds=in_seconds, is_rssi=self._losses.is_rssi)
        return self._beside.finish(trace, self._losses)

    def _add(self, block: Block) -> None:
        ends = self._ends_of(block)
        kept = self._are_samples(block, ends[0])
        self._captions.see(block, kept)
        block, senders, receivers = block.only(kept), ends[0][kept], ends[1][kept]
        width = len(self._header.table.sheet.header.cells)
        block.require_width(max(self._used) + 1, width, f"the header has {width}")
        if block.ends_unfinished and block.widths[-1] < width:
            block.fail(len(block) - 1, f"{block.widths[-1]} cells, but the header has {width}")
        for column, nodes in zip(self._ends, (senders, receivers), strict=False):
            for at in np.flatnonzero(nodes < 0)[:1]:
                name = block.row(at)[column.at]
                unknown = f"unknown id {shown(name)}{suggestion(name, self._ids)}"
                if self._header.link:
                    unknown = f"{shown(name)} names no two ids, as in 'sender>receiver'"
                block.fail(at, unknown if name else f"column {shown(column.title)}: no id")
        kept = senders != receivers
        self._loops += int((~kept).sum())
        if block.ends_unfinished and kept[-1] and self._ends_cut(block):
            mention_cut(block, block.row(len(block) - 1)[-1])
            kept[-1] = False
        block = block.only(kept)
        column = self._header.values
        values = self._numbers.decibels(block.column(column.at), block.failing(column))
        losses = self._beside.losses(block, values, self._losses, block.failing(column))
        self._times.add(block)
        self._samples.add(senders[kept], receivers[kept], losses)
        self._earlier = values if len(values) else self._earlier

    def _ends_of(self, block: Block) -> list[Ints]:
        """Return each row's sender and receiver as places among the ids, or -1."""
        if self._header.link:
            names = block.column(self._header.link.at)
            distinct = names.unique()
            ends = np.full((2, len(distinct)), -1)
            for at, name in enumerate(distinct):
                if link := bare_link_in(clean(name), self._places):
                    ends[:, at] = [self._places[end] for end in link]
            return list(ends[:, names.cast(pl.Enum(distinct)).to_physical().to_numpy()])
        found = [self._nodes(block.column(column.at)) for column in self._ends]
        if self._header.sink is not None:
            found.append(np.full(len(block), self._places[self._header.sink], np.int32))
        return found

    def _nodes(self, names: pl.Series) -> Ints:
        """Return each name's place among the ids, or -1."""
        places = names.cast(pl.Enum(self._ids), strict=False).to_physical().cast(pl.Int32)
        if places.null_count():
            others = names.filter(places.is_null()).unique()
            found = [self._places.get(clean(name), -1) for name in others]
            mended = names.replace_strict(others, found, default=-1, return_dtype=pl.Int32)
            places = places.zip_with(places.is_not_null(), mended)
        return places.to_numpy()

    def _are_samples(self, block: Block, senders: Ints) -> Flags:
        """Flag all but empty rows, comments, and the header that joined files repeat."""
        kept = np.ones(len(block), bool)
        if block.may_have_comments:
            is_comment = block.column(0).str.contains(COMMENT).to_numpy()
            kept = ~is_comment | ((senders >= 0) & (self._ends[0].at == 0))
        if (senders >= 0).all():
            return np.asarray(kept)
        kept &= block.count(block.cells != "") > 0
        for at in np.flatnonzero(kept & (senders < 0)):
            row = block.row(at)
            is_blank = len(row) > max(self._used) and all(is_missing(row[i]) for i in self._used)
            if not (is_blank or tuple(row) in self._above):
                break  # It is refused next.
            kept[at] = False
        return np.asarray(kept)

    def _ends_cut(self, block: Block) -> bool:
        row = block.row(len(block) - 1)
        at, text = len(row) - 1, row[-1]
        before = block.only(np.arange(len(block)) < len(block) - 1)
        if at == self._header.values.at:
            earlier = self._numbers.decibels(before.column(at), before.failing(self._header.values))
            return is_cut_value(text, np.concatenate([self._earlier, earlier]))
        if at in (column.at for column in self._ends):
            names = before.column(at).unique() if self._header.link else self._ids
            return any(name != text and name.startswith(text) for name in names)
        if at not in self._used or not len(before):
            return False
        others = before.column(at)
        if (level := self._beside.level) and at == level.at:
            return text not in others and bool(others.str.starts_with(text).any())
        whole = others.tail(100).str.replace(r"[.,]\d+$", "").str.len_chars()
        return len(text) < int(whole.to_numpy().min())


def is_log(opened: Opened, header: LogHeader) -> bool:
    """Tell a log from a list of links that merely says when each was measured.

    No list may have an empty value, or a link whose rows differ in their value or in what became
    of the packet. A log shows one of these within its first rows. Faults are left for the reader.
    """
    table, sheet = header.table, header.table.sheet
    if header.sink is not None or header.link:
        return True
    # A list may give a link as absent beside its value, unless the time has one of these titles.
    minds_lost = any(map(is_time, table.others))
    taken = header.values, table["from"], table["to"]
    beside = (one for one in (*table.others, *table.columns.values()) if one not in taken)
    of_packets = [one.at for one in beside if role_of(one.title) in _OF_PACKETS]
    keys = [table[name] for name in ("from", "to", "posture") if name in table.columns]
    keys += filter(None, [level_column(table)])
    sent = table.columns.get("tx_dbm") if header.measure is Measure.RSSI else None
    places = [column.at for column in (header.values, sent or header.values, *keys)]
    seen: dict[tuple[str, ...], float] = {}
    packets: dict[tuple[str, ...], tuple[str, ...]] = {}
    for block in blocks_of(opened, sheet.delimiter, header.first_row):
        block = block.only(block.widths > max(places))
        columns = {str(index): block.column(at) for index, at in enumerate(places + of_packets)}
        rows = pl.DataFrame(columns).unique(maintain_order=True)
        for text, level, *rest in rows.iter_rows(buffer_size=_ROWS_AT_ONCE):
            link, packet = tuple(rest[: len(keys)]), tuple(rest[len(keys) :])
            if "" in link[:2] or link[0] == link[1] or (value := decibels_in(text)) is None:
                continue
            if (text == "" and not opened.is_frame) or packets.setdefault(link, packet) != packet:
                return True
            if sent and np.isfinite(value):
                own = decibels_in(level)
                if own is None or np.isinf(own):
                    link += ("at the level of --tx-dbm",)
                else:
                    value -= own
            if (minds_lost or np.isfinite(value)) and not np.isclose(
                seen.setdefault(link, value), value, rtol=1e-9
            ):
                return True
    return False
