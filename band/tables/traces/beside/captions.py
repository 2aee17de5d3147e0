"""Captions and comments between a trace's rows that name several wearers."""

import re

import numpy as np

from band.problem.errors import shown
from band.problem.instance import Flags
from band.tables.formats.sheets import Sheet
from band.tables.links.roles import WEARER_WORDS
from band.tables.traces.bulk.blocks import Block

_NAMING = re.compile(rf"(?i)\b(?:{WEARER_WORDS})(?:[\W_]*id)?[\W_]*([a-z]*\d+)\b")


class Captions:
    def __init__(self, sheet: Sheet) -> None:
        found = _NAMING.search(sheet.title)
        self._wearer = found[1] if found else None

    def see(self, block: Block, is_sample: Flags) -> None:
        if is_sample.all():
            return
        block = block.only(~is_sample)
        may_name = (block.column(0) + block.column(1)).str.contains(f"(?i){WEARER_WORDS}")
        for at in np.flatnonzero(may_name.to_numpy()).tolist():
            if found := _NAMING.search(" ".join(block.row(at))):
                self._wearer = self._wearer or found[1]
                if found[1] != self._wearer:
                    block.fail(
                        at,
                        f"{shown(self._wearer)} and {shown(found[1])} are several wearers, and a "
                        "design for their pool may fail each; keep the rows of one",
                    )
