"""The nodes table."""

import re
from collections import Counter
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from band.problem.assembly import KINDS, Node, Nodes
from band.problem.errors import shown, suggestion
from band.problem.instance import Floats
from band.problem.units import LENGTH, RATE
from band.tables.formats.cells import Row, cell_text, is_missing
from band.tables.formats.sheets import Source, parse_sheet, read_source
from band.tables.nodes.positions import axes_of, read_positions
from band.tables.nodes.posture_columns import stacked
from band.tables.nodes.rule_columns import RuleColumns
from band.tables.table import Dialect, Table
from band.tables.titles import as_identifier, header_score, words_of

SCHEMA = {
    "id": ("name", "node", "nodeid", "device"),
    "kind": ("type", "role"),
    "x": (),
    "y": (),
    "z": (),
    "capacity": (),
    "label": (),
    "place": (),
    "posture": ("postures", "pose"),
}
UNLIMITED = 1e12
"""The capacity, in bit/s, that stands for Inf: an instance holds finite numbers only."""
_USE_CAPACITY = "use --capacity, such as 250kbps (`capacity` in Python and in a study's `tables`)"
_NOWHERE = np.full(3, np.nan)
_LIKE_POSTURE = re.compile(r"body (posture|pose)|posture (id|name)|activity|stance")


class Devices(Nodes):
    """Nodes that remember how their table gave them."""

    def __init__(
        self,
        source: str,
        nodes: list[Node],
        places: dict[str, dict[str, Floats]],
        *,
        is_planar: bool,
        has_length_unit: bool,
        rule_columns: RuleColumns,
    ) -> None:
        super().__init__(source, nodes)
        self.rule_columns = rule_columns
        self.listed = tuple(node.id for node in nodes)
        self.is_planar, self.has_length_unit = is_planar, has_length_unit
        self.layouts = {
            posture: np.array([by_id.get(node.id, _NOWHERE) for node in self.ordered])
            for posture, by_id in places.items()
        }
        """The positions in each posture ("" if the table has none)."""

    @cached_property
    def mangled(self) -> dict[str, str]:
        """Ids by what R, MATLAB or capitals make of them in a header, where that is unique."""
        names = [
            (title.casefold(), name)
            for name in self.listed
            for filler in "._"
            for title in (name, re.sub(r"\W", filler, as_identifier(name)))
        ]
        counts = Counter(title for title, _ in set(names))
        return {title: name for title, name in names if counts[title] == 1}


def read_nodes(location: Source, dialect: Dialect, default_capacity: float | None) -> Devices:
    content = read_source(location, dialect.encoding)
    sheet = stacked(parse_sheet(location, content, "nodes", header_score(SCHEMA), dialect.names))
    # R writes #N/A into workbooks. Here, unlike among links, what is needed cannot go missing.
    rows = [Row(row.number, ["" if c == "#N/A" else c for c in row.cells]) for row in sheet.rows]
    table = Table(replace(sheet, rows=rows), SCHEMA, dialect, "id")
    ids = table.texts("id")
    sheet.require_any(ids, "nodes")
    if "posture" not in table.columns and len(set(ids)) < len(ids):
        _adopt_posture(table)
    postures = _postures(table, ids)
    is_posed = len(postures) > 1
    kinds, axes = _kinds(table, ids, is_posed=is_posed), axes_of(table)
    rated = "capacity" in table.columns
    if not rated and "relay" in kinds and default_capacity is None:
        table.fail_absent("capacity", f"Relays need one: add the column, or {_USE_CAPACITY}")
    wanted = [(table[axis], LENGTH) for axis in axes]
    if rated:
        wanted.append((table["capacity"], RATE))
    numbers = table.numbers(wanted, optional=True, endless=True)
    positions = read_positions(table, ids, numbers[:, : len(axes)])
    capacities = numbers[:, -1] if rated else np.full(len(ids), np.nan)
    words = [_optional_texts(table, column) for column in ("label", "place")]
    unused = [table["posture"]] if "posture" in table.columns and not is_posed else []
    rule_columns = RuleColumns(table, ids, kinds)
    table.mention_ignored([*table.others, *unused])

    places = {name: {ids[at]: positions.values[at] for at in own} for name, own in postures.items()}
    pictured = next(iter(places.values()))
    rows_of: dict[str | int, list[int]] = {}
    for at, name in enumerate(ids):
        rows_of.setdefault(name if is_posed else at, []).append(at)
    nodes = []
    for own in rows_of.values():
        name, kind, fail = ids[own[0]], kinds[own[0]], partial(table.fail, own[0])
        capacity = _capacity(table, name, own, capacities, default_capacity)
        if capacity is None and kind == "relay":
            fail(f"the capacity of relay {shown(name)} is missing; fill it in, or {_USE_CAPACITY}")
        place = pictured.get(name, _NOWHERE)
        position = None if np.isnan(place).any() else place.tolist()
        label, worn_at = (next(filter(None, (one[at] for at in own)), None) for one in words)
        nodes.append(Node(name, kind, fail, position, capacity or 0.0, label, worn_at))
    return Devices(
        sheet.source,
        nodes,
        places,
        is_planar=positions.is_planar,
        has_length_unit=positions.has_unit,
        rule_columns=rule_columns,
    )


def _optional_texts(table: Table, name: str) -> list[str]:
    cells = table.cells(table[name]) if name in table.columns else [""] * len(table.rows)
    return ["" if is_missing(cell) else cell_text(cell) for cell in cells]


def _adopt_posture(table: Table) -> None:
    """Where ids repeat, a column under a looser title may tell the postures apart."""
    found = [one for one in table.others if _LIKE_POSTURE.fullmatch(words_of(one.title))]
    if len(found) == 1 and axes_of(table):
        table.columns["posture"] = found[0]
        table.others.remove(found[0])


def _postures(table: Table, ids: list[str]) -> dict[str, list[int]]:
    """Return each posture's rows, which include those that name no posture."""
    is_repeated = len(set(ids)) < len(ids)
    groups = table.rows_by("posture", _optional_texts(table, "posture")) if is_repeated else {}
    common = groups.pop("", [])
    if len(groups) < 2:
        return {"": list(range(len(ids)))}
    postures = {posture: sorted([*common, *own]) for posture, own in groups.items()}
    for posture, own in postures.items():
        first: dict[str, int] = {}
        for at in own:
            if first.setdefault(ids[at], at) != at:
                table.fail(at, f"duplicate id {shown(ids[at])} in the posture {shown(posture)}")
    return postures


def _kinds(table: Table, ids: list[str], *, is_posed: bool) -> list[str]:
    """Return each row's kind. A node with a row for each posture needs it in one only."""
    may_be_empty = is_posed and "kind" in table.columns
    written = _optional_texts(table, "kind") if may_be_empty else table.texts("kind")
    kinds: dict[str, str] = {}
    for at, (name, kind) in enumerate(zip(ids, written, strict=True)):
        if kind and kind.casefold() not in KINDS:
            known = f"(known: {', '.join(KINDS)}){suggestion(kind, KINDS)}"
            table.fail(at, f"unknown kind {shown(kind)} {known}")
        if kind and kinds.setdefault(name, kind.casefold()) != kind.casefold() and is_posed:
            table.fail(at, f"{shown(name)} is a {kinds[name]} in another posture")
    for at, name in enumerate(ids):
        if name not in kinds:
            table.fail(at, "the kind is missing")
    return [kind.casefold() or kinds[name] for name, kind in zip(ids, written, strict=True)]


def _capacity(
    table: Table, name: str, rows: list[int], capacities: Floats, default: float | None
) -> float | None:
    given = [at for at in rows if not np.isnan(capacities[at])]
    for at in given:
        if capacities[at] < 0:
            table.fail(at, f"the capacity of {shown(name)} is negative")
        if capacities[at] != capacities[given[0]]:
            table.fail(at, f"{shown(name)} has another capacity in another posture")
    if not given:
        return default
    return UNLIMITED if np.isinf(capacities[given[0]]) else float(capacities[given[0]])
