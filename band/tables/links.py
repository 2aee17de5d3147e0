"""The links table: a list, a square matrix or Castalia's pathLossMap."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from band.problem.assembly import Nodes, Rows
from band.problem.errors import InputError, notify, shown, suggestion
from band.problem.files import PathLike
from band.tables.cells import NOTHING, Cell, Row, cell_text
from band.tables.quantities import ENERGY, LOSS
from band.tables.sheets import Sheet, parse_sheet, read_source
from band.tables.table import Column, Dialect, Table
from band.tables.titles import header_score, split_unit

SCHEMA = {
    "from": ("source", "tx", "transmitter"),
    "to": ("target", "destination", "rx", "receiver"),
    "energy": ("energyperbit",),
    "path_loss": ("loss",),
    "posture": ("postures", "pose"),
}
_CASTALIA_LINE = re.compile(r"([^>,;]+)>([^:,]+:[^:,]+(?:,[^:,]+:[^:,]+)*),?")


@dataclass(frozen=True)
class Measured:
    """Values by posture ("" if the table has none): energies in nJ/bit, or path losses in dB."""

    postures: dict[str, Rows]
    is_loss: bool


def read_links(location: PathLike, dialect: Dialect, nodes: Nodes, symmetric: bool) -> Measured:
    content = read_source(location, dialect.encoding)
    if isinstance(content, str) and re.search(
        r"^\s*\d+\s*>\s*\d+\s*:", content[:10_000], re.MULTILINE
    ):
        sheet, dialect = _castalia_sheet(str(location), content), replace(dialect, decimal="point")
    else:
        sheet = parse_sheet(location, content, "links", lambda cells: _header_score(cells, nodes))
    if not sheet.rows:
        sheet.fail(sheet.header, "no links below the header; is the file truncated?")
    is_matrix = (
        _node_count(sheet.header.cells, nodes) >= 2 > header_score(SCHEMA)(sheet.header.cells)
    )
    measured = (
        _matrix(Table(sheet, {}, dialect), nodes, symmetric)
        if is_matrix
        else _list(Table(sheet, SCHEMA, dialect))
    )
    # Measurements and matrices cover all directions. Only a list of energies claims to hold links.
    if measured.is_loss or is_matrix or symmetric:
        postures = {
            name: _usable(rows, nodes, symmetric) for name, rows in measured.postures.items()
        }
        return replace(measured, postures=postures)
    return measured


def _node_count(cells: Sequence[Cell], nodes: Nodes) -> int:
    return sum(cell_text(cell) in nodes.numbers for cell in cells)


def _header_score(cells: Sequence[Cell], nodes: Nodes) -> float:
    """Rank a list's header above a matrix's, and that above rows which hold ids and numbers."""
    if (named := header_score(SCHEMA)(cells)) >= 2:
        return 10 + named
    filled = [cell for cell in cells[1:] if cell != ""]
    known = len({cell_text(cell) for cell in filled} & nodes.numbers.keys())
    cornered = cell_text(cells[0]) not in nodes.numbers
    return (
        2 + known / len(nodes.numbers) if cornered and known >= max(2, 0.7 * len(filled)) else named
    )


def _list(table: Table) -> Measured:
    origins, targets = table.texts("from"), table.texts("to")
    if {"energy", "path_loss"} <= table.columns.keys():
        table.fail_header("both 'energy' and 'path_loss' are given; keep one")
    is_loss = "energy" not in table.columns and not any(
        suggestion(c.title, ["energy"]) for c in table.others
    )
    values = table.numbers([(table["path_loss"], LOSS) if is_loss else (table["energy"], ENERGY)])
    table.mention_ignored(table.others)
    return Measured(table.grouped("posture", origins, targets, values[:, 0]), is_loss)


def _matrix(table: Table, nodes: Nodes, symmetric: bool) -> Measured:
    """Rows send and columns receive. The corner cell may say `energy`; else these are losses."""
    filled = [c for c in table.others if c.title or any(row.at(c.at) != "" for row in table.rows)]
    corner, *columns = filled
    caption = f"{corner.title} {table.sheet.title}".casefold()
    says_loss = re.search(r"loss|\bdb\b", caption) is not None
    is_loss = says_loss or not re.search(r"energy|j/b", caption)
    if is_loss and not says_loss:
        notify(
            f"{table.sheet.source}: read the matrix as path losses in dB; "
            "for energies, write 'energy' in its corner."
        )
    quantity = LOSS if is_loss else ENERGY
    for column in columns:
        if column.title not in nodes.numbers:
            table.fail_header(
                f"unknown id {shown(column.title)}{suggestion(column.title, nodes.numbers)}"
            )
    origins = [cell_text(row.at(corner.at)) for row in table.rows]
    for index, (origin, row) in enumerate(zip(origins, table.rows, strict=True)):
        if table.sheet.unfinished and row is table.rows[-1] and len(row.cells) < columns[-1].at:
            table.sheet.fail(row, "cells are missing")
        own = {column.at for column in columns if column.title == origin}
        cells = ["" if at in own or cell in NOTHING else cell for at, cell in enumerate(row.cells)]
        table.rows[index] = Row(row.number, cells)
    with_row = {*origins, *nodes.ids("sink")}
    for column in columns:
        if column.title not in with_row and not symmetric:
            table.fail_header(
                f"{shown(column.title)} has a column but no row; is the file truncated?"
            )
    unit = corner.title if quantity.knows(corner.title) else split_unit(corner.title)[1]
    unit = unit if unit and re.search(r"db|j", unit, re.IGNORECASE) else None
    values = table.numbers(
        [(Column(c.at, c.title, unit), quantity) for c in columns], optional=True
    )
    for at in np.flatnonzero((values == 0).any(axis=1) & is_loss)[:1]:
        table.sheet.fail(table.rows[at], "a path loss of 0 dB; leave the cell empty for no link")
    rows, places = (axis.tolist() for axis in np.nonzero(np.isfinite(values)))
    ends = [origins[row] for row in rows], [columns[place].title for place in places]
    return Measured({"": table.triples(*ends, values[rows, places], rows)}, is_loss)


def _castalia_sheet(source: str, text: str) -> Sheet:
    """Rewrite lines such as `0>1:56,2:40` as a list."""
    rows = []
    for number, line in enumerate(text.splitlines(), 1):
        if content := line.partition("#")[0].strip():
            parts = _CASTALIA_LINE.fullmatch(content)
            if parts is None:
                raise InputError(
                    f"{source}: row {number}: expected FROM>TO:LOSS,TO:LOSS,... but "
                    f"found {shown(content)}"
                )
            for entry in parts[2].split(","):
                rows.append(Row(number, [cell.strip() for cell in (parts[1], *entry.split(":"))]))
    return Sheet(source, Row(0, ["from", "to", "path_loss"]), rows)


def _usable(rows: Rows, nodes: Nodes, symmetric: bool) -> Rows:
    """Keep the directions that data can take; with `symmetric`, fill in those not given."""
    tails, heads = (
        nodes.number(rows, ids, ("relay", "sensor", "sink"), "")
        for ids in (rows.origins, rows.targets)
    )
    count, size = len(tails), len(nodes.kinds)

    def carries(senders: np.ndarray, receivers: np.ndarray) -> np.ndarray:
        return np.asarray(
            (nodes.kinds[senders] != "sink")
            & (nodes.kinds[receivers] != "sensor")
            & (senders != receivers)
        )

    forward = carries(tails, heads)
    backward = carries(heads, tails) & ~np.isin(heads * size + tails, tails * size + heads)
    if not symmetric:
        for row in np.flatnonzero(backward & ~forward)[:1]:
            rows.fail(
                row,
                "no link leads out of a sink or into a sensor, as from "
                f"{shown(rows.origins[row])} to "
                f"{shown(rows.targets[row])}; if the value holds in both "
                "directions, use --symmetric"
                " (or is the file truncated?)",
            )
        if backward.any():
            notify(
                f"{backward.sum()} links between relays are given in one direction "
                "only; --symmetric uses both."
            )
        backward[:] = False
    kept = np.flatnonzero(np.concatenate([forward, backward]))
    origins, targets = [*rows.origins, *rows.targets], [*rows.targets, *rows.origins]
    return Rows(
        [origins[at] for at in kept],
        [targets[at] for at in kept],
        rows.values[kept % max(count, 1)],
        fail=lambda index, cause: rows.fail(kept[index] % count, cause),
        place=lambda index: rows.place(kept[index] % count),
    )
