"""A trace's file, workbook or frame, of which only the head is read so far."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from band.problem.errors import InputError
from band.problem.files import MAX_BYTES
from band.tables.formats.cells import Cell, Row
from band.tables.formats.foreign import refuse_foreign
from band.tables.formats.frames import Frame
from band.tables.formats.sheets import Source, split_sheet_name, workbook_rows
from band.tables.formats.workbook import is_workbook
from band.tables.links.lists import SCHEMA
from band.tables.table import Dialect
from band.tables.titles import header_score
from band.tables.traces.bulk import chunks

_BYTES_FOR_CELL = 24  # Enough for a float in full.
_LARGEST_HEAD = 2**25  # In bytes.


@dataclass(frozen=True)
class Opened:
    source: str
    rows: list[Row] | None = None
    """All rows of a workbook's sheet or of a frame. Text has none."""
    is_frame: bool = False
    axes: str = ""
    head: str = ""
    rest: Iterator[str] = field(default_factory=lambda: iter(()))
    """The text after the head. It can be read once."""

    def first_lines(self, count: int) -> str:
        """Return that many lines of the head, or more if a quoted cell runs on."""
        lines = self.head.split("\n", 2 * count)
        for end in range(count, min(len(lines), count + 20)):
            if (text := "\n".join(lines[:end]) + "\n").count('"') % 2 == 0:
                return text
        return "\n".join(lines[: 2 * count])


def open_trace(location: Source, dialect: Dialect, ids: Sequence[str]) -> Opened:
    if isinstance(location, Frame):
        return Opened(location.name, location.rows, is_frame=True, axes=location.axes)
    path, sheet = split_sheet_name(location)
    # The head must hold a matrix and the start of the next.
    size = max(chunks.CHUNK_BYTES, min(_BYTES_FOR_CELL * len(ids) ** 2, _LARGEST_HEAD))
    parts = chunks.byte_chunks(path, size)
    first = next(parts, b"")
    refuse_foreign(path, first)
    if is_workbook(first):
        return _workbook(path, sheet, chain([first], parts), set(ids), dialect)
    texts = chunks.text_chunks(path, chain([first], parts), dialect.encoding)
    head = next(texts, "")
    if not head.strip():
        raise InputError(f"{path}: the table is empty")
    return Opened(path, head=head, rest=texts)


def _workbook(
    path: str, sheet: str | None, parts: Iterator[bytes], ids: set[str], dialect: Dialect
) -> Opened:
    data = bytearray()
    for part in parts:
        data += part
        if len(data) > MAX_BYTES:
            raise InputError(f"{path}: larger than the limit of {MAX_BYTES >> 20} MiB")

    def score(cells: Sequence[Cell]) -> float:
        return max(header_score(SCHEMA)(cells), len(ids.intersection(cells[1:])))

    return Opened(*workbook_rows(path, sheet, bytes(data), "links", dialect.names.scoring(score)))
