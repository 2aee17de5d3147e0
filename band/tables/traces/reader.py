"""Read a trace in any of its shapes, and tell one from other tables of links."""

import os
import warnings
from collections.abc import Sequence
from contextlib import suppress

from band.problem.errors import InputError, Notice
from band.tables.formats.frames import Frame
from band.tables.formats.sheets import Source, split_sheet_name
from band.tables.links.lists import SCHEMA
from band.tables.table import Dialect
from band.tables.titles import recognise
from band.tables.traces.logs.header import list_sheet, read_header
from band.tables.traces.matrix.shape import find_shape, is_series
from band.tables.traces.opened import open_trace
from band.tables.traces.trace import Trace

# The modules that need polars are imported late: it is slow to load, and few tables are traces.


def read_trace(
    source: Source, ids: Sequence[str], dialect: Dialect, tx_dbm: float | None = None
) -> Trace:
    """`ids` are in the order of the nodes table. `tx_dbm` is the level at which RSSI was sent."""
    from band.tables.traces.logs.reader import read_log
    from band.tables.traces.matrix.reader import read_matrices

    opened = open_trace(source, dialect, ids)
    if sheet := list_sheet(opened, dialect.names):
        return read_log(opened, read_header(sheet, dialect, tx_dbm), ids, dialect, tx_dbm)
    return read_matrices(opened, find_shape(opened, ids, dialect), ids, dialect, tx_dbm)


def is_trace(source: Source, ids: Sequence[str], dialect: Dialect) -> bool:
    """Tell whether the table is a trace. One that `read_links` can read is none."""
    # A look into a pipe would use up what the reader needs.
    if not isinstance(source, Frame) and not os.path.isfile(split_sheet_name(source)[0]):
        return False
    # The reader that follows gives the notes, and names the faults.
    with warnings.catch_warnings(action="ignore", category=Notice), suppress(InputError):
        opened = open_trace(source, dialect, ids)
        if (sheet := list_sheet(opened, dialect.names)) is None:
            return is_series(find_shape(opened, ids, dialect))
        if {recognise(cell, SCHEMA) for cell in sheet.header.cells} & {"energy", "posture"}:
            return False
        header = read_header(sheet, dialect, None)
        from band.tables.traces.logs.reader import is_log

        return is_log(opened, header)
    return False
