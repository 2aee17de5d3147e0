"""Captions and comments between a trace's rows that name several wearers, or another level."""

import re

import numpy as np

from band.problem.errors import shown
from band.problem.instance import Flags
from band.tables.formats.sheets import Sheet
from band.tables.links.roles import WEARER_WORDS, pooled
from band.tables.traces.bulk.blocks import Block

_WEARER = re.compile(rf"(?i)\b(?:{WEARER_WORDS})(?:[\W_]*id)?[\W_]*([a-z]*\d+)\b")
_LEVEL = re.compile(r"(?i)\b(?:tx|transmit|output)[ _]?(?:power|pwr|level)[\s:=]*([-+]?\d+) ?dbm")


class Captions:
    def __init__(self, sheet: Sheet, tx_dbm: float | None) -> None:
        """`tx_dbm` is the level that is taken for all rows, if one is."""
        self._wearer, self._tx_dbm = "", tx_dbm
        if fault := self._fault_in(sheet.title):
            sheet.fail_header(fault)

    def see(self, block: Block, is_sample: Flags) -> None:
        if is_sample.all():
            return
        block = block.only(~is_sample)
        may_tell = (block.column(0) + block.column(1)).str.contains(f"(?i){WEARER_WORDS}|tx|power")
        for at in np.flatnonzero(may_tell.to_numpy()).tolist():
            if fault := self._fault_in(" ".join(block.row(at))):
                block.fail(at, fault)

    def _fault_in(self, caption: str) -> str | None:
        if found := _WEARER.search(caption):
            self._wearer = self._wearer or found[1]
            if found[1] != self._wearer:
                return pooled(self._wearer, found[1])
        found = _LEVEL.search(caption)
        if found and self._tx_dbm not in (None, float(found[1])):
            return (
                f"the file says {shown(found[0])}, but --tx-dbm says {self._tx_dbm:g}; make them "
                "agree, or give each row's level in a column 'tx_dbm'"
            )
        return None
