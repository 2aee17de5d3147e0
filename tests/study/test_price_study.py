import polars as pl
import pytest

import band
from band.study.config import validate
from band.study.job import StageJob
from band.study.plan import Plan
from band.study.stages.instances import generate
from tests.support import fork


@pytest.mark.slow
def test_a_study_has_both_rules_and_prices_robustness(fresh):
    band.write_instance(fork(capacity=200), fresh.folder / "fork.json")
    source = {"name": "fork", "file": "fork.json", "redundant": ["b"]}
    source["bands"] = [{"deviation": "50 %", "most": 1}]
    asked = {"methods": ["exact"], "stress": True, "stress_gammas": [2], "stress_deviation": "60 %"}
    fresh.configure(instances=[source], **asked)
    fresh.jobs("--cores", 2)
    assert pl.read_csv(fresh.one("price.csv")).select("built_for", "energy").rows() == [
        ("mean rates", 40 * 2 + 30 * 8),
        ("listed scenarios", 70 * 2 + 50 * 8),
        ("gamma", pytest.approx(1.6 * (70 * 2 + 50 * 8))),
        ("its own bands", 70 * 2 + 75 * 8),
    ]
    assert r"60\,\% more" in fresh.one("tables/price.tex").read_text()
    for name in ("tables/price.tex", "figures/price.tex"):
        assert "Only the traffic varies" in fresh.one(name).read_text()
    assert fresh.one("figures/price.pdf").name in fresh.one("figures/price.tex").read_text()
    fresh.configure(instances=[source], **asked | {"stress_gammas": [1, 2]})
    assert fresh.jobs("-n")["solve_gamma"] == 1


HOLTER = {name: f"examples/holter/{name}.csv" for name in ("nodes", "links", "rates")}
HOLTER["max_relays"] = 2


@pytest.mark.filterwarnings("ignore::band.Notice")
@pytest.mark.parametrize(
    ("entry", "factors"),
    [
        ({"tables": HOLTER}, [1.2, 1.2]),
        ({"tables": HOLTER, "gamma": 0}, [1, 1]),
        ({"tables": HOLTER | {"gamma": 0}}, [1, 1]),
        ({"tables": HOLTER | {"band": "50%:most=1"}}, [1.5, 1]),
        ({"tables": HOLTER | {"rate_log": "examples/holter/log.csv", "coverage": 0.95}}, [1.15, 1]),
        ({"file": "own.json"}, [1.5, 1]),
        ({"file": "own.json", "gamma": 2}, [1.5, 1.5]),
    ],
)
def test_an_instances_own_bands_go_before_the_studys(tmp_path, monkeypatch, entry, factors):
    monkeypatch.chdir(tmp_path)
    band.write_instance(fork().with_limits(gamma=1, deviation=0.5), "own.json")
    config = {"instances": [{"name": "a"} | entry], "gamma": "2", "deviation": "20%"}
    generate(StageJob({}, {"instance": "a.json"}, Plan(validate(config, "config")).source("a")))
    assert band.read_instance("a.json").factors[:2].tolist() == factors


@pytest.mark.parametrize(
    ("own", "top", "message"),
    [
        ({"bands": [{"deviation": -2}]}, {}, r"instances\[0\].bands\[0\]: .* cannot fall"),
        ({"bands": [{"deviation": 1, "mots": 1}]}, {}, "did you mean 'most'"),
        ({"bands": [], "gamma": 1}, {}, "not both"),
        ({}, {"stress_deviation": 20}, "write '20 %'"),
        ({}, {"gamma": 1}, "go together"),
        ({}, {"stress_gammas": [1, 1]}, "listed twice"),
    ],
)
def test_contradictions_are_named(own, top, message):
    with pytest.raises(band.InputError, match=message):
        validate({"instances": [{"name": "a", "generate": {}} | own]} | top, "config")
