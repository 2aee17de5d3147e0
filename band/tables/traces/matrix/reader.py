"""A series of matrices: stacked, or each flattened into a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NoReturn

import numpy as np
import polars as pl

from band.problem.errors import notify, shown, suggestion
from band.problem.instance import Flags, Floats, Ints
from band.problem.quantities import typed_unit
from band.problem.units import counted
from band.tables.formats.cells import Row, clean
from band.tables.links.lists import SCHEMA
from band.tables.links.measures import is_rssi
from band.tables.table import Dialect, Table
from band.tables.titles import words_of
from band.tables.traces.beside.captions import Captions
from band.tables.traces.beside.columns import ColumnsBeside
from band.tables.traces.bulk.blocks import Block, blocks_of, is_cut_value, mention_cut
from band.tables.traces.bulk.numbers import Numbers
from band.tables.traces.losses import Losses
from band.tables.traces.lost import COMMENT, decibels_in, is_lost_mark
from band.tables.traces.matrix.alignment import Alignment
from band.tables.traces.matrix.head import texts_of, without_empty_end
from band.tables.traces.matrix.shape import Shape
from band.tables.traces.opened import Opened
from band.tables.traces.samples import Samples
from band.tables.traces.times import Times
from band.tables.traces.trace import Trace

_BESIDE = {name: SCHEMA[name] for name in ("tx_dbm", "posture")}


def read_matrices(
    opened: Opened, shape: Shape, ids: Sequence[str], dialect: Dialect, tx_dbm: float | None
) -> Trace:
    return _MatrixReader(opened, shape, ids, dialect, tx_dbm).read()


def _losses_of(shape: Shape, tx_dbm: float | None) -> Losses:
    sheet = shape.sheet
    cells = [row.at(at) for row in (sheet.header, *sheet.rows[:1]) for at in shape.places[:9]]
    words = words_of(" ".join(map(str, [sheet.title, *sheet.header.cells[: shape.lead], *cells])))
    has_unit = bool(re.search(r"(?<!\d )\bdbm\b|\bdb\b", words)) or any(map(typed_unit, cells))
    place = f"{sheet.source}: the {'matrices' if shape.row_ids or not shape.has_ids else 'links'}"
    how_to_name = "write {} in a row above them"
    return Losses(shape.measure, tx_dbm, place, how_to_name, has_unit=has_unit)


class _MatrixReader:
    def __init__(
        self,
        opened: Opened,
        shape: Shape,
        ids: Sequence[str],
        dialect: Dialect,
        tx_dbm: float | None,
    ) -> None:
        sheet, places = shape.sheet, {name: at for at, name in enumerate(ids)}
        self._opened = opened
        self._shape, self._ids, self._period = shape, ids, len(shape.links)
        ends = np.array([[[places[end] for end in link] for link in row] for row in shape.links])
        self._senders, self._receivers = ends.astype(np.uint16).transpose(2, 0, 1)
        self._is_link = self._senders != self._receivers
        self._numbers = Numbers(dialect.mark, sheet.delimiter)
        self._times = Times(sheet.source, shape.times, self._numbers) if shape.times else None
        self._samples = Samples(sheet.source, ids)
        self._losses = _losses_of(shape, tx_dbm)
        self._beside = self._columns_beside(dialect, tx_dbm)
        self._captions = Captions(sheet, None if self._beside.level else tx_dbm)
        diagonal = shape.diagonal(sheet.rows[: self._period])
        own_value = decibels_in(diagonal[0]) if diagonal else None
        self._alignment = Alignment(sheet.source, self._period, own_value)
        self._keeps_empty_rows = not (shape.lead or any(diagonal) or self._is_spaced(opened))
        self._empty_rows = 0
        self._closing_empty = self._first_closing = 0
        """How many empty rows follow the last filled one, and the number of the first."""
        self._earlier: Floats = np.empty(0)

    def _columns_beside(self, dialect: Dialect, tx_dbm: float | None) -> ColumnsBeside:
        shape, sheet = self._shape, self._shape.sheet
        taken = {*shape.places, shape.side}
        titles = ["value" if at in taken else one for at, one in enumerate(sheet.header.cells)]
        named = {at: naming for at, naming in sheet.named.items() if at not in taken}
        header = Row(sheet.header.number, titles)
        table = Table(replace(sheet, header=header, named=named), _BESIDE, dialect)
        cells = shape.cells(sheet.rows[: self._period], is_diagonal=False)
        first = np.array([decibels_in(cell) for cell in cells], float)
        return ColumnsBeside(
            table,
            [one for one in table.others if one.at in taken],
            shape.times,
            [at % self._period for at in range(len(table.rows))],
            self._ids,
            self._numbers,
            tx_dbm,
            is_rssi=is_rssi(first, shape.measure, 0),
        )

    def _is_spaced(self, opened: Opened) -> bool:
        """Between matrices, a spreadsheet saves rows of empty cells. Those are no lost packets."""
        sheet, period = self._shape.sheet, self._period
        if period == 1 or len(sheet.rows) <= period:
            return False
        first, last, following = (sheet.rows[at].number for at in (0, period - 1, period))
        if last - first >= period or following == last + 1:
            return False
        between = opened.first_lines(last + 1).splitlines()[last : last + 1]
        return sheet.delimiter is None or sheet.delimiter in "".join(between)

    def read(self) -> Trace:
        shape, sheet = self._shape, self._shape.sheet
        first = sheet.rows[0].number
        if self._keeps_empty_rows and (shape.header_rows or not sheet.title):
            first = max((row.number for row in shape.header_rows), default=0) + 1
        for block in blocks_of(self._opened, sheet.delimiter, first):
            self._captions.see(block, kept := self._are_values(block))
            if len(block := block.only(kept)):
                self._add(block)
        self._refuse_padding()
        count = self._alignment.finish()
        self._samples.require_any()
        if not shape.has_ids:
            order = "their rows" if shape.side is not None else "the nodes table"
            notify(f"{sheet.source}: the matrices lack ids; took them in the order of {order}.")
        if self._empty_rows:
            rows = counted(self._empty_rows, "row")
            notify(f"{sheet.source}: read {rows} of empty cells as lost packets.")
        starts = self._times.take() if self._times else np.arange(float(count))
        times = np.repeat(starts, self._is_link.sum())[: self._samples.count]
        in_seconds = self._times is not None and self._times.in_seconds
        trace = self._samples.as_written(times, in_seconds=in_seconds, is_rssi=self._losses.is_rssi)
        trace = self._beside.finish(trace, self._losses)
        return replace(trace, by_order=not shape.has_ids and shape.side is None)

    def _count_empty(self, numbers: Ints, last_filled: int) -> None:
        """Both are of one block; `last_filled` is -1 if all its rows are empty."""
        self._empty_rows += len(numbers)
        if last_filled >= 0:
            self._closing_empty = 0
        closing = numbers[numbers > last_filled]
        if len(closing) and not self._closing_empty:
            self._first_closing = int(closing[0])
        self._closing_empty += len(closing)

    def _refuse_padding(self) -> None:
        """A spreadsheet may end in rows of empty cells, and so may a log whose links all fail."""
        is_usual = self._empty_rows > self._closing_empty and self._period == 1
        if self._closing_empty >= self._period and not (is_usual or self._opened.is_frame):
            self._shape.sheet.fail(
                Row(self._first_closing, []),
                "the table ends in rows of empty cells; if those are lost packets, write NA in "
                "each cell, and if not, delete the rows",
            )

    def _are_values(self, block: Block) -> Flags:
        """Flag all rows but empty ones, captions, and the header where it is repeated."""
        shape, first = self._shape, block.column(0)
        filled = block.count(block.cells != "")
        is_empty = filled == 0
        is_lost = is_empty & (block.widths >= shape.width) & self._keeps_empty_rows
        self._count_empty(block.numbers[is_lost], int(block.numbers[~is_empty].max(initial=-1)))
        kept = ~is_empty | is_lost
        is_worded = first.str.contains(r"^[\p{L}#%]") & ~first.is_in(list(self._ids))
        if is_worded.any():
            words = first.filter(is_worded & ~first.str.contains(r"\d")).unique()
            is_worded &= ~first.is_in(["", *filter(is_lost_mark, words)])
            numbers = block.count(block.cells.str.contains(r"^[-+−]?\d"), 1)
            is_caption = (filled == 1) | ((numbers <= 1) & (block.widths != shape.width))
            is_caption |= first.str.contains(COMMENT).to_numpy()
            kept &= ~(is_worded.to_numpy() & is_caption)
        for titles in (without_empty_end(texts_of(row)) for row in shape.header_rows):
            is_header = np.ones(len(block), bool)
            # The corner may tell the matrices apart.
            for at in range(min(1, len(titles) - 1), len(titles)):
                is_header[is_header] = (block.only(is_header).column(at) == titles[at]).to_numpy()
                if not is_header.any():
                    break
            kept &= ~is_header
        return np.asarray(kept)

    def _add(self, block: Block) -> None:
        shape = self._shape
        places = self._alignment.next_places(len(block))
        block.require_width(shape.places[-1] + 1, shape.width, f"the other rows have {shape.width}")
        self._check_side(block, places)
        columns = np.array(shape.places)
        texts = block.columns(columns)

        def fail(at: int, cause: str) -> NoReturn:
            row, column = divmod(at, len(columns))
            block.fail(row, f"column {columns[column] + 1}: {cause}")

        values = self._numbers.decibels(texts, fail)
        is_link = self._is_link[places].ravel()
        by_row = values.reshape(len(block), -1), ~is_link.reshape(len(block), -1)
        self._alignment.add(block, *by_row, has_ids=shape.side is not None)
        cells = np.flatnonzero(is_link)
        if block.ends_unfinished and is_link[-1] and block.widths[-1] == columns[-1] + 1:
            earlier = np.concatenate([self._earlier, values[cells[:-1]]])
            if is_cut_value(texts[-1], earlier):
                mention_cut(block, texts[-1])
                cells = cells[:-1]
        self._earlier = values[cells]
        rows = block.repeated(cells // len(columns)) if self._beside.watches else block
        losses = self._beside.losses(
            rows, self._earlier, self._losses, lambda at, cause: fail(cells[at], cause)
        )
        if self._times:
            self._times.add(block.only(places == 0))
        senders = self._senders[places].ravel()[cells]
        receivers = self._receivers[places].ravel()[cells]
        self._samples.add(senders, receivers, losses)

    def _check_side(self, block: Block, places: Ints) -> None:
        if (side := self._shape.side) is None:
            return
        names, expected = block.column(side), pl.Series(self._shape.row_ids).gather(places)
        for at in (names != expected).arg_true():
            if (name := clean(names[at])) not in self._ids:
                block.fail(at, f"unknown id {shown(name)}{suggestion(name, self._ids)}")
            if name != expected[at]:
                block.fail(
                    at,
                    f"expected the row of {shown(expected[at])}, as in the first matrix, but found "
                    f"{shown(name)}; is a matrix cut short?",
                )
