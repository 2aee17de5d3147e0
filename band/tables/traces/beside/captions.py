"""Captions and comments between a trace's rows that name a wearer, a posture or a level."""

import re

import numpy as np

from band.problem.errors import notify
from band.problem.instance import Flags
from band.tables.formats.sheets import Sheet
from band.tables.links.levels import contradiction, refuse_contradiction
from band.tables.links.roles import WEARER_WORDS, pooled
from band.tables.traces.bulk.blocks import Block

_WEARER = re.compile(
    rf"""(?i)\b(?:{WEARER_WORDS})(?:[\W_]*(?:id|no|nr|name))?"""
    r"""(?:["']?\s*[:=]\s*["']?(\w+)|[\W_]*([a-z]*\d+|(?-i:[A-Z]))\b)"""
)
_POSTURE = re.compile(r"(?i)\bposture\W+(\w+)")
_MAY_TELL = f"(?i){WEARER_WORDS}|posture|tx|power|dbm|level"


class Captions:
    def __init__(self, sheet: Sheet, tx_dbm: float | None) -> None:
        """`tx_dbm` is the level that is taken for all rows, if one is."""
        refuse_contradiction(sheet, tx_dbm)
        self._wearer, self._tx_dbm = _wearer_in(sheet.title), tx_dbm
        self._postures = set(_POSTURE.findall(sheet.title)[:1])

    def see(self, block: Block, is_sample: Flags) -> None:
        if is_sample.all():
            return
        block = block.only(~is_sample)
        may_tell = (block.column(0) + block.column(1)).str.contains(_MAY_TELL)
        for at in np.flatnonzero(may_tell.to_numpy()).tolist():
            caption = " ".join(block.row(at))
            if cause := contradiction(caption, self._tx_dbm):
                block.fail(at, cause)
            wearer = _wearer_in(caption)
            if wearer and self._wearer not in ("", wearer):
                block.fail(at, pooled(self._wearer, wearer))
            self._wearer = self._wearer or wearer
            if len(self._postures) < 2:
                self._postures.update(_POSTURE.findall(caption)[:1])
                if len(self._postures) == 2:
                    notify(
                        f"{block.place(at)}: pooled the postures that the captions name. For a "
                        "design that holds in each, give them in a column 'posture'."
                    )


def _wearer_in(caption: str) -> str:
    return (found[1] or found[2]) if (found := _WEARER.search(caption)) else ""
