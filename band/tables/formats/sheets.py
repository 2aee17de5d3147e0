"""The cells of a CSV file, a TSV file or a workbook's sheet."""

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any, NoReturn, Protocol

from band.problem.errors import InputError, shown, suggestion
from band.problem.files import PathLike, read_bytes
from band.problem.values import file_path, refuse
from band.tables.formats.cells import MAX_CELLS, Row, cell_text, clean, is_count
from band.tables.formats.column_names import IGNORE, NO_NAMES, ColumnNames, Naming
from band.tables.formats.decoding import decode
from band.tables.formats.delimited import text_rows
from band.tables.formats.foreign import refuse_foreign
from band.tables.formats.frames import Frame, frame_of
from band.tables.formats.headers import SEARCHED_ROWS, find_header, without_level_names
from band.tables.formats.workbook import Workbook, is_workbook
from band.tables.titles import HeaderScore


class DataFrame(Protocol):
    """A frame of polars or pandas, neither of which is imported for this."""

    @property
    def columns(self) -> Any: ...


PathOrFrame = PathLike | DataFrame
Source = PathLike | Frame
MAX_ROWS = 10_000_000
_DELIMITERS = ",;\t|"
_R_HEADER = re.compile(r'"[^"\n]*" "')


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
    groups: Sequence[tuple[str, ...]] = ()
    """For each column, the labels over it in a header of several rows."""
    has_marked_gaps: bool = False
    """An empty cell was marked as such, as in a data frame, and is no slip."""
    named: Mapping[int, Naming] = field(default_factory=dict)
    """The columns that the user has named or ignored. The header has their new titles."""

    @property
    def name(self) -> str:
        """The name of the workbook's sheet, or else of the file."""
        file, _, name = self.source.rpartition(", sheet ")
        return name if file else Path(name).stem

    def groups_over(self, column: int) -> tuple[str, ...]:
        return self.groups[column] if column < len(self.groups) else ()

    def fail(self, row: Row, cause: str) -> NoReturn:
        is_cut = self.unfinished and self.rows and row is self.rows[-1]
        if is_cut and len(row.cells) < len(self.header.cells):
            cause += " (the file ends within this row; is it truncated?)"
        raise InputError(f"{self.place(row)}: {cause}")

    def fail_header(self, cause: str) -> NoReturn:
        self.fail(self.header, cause)

    def require_any(self, rows: Sequence[object], what: str) -> None:
        if not rows:
            self.fail_header(
                f"no {what} below the header; is the file truncated? It must be a table with a "
                "title over each column"
            )

    def place(self, row: Row) -> str:
        return f"{self.source}: {f'row {row.number}' if row.number >= 0 else 'header'}"


def split_sheet_name(location: PathLike) -> tuple[str, str | None]:
    """Split `book.xlsx#Sheet` into the file and the sheet."""
    text = str(location)
    named = re.fullmatch(r"(.*\.(?:xls[xm]?|ods))[#:](.+)", text, re.IGNORECASE)
    return (named[1], named[2]) if named and not Path(text).exists() else (text, None)


def source_of(what: str, value: object) -> Source:
    """Check what a caller gave for a table."""
    if frame := frame_of(what, value):
        return frame
    if not isinstance(value, str | os.PathLike):
        refuse(what, "the path of a file, or a polars or pandas data frame", value)
    return file_path(what, value)


def read_source(location: Source, encoding: str | None) -> str | bytes | Frame:
    """Return the text of a text table, or the bytes of a workbook. A frame is read already."""
    if isinstance(location, Frame):
        return location
    path, _ = split_sheet_name(location)
    data = read_bytes(path)
    refuse_foreign(path, data)
    return data if is_workbook(data) else decode(path, data, encoding)


def parse_sheet(
    location: Source,
    content: str | bytes | Frame,
    table: str,
    score: HeaderScore,
    names: ColumnNames = NO_NAMES,
) -> Sheet:
    """Find the table's sheet or delimiter, and its header below any title."""
    return with_names(_as_written(location, content, table, names.scoring(score), names), names)


def with_names(sheet: Sheet, names: ColumnNames) -> Sheet:
    """Give the columns their new titles, and empty those that are to be ignored."""
    if not names.namings:
        return sheet
    if fault := names.fault_in(sheet.header.cells):
        sheet.fail_header(fault)
    named, rows = names.found_in(sheet.header.cells), sheet.rows
    if ignored := {at for at, naming in named.items() if naming.name == IGNORE}:
        rows = [
            Row(row.number, ["" if at in ignored else cell for at, cell in enumerate(row.cells)])
            for row in rows
        ]
    header = Row(sheet.header.number, names.renamed(sheet.header.cells))
    rows = [row for row in rows if set(row.cells) != {""}]
    return replace(sheet, header=header, rows=rows, named=named)


def _as_written(
    location: Source,
    content: str | bytes | Frame,
    table: str,
    score: HeaderScore,
    names: ColumnNames,
) -> Sheet:
    if isinstance(content, Frame):
        sheet = below_header(content.name, content.rows, score)
        title = f"{sheet.title}; {content.axes}".strip("; ")
        return replace(sheet, title=title, has_marked_gaps=True)
    if isinstance(content, bytes):
        source, rows = workbook_rows(*split_sheet_name(str(location)), content, table, score)
        return below_header(source, rows, score, names)
    source = str(location)
    lines = max(content.count("\n"), content.count("\r"))
    if lines > MAX_ROWS or max(map(content.count, _DELIMITERS)) > MAX_CELLS:
        raise InputError(f"{source}: over the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells")
    sheet = text_sheet(source, content, score, names)
    width, delimiter = len(sheet.header.cells), sheet.delimiter
    for row in sheet.rows:
        if any(row.cells[width:]):
            hint = "; put numbers with a decimal comma in quotes" if delimiter == "," else ""
            sheet.fail(row, f"{len(row.cells)} cells, but the header has {width}{hint}")
        if delimiter == " " and len(row.cells) < width:
            sheet.fail(row, "a cell is missing, and spaces do not show which; write NA for it")
    return sheet


def text_sheet(
    source: str, content: str, score: HeaderScore, names: ColumnNames = NO_NAMES
) -> Sheet:
    """Find the delimiter and the header. The rows may be of any length."""

    def read(text: str, delimiter: str, *, strict: bool = True) -> Iterator[Row]:
        rows = text_rows(source, text, delimiter, strict=strict)
        return (_comment_whole(row, score) for row in rows) if delimiter == " " else rows

    def fit(delimiter: str) -> tuple[float, int]:
        rows = islice(read(content[: 2**20], delimiter, strict=False), SEARCHED_ROWS)
        return max(((score(row.cells), len(row.cells)) for row in rows), default=(0, 0))

    fits = {delimiter: fit(delimiter) for delimiter in _DELIMITERS}
    delimiter = max(fits, key=fits.__getitem__)
    # R and MATLAB separate by spaces; so do the words of any title, so that comes last.
    points, width = fits[delimiter]
    fits_badly = not points or (width == 1 and points < 1)
    if fits_badly and (fit(" ")[0] > points or _R_HEADER.match(content)):
        delimiter = " "
    sheet = below_header(source, list(read(content, delimiter)), score, names)
    sheet = replace(sheet, delimiter=delimiter, unfinished=not content.endswith(("\n", "\r")))
    if _has_row_names(sheet, content):
        header = Row(sheet.header.number, ["", *sheet.header.cells])
        sheet = replace(sheet, header=header, groups=())
    return sheet


def _comment_whole(row: Row, score: HeaderScore) -> Row:
    """The words of a comment, as numpy and Octave write above a matrix, are no cells."""
    if row.cells[0] in ("#", "%") and score(row.cells) < 1:
        return Row(row.number, [" ".join(map(cell_text, row.cells[1:])) or "#"])
    return row


def _has_row_names(sheet: Sheet, text: str) -> bool:
    """R's write.table starts each row with a name, for which the header has no cell."""
    titles, rows = sheet.header.cells, sheet.rows
    if {len(row.cells) for row in rows} != {len(titles) + 1}:
        return False
    names = [cell_text(row.cells[0]) for row in rows]
    if len(set(names)) < len(names) or not any(row.cells[-1] for row in rows):
        return False
    if names == list(titles):
        return True
    is_quoted = f'\n"{names[0]}"{sheet.delimiter}' in text
    if sheet.delimiter == ",":  # Unquoted decimal commas make rows longer too.
        return is_quoted and is_count(names)
    return is_quoted or is_count(names)


def below_header(
    source: str, rows: list[Row], score: HeaderScore, names: ColumnNames = NO_NAMES
) -> Sheet:
    if not rows:
        raise InputError(f"{source}: the table is empty")
    rows = without_level_names(rows, score)
    header = find_header(rows, score)
    start = rows.index(header.main)
    if numbers := names.header_for(rows[start : start + 2]):
        return Sheet(source, numbers, rows[start:])
    # Pasting exports together repeats the header.
    own = [row.cells for row in rows[start : header.last + 1]]
    body = [row for row in rows[header.last + 1 :] if row.cells not in own]
    above = [cell_text(cell) for row in rows[:start] for cell in row.cells]
    words = dict.fromkeys([*above, *(label for labels in header.groups for label in labels)])
    title = " ".join(word for word in words if word and word not in header.titles)
    kept = [
        header.main.at(at) if cell_text(header.main.at(at)) == text else text
        for at, text in enumerate(header.titles)
    ]
    return Sheet(source, Row(header.main.number, kept), body, title, groups=header.groups)


def workbook_rows(
    path: str, name: str | None, data: bytes, table: str, score: HeaderScore
) -> tuple[str, list[Row]]:
    """Return how messages call the table's sheet, and its rows that are not empty."""
    book = Workbook(path, data)
    matching = [one for one in book.titles if one.strip().casefold() == (name or table).casefold()]
    if name and not matching:
        raise InputError(f"{path}: no sheet {shown(name)}{suggestion(name, book.titles)}")
    sheets = {}
    for title in matching or book.titles:
        grid = ([clean(c) if isinstance(c, str) else c for c in row] for row in book.cells(title))
        sheets[title] = [Row(at, row) for at, row in enumerate(grid, 1) if set(row) - {""}]
    heads = {title: rows[:SEARCHED_ROWS] for title, rows in sheets.items()}
    likely = [title for title, rows in heads.items() if any(score(row.cells) >= 2 for row in rows)]
    likely = likely or list(sheets)
    if len(likely) != 1:
        raise InputError(
            f"{path}: which sheet holds the {table}: {', '.join(map(shown, likely))}? "
            f"Say so with --{table} '{path}#SHEET'"
        )
    return f"{path}, sheet {shown(likely[0])}", sheets[likely[0]]
