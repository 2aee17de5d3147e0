"""Many rows at once, split into cells in bulk."""

import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import chain
from typing import NoReturn

import numpy as np
import polars as pl

from band.problem.errors import InputError, notify, shown
from band.problem.instance import Flags, Floats, Ints
from band.problem.units import plural
from band.tables.formats.cells import Amount, Cell, Row, clean
from band.tables.formats.delimited import text_rows
from band.tables.table import Column
from band.tables.traces.bulk.numbers import Fail
from band.tables.traces.bulk.splitting import split_cells
from band.tables.traces.opened import Opened

_ROWS_IN_BLOCK = 50_000


@dataclass(frozen=True)
class Block:
    source: str
    cells: pl.Series
    """The text of all cells, row after row."""
    starts: Ints
    widths: Ints
    numbers: Ints
    """For each row: its first cell, how many it has, and its number in the file."""
    unfinished_row: int | None = None
    """The number of a last row that has no line end. A logger may have stopped within it."""
    may_have_comments: bool = True

    def __len__(self) -> int:
        return len(self.starts)

    def only(self, kept: Flags) -> "Block":
        return self if kept.all() else self.repeated(np.flatnonzero(kept))

    def repeated(self, rows: Ints) -> "Block":
        """Return these rows, each as often as it is listed."""
        return replace(
            self, starts=self.starts[rows], widths=self.widths[rows], numbers=self.numbers[rows]
        )

    def column(self, at: int) -> pl.Series:
        """Return a column, with "" for the rows that end before it."""
        is_short = self.widths <= at
        texts = self.cells.gather(np.where(is_short, 0, self.starts + at))
        return texts.scatter(np.flatnonzero(is_short), "") if is_short.any() else texts

    def columns(self, places: Ints) -> pl.Series:
        """Return these cells of each row, row after row. No row may be too short."""
        return self.cells.gather((self.starts[:, None] + places).ravel())

    def row(self, index: int | np.integer) -> list[str]:
        return list(map(clean, self.cells.slice(int(self.starts[index]), int(self.widths[index]))))

    def count(self, flags: pl.Series, first: int = 0) -> Ints:
        """Count the flagged cells of each row, from its column `first`."""
        sums = np.concatenate([[0], np.cumsum(flags.to_numpy())])
        ends = self.starts + self.widths
        return np.asarray(sums[ends] - sums[np.minimum(self.starts + first, ends)])

    @property
    def ends_unfinished(self) -> bool:
        return len(self) > 0 and bool(self.numbers[-1] == self.unfinished_row)

    def place(self, index: int) -> str:
        return f"{self.source}: row {self.numbers[index]}"

    def fail(self, index: int, cause: str) -> NoReturn:
        if self.numbers[index] == self.unfinished_row:
            cause += " (the file ends within this row; is it truncated?)"
        raise InputError(f"{self.place(index)}: {cause}")

    def failing(self, column: Column) -> Fail:
        name = shown(column.title or column.at + 1)
        return lambda index, cause: self.fail(index, f"column {name}: {cause}")

    def require_width(self, least: int, most: int, expected: str) -> None:
        """Refuse rows that are too short, or that hold something beyond the last column."""
        is_wrong = self.widths < least
        if (self.widths > most).any():
            is_wrong |= self.count(self.cells != "", most) > 0
        for at in np.flatnonzero(is_wrong)[:1]:
            width = self.widths[at]
            self.fail(at, f"{width} {plural(width, 'cell')}, but {expected}")


def blocks_of(opened: Opened, delimiter: str | None, first_row: int) -> Iterator[Block]:
    """Yield the rows from the one with the number `first_row`."""
    blocks = _text_blocks(opened, delimiter) if delimiter else _stored_blocks(opened)
    # The next block is unpacked and split on another core while the caller reads this one.
    with ThreadPoolExecutor(1) as splitter:
        coming = splitter.submit(next, blocks, None)
        while (block := coming.result()) is not None:
            coming = splitter.submit(next, blocks, None)
            if len(kept := block.only(block.numbers >= first_row)):
                yield kept


def _stored_blocks(opened: Opened) -> Iterator[Block]:
    rows = opened.rows or []
    width = max(len(row.cells) for row in rows)
    # An empty row may be one of lost packets.
    by_number = {row.number: row for row in rows}
    numbers = range(rows[0].number, rows[-1].number + 1)
    rows = [by_number.get(number) or Row(number, []) for number in numbers]
    for start in range(0, len(rows), _ROWS_IN_BLOCK):
        yield _block_of_rows(opened.source, rows[start : start + _ROWS_IN_BLOCK], width)


def _block_of_rows(source: str, rows: Sequence[Row], least_width: int = 0) -> Block:
    widths = np.array([max(len(row.cells), least_width) for row in rows], dtype=np.int64)
    texts = [
        _text(row.at(at)) for row, width in zip(rows, widths, strict=True) for at in range(width)
    ]
    numbers = np.array([row.number for row in rows], dtype=np.int64)
    cells = pl.Series(texts, dtype=pl.String)
    return Block(source, cells, widths.cumsum() - widths, widths, numbers)


def _text(cell: Cell) -> str:
    if isinstance(cell, Amount):
        return f"{_text(cell.value / cell.scale)} {cell.unit}"
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")


def _text_blocks(opened: Opened, delimiter: str) -> Iterator[Block]:
    done = 0
    for text in chain([opened.head], opened.rest):
        is_finished = text.endswith(("\n", "\r"))
        split = split_cells(text if is_finished else text + "\n", delimiter)
        if split is None:
            # Empty lines stand in for those already read, so that messages name the right row.
            rows = list(text_rows(opened.source, "\n" * done + text, delimiter))
            block = _block_of_rows(opened.source, rows)
            done += text.count("\n") + (not is_finished)
        else:
            cells, widths = split
            numbers = np.arange(len(widths)) + done + 1
            block = Block(opened.source, cells, widths.cumsum() - widths, widths, numbers)
            done += len(block)
        block = replace(block, may_have_comments="#" in text or "%" in text)
        yield block if is_finished else replace(block, unfinished_row=done)


def is_cut_value(text: str, earlier: Floats) -> bool:
    """Tell whether the text looks like the start of a longer value. `earlier` are as written."""
    if re.fullmatch(r"[-+−]?\d?", text):
        return True
    if not re.fullmatch(r"[-+]?\d\d", text):
        return False
    sizes, size = np.abs(earlier[np.isfinite(earlier)]), abs(int(text))
    if not sizes.size:
        return False
    # 99 may be what is left of 999.
    is_sentinel = size == 99 and sizes.size < earlier.size and not (np.abs(sizes - 99) <= 3).any()
    return bool(is_sentinel or 2 * size < sizes.min())


def mention_cut(block: Block, text: str) -> None:
    end = f"in {shown(text)}" if text else "right after a separator"
    notify(
        f"{block.place(len(block) - 1)}: the file ends {end}, with no line end; left that sample "
        "out as cut off. If it is whole, end the line."
    )
