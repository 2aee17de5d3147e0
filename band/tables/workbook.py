"""The cells of an .xlsx workbook."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook

from band.problem.errors import InputError
from band.tables.cells import MAX_CELLS

MAX_WORKBOOK_BYTES = 2**30
_DAMAGE = (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError)
_ERROR_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]* t="e"')
_UNCOMPUTED_CELL = re.compile(
    rb'c r="([A-Z]+)(\d+)"(?![^>]* t="str")[^>]*><f[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


class Workbook:
    def __init__(self, path: str, data: bytes) -> None:
        self._path = path
        with self._reading():
            self._archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(member.file_size for member in self._archive.infolist()) > MAX_WORKBOOK_BYTES:
                limit = MAX_WORKBOOK_BYTES >> 20
                raise InputError(f"{path}: larger than the limit of {limit} MiB (unpacked)")
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            self.titles = self._book.sheet_names

    def cells(self, title: str) -> list[list[str | float]]:
        """Return the sheet from A1 on. A cell whose formula gave no value reads as an error."""
        with self._reading():
            xml = self._xml(title)
            self._refuse_oversized(title, xml)
            grid = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        cells = [[_plain(cell) for cell in row] for row in grid]
        # The reader shows these as empty, and an empty cell can mean "no link".
        for pattern, text in ((_ERROR_CELL, "#ERROR"), (_UNCOMPUTED_CELL, "#NOT CALCULATED")):
            for letters, number in pattern.findall(xml):
                cells += [[] for _ in range(int(number) - len(cells))]
                row, column = cells[int(number) - 1], _column_number(letters)
                row += [""] * (column - len(row))
                row[column - 1] = text
        return cells

    def _xml(self, title: str) -> bytes:
        sheets = ElementTree.fromstring(self._archive.read("xl/workbook.xml")).findall(
            ".//{*}sheet"
        )
        sheet = {one.attrib["name"]: one.attrib for one in sheets}[title]
        relations = ElementTree.fromstring(self._archive.read("xl/_rels/workbook.xml.rels"))
        targets = {one.attrib["Id"]: one.attrib["Target"] for one in relations}
        target = targets[{key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]]
        return self._archive.read(target[1:] if target.startswith("/") else f"xl/{target}")

    def _refuse_oversized(self, title: str, xml: bytes) -> None:
        # A sheet is read as a full rectangle, so one far-off cell can ask for gigabytes.
        rows = max(map(int, set(re.findall(rb'c r="[A-Z]+(\d{1,18})', xml))), default=0)
        columns = max(map(_column_number, set(re.findall(rb'c r="([A-Z]{1,9})', xml))), default=0)
        if rows * columns > MAX_CELLS:
            raise InputError(
                f"{self._path}: sheet '{title}' spans {rows:,} rows and {columns:,} columns; "
                f"the limit is {MAX_CELLS:,} cells"
            )

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (*_DAMAGE, EOFError, KeyError, RuntimeError) as error:
            cause = f"not an .xlsx workbook, or truncated or damaged ({error})"
            raise InputError(f"{self._path}: {cause}") from error


def _plain(cell: object) -> str | float:
    return (
        float(cell) if isinstance(cell, int | float) and not isinstance(cell, bool) else str(cell)
    )


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))
