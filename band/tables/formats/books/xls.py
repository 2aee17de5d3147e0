"""Excel's .xls. calamine shows neither its number formats nor its errors, so xlrd reads it."""

import io
import struct
from collections.abc import Iterator
from datetime import timedelta
from typing import Literal

import xlrd
from xlrd.compdoc import CompDoc

from band.tables.formats.books.markup import Formula, Grid, Markup
from band.tables.formats.books.number_formats import from_code
from band.tables.formats.cells import Cell, duration_text

# The kinds of BIFF record.
_FORMULA = 0x0006
_SHEET_START = 0x0085
_END = 0x000A
_RECALCULATED_BY = 0x01C1
_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


class Xls:
    def __init__(self, data: bytes) -> None:
        log = io.StringIO()
        try:
            self._book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=log)
            container = CompDoc(data, logfile=log)
            streams = map(container.get_named_stream, ("Workbook", "Book"))
            self._stream = next(filter(None, streams))
        except Exception as error:  # Damage surfaces as any kind of error.
            raise ValueError(error) from error
        self.titles = self._book.sheet_names()
        codes = self._book.format_map
        self._formats = [
            from_code(codes[style.format_key].format_str or "") for style in self._book.xf_list
        ]
        records = list(self._records(0))
        self._starts = [
            struct.unpack_from("<I", body)[0]
            for kind, body in records
            if kind == _SHEET_START and body[5] == 0  # Not a chart or a macro.
        ]
        self._recalculated = any(kind == _RECALCULATED_BY for kind, _ in records)

    def values(self, title: str) -> Grid:
        size, sheet = self.markup(title), self._book.sheet_by_name(title)
        return [
            [_plain(cell, self._book.datemode) for cell in sheet.row_slice(row, 0, size.width)]
            for row in range(size.height)
        ]

    def markup(self, title: str) -> Markup:
        sheet, markup = self._book.sheet_by_name(title), Markup()
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in _EMPTY:
                    markup.include((row, column))
                    if number_format := self._formats[sheet.cell_xf_index(row, column)]:
                        markup.formats[row, column] = number_format
        markup.merged = [
            ((top, left), (bottom - 1, right - 1))
            for top, bottom, left, right in sheet.merged_cells
        ]
        places = [
            struct.unpack_from("<HH", body)
            for kind, body in self._records(self._starts[self.titles.index(title)])
            if kind == _FORMULA
        ]
        blank = [(row, column) for row, column in places if not sheet.cell_value(row, column)]
        markup.has_results = len(blank) < len(places)
        trusted = self._recalculated or markup.has_results
        markup.formulas = dict.fromkeys(blank, Formula("", trusted))
        return markup

    def _records(self, at: int) -> Iterator[tuple[int, bytes]]:
        """Walk one part of the file. xlrd does not tell which values are formulas' results."""
        kind = None
        while kind != _END:
            kind, size = struct.unpack_from("<HH", self._stream, at)
            yield kind, self._stream[at + 4 : at + 4 + size]
            at += 4 + size


def _plain(cell: xlrd.sheet.Cell, date_mode: Literal[0, 1]) -> Cell:
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        return float(cell.value)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(int(cell.value), "#ERROR")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype != xlrd.XL_CELL_DATE:
        return str(cell.value)
    # The file counts days, be they a duration or a date. Nobody logged in 1900.
    if (days := float(cell.value)) < 366:
        return duration_text(timedelta(milliseconds=round(days * 86_400_000)))
    return str(xlrd.xldate_as_datetime(days, date_mode)).removesuffix(" 00:00:00")
