"""The `band-instance` file format."""

from pathlib import Path
from typing import Any

import numpy as np

from band.problem.assembly import Node, Nodes, Rows
from band.problem.errors import shown
from band.problem.fields import MAX_NUMBER, Field
from band.problem.files import PathLike, read_json, write_json
from band.problem.instance import Floats, Instance, Ints
from band.problem.values import file_path, instance_of

PLAIN = "band-instance/1"
WITH_POSTURES = "band-instance/2"

_KEYS = (
    *("format", "name", "max_relays", "max_hops", "receive_energy", "body_height"),
    *("sensors", "sinks", "relays", "links", "postures", "scenarios"),
)


def read_instance(path: PathLike) -> Instance:
    """Read and validate an instance from `*.json` or `*.json.gz`."""
    return parse_instance(read_json(path), path)


def parse_instance(document: Any, source: PathLike = "instance") -> Instance:
    """Validate an instance that is given as the parsed content of its file."""
    source = file_path("source", source)
    root = Field(document, source)
    version = root.format((PLAIN, WITH_POSTURES))
    root.refuse_misspelt(_KEYS)
    kinds = ("sensor", "sink", "relay")
    nodes = Nodes(source, [_node(one, kind) for kind in kinds for one in root[kind + "s"].items()])
    postures = {}
    if root.optional("postures"):
        if version == PLAIN:
            root["postures"].fail(f"postures need format '{WITH_POSTURES}'")
        if root.optional("links"):
            root["links"].fail("with postures, the links stand in each posture")
        postures = _named_rows(root["postures"], "links", ("from", "to", "energy"))
    name, max_hops, receive_energy, body_height = map(
        root.optional, ("name", "max_hops", "receive_energy", "body_height")
    )
    return nodes.instance(
        list(postures.values()) or [_rows(root["links"], ("from", "to", "energy"))],
        scenario_rows(root),
        name=name.text() if name else Path(source).name.partition(".")[0],
        max_relays=root["max_relays"].count(),
        max_hops=max_hops.count(least=1) if max_hops else None,
        postures=tuple(postures),
        receive_energy=receive_energy.number() if receive_energy else None,
        body_height=body_height.number() if body_height else None,
    )


def scenario_rows(root: Field) -> dict[str, Rows]:
    return _named_rows(root["scenarios"], "rates", ("sensor", "sink", "rate"))


def _node(entry: Field, kind: str) -> Node:
    position, label = entry.optional("position"), entry.optional("label")
    return Node(
        id=entry["id"].text(),
        kind=kind,
        fail=entry.fail,
        position=[part.number(signed=True) for part in position.parts(*"xyz")]
        if position
        else None,
        capacity=entry["capacity"].number() if kind == "relay" else 0.0,
        label=label.text() if label else None,
    )


def _named_rows(entries: Field, key: str, names: tuple[str, ...]) -> dict[str, Rows]:
    named: dict[str, Rows] = {}
    for entry in entries.items():
        name = entry["id"].text()
        if name in named:
            entry.fail(f"duplicate id {shown(name)}")
        named[name] = _rows(entry[key], names)
    if not named:
        entries.fail("needs at least one entry")
    return named


def _rows(triples: Field, names: tuple[str, ...]) -> Rows:
    rows = triples.array().copy()
    for index, row in enumerate(rows):
        # The quick test runs on every link; only a row that fails it is taken apart.
        if not (
            type(row) is list
            and len(row) == 3
            and type(row[0]) is type(row[1]) is str
            and type(row[2]) in (float, int)
            and 0 <= row[2] <= MAX_NUMBER
        ):
            origin, target, value = triples.item(index).parts(*names)
            rows[index] = origin.text(), target.text(), value.number()
    return Rows(
        origins=[row[0] for row in rows],
        targets=[row[1] for row in rows],
        values=np.array([row[2] for row in rows], dtype=float),
        fail=lambda index, cause: triples.item(index).fail(cause),
        place=lambda index: triples.item(index).place,
    )


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance atomically, compressed if the name ends in `.gz`."""
    write_json(path, instance_document(instance))


def instance_document(instance: Instance) -> dict[str, Any]:
    """Return the content of the instance's file, in the oldest format that can hold it."""
    ids = instance_of("instance", instance, Instance).ids

    def node(name: str) -> dict[str, Any]:
        number = instance.numbers[name]
        entry: dict[str, Any] = {"id": name}
        if name in instance.labels:
            entry["label"] = instance.labels[name]
        if np.isfinite(instance.positions[number]).all():
            entry["position"] = instance.positions[number].tolist()
        if number < len(instance.relays):
            entry["capacity"] = float(instance.capacities[number])
        return entry

    def triples(ends: Ints, values: Floats) -> list[list[Any]]:
        rows = zip(ends.tolist(), values.tolist(), strict=True)
        return [[ids[tail], ids[head], value] for (tail, head), value in rows if value < np.inf]

    links = [triples(instance.links, energies) for energies in instance.energies.T]
    postures = [{"id": name, "links": links[at]} for at, name in enumerate(instance.postures)]
    document = {
        "format": WITH_POSTURES if postures else PLAIN,
        "name": instance.name,
        "max_relays": instance.max_relays,
        "max_hops": instance.max_hops,
        "receive_energy": instance.receive_energy,
        "body_height": instance.body_height,
        "sensors": [node(name) for name in instance.sensors],
        "sinks": [node(name) for name in instance.sinks],
        "relays": [node(name) for name in instance.relays],
        "links": None if postures else links[0],
        "postures": postures or None,
        "scenarios": [
            {"id": name, "rates": triples(instance.pairs, rates)}
            for name, rates in zip(instance.scenarios, instance.rates.T, strict=True)
        ],
    }
    return {key: value for key, value in document.items() if value is not None}
