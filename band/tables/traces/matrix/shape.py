"""How a series of matrices is laid out: stacked or flattened, with ids or without."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from band.problem.errors import InputError, shown, suggestion
from band.tables.formats.cells import Row, is_count
from band.tables.formats.column_names import IGNORE, ColumnNames
from band.tables.formats.headers import SEARCHED_ROWS
from band.tables.formats.sheets import Sheet, with_names
from band.tables.links.matrices import do_rows_send, matrix_measure
from band.tables.links.matrix_labels import Layout, are_default, unknown_title
from band.tables.links.measures import Measure, named_in
from band.tables.links.roles import role_of
from band.tables.table import Column, Dialect, Table
from band.tables.titles import split_unit
from band.tables.traces.lost import decibels_in
from band.tables.traces.matrix import head
from band.tables.traces.matrix.header import head_sheet, names_links, names_nodes
from band.tables.traces.matrix.link_columns import (
    UnclearTraceError,
    link_columns,
    may_be_link,
    refuse,
)
from band.tables.traces.opened import Opened
from band.tables.traces.time_titles import read_title, time_columns

Link = tuple[str, str]


@dataclass(frozen=True)
class Shape:
    sheet: Sheet
    """The first rows of values. Its header has no cells if the file has none."""
    links: list[list[Link]]
    """For each row of one sample and each of its values, the sender and the receiver."""
    lead: int
    """How many columns stand before the values."""
    side: int | None = None
    """The column with the id of each row."""
    row_ids: Sequence[str] = ()
    has_ids: bool = False
    times: Sequence[Column] = ()
    measure: Measure = Measure.UNSTATED
    skipped: Collection[int] = ()
    """The columns among or after the values that hold none."""
    label: str = ""
    """What the titles of the values share, such as `pl`."""
    header_rows: Sequence[Row] = ()
    """As they are written, and may be repeated."""

    @property
    def width(self) -> int:
        return self.lead + len(self.links[0]) + len(self.skipped)

    @cached_property
    def places(self) -> list[int]:
        """The columns of the values."""
        return [at for at in range(self.lead, self.width) if at not in self.skipped]

    def diagonal(self, rows: Sequence[Row]) -> list[str]:
        """Return the cells of these rows that lead from a node to itself."""
        return self.cells(rows, is_diagonal=True)

    def cells(self, rows: Sequence[Row], *, is_diagonal: bool) -> list[str]:
        return [
            str(row.at(at))
            for index, row in enumerate(rows)
            for at, link in zip(self.places, self.links[index % len(self.links)], strict=True)
            if (link[0] == link[1]) == is_diagonal
        ]


def find_shape(
    opened: Opened, ids: Sequence[str], dialect: Dialect, sinks: Sequence[str] = ()
) -> Shape:
    known, names = dict.fromkeys(ids), dialect.names
    sheet, header_rows = head_sheet(opened, known, names)
    if not sheet.rows:
        raise InputError(
            f"{opened.source}: no trace; expected the columns 'time', 'from', 'to' and "
            f"'path_loss' or 'rssi' (name them as with {names.flag('rssi')}), "
            "or matrices of numbers"
        )
    sheet = _named(sheet, names)
    titles = head.texts_of(sheet.header)
    try:
        shape = _by_ids(sheet, titles, known, names)
    except InputError as error:
        if any(map(read_title, titles)):
            raise UnclearTraceError(*error.args) from error
        raise
    if shape is None or not _shows_matrices(shape):
        shape = _by_links(sheet, known, names, sinks) or shape
    shape = shape or _in_order_of_nodes(sheet, ids, names)
    if not _shows_matrices(shape):
        refuse(
            replace(sheet, header=sheet.rows[0]),
            "these rows show no matrices, as no diagonal stands out; if they are such, empty "
            "their diagonals; if each column is a link, name it, as with "
            + names.flag(f"{ids[0]}>{ids[-1]}", f"#{shape.lead + 1}"),
        )
    beside = [Column(at, one, None) for at, one in enumerate(titles) if at not in shape.places]
    times = time_columns(
        [one for one in beside if one.at != shape.side], head.texts_of(sheet.rows[0])
    )
    if not any(titles) and shape.lead == 1 and len(shape.links) == 1 and 0 not in sheet.named:
        times = [Column(0, "", None)]
    labels = [one.title for one in beside if _is_label(one, shape)]
    shape = replace(shape, times=times, header_rows=header_rows)
    return _with_meaning(shape, titles, " ".join([*labels, shape.label]).strip(), dialect)


def _named(sheet: Sheet, names: ColumnNames) -> Sheet:
    """Columns that have no titles can be named by their numbers."""
    if names.namings and not sheet.header.cells:
        sheet = replace(sheet, header=Row(-1, [""] * head.usual_width(sheet.rows)))
    return replace(with_names(sheet, names), rows=sheet.rows)


def _is_ignored(sheet: Sheet, at: int) -> bool:
    return at in sheet.named and sheet.named[at].name == IGNORE


def _is_label(column: Column, shape: Shape) -> bool:
    """Tell a corner that may say what the values are from the title of another column."""
    if column.at == shape.side:
        return True
    is_of_links = shape.has_ids and not shape.row_ids
    return not (is_of_links or read_title(column.title)) and (
        role_of(column.title) is None or named_in(column.title, is_label=True) is Measure.RSSI
    )


def _by_links(
    sheet: Sheet, ids: Collection[str], names: ColumnNames, sinks: Sequence[str]
) -> Shape | None:
    titles = head.texts_of(sheet.header)
    if not (names_links(titles, ids) or names_nodes(titles, ids)):
        return None
    if not (found := link_columns(sheet, ids, names, sinks)):
        return None
    lead, width = min(found.links), len(titles)
    skipped = {at for at in range(lead, width) if at not in found.links}
    links = [list(found.links.values())]
    return Shape(sheet, links, lead, has_ids=True, skipped=skipped, label=found.label)


def _by_ids(
    sheet: Sheet, titles: list[str], ids: Collection[str], names: ColumnNames
) -> Shape | None:
    found = [head.id_in(title, ids) for title in titles]
    skipped = {at for at in sheet.named if _is_ignored(sheet, at)}
    if len(set(found) - {None}) < 2:
        return None
    lead = next(at for at, name in enumerate(found) if name)
    side = _side(sheet, lead, ids)
    kept = [one for at, one in enumerate(titles) if at not in skipped and not role_of(one)]
    if side is None and not names_nodes(kept, ids):
        return None
    for at in range(lead if side is None else side + 1, len(titles)):
        if found[at] is None and not may_be_link(sheet, at, (), is_among_links=True):
            skipped.add(at)
        elif found[at] is None and at not in skipped:
            sheet.fail_header(unknown_title(titles[at], at, ids))
        elif found[at] and found[at] in found[:at]:
            flag = names.flag(IGNORE, f"#{at + 1}")
            sheet.fail_header(f"{shown(titles[at])} has two columns; leave one out with {flag}")
    columns = [name for name in found if name]
    rows = columns if side is None else _row_ids(sheet, side, ids)
    links = [[(row, column) for column in columns] for row in rows]
    return Shape(sheet, links, lead, side, rows, has_ids=True, skipped=_from(lead, skipped))


def _from(lead: int, columns: Collection[int]) -> set[int]:
    return {at for at in columns if at > lead}


def _side(sheet: Sheet, lead: int, ids: Collection[str]) -> int | None:
    """Return the last column before the values that holds ids."""
    for at in reversed(range(lead)):
        if 2 * sum(row.at(at) in ids for row in sheet.rows) > len(sheet.rows):
            return at
    return None


def _row_ids(sheet: Sheet, side: int, ids: Collection[str]) -> list[str]:
    """Return the ids down the side of the first matrix."""
    found: dict[str, None] = {}
    for row in sheet.rows:
        if (name := str(row.at(side))) in found:
            break
        if name not in ids:
            sheet.fail(row, f"unknown id {shown(name)}{suggestion(name, ids)}")
        found[name] = None
    return list(found)


def _in_order_of_nodes(sheet: Sheet, ids: Sequence[str], names: ColumnNames) -> Shape:
    size, known, width = len(ids), dict.fromkeys(ids), head.usual_width(sheet.rows)
    first_rows = map(head.texts_of, sheet.rows[:SEARCHED_ROWS])
    filled = max(len(head.without_empty_end(texts)) for texts in first_rows)
    kept = [at for at in range(width) if not _is_ignored(sheet, at)]
    fitting = []
    for before in range(min(2, len(kept))):
        lead = kept[before]
        side = _side(sheet, lead, known)
        rows = list(ids) if side is None else _row_ids(sheet, side, known)
        if sorted(rows) != sorted(ids):
            side, rows = None, list(ids)
        # A delimiter may end each line; but the last cell of a diagonal may also be empty.
        counts = range(sum(at < filled for at in kept) - before, len(kept) - before + 1)
        shape = Shape(sheet, [], lead, skipped=_from(lead, set(range(width)) - set(kept)))
        if size in counts:
            links = [[(row, column) for column in rows] for row in rows]
            fitting.append(replace(shape, links=links, side=side, row_ids=rows))
        if size**2 in counts:
            fitting.append(replace(shape, links=[[(row, one) for row in ids for one in ids]]))
    if not fitting:
        _refuse_titles(sheet, head.texts_of(sheet.header), ids, names)
        sheet.fail(
            sheet.rows[0],
            f"rows of {width:,} cells with no ids are no matrices of the {size:,} nodes, which "
            f"have {size:,} in a row, or {size**2:,} if flattened. A log needs a header with "
            f"'time', 'from', 'to' and 'path_loss' or 'rssi', "
            f"or names such as {names.flag('time', '#1')}",
        )
    shape = next(filter(_has_diagonal, fitting), fitting[0])
    _refuse_titles(sheet, [str(sheet.header.at(at)) for at in shape.places], ids, names)
    return shape


def _refuse_titles(sheet: Sheet, titles: list[str], ids: Sequence[str], names: ColumnNames) -> None:
    """Only titles that merely number the columns leave their order to the nodes table."""
    titles = [title for title in titles if title and not read_title(title)]
    if titles and not (is_count(titles) or are_default(titles)):
        refuse(
            sheet,
            f"the title {shown(titles[0])} names no node and no link. Say what each column holds, "
            f"as with {names.flag(f'{ids[0]}>{ids[-1]}', titles[0])}, "
            f"{names.flag(ids[0], titles[0])} or {names.flag('rssi')}; "
            "or remove the header from matrices in the nodes' order",
        )


def _has_diagonal(shape: Shape) -> bool:
    """Only its diagonal tells a matrix without ids from other numbers."""
    diagonal = shape.diagonal(shape.sheet.rows[: len(shape.links) + 1])
    values = set(map(decibels_in, diagonal))
    return None not in values and (values <= {0, math.inf} or len(values) == 1)


def _shows_matrices(shape: Shape) -> bool:
    """Tell whether ids, gaps or a diagonal show the rows to be matrices, not a column a link."""
    rows, period = shape.sheet.rows, len(shape.links)
    if shape.side is not None or (shape.has_ids and not shape.row_ids) or len(rows) <= period:
        return True
    first, last, following = (rows[at].number for at in (0, period - 1, period))
    if period > 1 and last - first < period and following > last + 1:
        return True
    # A missing row shifts the diagonal, and is named later. So the first rows may do alone.
    heads = rows[: period + 1], rows[: max(SEARCHED_ROWS, period)]
    own, others = ([shape.cells(one, is_diagonal=flag) for one in heads] for flag in (True, False))
    return (_has_diagonal(shape) and head.stands_out(own[0], others[0])) or head.stands_out(
        own[1], others[1]
    )


def _holds_decibels(shape: Shape) -> bool:
    cells = [cell for row in shape.sheet.rows[:SEARCHED_ROWS] for cell in map(row.at, shape.places)]
    sizes = np.abs([decibels_in(cell) or 0 for cell in cells[:1000]])
    return bool((sizes >= 10).mean() > 0.8 and np.isfinite(sizes).mean() > 0.5)


def _with_meaning(shape: Shape, titles: list[str], corner: str, dialect: Dialect) -> Shape:
    """Let the labels say what the values are and which side sends, as for a single matrix."""
    sheet = shape.sheet if any(titles) else replace(shape.sheet, header=shape.sheet.rows[0])
    rows = sheet.rows[: len(shape.links)]
    units = [split_unit(title)[1] for title in titles] + [None] * shape.width
    ends = zip(shape.places, shape.links[0], strict=True)
    columns = [Column(at, receiver, units[at]) for at, (_, receiver) in ends]
    layout = Layout(rows, list(shape.row_ids), columns, corner)
    # Cells that are no numbers must not decide what is measured. They are named later.
    plain = [Row(0, ["" if decibels_in(one) is None else one for one in row.cells]) for row in rows]
    table = Table(replace(sheet, rows=plain, header=Row(sheet.header.number, [])), {}, dialect)
    measure = matrix_measure(table, layout)
    if measure is Measure.ENERGY:
        sheet.fail_header("a trace holds path losses or RSSI, not energies")
    is_named_by_pairs = shape.has_ids and not shape.row_ids
    unequal = np.arange(float(len(layout.row_ids) * len(columns))).reshape(-1, len(columns))
    if not is_named_by_pairs and not do_rows_send(sheet, layout, set(), unequal):
        shape = replace(shape, links=[[(b, a) for a, b in row] for row in shape.links])
    return replace(shape, measure=measure)


def is_series(shape: Shape) -> bool:
    """Tell whether the first rows show more than one matrix can hold."""
    rows, period = shape.sheet.rows, len(shape.links)
    if len(rows) <= period:
        return False
    if shape.side is None:
        return _has_diagonal(shape) or (len(rows) >= 2 * period and _holds_decibels(shape))
    # A single matrix may repeat a row, if the two agree.
    seen: dict[tuple[str, int], float] = {}
    for row in rows:
        name = str(row.at(shape.side))
        for at in shape.places if name in shape.row_ids else ():
            value = decibels_in(row.at(at))
            if value and math.isfinite(value) and seen.setdefault((name, at), value) != value:
                return True
    return False
