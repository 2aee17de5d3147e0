"""A column with the level at which each RSSI was sent."""

import numpy as np

from band.problem.errors import notify, shown
from band.problem.instance import Flags, Floats
from band.tables.links.fields import TX_DBM_RANGE
from band.tables.links.levels import NO_LEVEL_GIVEN
from band.tables.table import Column, Table
from band.tables.traces.beside.watch import Watch
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.bulk.numbers import Numbers


class Levels(Watch):
    def __init__(
        self, table: Table, column: Column, numbers: Numbers, tx_dbm: float | None
    ) -> None:
        super().__init__(table, column)
        self._numbers, self._tx_dbm, self._is_overruled = numbers, tx_dbm, False

    def read(self, block: Block, is_heard: Flags) -> Floats:
        """Return each row's own level; --tx-dbm fills the empty ones."""
        fail = block.failing(self.column)
        levels = self._numbers.decibels(self.texts(block), fail)
        if self._tx_dbm is not None:
            levels[np.isinf(levels) | (levels == NO_LEVEL_GIVEN)] = self._tx_dbm
            self._is_overruled |= bool((levels != self._tx_dbm).any())
        least, most = TX_DBM_RANGE
        for at in np.flatnonzero(is_heard & ((levels < least) | (levels > most)))[:1]:
            cause = f"expected a level between {least} and {most} dBm"
            fail(at, f"{cause}; or give --tx-dbm, and {self.how_to_ignore}")
        return np.where(is_heard, levels, 0)

    def finish(self) -> None:
        if self._is_overruled:
            title = shown(self.column.title)
            notify(f"{self.table.sheet.source}: the column {title} overrules --tx-dbm.")
