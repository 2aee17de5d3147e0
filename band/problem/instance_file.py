"""The `band-instance` file format."""

from pathlib import Path
from typing import Any

import numpy as np

from band.problem.assembly import Node, Nodes, Rows
from band.problem.errors import InputError, notify, shown
from band.problem.fields import Field
from band.problem.files import PathLike, read_json, write_json
from band.problem.instance import Instance, refuse_oversized
from band.problem.link_file import (
    BASIC_FIELDS,
    read_link_fields,
    read_rows,
    written_links,
    written_rows,
)
from band.problem.rules.registry import ENTRY_KEYS, FILE_KEYS, KNOWN, limit_kinds, required_keys
from band.problem.rules.rule import Rule
from band.problem.values import file_path, instance_of

PLAIN = "band-instance/1"
WITH_POSTURES = "band-instance/2"
WITH_RULES = "band-instance/3"
WITH_REQUIRES = "band-instance/4"


def read_instance(path: PathLike) -> Instance:
    """Read and validate an instance from `*.json` or `*.json.gz`."""
    return parse_instance(read_json(path), path)


def parse_instance(document: Any, source: PathLike = "instance") -> Instance:
    """Validate an instance that is given as the parsed content of its file."""
    source = file_path("source", source)
    root = Field(document, source)
    version = root.format((PLAIN, WITH_POSTURES, WITH_RULES, WITH_REQUIRES))
    has_rules = version in (WITH_RULES, WITH_REQUIRES)
    if version == WITH_REQUIRES:
        root.refuse_misspelt(["requires"])
        _refuse_unknown_rules(root)
    # A key of another program may look like one of these two, which older releases let pass.
    expected = [key for key in FILE_KEYS if key not in ("link_model", "requires")]
    root.refuse_misspelt([*expected, *_rule_keys()] if has_rules else expected)
    kinds = ("sensor", "sink", "relay")
    refuse_oversized(source, sum(len(root[kind + "s"].array()) for kind in kinds), 0, 0, 0)
    nodes = Nodes(source, [_node(one, kind) for kind in kinds for one in root[kind + "s"].items()])
    if not has_rules:
        _refuse_rules(root)
    postures, fields = {}, read_link_fields(root)
    if root.optional("postures"):
        if version == PLAIN:
            root["postures"].fail(f"postures need format '{WITH_POSTURES}'")
        if root.optional("links"):
            root["links"].fail("with postures, the links stand in each posture")
        postures = _named_rows(root["postures"], "links", fields)
    name = root.optional("name")
    instance = nodes.instance(
        list(postures.values()) or [read_rows(root["links"], fields)],
        scenario_rows(root),
        name=name.text() if name else Path(source).name.partition(".")[0],
        max_relays=root["max_relays"].count(),
        max_hops=root.read("max_hops", lambda field: field.count(least=1)),
        postures=tuple(postures),
        receive_energy=root.read("receive_energy", Field.number),
        body_height=root.read("body_height", Field.number),
        link_model=_link_model(root),
    )
    rules = _rules(root) if has_rules else []
    try:
        return instance.with_rules(*rules) if rules else instance
    except InputError as error:
        root.fail(str(error))


def scenario_rows(root: Field) -> dict[str, Rows]:
    return _named_rows(root["scenarios"], "rates", ("sensor", "sink", "rate"))


def _node(entry: Field, kind: str) -> Node:
    place = entry.optional("place")
    return Node(
        id=entry["id"].text(),
        kind=kind,
        fail=entry.fail,
        position=entry.read(
            "position", lambda at: [x.number(signed=True) for x in at.parts(*"xyz")]
        ),
        capacity=entry["capacity"].number() if kind == "relay" else 0.0,
        label=entry.read("label", Field.text),
        # Other programs may have stored something else under this key.
        place=place.text() if place and isinstance(place.value, str) else None,
    )


def _link_model(root: Field) -> dict[str, Any] | None:
    """Other programs may have stored something else under this key."""
    stated: Any = root.mapping().get("link_model")
    match stated:
        case {"radio": {"levels": _, "sensitivity_dbm": _}}:
            return dict(stated)
    return None


def _named_rows(entries: Field, key: str, names: tuple[str, ...]) -> dict[str, Rows]:
    named: dict[str, Rows] = {}
    for entry in entries.items():
        name = entry["id"].text()
        if name in named:
            entry.fail(f"duplicate id {shown(name)}")
        named[name] = read_rows(entry[key], names)
    if not named:
        entries.fail("needs at least one entry")
    return named


def _rules(root: Field) -> list[Rule]:
    inner = [key for kind in KNOWN for key in kind.inner_keys]
    for key in set(inner).difference(_rule_keys()).intersection(root.mapping()):
        root.fail(f"'{key}' belongs on each node or scenario, not at the top level")
    for entry in _entries(root):
        for key in set(_rule_keys()).difference(inner).intersection(entry.mapping()):
            entry.fail(f"'{key}' holds for the whole instance, and belongs at the top level")
        entry.refuse_misspelt([*inner, *ENTRY_KEYS])
    if unread := [key for key in root.mapping() if key not in (*FILE_KEYS, *_rule_keys())]:
        keys = ", ".join(map(shown, unread))
        notify(f"{root.file}: ignored {keys}. If that states a rule, load it with --plugin.")
    return [rule for kind in KNOWN for rule in kind.read(root)]


def _refuse_unknown_rules(root: Field) -> None:
    """A design that was proved without one of the file's rules would be a wrong answer."""
    known = {key for kind in KNOWN for key in (*kind.keys, *kind.inner_keys, *required_keys(kind))}
    for key in root.read("requires", Field.items) or ():
        if key.text() not in known:
            key.fail(
                f"the rule {shown(key.text())} is not loaded. Name its module with --plugin or in "
                "a study's `plugins`, or call band.register_rule"
            )
    for entry in (root, *_entries(root)):
        if "max_latency" not in known and (deadline := entry.optional("max_latency")):
            deadline.fail("this band has no rule for deadlines")


def _refuse_rules(root: Field) -> None:
    """An older format has no rules. On its nodes, such keys have always been other programs'."""
    for key in _rule_keys():
        if stated := root.optional(key):
            stated.fail(f"this needs format '{WITH_RULES}'")
    inner = {key for kind in KNOWN for key in kind.inner_keys}
    if found := inner & {key for entry in _entries(root) for key in entry.mapping()}:
        keys = ", ".join(map(repr, sorted(found)))
        notify(f"{root.file}: ignored {keys}, which only format '{WITH_RULES}' has")


def _rule_keys() -> list[str]:
    return ["link_fields", *(key for kind in KNOWN for key in kind.keys)]


def _entries(root: Field) -> list[Field]:
    lists = ("sensors", "sinks", "relays", "scenarios")
    return [entry for name in lists for entry in root[name].items()]


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance atomically, compressed if the name ends in `.gz`."""
    write_json(path, instance_document(instance))


def instance_document(instance: Instance) -> dict[str, Any]:
    """Return the content of the instance's file, in the oldest format that can hold it."""
    instance_of("instance", instance, Instance)

    def node(name: str) -> dict[str, Any]:
        number = instance.numbers[name]
        entry: dict[str, Any] = {"id": name}
        if name in instance.labels:
            entry["label"] = instance.labels[name]
        if name in instance.places:
            entry["place"] = instance.places[name]
        if np.isfinite(instance.positions[number]).all():
            entry["position"] = instance.positions[number].tolist()
        if number < len(instance.relays):
            entry["capacity"] = float(instance.capacities[number])
        return entry

    links = [written_links(instance, posture) for posture in range(instance.energies.shape[1])]
    more = list(instance.link_fields)
    postures = [{"id": name, "links": links[at]} for at, name in enumerate(instance.postures)]
    version = WITH_POSTURES if postures else PLAIN
    if more or instance.rules:
        version = WITH_RULES
    requires = sorted({key for rule in instance.rules for key in required_keys(type(rule))})
    document = {
        "format": WITH_REQUIRES if requires else version,
        "requires": requires or None,
        "name": instance.name,
        "max_relays": instance.max_relays,
        "max_hops": instance.max_hops,
        **dict.fromkeys(limit_kinds()),
        "receive_energy": instance.receive_energy,
        "body_height": instance.body_height,
        "sensors": [node(name) for name in instance.sensors],
        "sinks": [node(name) for name in instance.sinks],
        "relays": [node(name) for name in instance.relays],
        "link_fields": [*BASIC_FIELDS, *more] if more else None,
        "links": None if postures else links[0],
        "postures": postures or None,
        "scenarios": [
            {"id": name, "rates": written_rows(instance, instance.pairs, rates)}
            for name, rates in zip(instance.scenarios, instance.rates.T, strict=True)
        ],
        "link_model": instance.link_model,
    }
    for rule in instance.rules:
        rule.write(document)
    return {key: value for key, value in document.items() if value is not None}
