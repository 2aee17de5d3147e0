"""A column whose title says nothing to band, so that only its cells can raise a doubt."""

import re
from collections.abc import Collection

import numpy as np
import polars as pl

from band.problem.errors import shown
from band.problem.instance import Flags, Floats, Ints
from band.problem.quantities import possible_marks
from band.tables.links.roles import how_to_read
from band.tables.table import Column, Table
from band.tables.titles import words_of
from band.tables.traces.beside.doubts import FailureWords
from band.tables.traces.bulk.blocks import Block
from band.tables.traces.samples import Growing
from band.tables.traces.trace import Trace
from band.tables.values.marks import mark_of

_MOST_LABELS = 50  # A column with more distinct cells holds measurements or prose.
_MOST_CODES = 8  # More distinct numbers on one link are a measurement.
_REMARKS = re.compile(
    r"\b(notes?|remarks?|comments?|info|description|text|annotations?|markers?|labels?|activity"
    r"|type|pdu)\b"
)


class Unknown(FailureWords):
    def __init__(self, table: Table, column: Column, ids: Collection[str]) -> None:
        super().__init__(table, column)
        self._ids, self._heard = ids, set[str]()
        self._labels: dict[str, int] = {}
        self._codes = Growing(np.uint8)
        self._is_numbers = False

    @property
    def _has_labels(self) -> bool:
        return len(self._labels) <= _MOST_LABELS

    @property
    def _title(self) -> str:
        return shown(self.column.title) if self.column.title else f"column {self.column.at + 1}"

    def see(self, block: Block, is_heard: Flags) -> None:
        if self._is_numbers or not len(block):
            return
        texts = self.texts(block)
        if self._has_labels and texts[0] in self._heard and (texts == texts[0]).all():
            self._codes.add(np.full(len(block), self._labels[texts[0]]))
            return
        heard = block.only(is_heard)
        distinct = self.texts(heard).unique(maintain_order=True)
        self.refuse_failures(heard, distinct)
        if self._has_labels:
            for text in texts.unique(maintain_order=True).head(_MOST_LABELS + 1):
                self._labels.setdefault(text, len(self._labels))
        if not self._has_labels:
            self._is_numbers = all(possible_marks(text) for text in self._labels if text)
            return
        self._codes.add(texts.cast(pl.Enum(list(self._labels))).to_physical().to_numpy())
        self._heard |= set(distinct)
        if {bool(text) and mark_of(text) for text in self._heard} == {True, False}:
            remedy = how_to_read(self.table, self.column, self._heard)
            self.fail_at(heard, distinct[-1], f"it may say whether a packet arrived; {remedy}")
        for name in self._labels:
            if name in self._ids and not possible_marks(name):
                self.fail_at(
                    block,
                    name,
                    f"{shown(name)} is a node; if it sent or heard this, say {self.flag('from')} "
                    f"or {self.flag('to')}; if not, {self.how_to_ignore}",
                )

    def finish(self, trace: Trace) -> None:
        """The trace is in the order of its file."""
        codes = self._codes.take()
        if self._has_labels and len(self._labels) > 1:
            self._refuse_own_clocks(codes, trace.times)
            if not _REMARKS.search(words_of(self.column.title)):
                self._refuse_kinds(codes, trace)

    def _refuse_own_clocks(self, codes: Ints, times: Floats) -> None:
        changes = np.flatnonzero(np.diff(codes))
        if len(changes) <= _MOST_LABELS and (times[changes + 1] < times[changes]).all():
            self.table.fail_header(
                f"the time starts anew wherever {self._title} changes. If it tells wearers "
                f"apart, keep the rows of one; if recordings of one wearer, say "
                f"{self.flag('run')} or {self.flag('posture')}; or else {self.how_to_ignore}"
            )

    def _refuse_kinds(self, codes: Ints, trace: Trace) -> None:
        """Refuse labels that sort a link's packets into kinds: they may be outcomes or wearers."""
        is_heard = np.isfinite(trace.losses)
        links, codes = trace.link_numbers[is_heard], codes[is_heard]
        if not len(links):
            return
        pairs = np.unique(links.astype(np.int64) * (_MOST_LABELS + 1) + codes)
        keys, counts = np.unique(pairs // (_MOST_LABELS + 1), return_counts=True)
        own = codes[links == keys[counts.argmax()]]
        names = list(self._labels)
        labels = [names[code] for code in np.argsort(-np.bincount(own))[: counts.max()]]
        if _are_kinds(labels, own):
            self.table.fail_header(
                f"{self._title} sorts the packets of a link into kinds, such as {shown(labels[0])} "
                f"and {shown(labels[1])}. If those are wearers or receivers, keep the rows of one; "
                f"if postures, say {self.flag('posture')}; if outcomes, "
                + how_to_read(self.table, self.column, labels)
            )


def _are_kinds(labels: list[str], codes: Ints) -> bool:
    """`codes` are those of one link's rows, and `labels` their cells, the commonest first."""
    if len(labels) < 2 or "" in labels or len(codes) < 2 * len(labels):
        return False
    if not all(possible_marks(one) and not one.startswith("0x") for one in labels):
        return True
    if len(labels) > _MOST_CODES or not all(re.fullmatch(r"-?\d+(\.0)?", one) for one in labels):
        return False
    comes_in_stretches = np.count_nonzero(np.diff(codes)) < len(labels)
    return len(labels) == 2 or float(labels[0]) == 0 or bool(comes_in_stretches)
