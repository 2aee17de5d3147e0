"""However a JSON file is damaged, its reader ends in a result or an InputError."""

import gzip
import json
import math
import random
import tempfile
from copy import deepcopy
from functools import cache
from pathlib import Path

import pytest

import band
from band.problem.files import read_json
from band.problem.instance_file import instance_document
from tests.fuzzing import CASES, SEED, garbled
from tests.support import ROOT, fork_document, holter, holter_document, random_document, small_body

RELEASED = ROOT / "tests" / "released"
VALUES = [
    *(None, True, False, 0, -1, 1, 2, 0.5, -0.0, 5e-324, 1e-300, 1e99, 1e308, 2**63, 10**400),
    *(math.nan, math.inf, -math.inf, "", " ", "7", "50 %", "\0", "\ud800", "²", "x" * 5000),
    *([], {}, [[]], [{}], [None], [0, 0, 0], ["a", "a"], {"id": None}, {"": []}),
]


@cache
def instances():
    rules = holter(min_delivery=0.9, max_airtime=0.5, min_lifetime=1000)
    rules = instance_document(rules.with_limits(gamma=1, deviation=0.2, redundant=["ecg"]))
    grouped = holter_document(relay_groups=[{"id": "trunk", "relays": ["belt"], "most": 1}])
    body = band.generate(1, preset="vital-signs", protocol="802.15.4", sites=2)
    return [
        fork_document(),
        random_document(1, postures=2, max_hops=3),
        rules,
        rules | {"format": "band-instance/4", "requires": ["min_delivery"]},
        grouped,
        instance_document(body),
    ]


@cache
def designs():
    solved = [
        band.solve(holter(), objective="lifetime", min_delivery=0.9, solver="highs"),
        band.solve(small_body(), "heu", solver="highs", epochs=1, ants=1),
    ]
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"{at}.json") for at in range(len(solved))]
        for design, file in zip(solved, files, strict=True):
            band.write_design(design, file)
        return list(map(read_json, files + sorted(RELEASED.glob("*/design*.json"))))


def place_in(document, rng):
    """Return a list or object and one of its keys. A long list is no likelier than a short one."""
    holder = document
    while True:
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key]) or rng.random() < 0.25:
            return holder, key
        holder = holder[key]


def restructured(document, donors, rng):
    document = deepcopy(document)
    for _ in range(rng.choice([1, 1, 2, 3])):
        holder, key = place_in(document, rng)
        donor, its_key = place_in(rng.choice(donors), rng)
        match rng.randrange(6):
            case 0:
                del holder[key]
            case 1 if isinstance(holder, list):
                holder.append(deepcopy(holder[key]))
            case 1:
                holder[str(its_key)] = deepcopy(donor[its_key])
            case 2:
                holder[key] = deepcopy(donor[its_key])
            case _:
                holder[key] = deepcopy(rng.choice(VALUES))
    return document


def damaged(documents, rng):
    document, kind = rng.choice(documents), rng.randrange(8)
    text = json.dumps(restructured(document, documents, rng) if kind > 1 else document)
    data = text.encode(rng.choice(["utf-8"] * 8 + ["utf-16", "utf-32"]))
    data = garbled(data, rng) if kind == 0 else data
    data = gzip.compress(data, 1, mtime=0) if kind == 1 or rng.random() < 0.2 else data
    return garbled(data, rng) if kind == 1 else data


@pytest.mark.filterwarnings("ignore::band.Notice", "error::RuntimeWarning")
@pytest.mark.parametrize(
    ("read", "documents"), [(band.read_instance, instances), (band.read_design, designs)]
)
def test_a_damaged_file_gives_a_result_or_an_error_that_names_it(tmp_path, read, documents):
    file, refused = tmp_path / "damaged.json", 0
    for document in documents():
        file.write_text(json.dumps(document))
        read(file)
    for case in range(CASES):
        file.write_bytes(damaged(documents(), random.Random(f"{SEED} {case}")))
        try:
            read(file)
        except band.InputError as error:
            assert str(error).startswith(str(file)), case
            refused += 1
    assert CASES / 4 < refused < CASES
