import os

import polars as pl
import pytest

from band.problem.errors import InputError
from band.study.config import validate
from band.study.plan import Plan
from tests.analysis.test_replay import LATER
from tests.tables.test_trace_import import LOSSES, RADIO, log
from tests.tables.ward import TABLES

WARD = {"nodes": "nodes.csv", "rates": "rates.csv", "links": "walk.csv", "radio": "radio.yaml"}


@pytest.mark.slow
def test_a_changed_trace_reruns_only_what_reads_it(fresh):
    lab = fresh
    files = {"nodes.csv": TABLES["nodes"], "rates.csv": TABLES["rates"], "radio.yaml": RADIO}
    for name, text in (files | {"walk.csv": log(LOSSES, "010"), "later.csv": log(LATER)}).items():
        (lab.folder / name).write_text(text)
    (lab.folder / "fading.yaml").write_text("shape: 2")
    end = {"trace": "walk.csv", "part": "second-half", "column": ["path_loss=#4"]}
    replays = {"day 2": "later.csv", "end": end}
    tables = WARD | {"max_relays": 1, "min_delivery": 0.8, "column": {"path_loss": "010"}}
    instances = [
        {"name": "=ward", "tables": tables, "replays": replays},
        {"name": "bare", "tables": tables | {"max_relays": 0}, "replays": {"day 2": "later.csv"}},
        {
            "name": "body",
            "generate": {"preset": "vital-signs", "sites": 9, "fading": "fading.yaml"},
        },
    ]
    lab.configure(instances=instances, methods=["exact"])
    lab.jobs()
    table = pl.read_csv(lab.results / "replays.csv").filter(sensor="emg")
    assert table.select("instance", "replay", "promised", "delivered").rows() == [
        ("'=ward", "day 2", 1, 0.5),
        ("'=ward", "end", 1, 1),
        ("bare", "day 2", None, None),
    ]

    os.utime(lab.folder / "walk.csv")
    (lab.folder / "later.csv").write_text(log(LOSSES))
    assert lab.jobs("-n") == {"replay": 2, "aggregate_replays": 1}
    (lab.folder / "later.csv").write_text(log(LATER))
    (lab.folder / "fading.yaml").write_text("shape: 3")
    replays["end"]["part"] = "first-half"
    lab.configure(instances=instances, methods=["exact"])
    jobs = lab.jobs("-n")
    assert (jobs["generate"], jobs["solve"], jobs["replay"]) == (1, 1, 1)


def test_a_preset_fills_in_what_the_config_leaves_out():
    recipe = {"preset": "cardiac-gait", "sites": 400, "min_delivery": "null"}
    config = validate({"instances": [{"name": "a", "generate": recipe}]}, "config")
    for one in (config, validate(config.effective(), "config")):
        made = Plan(one).source("a")["generate"]
        assert (made["sensors"], made["sites"], made["min_delivery"]) == (6, 400, 0.995)


def test_a_missing_trace_is_named():
    source = {"name": "a", "generate": {}, "replays": {"b": "gone.csv"}}
    with pytest.raises(InputError, match=r"instance 'a': replay 'b': trace: there is no file gone"):
        Plan(validate({"instances": [source]}, "config")).replay("a", "b")
