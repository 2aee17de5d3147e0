"""A column that says whether each packet arrived, such as `crc_ok`, `lost` or `status`."""

import numpy as np
import polars as pl

from band.problem.errors import notify, shown
from band.problem.instance import Flags
from band.problem.quantities import possible_marks
from band.problem.units import counted
from band.tables.formats.cells import clean
from band.tables.links.roles import Role, bursts, counts_packets, has_arrived, how_to_read
from band.tables.table import Column, Table
from band.tables.traces.beside.watch import Watch
from band.tables.traces.bulk.blocks import Block


class Outcomes(Watch):
    """It is shown only the rows that have a value, as the others are lost whatever it says."""

    def __init__(self, table: Table, column: Column, role: Role) -> None:
        super().__init__(table, column)
        self._role, self._verdicts = role, dict[str, bool | None]()
        self._rows = self._failures = 0

    def read(self, block: Block) -> tuple[Flags, Flags]:
        """Flag the packets that failed, and those that are said to have arrived."""
        texts = self.texts(block)
        places = texts.cast(pl.Enum(list(self._verdicts)), strict=False).to_physical()
        if places.null_count():
            for written in texts.filter(places.is_null()).unique(maintain_order=True):
                verdict = has_arrived(clean(written), self.table, self.column, self._role)
                self._verdicts[written] = verdict
                self._refuse_unclear(block, written)
            places = texts.cast(pl.Enum(list(self._verdicts))).to_physical()
        # The absence of an error does not say that there was a packet.
        meanings = [
            (verdict is False, bool(verdict and text and self._role is not Role.LOST))
            for text, verdict in self._verdicts.items()
        ]
        failed, arrived = np.array(meanings, bool).reshape(-1, 2).T.take(places.to_numpy(), axis=1)
        self._rows += len(block)
        self._failures += int(np.count_nonzero(failed))
        return failed, arrived

    def _refuse_unclear(self, block: Block, written: str) -> None:
        unclear = [text for text, verdict in self._verdicts.items() if verdict is None]
        if not unclear:
            return
        text = unclear[0]
        if possible_marks(text) and counts_packets(self.table, self.column):
            cause = f"{shown(text)} is neither yes nor no, {bursts(self.table, self.column)}"
            self.fail_at(block, written, cause)
        if len(self._verdicts) > 1:  # A cell that never changes tells no packet from another.
            remedy = how_to_read(self.table, self.column, self._verdicts)
            cause = f"it is unclear whether {shown(text)} means that the packet arrived; {remedy}"
            self.fail_at(block, written, cause)

    def finish(self) -> None:
        title = shown(self.column.title)
        if self._failures and self._failures == self._rows:
            self.table.fail_header(
                f"by {title}, every packet failed. If it means the opposite, say "
                f"{self.flag('received' if self._role is Role.LOST else 'lost')}; if it has no "
                f"bearing, {self.how_to_ignore}"
            )
        if self._failures:
            packets = counted(self._failures, "packet")
            notify(f"{self.table.sheet.source}: counted {packets} as lost by the column {title}.")
