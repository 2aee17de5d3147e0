"""The header of a log: which column holds what."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from band.problem.errors import shown
from band.tables.formats.cells import Cell, Row, cell_text
from band.tables.formats.column_names import NO_NAMES, ColumnNames
from band.tables.formats.headers import SEARCHED_ROWS, with_units
from band.tables.formats.sheets import Sheet, below_header, text_sheet, with_names
from band.tables.links.lists import MEASURES, SCHEMA, measured_column
from band.tables.links.measures import Measure
from band.tables.links.roles import Role, role_of
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score, recognise, words_of
from band.tables.traces.lost import decibels_in, is_lost_mark
from band.tables.traces.matrix.header import names_links
from band.tables.traces.matrix.link_columns import only_sink
from band.tables.traces.matrix.link_titles import bare_link_in
from band.tables.traces.opened import Opened
from band.tables.traces.time_titles import read_title, time_columns

_HEAD_ROWS = 4 * SEARCHED_ROWS
_HINTS = {
    "to": re.compile(
        r"^(to|dst\w*|dest|destination|receiver|gateway|sink|hub|listener|observer|sniffer)\b"
        r"|^rx (addr|address|mac|node|device)"
    ),
    "from": re.compile(
        r"^(from|src\w*|source|sender|tx|transmitter)\b"
        r"|^(node|device|sensor|tag)( id| name)?$|^(id|addr|address|mac)$"
    ),
}


@dataclass(frozen=True)
class LogHeader:
    table: Table
    """The first rows only."""
    times: list[Column]
    values: Column
    measure: Measure
    sink: str | None = None
    """It heard every packet, if no column names a receiver."""
    link: Column | None = None
    """Its cells, such as `ecg>hub`, name both ends."""

    @property
    def first_row(self) -> int:
        return self.table.sheet.rows[0].number


def list_sheet(
    opened: Opened, names: ColumnNames = NO_NAMES, ids: Collection[str] = ()
) -> Sheet | None:
    """Return the first rows if they have the header of a list of links."""
    score = names.scoring(_score)
    if opened.rows is None:
        sheet = text_sheet(opened.source, opened.first_lines(_HEAD_ROWS), score, names)
    else:
        sheet = below_header(opened.source, opened.rows[:_HEAD_ROWS], score, names)
    titles = list(map(cell_text, names.renamed(sheet.header.cells)[:200]))
    known = {recognise(title, SCHEMA) for title in titles} - {None}
    is_measured = not known.isdisjoint(MEASURES)
    is_list = len(known) >= 2 or (is_measured and any(map(read_title, titles)))
    is_split_wrongly = sheet.delimiter == " " and re.search(r"[,;|]", "".join(titles))
    if is_split_wrongly or (not {"from", "to"} <= known and names_links(titles, ids)):
        return None
    return with_names(sheet, names) if is_list else None


def _score(cells: Sequence[Cell]) -> float:
    named = header_score(SCHEMA)(cells)
    return named + (named > 0 and any(read_title(cell_text(cell)) for cell in cells[:200]))


def read_header(
    sheet: Sheet,
    dialect: Dialect,
    tx_dbm: float | None,
    ids: Collection[str] = (),
    sinks: Sequence[str] = (),
) -> LogHeader:
    sheet = _with_units_row(sheet)
    sheet.require_any(sheet.rows, "samples")
    table = Table(sheet, SCHEMA, dialect)
    first = [cell_text(cell) for cell in sheet.rows[0].cells]
    named = [one for one in table.others if table.is_named(one) and one.title != "seq"]
    counters = [one for one in table.others if role_of(one.title) is Role.COUNTER]
    counters += [one for one in table.others if words_of(one.title) in ("packet", "pkt", "count")]
    times = time_columns(named, first) or time_columns(table.others, first) or counters[:1]
    if not times:
        table.fail_absent("time")
    link = _link_column(table, ids)
    sink = None if link else _find_ends(table, ids, sinks)
    if "energy" in table.columns:
        table.others.append(table.columns.pop("energy"))
    # Cells that are no numbers must not decide what a column measures. They are named later.
    for column in [table[name] for name in MEASURES if name in table.columns]:
        cells = table.cells(column)
        numbers = ["" if is_lost_mark(one) or decibels_in(one) is None else one for one in cells]
        table = table.with_cells(column, numbers)
    name, measure = measured_column(table, tx_dbm)
    return LogHeader(table, times, table[name], measure, sink, link)


def _with_units_row(sheet: Sheet) -> Sheet:
    """Take in a row such as `ms,,,dBm`, which the search for a header left among the samples."""
    for below in sheet.rows[:1]:
        titles, lower = (list(map(cell_text, row.cells)) for row in (sheet.header, below))
        if joined := with_units(titles, lower):
            return replace(sheet, header=Row(sheet.header.number, joined), rows=sheet.rows[1:])
    return sheet


def _link_column(table: Table, ids: Collection[str]) -> Column | None:
    if table.columns.keys() & {"from", "to"}:
        return None
    for column in table.others:
        texts = list(map(cell_text, table.cells(column)))
        links = {text for text in set(texts) if bare_link_in(text, ids)}
        if 2 * sum(text in links for text in texts) > len(texts):
            table.others.remove(column)
            return column
    return None


def _find_ends(table: Table, ids: Collection[str], sinks: Sequence[str]) -> str | None:
    """Take a column of ids for the end that its title hints at. Return the sink if it must be."""
    for end, hint in _HINTS.items():
        likely = [one for one in table.others if hint.search(words_of(one.title))]
        likely = [one for one in likely if _holds_ids(table, one, ids)]
        if end not in table.columns and len(likely) == 1:
            table.columns[end] = likely[0]
            table.others.remove(likely[0])
    if "from" not in table.columns:
        table.fail_absent("from")
    if "to" in table.columns:
        return None
    if len(sinks) != 1:
        table.fail_absent("to", "A log can do without only where there is one sink")
    for column in table.others:
        names = set(map(cell_text, table.cells(column)))
        is_hinted = _HINTS["to"].search(words_of(column.title)) and not role_of(column.title)
        may_be_end = role_of(column.title) is None and _holds_ids(table, column, ids)
        if names != {sinks[0]} and (is_hinted or may_be_end) and not read_title(column.title):
            table.fail_header(
                f"no column 'to'; if {shown(column.title)} has the receivers' ids, say "
                f"{table.flag('to', column)}; if {shown(sinks[0])} heard every packet, "
                + table.how_to_ignore(column)
            )
    return only_sink(table.sheet, sinks[0], ids)


def _holds_ids(table: Table, column: Column, ids: Collection[str]) -> bool:
    cells = table.cells(column)
    return 10 * sum(cell_text(cell) in ids for cell in cells) > 8 * len(cells)
