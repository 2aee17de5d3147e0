"""Split delimited text into rows of cells, and refuse quotes that would hide rows."""

import csv
import io
import re
from collections.abc import Iterator

from band.problem.errors import InputError
from band.problem.units import counted
from band.tables.formats.cells import Row, clean


def text_rows(source: str, text: str, delimiter: str, *, strict: bool = True) -> Iterator[Row]:
    # One more line shows whether a quote is still open at the end: then it joins that cell.
    if delimiter == " ":
        text = re.sub(r" +(?=[\r\n]|$)", "", text)
    lines = io.StringIO(text + "\n\0", newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    number = line = start = 0
    try:
        for number, cells in enumerate(reader, 1):
            if cells and cells[-1].endswith("\0"):
                if strict and cells != ["\0"]:
                    cause = "a quote is never closed; is the file truncated?"
                    raise InputError(f"{source}: row {number}: {cause}")
                break
            if strict and reader.line_num > line + 1:
                own = text[start : lines.tell()]
                _refuse_swallowed(f"{source}: row {number}", own, delimiter, len(cells))
            line, start = reader.line_num, lines.tell()
            if any(cleaned := [clean(cell) for cell in cells]):
                yield Row(number, cleaned)
    except csv.Error as error:
        if strict:
            cause = f"{error}; is a quote never closed?"
            raise InputError(f"{source}: row {number + 1}: {cause}") from error


def _refuse_swallowed(place: str, text: str, delimiter: str, width: int) -> None:
    """A quoted cell may run over several lines, but no two of those are whole rows themselves."""
    lines = text.splitlines()
    if sum(line.count(delimiter) >= max(width - 1, 1) for line in lines) > 1:
        raise InputError(
            f"{place}: a quote opens here and swallows the {counted(len(lines) - 1, 'row')} below, "
            "up to the next quote; remove both quotes, or else the line breaks within the cell"
        )
