"""The header of a log: which column holds what."""

from collections.abc import Sequence
from dataclasses import dataclass

from band.tables.formats.cells import Cell, cell_text
from band.tables.formats.column_names import NO_NAMES, ColumnNames
from band.tables.formats.headers import SEARCHED_ROWS
from band.tables.formats.sheets import Sheet, below_header, text_sheet, with_names
from band.tables.links.lists import MEASURES, SCHEMA, measured_column
from band.tables.links.measures import Measure
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score
from band.tables.traces.lost import decibels_in, is_lost_mark
from band.tables.traces.opened import Opened
from band.tables.traces.time_titles import read_title, time_columns

_HEAD_ROWS = 4 * SEARCHED_ROWS


@dataclass(frozen=True)
class LogHeader:
    table: Table
    """The first rows only."""
    times: list[Column]
    values: Column
    measure: Measure

    @property
    def first_row(self) -> int:
        return self.table.sheet.rows[0].number


def list_sheet(opened: Opened, names: ColumnNames = NO_NAMES) -> Sheet | None:
    """Return the first rows if they have the header of a list of links."""
    score = names.scoring(_score)
    if opened.rows is None:
        sheet = text_sheet(opened.source, opened.first_lines(_HEAD_ROWS), score, names)
    else:
        sheet = below_header(opened.source, opened.rows[:_HEAD_ROWS], score, names)
    is_list = header_score(SCHEMA)(names.renamed(sheet.header.cells)) >= 2
    return with_names(sheet, names) if is_list else None


def _score(cells: Sequence[Cell]) -> float:
    named = header_score(SCHEMA)(cells)
    return named + (named > 0 and any(read_title(cell_text(cell)) for cell in cells[:200]))


def read_header(sheet: Sheet, dialect: Dialect, tx_dbm: float | None) -> LogHeader:
    sheet.require_any(sheet.rows, "samples")
    table = Table(sheet, SCHEMA, dialect)
    first = [cell_text(cell) for cell in sheet.rows[0].cells]
    times = time_columns(table.others, first)
    if not times:
        table.fail_absent("time")
    for name in ("from", "to"):
        if name not in table.columns:
            table.fail_absent(name)
    if "energy" in table.columns:
        table.others.append(table.columns.pop("energy"))
    # Cells that are no numbers must not decide what a column measures. They are named later.
    for column in [table[name] for name in MEASURES if name in table.columns]:
        cells = table.cells(column)
        numbers = ["" if is_lost_mark(one) or decibels_in(one) is None else one for one in cells]
        table = table.with_cells(column, numbers)
    name, measure = measured_column(table, tx_dbm)
    return LogHeader(table, times, table[name], measure)
