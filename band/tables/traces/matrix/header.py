"""The header over a trace's matrices or columns of links, if it has one."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from band.tables.formats.cells import Cell, Row, is_count
from band.tables.formats.column_names import ColumnNames
from band.tables.formats.headers import SEARCHED_ROWS, with_units
from band.tables.formats.sheets import Sheet
from band.tables.links.matrix_labels import are_default
from band.tables.links.measures import named_in
from band.tables.traces.lost import decibels_in, is_comment
from band.tables.traces.matrix import head
from band.tables.traces.matrix.link_titles import link_in, sender_in
from band.tables.traces.opened import Opened
from band.tables.traces.time_titles import read_title


def head_sheet(opened: Opened, ids: Collection[str], names: ColumnNames) -> tuple[Sheet, list[Row]]:
    """Return the first rows of values under their titles, and the header's rows as written."""
    rows, delimiter = head.head_rows(opened, ids)
    at = _header_index(rows, ids, names, delimiter)
    if at is None:
        start = next((at for at, row in enumerate(rows) if _is_body(row, ids)), len(rows))
        above, written, header = rows[:start], [], Row(0, [])
    else:
        above, written, header = rows[:at], [rows[at]], rows[at]
        for below in rows[at + 1 : at + 2]:
            if titles := with_units(head.texts_of(header), head.texts_of(below)):
                written, header = [header, below], Row(header.number, titles)
            elif set(below.cells) - {""} == {"-"} and all(
                "-" not in r.cells for r in rows[at + 2 :]
            ):
                written = [header, below]  # Dashes for no unit, as no lost packet is written so.
    repeats = [row.cells[1:] for row in written]
    is_of_links = names_links(names.renamed(header.cells), ids)
    body = [
        row
        for row in rows[len(above) + len(written) :]
        if row.cells[1:] not in repeats
        and (_is_body(row, ids) or (is_of_links and _is_as_wide(row, header)))
    ]
    words = " ".join(text for row in above for text in head.texts_of(row) if text)
    title = f"{words}; {opened.axes}".strip("; ")
    sheet = Sheet(opened.source, header, body, title, delimiter)
    return (_with_corner(sheet) if body else sheet), written


def _with_corner(sheet: Sheet) -> Sheet:
    """R writes no title over the rows' names."""
    titles, width = (
        head.without_empty_end(head.texts_of(sheet.header)),
        head.usual_width(sheet.rows),
    )
    is_short = titles and len(titles) == width - 1 and titles[0]
    if is_short and any(row.at(width - 1) for row in sheet.rows):
        titles = ["", *titles]
    return replace(sheet, header=Row(sheet.header.number, titles))


def _header_index(
    rows: list[Row], ids: Collection[str], names: ColumnNames, delimiter: str | None
) -> int | None:
    has_titles = any(not naming.title.startswith("#") for naming in names.namings)
    for at, row in enumerate(rows[:SEARCHED_ROWS]):
        texts = head.texts_of(row)
        is_named = has_titles and not names.fault_in(texts)
        if is_named or names_nodes(texts, ids) or names_links(texts, ids):
            return at
    start = next((at for at, row in enumerate(rows) if _is_body(row, ids)), 0)
    has_header = start and _is_header(rows[start - 1], len(rows[start].cells), delimiter)
    return start - 1 if has_header else None


def _is_header(row: Row, width: int, delimiter: str | None) -> bool:
    """A header has a title for nearly each column. A caption such as "Sample 1" does not."""
    titles = [text for text in head.texts_of(row) if text]
    if not max(2, width - 2) <= len(titles) or is_comment(titles[0]):
        return False
    if is_count(titles) or (len(titles) > 2 and is_count(titles[1:])):
        return len(titles) <= width
    are_words = all(decibels_in(title) is None for title in titles)
    if delimiter != " ":
        # "Path loss, second walk" is a caption, unless it fills the width.
        return are_words and (len(titles) >= width or not any(" " in one for one in titles))
    is_prose = all(map(str.isalpha, titles)) and named_in(" ".join(titles), is_label=False)
    return are_words and len(titles) <= width and not is_prose


def _is_as_wide(row: Row, header: Row) -> bool:
    return len(row.cells) >= len(header.cells) and not is_comment(str(row.cells[0]))


def _is_body(row: Row, ids: Collection[str]) -> bool:
    texts = head.texts_of(row)
    if any(len(part) > 1 and is_count(part) for part in (texts, texts[1:])) or are_default(texts):
        return False
    return (len(texts) > 1 and any(text in ids for text in texts[:2])) or head.has_values(row)


def names_links(titles: Sequence[Cell], ids: Collection[str]) -> bool:
    """Tell a header in which titles name a link, or a sender beside the time."""
    texts = [str(title) for title in titles[:30] if title != ""]
    if not texts or is_comment(texts[0]):
        return False
    words = [text for text in texts if decibels_in(text) is None]
    if 3 * len(words) < 2 * len(texts) or not texts[1:]:
        return len(texts) == 1 and ">" in texts[0] and bool(link_in(texts[0], ids))
    has_time = any(map(read_title, words))
    return any(link_in(text, ids) or (has_time and sender_in(text, ids)) for text in words) or (
        len(set(texts)) == len(texts) and all(sender_in(text, ids) for text in texts)
    )


def names_nodes(texts: list[str], ids: Collection[str]) -> bool:
    """Tell a header that has an id, or a pair of them, over most columns."""
    texts = head.without_empty_end(texts)
    if sum(head.pair_in(text, ids) is not None for text in texts[:9]) > min(len(texts), 9) / 3:
        return True
    named = {name for text in texts if (name := head.id_in(text, ids))}
    if len(named) < 2 or len(named) < 0.7 * (len(texts) - 2):
        return False
    # Ids may be numbers, and so look like values.
    if any(decibels_in(text) is None for text in texts if head.id_in(text, ids)):
        return True
    has_corner = not texts[0] or decibels_in(texts[0]) is None
    return len(named) == len(texts) == len(ids) or (
        has_corner and len(named) >= len(texts) - 2 and all(text in ids for text in texts[2:])
    )
