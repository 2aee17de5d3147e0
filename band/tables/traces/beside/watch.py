"""What every column beside the values has: a table that it belongs to, and a way to refuse it."""

from typing import NoReturn

import polars as pl

from band.tables.formats.cells import clean
from band.tables.table import Column, Table
from band.tables.traces.bulk.blocks import Block


class Watch:
    def __init__(self, table: Table, column: Column) -> None:
        self.table, self.column = table, column

    def texts(self, block: Block) -> pl.Series:
        return block.column(self.column.at)

    def spellings(self, block: Block) -> dict[str, str]:
        """Return each distinct cell in the order of the rows: as it is written, and cleaned."""
        return {text: clean(text) for text in self.texts(block).unique(maintain_order=True)}

    def fail_at(self, block: Block, written: str, cause: str) -> NoReturn:
        block.failing(self.column)((self.texts(block) == written).arg_true()[0], cause)

    @property
    def how_to_ignore(self) -> str:
        return self.table.how_to_ignore(self.column)

    def flag(self, name: str) -> str:
        return self.table.flag(name, self.column)
