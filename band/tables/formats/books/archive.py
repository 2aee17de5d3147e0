"""The zip archive that an .xlsx or .ods file is, and the values in it."""

import io
import re
import zipfile
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import IO

from python_calamine import CalamineWorkbook

from band.tables.formats.books.markup import Grid
from band.tables.formats.cells import Cell, duration_text

# calamine leaves an .ods file's durations as text once they reach a day.
_ISO_DURATION = re.compile(r"P(?:(\d{1,5})D)?T(\d{1,6})H(\d\d?)M(\d\d?(?:\.\d+)?)S")
_DAY_ZERO = datetime(1899, 12, 31)


class Archive:
    def __init__(self, data: bytes) -> None:
        self._data, self._zip = data, zipfile.ZipFile(io.BytesIO(data))
        # Some Windows programs write backslashes, and readers there mind no case.
        self._parts = {_proper(one.filename).casefold(): one for one in self._zip.infolist()}
        self.unpacked_size = sum(one.file_size for one in self._zip.infolist())

    def __contains__(self, name: str) -> bool:
        return _proper(name).casefold() in self._parts

    def open(self, name: str) -> IO[bytes]:
        return self._zip.open(self._parts[_proper(name).casefold()])

    def values(self, title: str) -> Grid:
        rows = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        return [[_plain(cell) for cell in row] for row in rows]

    @cached_property
    def _book(self) -> CalamineWorkbook:
        if all(one.orig_filename == _proper(one.filename) for one in self._parts.values()):
            return CalamineWorkbook.from_filelike(io.BytesIO(self._data))
        repacked = io.BytesIO()
        with zipfile.ZipFile(repacked, "w") as target:
            for part in self._parts.values():
                target.writestr(_proper(part.filename), self._zip.read(part))
        return CalamineWorkbook.from_filelike(io.BytesIO(repacked.getvalue()))


def _proper(name: str) -> str:
    return name.replace("\\", "/").lstrip("/")


def _plain(cell: object) -> Cell:
    if isinstance(cell, str) and (parts := _ISO_DURATION.fullmatch(cell)):
        days, hours, minutes, seconds = map(float, parts.groups(default="0"))
        cell = timedelta(days, seconds, hours=hours, minutes=minutes)
    if isinstance(cell, date) and cell.year == 1900:  # A clock that has run past 24 hours.
        cell = datetime.fromisoformat(str(cell)) - _DAY_ZERO
    if isinstance(cell, timedelta):
        return duration_text(cell)
    is_number = isinstance(cell, int | float) and not isinstance(cell, bool)
    return float(cell) if is_number else str(cell)  # type: ignore[arg-type]
