"""The cells of a CSV file, a TSV file or a workbook's sheet."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import NoReturn

from band.problem.errors import InputError, shown, suggestion
from band.problem.files import PathLike, read_bytes
from band.tables.cells import MAX_CELLS, Row, cell_text, clean
from band.tables.decoding import decode
from band.tables.titles import HeaderScore
from band.tables.workbook import Workbook, is_workbook

MAX_ROWS = 10_000_000
_HEADER_ROWS = 60
_DELIMITERS = ",;\t|"


@dataclass(frozen=True)
class Sheet:
    """A header and the rows below it that are not empty."""

    source: str
    header: Row
    rows: list[Row]
    title: str = ""
    """Whatever stands above the header."""
    delimiter: str | None = None
    unfinished: bool = False
    """The last line has no line end, as in a file that was cut short."""

    def fail(self, row: Row, cause: str) -> NoReturn:
        if (
            self.unfinished
            and self.rows
            and row is self.rows[-1]
            and len(row.cells) < len(self.header.cells)
        ):
            cause += " (the file ends within this row; is it truncated?)"
        raise InputError(f"{self.source}: row {row.number}: {cause}")


def split_sheet_name(location: PathLike) -> tuple[str, str | None]:
    """Split `book.xlsx#Sheet` into the file and the sheet."""
    text = str(location)
    named = re.fullmatch(r"(.*\.(?:xls[xm]?|ods))[#:](.+)", text, re.IGNORECASE)
    return (named[1], named[2]) if named and not Path(text).exists() else (text, None)


def read_source(location: PathLike, encoding: str | None) -> str | bytes:
    """Return the text of a text table, or the bytes of a workbook."""
    path, _ = split_sheet_name(location)
    data = read_bytes(path)
    return data if is_workbook(data) else decode(path, data, encoding)


def parse_sheet(location: PathLike, content: str | bytes, table: str, score: HeaderScore) -> Sheet:
    """Find the table's sheet or delimiter, and its header below any title."""
    if isinstance(content, bytes):
        return _workbook_sheet(*split_sheet_name(location), content, table, score)
    source = str(location)
    lines = max(content.count("\n"), content.count("\r"))
    if lines > MAX_ROWS or max(map(content.count, _DELIMITERS)) > MAX_CELLS:
        raise InputError(f"{source}: over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")

    def fit(delimiter: str) -> tuple[float, int]:
        rows = islice(_text_rows(source, content[: 2**20], delimiter, strict=False), _HEADER_ROWS)
        return max(((score(row.cells), len(row.cells)) for row in rows), default=(0, 0))

    delimiter = max(_DELIMITERS, key=fit)
    sheet = _below_header(source, list(_text_rows(source, content, delimiter)), score)
    sheet = replace(sheet, delimiter=delimiter, unfinished=not content.endswith(("\n", "\r")))
    header = sheet.header
    for row in sheet.rows:
        if any(row.cells[len(header.cells) :]):
            hint = "; put numbers with a decimal comma in quotes" if delimiter == "," else ""
            sheet.fail(row, f"{len(row.cells)} cells, but the header has {len(header.cells)}{hint}")
    return sheet


def _text_rows(source: str, text: str, delimiter: str, *, strict: bool = True) -> Iterator[Row]:
    # One more line shows whether a quote is still open at the end: then it joins that cell.
    lines = io.StringIO(text + "\n\0", newline="")
    number = 0
    try:
        for number, cells in enumerate(
            csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 1
        ):
            if cells and cells[-1].endswith("\0"):
                if strict and cells != ["\0"]:
                    raise InputError(
                        f"{source}: row {number}: a quote is never closed; is the file truncated?"
                    )
            elif any(cleaned := [clean(cell) for cell in cells]):
                yield Row(number, cleaned)
    except csv.Error as error:
        if strict:
            raise InputError(
                f"{source}: row {number + 1}: {error}; is a quote never closed?"
            ) from error


def _below_header(source: str, rows: list[Row], score: HeaderScore) -> Sheet:
    if not rows:
        raise InputError(f"{source}: the table is empty")
    at = max(range(min(len(rows), _HEADER_ROWS)), key=lambda index: score(rows[index].cells))
    header = rows[at]
    # Pasting exports together repeats the header.
    body = [row for row in rows[at + 1 :] if row.cells != header.cells]
    title = " ".join(cell_text(cell) for row in rows[:at] for cell in row.cells)
    return Sheet(source, header, body, title)


def _workbook_sheet(
    path: str, name: str | None, data: bytes, table: str, score: HeaderScore
) -> Sheet:
    book = Workbook(path, data)
    matching = [one for one in book.titles if one.strip().casefold() == (name or table).casefold()]
    if name and not matching:
        raise InputError(f"{path}: no sheet {shown(name)}{suggestion(name, book.titles)}")
    sheets = {}
    for title in matching or book.titles:
        grid = ([clean(c) if isinstance(c, str) else c for c in row] for row in book.cells(title))
        sheets[title] = [Row(at, row) for at, row in enumerate(grid, 1) if set(row) - {""}]
    likely = [
        title
        for title, rows in sheets.items()
        if any(score(row.cells) >= 2 for row in rows[:_HEADER_ROWS])
    ] or list(sheets)
    if len(likely) != 1:
        raise InputError(
            f"{path}: which sheet holds the {table}: {', '.join(map(shown, likely))}? "
            f"Say so with --{table} '{path}#SHEET'"
        )
    return _below_header(f"{path}, sheet {shown(likely[0])}", sheets[likely[0]], score)
