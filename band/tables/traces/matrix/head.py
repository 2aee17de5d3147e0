"""The first rows of a file of matrices, and what stands above their numbers."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import islice

import numpy as np

from band.tables.formats.cells import Row, cell_text
from band.tables.formats.delimited import text_rows
from band.tables.formats.headers import SEARCHED_ROWS
from band.tables.titles import as_identifier, is_unit, plain_name, split_unit
from band.tables.traces.lost import decibels_in, is_comment, is_lost_mark
from band.tables.traces.matrix.link_titles import link_in
from band.tables.traces.opened import Opened

# A comma may be a decimal mark and a space part of a title, so those come last.
_DELIMITERS = ";\t|, "
_HEAD_CELLS = 20_000  # So many are read to find the shape.
_TRIED_CELLS = 30  # So many of a row tell whether it holds values.


def head_rows(opened: Opened, ids: Collection[str]) -> tuple[list[Row], str | None]:
    """Return the first rows, as text, and their delimiter."""
    count = SEARCHED_ROWS + 2 * len(ids) + _HEAD_CELLS // len(ids)
    if opened.rows is not None:
        rows = opened.rows[:count]
        return [Row(row.number, list(map(cell_text, row.cells))) for row in rows], None
    start = opened.first_lines(SEARCHED_ROWS)

    def fit(delimiter: str, test: Callable[[Iterable[bool]], bool]) -> int:
        rows = text_rows(opened.source, start, delimiter, strict=False)
        ends = (row.cells[1:][:_TRIED_CELLS] for row in rows if delimiter in start)
        return sum(
            any(cells) and test(cell in ids or decibels_in(cell) is not None for cell in cells)
            for cells in ends
        )

    fits = {delimiter: fit(delimiter, all) for delimiter in _DELIMITERS}
    if not any(fits.values()):  # A column of text stands among the values.
        fits = {delimiter: fit(delimiter, any) for delimiter in _DELIMITERS}
    delimiter = next(one for one in _DELIMITERS if 3 * fits[one] >= 2 * max(fits.values()))
    rows_read = text_rows(opened.source, opened.head, delimiter, strict=False)
    kept, cells = [], 0
    for row in islice(rows_read, count):
        kept.append(row)
        cells += len(row.cells)
        if len(kept) > SEARCHED_ROWS and cells > _HEAD_CELLS + 3 * len(ids) ** 2:
            break
    return kept, delimiter


def texts_of(row: Row) -> list[str]:
    return [cell_text(cell) for cell in row.cells]


def without_empty_end(texts: Sequence[str]) -> list[str]:
    end = max((at + 1 for at, text in enumerate(texts) if text), default=0)
    return list(texts[:end])


def usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows[:SEARCHED_ROWS]).most_common(1)[0][0]


def id_in(title: str, ids: Collection[str]) -> str | None:
    """Return the id in a title, which may have a unit or have been made a name by R or MATLAB."""
    if title in ids:
        return title
    name, unit = split_unit(title)
    if unit and is_unit(unit) and name in ids:
        return name
    if not title[:1].isalpha() or is_lost_mark(title):
        return None
    plain = plain_name(title)
    alike = [one for one in ids if plain == plain_name(as_identifier(one))]
    return alike[0] if len(alike) == 1 else None


def pair_in(title: str, ids: Collection[str]) -> tuple[str, str] | None:
    """Return the sender and the receiver in a title such as `ecg>hub`."""
    link = link_in(title, ids)
    return (link.ends[0], link.ends[1]) if link else None


def has_values(row: Row) -> bool:
    """Tell a row of a matrix, be one cell of it faulty, from a title or a header."""
    texts = texts_of(row)
    if is_comment(texts[0]):
        return False
    values = [decibels_in(text) is not None for text in texts[:_TRIED_CELLS] if text]
    if len(values) == 1:
        return values[0] and len(texts) > 1
    is_mostly_values = sum(values) >= max(len(values) / 2, len(values) - 3, 1)
    return is_mostly_values and sum(values) + texts.count("") >= 2


def stands_out(diagonal: Sequence[str], others: Sequence[str]) -> bool:
    """Tell whether a diagonal's cells are constant, or more often empty or extreme than others."""
    own, rest = (
        np.array([decibels_in(cell) for cell in cells[:_HEAD_CELLS]], float)
        for cells in (diagonal, others)
    )
    heard = rest[np.isfinite(rest) & (rest != 0)]
    if not heard.size:
        return True
    if len(set(own.tolist())) == 1:
        return bool((heard == own[0]).mean() < 0.5)
    is_outside = ~((heard.min() <= own) & (own <= heard.max()))
    return bool(is_outside.mean() > min(0.9, 1.3 - len(heard) / len(rest)))
