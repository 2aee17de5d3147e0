"""Which node each row and column of a matrix stands for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from band.problem.errors import notify, shown, suggestion
from band.tables.cells import Cell, Row, cell_text, is_count, is_missing
from band.tables.nodes import Devices
from band.tables.quantities import infinity, possible_marks
from band.tables.sheets import Sheet
from band.tables.table import Column
from band.tables.titles import is_unit, split_unit

TRACE = "is this a trace over time? band needs one value for each link, such as the mean"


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

    @property
    def column_ids(self) -> list[str]:
        return [column.title for column in self.columns]


def header_score(cells: Sequence[Cell], nodes: Devices) -> float:
    """Rank a row of ids above another header, and that above the first row of a bare matrix."""
    texts = [cell_text(cell) for cell in cells]
    filled = [text for text in texts[1:] if text]
    known = len({_node(text, nodes) for text in filled} - {None})
    if known >= max(2, 0.7 * len(filled)) and texts[0] not in nodes.numbers:
        return 2 + known / len(nodes.numbers)
    if known == len(filled) >= 1 and len(set(texts) - {""}) == known + bool(texts[0]) >= 2:
        return 0.9
    if len(filled) >= 1 and all(map(_is_value, filled)) and any(map(possible_marks, filled)):
        return 0.5 if _is_value(texts[0]) or texts[0] in nodes.numbers else 0
    return 0.7 if len(filled) >= 2 and not any(map(possible_marks, filled)) else 0


def is_matrix(sheet: Sheet, nodes: Devices) -> bool:
    titles = [text for cell in sheet.header.cells if (text := cell_text(cell))]
    return (
        sum(_node(title, nodes) is not None for title in titles) >= 2
        or all(map(_is_value, titles[1:]))
        or _are_default(titles[1:])
    ) and len(titles) > 1 - (len(nodes.numbers) == 2)


def find_layout(sheet: Sheet, nodes: Devices) -> Layout:
    width = max(len(row.cells) for row in (sheet.header, *sheet.rows))
    used = [at for at in range(width) if any(r.at(at) != "" for r in (sheet.header, *sheet.rows))]
    titles = {at: cell_text(sheet.header.at(at)) for at in used}
    named = [at for at in used if _node(titles[at], nodes) is not None]
    on_top = len({titles[at] for at in named}) >= 2 and (
        len(named) >= 0.7 * (len(used) - 1) or not all(_is_value(titles[at]) for at in used[1:])
    )
    if not on_top:
        return _in_order_of_nodes(sheet, nodes, used)
    leading = [at for at in used if at < named[0]] or used[:1]
    counts = {
        at: sum(cell_text(row.at(at)) in nodes.numbers for row in sheet.rows) for at in leading
    }
    side = max(reversed(leading), key=counts.__getitem__)
    if 2 * counts[side] < len(sheet.rows) and len(sheet.rows) == len(named) >= len(used) - 1:
        columns = _columns(sheet, nodes, named)
        index = [row.at(side) for row in sheet.rows]
        if side in named or is_count(index):
            notify(f"{sheet.source}: the rows have no ids; took them in the order of the columns.")
            layout = Layout(sheet.rows.copy(), [column.title for column in columns], columns)
            return _with_empty_diagonal(sheet, layout)
    return _labelled(sheet, nodes, used, side)


def _labelled(sheet: Sheet, nodes: Devices, used: list[int], side: int) -> Layout:
    columns = _columns(sheet, nodes, [at for at in used if at > side])
    rows = sheet.rows.copy()
    beside: list[str] = []
    corner = " ".join(dict.fromkeys(cell_text(sheet.header.at(at)) for at in used if at <= side))
    top = " ".join(dict.fromkeys(label for column in columns for label in column.groups))
    first = cell_text(rows[0].at(side))
    if first not in nodes.numbers and all(rows[0].at(column.at) == "" for column in columns):
        # As pandas prints it: the name of the columns in the corner, and that of the rows below.
        rows.pop(0)
        corner = f"{first}\\{corner}"
    for at in (at for at in used if at < side):
        cells = [row.at(at) for row in rows]
        labels = {cell_text(cell) for cell in cells} - {""}
        if len(labels) <= 1:
            beside += labels
        elif not is_count(cells):
            sheet.fail(
                sheet.header,
                f"column {at + 1} stands before the matrix's ids; remove it, or for several "
                "postures use a list with from, to and posture",
            )
    row_ids = [cell_text(row.at(side)) for row in rows]
    for row, name in zip(rows, row_ids, strict=True):
        if name not in nodes.numbers and not all(is_missing(row.at(one.at)) for one in columns):
            sheet.fail(row, f"unknown id {shown(name)}{suggestion(name, nodes.numbers)}")
    return Layout(rows, row_ids, columns, corner, top, " ".join(beside))


def _columns(sheet: Sheet, nodes: Devices, places: list[int]) -> list[Column]:
    columns = []
    for at in places:
        title = cell_text(sheet.header.at(at))
        if (name := _node(title, nodes)) is None:
            sheet.fail(sheet.header, f"unknown id {shown(title)}{suggestion(title, nodes.numbers)}")
        unit = None if title in nodes.numbers else split_unit(title)[1]
        columns.append(Column(at, name, unit, sheet.groups_over(at)))
    return columns


def _in_order_of_nodes(sheet: Sheet, nodes: Devices, used: list[int]) -> Layout:
    size = len(nodes.listed)
    titles = [cell_text(sheet.header.at(at)) for at in used]
    has_titles = _are_default(titles[-size:]) or is_count(titles[-size:])
    rows = sheet.rows.copy() if has_titles else [sheet.header, *sheet.rows]
    ids, corner = list(nodes.listed), ""
    if len(used) == size + 1 and len(rows) == size:
        labels = [cell_text(row.at(used[0])) for row in rows]
        if is_count(labels) or sorted(labels) == sorted(ids):
            ids = labels if sorted(labels) == sorted(ids) else ids
            corner, used = titles[0] * has_titles, used[1:]
    if len(used) != size or len(rows) != size:
        _refuse_shape(sheet, len(rows), len(used), size)
    order = "its rows" if tuple(ids) != nodes.listed else "the nodes table"
    notify(f"{sheet.source}: the matrix lacks ids; took them in the order of {order}.")
    columns = [Column(at, name, None) for at, name in zip(used, ids, strict=True)]
    return _with_empty_diagonal(sheet, Layout(rows, ids, columns, corner))


def _refuse_shape(sheet: Sheet, height: int, width: int, size: int) -> NoReturn:
    is_trace = height > width and (height >= 2 * size) and (width == size**2 or height >= 2 * width)
    remedy = TRACE if is_trace else "write ids along its top and side, or a header over a list"
    sheet.fail(
        sheet.header,
        f"{height:,} rows of {width:,} numbers with no ids are no matrix of the "
        f"{size:,} nodes; {remedy}",
    )


def _with_empty_diagonal(sheet: Sheet, layout: Layout) -> Layout:
    """Only its diagonal tells a matrix without ids from any other square of numbers."""
    diagonal = [row.at(column.at) for row, column in zip(layout.rows, layout.columns, strict=True)]
    if len({"" if is_missing(cell) else cell_text(cell) for cell in diagonal} - {""}) > 1:
        sheet.fail(
            sheet.header,
            "the diagonal of a matrix without ids must be empty or the same throughout; "
            "write ids along its top and side, or a header over a list",
        )
    return layout


def _node(title: str, nodes: Devices) -> str | None:
    """Return the id in a title, which may have a unit or have been made a name by R or MATLAB."""
    if title in nodes.numbers:
        return title
    name, unit = split_unit(title)
    return name if unit and is_unit(unit) and name in nodes.numbers else nodes.mangled.get(title)


def _is_value(text: str) -> bool:
    return is_missing(text) or bool(possible_marks(text) or infinity(text))


def _are_default(titles: list[str]) -> bool:
    """Tell whether the titles only number the columns, as V1, V2 and column_0, column_1 do."""
    parts = [re.fullmatch(r"(v|x|var|col|column)[_ ]?(\d+)", one, re.IGNORECASE) for one in titles]
    numbers = [int(one[2]) for one in parts if one]
    return 0 < len(numbers) == len(titles) and numbers == sorted(set(numbers))
