"""Columns that band does not use, and refuses as soon as their cells could change a delivery."""

from abc import ABC, abstractmethod

import polars as pl

from band.problem.errors import shown
from band.problem.instance import Flags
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

_WORTH_READING = (
    r"(?i)crc|fcs|mic|check|los|err|fail|bad|drop|miss|time|corr|coll|inval|n.*k|no|malf|disc"
    r"|^-?e[a-z]+$"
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


class FailureWords(Doubt):
    """Text such as `Bad FCS`, under a title that promises no outcomes."""

    def see(self, block: Block, is_heard: Flags) -> None:
        heard = block.only(is_heard)
        self.refuse_failures(heard, self.texts(heard).unique(maintain_order=True))

    def refuse_failures(self, block: Block, distinct: pl.Series) -> None:
        for written in distinct.filter(distinct.str.contains(_WORTH_READING)):
            if says_failed(written):
                remedy = how_to_read(self.table, self.column, [written])
                self.fail_at(block, written, f"{shown(written)} may mark a lost packet; {remedy}")
