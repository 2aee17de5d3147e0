"""Which node each row and column of a matrix stands for."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from band.problem.errors import notify, shown, suggestion
from band.problem.quantities import infinity, possible_marks
from band.tables.formats.cells import Cell, Row, cell_text, is_count, is_missing
from band.tables.formats.column_names import IGNORE, NO_NAMES
from band.tables.formats.sheets import Sheet
from band.tables.nodes.reader import Devices
from band.tables.table import Column
from band.tables.titles import is_unit, split_unit

_WRITE_IDS = "write ids along its top and side, or a header over a list"


@dataclass(frozen=True)
class Layout:
    rows: list[Row]
    row_ids: list[str]
    columns: list[Column]
    """Each with its node's id for a title."""
    corner: str = ""
    top: str = ""
    side: str = ""
    """Labels over all columns, and beside all rows."""
    notes: str = ""
    """Remarks on rows of their own, as below the matrix."""

    @property
    def column_ids(self) -> list[str]:
        return [column.title for column in self.columns]


def header_score(cells: Sequence[Cell], nodes: Devices) -> float:
    """Rank a row of ids above another header, and that above the first row of a bare matrix."""
    first, *rest = [text for cell in cells if (text := cell_text(cell))] or [""]
    starts_with_id = _node(first, nodes) is not None
    titles = [first, *rest] if starts_with_id and cells[0] == "" else rest
    known = len({_node(text, nodes) for text in titles} - {None})
    if known >= max(2, 0.7 * len(titles)):
        return 0.9 if cell_text(cells[0]) in nodes.numbers else 2 + known / len(nodes.numbers)
    if starts_with_id and known == len(rest) == 1:
        return 0.9
    if len(rest) >= 2 and not any(map(_is_value, rest)):
        return 0.7
    is_numeric = all(map(_is_value, rest)) and any(map(possible_marks, rest))
    return 0.5 if is_numeric and (starts_with_id or _is_value(first)) else 0


def is_matrix(sheet: Sheet, nodes: Devices) -> bool:
    titles = [text for cell in sheet.header.cells if (text := cell_text(cell))]
    return (
        sum(_node(title, nodes) is not None for title in titles) >= 2
        or all(map(_is_value, titles[1:]))
        or are_default(titles[1:])
    ) and len(titles) > 1 - (len(nodes.numbers) == 2)


def find_layout(sheet: Sheet, nodes: Devices) -> Layout:
    width = max(len(row.cells) for row in (sheet.header, *sheet.rows))
    used = [at for at in range(width) if any(r.at(at) != "" for r in (sheet.header, *sheet.rows))]
    titles = {at: cell_text(sheet.header.at(at)) for at in used}
    named = [at for at in used if _node(titles[at], nodes) is not None]
    distinct = len({titles[at] for at in named})
    on_top = distinct >= 2 and (
        distinct >= 0.7 * (len(used) - 1) or not all(_is_value(titles[at]) for at in used[1:])
    )
    if not on_top:
        return _in_order_of_nodes(sheet, nodes, used)
    unnamed = [at for at in used if at not in named] or used[:1]
    counts = {
        at: sum(cell_text(row.at(at)) in nodes.numbers for row in sheet.rows) for at in unnamed
    }
    side = max(reversed(unnamed), key=counts.__getitem__)
    if 2 * counts[side] < len(sheet.rows) and len(sheet.rows) == len(named) >= len(used) - 1:
        columns = _columns(sheet, nodes, named)
        index = [row.at(side) for row in sheet.rows]
        if side in named or is_count(index):
            notify(f"{sheet.source}: the rows have no ids; took them in the order of the columns.")
            layout = Layout(sheet.rows.copy(), [column.title for column in columns], columns)
            return _with_empty_diagonal(sheet, layout)
    return _labelled(sheet, nodes, used, named, side)


def _labelled(sheet: Sheet, nodes: Devices, used: list[int], named: list[int], side: int) -> Layout:
    """`named` are the columns with an id on top, and `side` is that with the rows' ids."""
    # The ids mostly lead; what stands before them is then an index or a label.
    start = min(side, named[0])
    places = [at for at in used if at >= start and at != side]
    remarks = [at for at in places if at not in named and _holds_words(sheet.rows, at)]
    for at in remarks:
        notify(f"{sheet.source}: ignored the column {shown(sheet.header.at(at))}")
    columns = _columns(sheet, nodes, [at for at in places if at not in remarks])
    rows = sheet.rows.copy()
    beside: list[str] = []
    outside = (cell_text(sheet.header.at(at)) for at in used if at not in places)
    corner = " ".join(dict.fromkeys(outside))
    top = " ".join(dict.fromkeys(label for column in columns for label in column.groups))
    first = cell_text(rows[0].at(side))
    if first not in nodes.numbers and all(rows[0].at(column.at) == "" for column in columns):
        # As pandas prints it: the name of the columns in the corner, and that of the rows below.
        rows.pop(0)
        corner = f"{first}\\{corner}"
    for at in (at for at in used if at < start):
        cells = [row.at(at) for row in rows]
        labels = {cell_text(cell) for cell in cells} - {""}
        if len(labels) <= 1:
            beside += labels
        elif not is_count(cells):
            sheet.fail_header(
                f"column {at + 1} stands before the matrix's ids; for several postures use a list "
                f"with from, to and posture, or else {NO_NAMES.flag(IGNORE, f'#{at + 1}')}",
            )
    row_ids = [cell_text(row.at(side)) for row in rows]
    for row, name in zip(rows, row_ids, strict=True):
        if name not in nodes.numbers and not all(is_missing(row.at(one.at)) for one in columns):
            sheet.fail(row, f"unknown id {shown(name)}{suggestion(name, nodes.numbers)}")
    notes = "; ".join(name for name in row_ids if name and name not in nodes.numbers)
    return Layout(rows, row_ids, columns, corner, top, " ".join(beside), notes)


def _holds_words(rows: list[Row], column: int) -> bool:
    texts = [text for row in rows if not is_missing(text := cell_text(row.at(column)))]
    return bool(texts) and not any(_is_value(text) or text.startswith("#") for text in texts)


def _columns(sheet: Sheet, nodes: Devices, places: list[int]) -> list[Column]:
    columns = []
    for at in places:
        title = cell_text(sheet.header.at(at))
        if (name := _node(title, nodes)) is None:
            sheet.fail_header(unknown_title(title, at, nodes.numbers))
        unit = None if title in nodes.numbers else split_unit(title)[1]
        columns.append(Column(at, name, unit, sheet.groups_over(at)))
    return columns


def unknown_title(title: str, at: int, ids: Collection[str]) -> str:
    """Say that the title of a matrix's column is no id, and what to do."""
    naming, ignoring = (NO_NAMES.flag(name, title or f"#{at + 1}") for name in ("NODE", IGNORE))
    return (
        f"unknown id {shown(title)}{suggestion(title, ids) or '.'} Name its node with {naming}, "
        f"or leave it out with {ignoring}"
    )


def _in_order_of_nodes(sheet: Sheet, nodes: Devices, used: list[int]) -> Layout:
    size = len(nodes.listed)
    titles = [cell_text(sheet.header.at(at)) for at in used]
    has_titles = are_default(titles[-size:]) or is_count(titles[-size:])
    rows = sheet.rows.copy() if has_titles else [sheet.header, *sheet.rows]
    ids, corner = list(nodes.listed), ""
    if len(used) == size + 1 and len(rows) == size:
        labels = [cell_text(row.at(used[0])) for row in rows]
        if is_count(labels) or sorted(labels) == sorted(ids):
            ids = labels if sorted(labels) == sorted(ids) else ids
            corner, used = titles[0] if has_titles else "", used[1:]
    height, width = len(rows), len(used)
    if height != size or width != size:
        remedy = _WRITE_IDS
        if height > width and height >= 2 * size and (width == size**2 or height >= 2 * width):
            remedy = (
                f"a trace over time has {size} or {size**2} numbers in a row, so list each of its "
                "nodes in the nodes table, and no other"
            )
        found = f"{height:,} rows of {width:,} numbers with no ids"
        sheet.fail_header(f"{found} are no matrix of the {size:,} nodes; {remedy}")
    order = "its rows" if tuple(ids) != nodes.listed else "the nodes table"
    notify(f"{sheet.source}: the matrix lacks ids; took them in the order of {order}.")
    columns = [Column(at, name, None) for at, name in zip(used, ids, strict=True)]
    return _with_empty_diagonal(sheet, Layout(rows, ids, columns, corner))


def _with_empty_diagonal(sheet: Sheet, layout: Layout) -> Layout:
    """Only its diagonal tells a matrix without ids from any other square of numbers."""
    diagonal = [row.at(column.at) for row, column in zip(layout.rows, layout.columns, strict=True)]
    texts = {cell_text(cell) for cell in diagonal if not (is_missing(cell) or infinity(cell))}
    if len({text for text in texts if any(c.isdecimal() and int(c) for c in text)}) > 1:
        cause = "the diagonal of a matrix without ids must be empty or the same throughout"
        sheet.fail_header(f"{cause}; {_WRITE_IDS}")
    return layout


def _node(title: str, nodes: Devices) -> str | None:
    """Return the id in a title, which may have a unit or have been made a name by R or MATLAB."""
    if title in nodes.numbers:
        return title
    name, unit = split_unit(title)
    if unit and is_unit(unit) and name in nodes.numbers:
        return name
    return nodes.mangled.get(title.casefold())


def _is_value(text: str) -> bool:
    return is_missing(text) or bool(possible_marks(text) or infinity(text))


def are_default(titles: list[str]) -> bool:
    """Tell whether the titles only number the columns, as V1, V2 and column_0, column_1 do."""
    parts = [re.fullmatch(r"(v|x|var|col|column)[_ ]?(\d+)", one, re.IGNORECASE) for one in titles]
    numbers = [int(one[2]) for one in parts if one]
    return 0 < len(numbers) == len(titles) and numbers == sorted(set(numbers))
