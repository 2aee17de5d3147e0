"""What a cell holds, whichever kind of file it came from."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

MAX_CELLS = 40_000_000
NOT_CALCULATED = "#NOT CALCULATED"
"""Stands for a formula that was saved without its result."""


class Amount(NamedTuple):
    """A number whose format shows it as `value / scale`, followed by a unit."""

    value: float
    unit: str
    scale: float = 1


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


def clean(text: str) -> str:
    if text.isascii():
        return text.strip()
    text = text.replace("\u00a0", " ")
    return unicodedata.normalize("NFC", text).replace("\u200b", "").replace("\ufeff", "").strip()
