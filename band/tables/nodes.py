"""The nodes table."""

import re
from collections import Counter
from functools import cached_property, partial

import numpy as np

from band.problem.assembly import KINDS, Node, Nodes
from band.problem.errors import shown, suggestion
from band.problem.files import PathLike
from band.tables.cells import cell_text
from band.tables.quantities import LENGTH, RATE
from band.tables.sheets import parse_sheet, read_source
from band.tables.table import Dialect, Table
from band.tables.titles import header_score

SCHEMA = {
    "id": ("name", "node", "nodeid", "device"),
    "kind": ("type", "role"),
    "x": (),
    "y": (),
    "z": (),
    "capacity": (),
    "label": (),
}


class Devices(Nodes):
    """Nodes that remember how their table gave them."""

    def __init__(self, source: str, nodes: list[Node]) -> None:
        super().__init__(source, nodes)
        self.listed = tuple(node.id for node in nodes)

    @cached_property
    def mangled(self) -> dict[str, str]:
        """Ids by the column names that R and MATLAB make of them, where those are unique."""
        names = [
            (prefix * name[0].isdigit() + re.sub(r"[^\w]", filler, name), name)
            for name in self.listed
            for prefix, filler in (("X", "."), ("x", "_"))
        ]
        counts = Counter(title for title, _ in set(names))
        return {title: name for title, name in names if counts[title] == 1}


def read_nodes(location: PathLike, dialect: Dialect, default_capacity: float | None) -> Devices:
    content = read_source(location, dialect.encoding)
    table = Table(
        parse_sheet(location, content, "nodes", header_score(SCHEMA)), SCHEMA, dialect, "id"
    )
    ids, kinds = table.texts("id"), table.texts("kind")
    if not ids:
        table.fail_header("no nodes below the header; is the file truncated?")
    placed = any(axis in table.columns for axis in "xyz")
    wanted = [(table[axis], LENGTH) for axis in "xyz" if placed]
    has_relays = any(kind.casefold() == "relay" for kind in kinds)
    rated = "capacity" in table.columns or (has_relays and default_capacity is None)
    numbers = table.numbers(wanted + ([(table["capacity"], RATE)] if rated else []), optional=True)
    table.mention_ignored(table.others)

    nodes = []
    for row, name, kind, values in zip(table.rows, ids, kinds, numbers, strict=True):
        fail = partial(table.sheet.fail, row)
        if kind.casefold() not in KINDS:
            fail(f"unknown kind {shown(kind)} (known: {', '.join(KINDS)}){suggestion(kind, KINDS)}")
        known = np.isfinite(values[: len(wanted)])
        if known.any() and not known.all():
            fail(
                f"the {'xyz'[known.argmin()]} of {shown(name)} is missing; give "
                "all of x, y, z or none"
            )
        capacity = values[-1] if rated and np.isfinite(values[-1]) else default_capacity
        if capacity is None and kind.casefold() == "relay":
            fail(f"the capacity of relay {shown(name)} is missing; fill it in, or use --capacity")
        position = values[:3].tolist() if known.any() else None
        label = cell_text(row.at(table["label"].at)) if "label" in table.columns else None
        nodes.append(Node(name, kind.casefold(), fail, position, float(capacity or 0), label))
    return Devices(table.sheet.source, nodes)
