"""What a cell holds, whichever kind of file it came from."""

import unicodedata
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import NamedTuple

from band.problem.errors import shown
from band.problem.quantities import Amount as Amount
from band.problem.quantities import Quantity, QuantityError, parse

MAX_CELLS = 40_000_000
NOT_CALCULATED = "#NOT CALCULATED"
"""Stands for a formula that was saved without its result."""
NEVER_CALCULATED = (
    "the formula was never calculated; open the workbook in a spreadsheet program, "
    "recalculate all (Ctrl+Shift+F9 in LibreOffice) and save it"
)
# How people, R, MATLAB, pandas and databases write an empty cell.
_MISSING_WORDS = "- -- – — na n/a <na> nan -nan null none missing <missing> <undefined>"
_MISSING = frozenset(("", *_MISSING_WORDS.split()))


Cell = str | float | Amount


class Row(NamedTuple):
    number: int
    cells: Sequence[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


def cell_text(cell: Cell) -> str:
    """Return a cell as an id. A workbook stores the id 7 as the number 7.0."""
    if isinstance(cell, str):
        return cell
    return f"{cell.value if isinstance(cell, Amount) else cell:.15g}"


def duration_text(duration: timedelta) -> str:
    """Return a duration as a stopwatch shows it, with hours that run on past 24."""
    hours, rest = divmod(abs(duration), timedelta(hours=1))
    sign = "-" if duration < timedelta(0) else ""
    return f"{sign}{hours:02}{str(rest).removeprefix('0')}"


def is_missing(cell: Cell) -> bool:
    """Tell whether a cell that should hold a number is empty. An id may well be NA."""
    return isinstance(cell, str) and cell.casefold() in _MISSING


def is_count(cells: Sequence[Cell]) -> bool:
    """Tell whether the cells count up from 0 or 1, as an index does."""
    texts = [cell_text(cell) for cell in cells]
    return any(texts == [str(start + at) for at in range(len(texts))] for start in (0, 1))


def clean(text: str) -> str:
    if text.isascii():
        return text.strip()
    text = text.replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\ufeff", "").strip()


def read_cell(cell: Cell, quantity: Quantity, unit: str | None, mark: str) -> float:
    """Return a cell of a column in this unit, in band's unit. Its number format may name one."""
    if cell == NOT_CALCULATED:
        raise QuantityError(NEVER_CALCULATED)
    factor = quantity.factor(unit)
    if isinstance(cell, Amount):
        factor, cell = _factor_in_format(cell, quantity, unit), cell.value
    return parse(cell, quantity, factor, mark)


def _factor_in_format(cell: Amount, quantity: Quantity, unit: str | None) -> Decimal:
    try:
        factor = quantity.factor(cell.unit) / Decimal(repr(cell.scale))
    except QuantityError as error:
        raise QuantityError(f"in the cell's number format: {error}") from error
    # A format outlives what it was made for, so unlike a typed unit it overrules nothing.
    if unit and factor != quantity.factor(unit) and not unit == cell.unit == "%":
        raise QuantityError(
            f"the cell's number format shows {shown(cell.unit)}, but the header says "
            f"{shown(unit)}; make them agree"
        )
    return factor
