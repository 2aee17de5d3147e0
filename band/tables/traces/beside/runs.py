"""The recordings of a trace: its postures, and its runs or trials."""

import numpy as np
import polars as pl

from band.problem.errors import shown
from band.problem.instance import Floats, Ints
from band.tables.table import Column, Table
from band.tables.traces.beside.watch import Watch
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.samples import Growing

_SAME_START = 0.05  # Of the shortest recording's length.


class Labels(Watch):
    """Numbers the distinct cells of a column in the order in which they appear."""

    def __init__(self, table: Table, column: Column, most: int | None = None) -> None:
        """With `most`, they are postures: each row needs one, and there are only so many."""
        super().__init__(table, column)
        self._most, self._codes = most, Growing(np.int32)
        self.names: dict[str, int] = {}

    def add(self, block: Block) -> None:
        spellings = self.spellings(block)
        for written, name in spellings.items():
            self.names.setdefault(name, len(self.names))
            if self._most and (not name or len(self.names) > self._most):
                cause = f"{shown(name)} is over the limit of {self._most} postures"
                cause = cause if name else "the posture is missing"
                self.fail_at(block, written, f"{cause}; mend that, or {self.how_to_ignore}")
        codes = np.array([self.names[name] for name in spellings.values()], np.int32)
        places = self.texts(block).cast(pl.Enum(list(spellings))).to_physical()
        self._codes.add(codes[places.to_numpy()])

    def take(self) -> Ints:
        return self._codes.take()


def one_after_another(times: Floats, recordings: Ints) -> bool:
    """Shift the times in place if each recording started its own clock, and tell if so."""
    count = recordings.max() + 1
    starts, ends = np.full(count, np.inf), np.full(count, -np.inf)
    np.minimum.at(starts, recordings, times)
    np.maximum.at(ends, recordings, times)
    spans = ends - starts
    if count == 1 or not spans.min() or np.ptp(starts) > _SAME_START * spans.min():
        return False
    steps = np.abs(np.diff(times[:100_000]))
    lengths = spans + np.median(steps[steps > 0] if steps.any() else spans)
    times += (starts.min() + lengths.cumsum() - lengths - starts)[recordings]
    return True
