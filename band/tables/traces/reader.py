"""Read a trace in any of its shapes, and tell one from other tables of links."""

import os
import warnings
from collections.abc import Sequence

from band.problem.errors import InputError, Notice
from band.tables.formats.cells import cell_text
from band.tables.formats.frames import Frame
from band.tables.formats.sheets import Source, split_sheet_name
from band.tables.links.lists import SCHEMA
from band.tables.table import Dialect
from band.tables.titles import recognise
from band.tables.traces.logs.header import list_sheet, read_header
from band.tables.traces.matrix.link_columns import UnclearTraceError
from band.tables.traces.matrix.shape import find_shape, is_series
from band.tables.traces.opened import Opened, open_trace
from band.tables.traces.time_titles import read_title
from band.tables.traces.trace import Trace

# The modules that need polars are imported late: it is slow to load, and few tables are traces.


def read_trace(
    source: Source,
    ids: Sequence[str],
    dialect: Dialect,
    tx_dbm: float | None = None,
    sinks: Sequence[str] = (),
) -> Trace:
    """`ids` are in the order of the nodes table. `tx_dbm` is the level at which RSSI was sent."""
    from band.tables.traces.logs.reader import read_log
    from band.tables.traces.matrix.reader import read_matrices

    opened = open_trace(source, dialect, ids)
    if sheet := list_sheet(opened, dialect.names, ids):
        header = read_header(sheet, dialect, tx_dbm, ids, sinks)
        return read_log(opened, header, ids, dialect, tx_dbm)
    return read_matrices(opened, find_shape(opened, ids, dialect, sinks), ids, dialect, tx_dbm)


def is_trace(
    source: Source, ids: Sequence[str], dialect: Dialect, sinks: Sequence[str] = ()
) -> bool:
    """Tell whether the table is a trace, be it a broken one. What `read_links` can read is none."""
    # A look into a pipe would use up what the reader needs.
    if is_pipe(source):
        return False
    # The reader that follows gives the notes, and names the faults.
    with warnings.catch_warnings(action="ignore", category=Notice):
        try:
            return _looks_like_trace(open_trace(source, dialect, ids), ids, dialect, sinks)
        except InputError as error:
            return isinstance(error, UnclearTraceError)


def is_pipe(source: Source) -> bool:
    if isinstance(source, Frame):
        return False
    path = split_sheet_name(source)[0]
    return os.path.exists(path) and not os.path.isfile(path)


def _looks_like_trace(
    opened: Opened, ids: Sequence[str], dialect: Dialect, sinks: Sequence[str]
) -> bool:
    if (sheet := list_sheet(opened, dialect.names, ids)) is None:
        return is_series(find_shape(opened, ids, dialect, sinks))
    known = {recognise(cell, SCHEMA) for cell in sheet.header.cells}
    if "energy" in known:
        return False
    if any(read_title(naming.name) for naming in sheet.named.values()):
        return True
    if not {"from", "to"} <= known and any(map(read_title, map(cell_text, sheet.header.cells))):
        return True  # No list can do without either.
    header = read_header(sheet, dialect, None, ids, sinks)
    from band.tables.traces.logs.reader import is_log

    return is_log(opened, header)
