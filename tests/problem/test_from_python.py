"""Instances and designs that a program makes, rather than reads."""

import sys
from collections import ChainMap
from copy import deepcopy
from dataclasses import asdict, fields, replace
from pathlib import Path
from types import MappingProxyType

import numpy as np
import pytest

import band
from band import Design, Instance, Route
from band.problem.instance_file import instance_document
from tests.support import fork, fork_document, small_body

ROUTES = (Route("a", "hub", ("a", "cheap", "hub")), Route("b", "hub", ("b", "dear", "hub")))
DESIGN = Design(
    *("test", "exact", "highs", "optimal", 440.0, 440.0, 0.0, 0.5, ("cheap", "dear"), ROUTES),
    *(2, 3, "time limit", ("none",), ((0.25, None, 400.0), (0.5, 440.0, 440.0))),
)


def disguised(value, sequence=tuple):
    """Return the same content with none of JSON's types."""
    if isinstance(value, dict):
        return MappingProxyType({np.str_(k): disguised(v, sequence) for k, v in value.items()})
    if isinstance(value, list | tuple):
        return sequence([disguised(item, sequence) for item in value])
    return np.array(value)[()]


def object_array(items):
    return np.fromiter(items, object)


def written(write, value, folder):
    write(value, folder / "file.json")
    return (folder / "file.json").read_text()


@pytest.mark.parametrize("nine", [np.int64(9), np.float32(9), 9.0])
def test_limits_of_any_number_type_are_written_as_whole_numbers(tmp_path, nine):
    instance = fork().with_limits(nine, nine)
    design = band.solve(fork(), solver="highs", max_relays=nine, max_hops=nine)
    for write, value in ((band.write_instance, instance), (band.write_design, design)):
        assert '"max_relays": 9,\n  "max_hops": 9,' in written(write, value, tmp_path)


def test_a_huge_limit_is_read_back(tmp_path):
    band.write_instance(fork().with_limits(sys.maxsize), tmp_path / "a.json")
    assert band.read_instance(tmp_path / "a.json").max_relays == sys.maxsize


@pytest.mark.parametrize("sequence", [tuple, object_array])
@pytest.mark.parametrize("postures", [(), ("standing", "sitting")])
def test_a_document_may_hold_numpy_values_tuples_and_mappings(sequence, postures):
    document = instance_document(small_body(postures=postures, max_hops=3))
    parsed = band.parse_instance(disguised(document, sequence))
    assert repr(instance_document(parsed)) == repr(document)


def test_a_document_may_hold_arrays_of_numbers_and_records():
    made = fork_document()
    made["links"] = np.array([tuple(link) for link in made["links"]], "U5, U5, f4")
    made["sinks"][0]["position"] = np.arange(3)
    instance = band.parse_instance(ChainMap({7: "a key of another program"}, made), Path("a.json"))
    assert instance_document(instance)["links"] == instance_document(fork())["links"]
    assert instance.positions[-1].tolist() == [0, 1, 2]


def test_parsing_leaves_the_document_alone():
    made = fork_document()
    made["links"][0][2] = np.int8(1)
    before = deepcopy(made)
    band.parse_instance(made)
    assert repr(made) == repr(before)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"links": np.array([["a", "hub", 1]])}, "links[0], energy: expected a number, found '1'"),
        ({"links": [("a", "hub", np.True_)]}, "links[0], energy: expected a number"),
        ({"links": [("a", "hub", np.float32("nan"))]}, "links[0], energy: nan is not a finite"),
        ({"links": [("a", "hbu", np.int8(1))]}, "links[0]: unknown id 'hbu'"),
        ({"links": ["abc"]}, "links[0]: expected [from, to, energy]"),
        ({"max_relays": np.float64(2.5)}, "max_relays: expected a whole number"),
        ({"max_relays": np.array([1, 2])}, "max_relays: expected a number"),
        ({"sinks": {"hub"}}, "sinks: expected a list"),
    ],
)
def test_a_bad_value_in_a_document_is_named(change, message):
    with pytest.raises(band.InputError) as caught:
        band.parse_instance(fork_document() | change)
    assert message in str(caught.value)


def test_an_instance_stores_plain_values():
    instance = small_body(postures=("standing", "sitting"), max_hops=3)
    given = {one.name: getattr(instance, one.name) for one in fields(Instance)}
    lists = {key: value.tolist() for key, value in given.items() if isinstance(value, np.ndarray)}
    rebuilt = Instance(**disguised(given | lists))
    assert repr(instance_document(rebuilt)) == repr(instance_document(instance))
    assert band.solve(rebuilt, solver="highs").energy == band.solve(instance, solver="highs").energy


def test_arrays_of_any_number_type_and_order_give_the_same_optimum():
    instance = fork()
    narrow = replace(
        instance,
        links=instance.links[::-1].astype(np.uint8),
        energies=instance.energies[::-1].astype(np.float32),
        pairs=instance.pairs.astype(float),
        rates=np.asfortranarray(instance.rates, np.int8),
        capacities=[100, 100],
    )
    assert band.solve(narrow, solver="highs").energy == 440


def test_an_instance_without_relays_links_or_traffic_takes_empty_lists():
    empty = dict.fromkeys(("relays", "capacities", "links", "energies", "pairs", "rates"), ())
    instance = replace(fork(), positions=np.zeros((3, 3)), **empty)
    assert band.solve(instance, solver="highs").energy == 0


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"max_relays": 2.5}, "max_relays must be a whole number"),
        ({"max_relays": None}, "max_relays must be a whole number"),
        ({"max_hops": True}, "max_hops must be a whole number"),
        ({"sinks": "hub"}, "sinks must be a list"),
        ({"sinks": ["a"]}, "duplicate id 'a'"),
        ({"scenarios": []}, "scenarios must be at least one"),
        ({"labels": {"a": 1}}, "a label must be text"),
        ({"capacities": [100]}, "capacities must be an array of shape (2,); found (1,)"),
        ({"capacities": [100, -1]}, "capacities must be numbers of at least 0"),
        ({"postures": ["up", "down"]}, "energies must be an array of shape (6, 2)"),
        ({"energies": [[np.nan]] * 6}, "energies must be numbers of at least 0; found nan"),
        ({"rates": [[1, 2], [3, np.inf]]}, "rates must be finite"),
        ({"pairs": [[2, 4], [3, 5]]}, "pairs[1]: [3.0, 5.0] are not numbers of the 5 nodes"),
        ({"pairs": [[2, 4], [3, -1]]}, "are not numbers of the 5 nodes"),
        ({"pairs": [[2, 4], [2.5, 4]]}, "are not whole numbers"),
        ({"pairs": [[2, 4], [0, 4]]}, "cannot be joined"),
        ({"pairs": [[2, 4], [2, 4]]}, "is listed twice"),
        ({"links": [[0, 2]]}, "links[0]: [0.0, 2.0] cannot be joined"),
        ({"links": [[4, 0]]}, "cannot be joined"),
        ({"links": [[0, 0]]}, "cannot be joined"),
    ],
)
def test_an_inconsistent_instance_is_refused(change, message):
    with pytest.raises(band.InputError) as caught:
        replace(fork(), **change)
    assert message in str(caught.value)


@pytest.mark.parametrize("sequence", [tuple, list, object_array])
def test_a_design_stores_plain_values(tmp_path, sequence):
    rebuilt = Design(**disguised(asdict(DESIGN), sequence))
    assert repr(rebuilt) == repr(DESIGN)
    band.write_design(rebuilt, tmp_path / "d.json")
    assert band.read_design(tmp_path / "d.json") == DESIGN


def test_a_design_may_have_a_set_of_relays_and_no_solver():
    design = replace(DESIGN, solver=None, relays={"dear", "cheap"})
    assert design == replace(DESIGN, solver="")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"status": "optimum"}, "did you mean 'optimal'?"),
        ({"energy": "440"}, "energy must be a finite number"),
        ({"energy": np.nan}, "energy must be a finite number"),
        ({"relays": "cheap"}, "relays must be a list"),
        ({"routes": [{"sensor": "a"}]}, "routes[0] must be (sensor, sink, path)"),
        ({"routes": [("a", "hub", "a-hub")]}, "a route's path must be a list"),
        ({"history": [(1, 2)]}, "history[0] must be (seconds, energy, bound)"),
        ({"max_hops": 0}, "max_hops must be a whole number, at least 1"),
    ],
)
def test_a_malformed_design_is_refused(change, message):
    with pytest.raises(band.InputError) as caught:
        replace(DESIGN, **change)
    assert message in str(caught.value)


@pytest.mark.parametrize("made", [fork(), DESIGN, ROUTES[0]], ids=lambda made: type(made).__name__)
def test_every_field_is_checked(made):
    for one in fields(made):
        with pytest.raises(band.InputError, match=one.name):
            replace(made, **{one.name: object()})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacities": [1, np.inf]}, "'relays': a number is not finite"),
        ({"name": "\ud800"}, "'name': it is not valid Unicode"),
    ],
)
def test_what_json_cannot_hold_is_named(tmp_path, change, message):
    with pytest.raises(band.InputError, match=message):
        band.write_instance(replace(fork(), **change), tmp_path / "a.json")
