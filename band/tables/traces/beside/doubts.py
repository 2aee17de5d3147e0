"""Columns that band does not use, and refuses as soon as their cells could change a delivery."""

from abc import ABC, abstractmethod
from collections.abc import Collection

import numpy as np

from band.problem.errors import shown
from band.problem.instance import Flags, Floats
from band.problem.quantities import possible_marks
from band.tables.links.levels import may_be_other_level
from band.tables.links.roles import (
    Role,
    bursts,
    how_to_read,
    says_failed,
    several_wearers,
    unclear_power,
)
from band.tables.table import Column, Table
from band.tables.traces.beside.watch import Watch
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.lost import decibels_in
from band.tables.values.marks import mark_of

_FEW = 50  # A column with more distinct cells holds measurements or prose, not labels.
_WORTH_READING = (
    r"(?i)crc|fcs|mic|check|los|err|fail|bad|drop|miss|time|corr|coll|inval|n.*k|no|malf"
)


class Doubt(Watch, ABC):
    @abstractmethod
    def see(self, block: Block, is_heard: Flags) -> None:
        """Refuse the first row that raises the doubt."""


class Wearers(Doubt):
    def __init__(self, table: Table, column: Column) -> None:
        super().__init__(table, column)
        self._names: list[str] = []

    def see(self, block: Block, is_heard: Flags) -> None:
        for written, name in self.spellings(block).items():
            self._names = list(dict.fromkeys([*self._names, name]))
            if cause := several_wearers(self.table, self.column, self._names):
                self.fail_at(block, written, cause)


class Repeats(Doubt):
    """Tries, retries or hops. A row with more than one transmission hides how the others fared."""

    def __init__(self, table: Table, column: Column, role: Role) -> None:
        super().__init__(table, column)
        self._role = role

    def see(self, block: Block, is_heard: Flags) -> None:
        most, heard = 0 if self._role is Role.RETRIES else 1, block.only(is_heard)
        for written, text in self.spellings(heard).items():
            if possible_marks(text) and (decibels_in(text) or 0) > most:
                cause = f"it is {shown(text)}, {bursts(self.table, self.column)}"
                if self._role is Role.HOPS:
                    cause = (
                        f"after {text} hops, the value is that of the last link alone; keep the "
                        f"rows of single hops, or {self.how_to_ignore}"
                    )
                self.fail_at(heard, written, cause)


class Power(Doubt):
    """A title such as `power` or `pa_level`, beside an RSSI whose level no other column gives."""

    def __init__(self, table: Table, column: Column, tx_dbm: float | None) -> None:
        super().__init__(table, column)
        self._tx_dbm = tx_dbm

    def see(self, block: Block, is_heard: Flags) -> None:
        heard = block.only(is_heard)
        for written, text in self.spellings(heard).items():
            if may_be_other_level(text, self._tx_dbm):
                self.fail_at(heard, written, unclear_power(self.table, self.column, text))


class Unknown(Doubt):
    """A title that says nothing to band, so that only the cells can."""

    def __init__(self, table: Table, column: Column, ids: Collection[str]) -> None:
        super().__init__(table, column)
        self._ids, self._labels, self._heard = ids, set[str](), set[str]()
        self._rows, self._last, self._changes = 0, "", list[int]()
        self._is_numbers = False

    def see(self, block: Block, is_heard: Flags) -> None:
        if self._is_numbers or not len(block):
            return
        if self._last in self._heard and (self.texts(block) == self._last).all():
            self._rows += len(block)
            return
        heard = block.only(is_heard)
        texts = self.texts(heard).unique(maintain_order=True)
        for written in texts.filter(texts.str.contains(_WORTH_READING)):
            if says_failed(written):
                self._ask_if_outcome(heard, written, f"does {shown(written)} mark a lost packet")
        if len(self._labels) <= _FEW:
            self._see_labels(block)
        if len(self._labels) > _FEW:
            self._is_numbers = all(map(possible_marks, self._labels - {""}))
            return
        self._heard |= set(texts)
        if {bool(text) and mark_of(text) for text in self._heard} == {True, False}:
            self._ask_if_outcome(heard, texts[-1], "does it say whether a packet arrived")
        for name in self._labels.intersection(self._ids):
            if not possible_marks(name):
                self.fail_at(
                    block,
                    name,
                    f"{shown(name)} is a node; if it sent or heard this, say {self.flag('from')} "
                    f"or {self.flag('to')}; if not, {self.how_to_ignore}",
                )

    def _ask_if_outcome(self, block: Block, written: str, question: str) -> None:
        self.fail_at(block, written, f"{question}? {how_to_read(self.table, self.column)}")

    def _see_labels(self, block: Block) -> None:
        texts = self.texts(block)
        self._labels |= set(texts.unique(maintain_order=True).head(_FEW + 1))
        changes = (texts != texts.shift(1, fill_value=self._last)).arg_true().head(_FEW + 2)
        self._changes += [self._rows + at for at in changes if self._rows + at]
        self._rows, self._last = self._rows + len(block), texts[-1]

    def refuse_own_clocks(self, times: Floats) -> None:
        """`times` are in the order of the file."""
        changes = np.array(self._changes, int)
        if 0 < len(changes) <= _FEW and (times[changes] < times[changes - 1]).all():
            self.table.fail_header(
                f"the time starts anew wherever {shown(self.column.title)} changes. If it tells "
                f"wearers apart, keep the rows of one; if recordings of one wearer, say "
                f"{self.flag('run')} or {self.flag('posture')}; or else {self.how_to_ignore}"
            )
