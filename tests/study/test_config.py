import re
import shutil

import pytest

import band
from band.problem.yaml_file import read_yaml
from band.study import resources
from band.study.config import validate
from band.study.launch import init_study
from band.study.layout import CONFIG
from band.study.plan import Plan, slug
from tests.study.lab import MINIATURE
from tests.support import AWKWARD_IDS, ROOT


def experiment(**keys):
    return {"time_limit": 1, "experiment": {"arms": {"a": {"method": "ilp"}}} | keys}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"instances": [{"name": "a", "generate": {"site": 3}}]},
            "instances[0].generate: unknown key 'site'; did you mean 'sites'?",
        ),
        (
            {"variants": {"v": {"epsilom": 1}}},
            "variants.v: unknown key 'epsilom'; did you mean 'epsilon'?",
        ),
        ({"alpha": 2}, "alpha must be a finite number, between 0 and 1"),
        ({"ants": "many"}, "ants: input should be a valid integer"),
        ({"instances": [{"name": "a"}]}, "instances[0]: give exactly one of"),
        ({"instances": MINIATURE["instances"] * 2}, "is listed twice"),
        ({"methods": ["hue"]}, "did you mean 'heu'?"),
        ({"front": ["nobody"]}, "unknown instance"),
        ({"lifetime_front": ["nobody"]}, "unknown instance in 'lifetime_front'"),
        ({"delivery_front": ["nobody"]}, "unknown instance in 'delivery_front'"),
        ({"delivery_targets": [0.9, 99]}, "delivery_targets[1]: a target is a share of 1"),
        ({"alpha": [0.1, 0.9]}, "alpha: a list of values goes under `sweep: {alpha: [...]}`"),
        ({"sweep": {"alpah": [0.1]}}, "sweep: unknown parameter 'alpah'"),
        ({"sweep": {"alpha": [0.1, 2]}}, "sweep: alpha must be a finite number, between 0 and 1"),
        ({"sweep": {"ants": [1, "many"]}}, "sweep: ants: input should be a valid integer"),
        ({"sweep": {"alpha": [0.1, "0.10"]}}, "sweep: alpha: 0.1 is listed twice"),
        ({"sweep": {"alpha": []}}, "sweep: alpha: list at least one value"),
        ({"sweep": {"ants": [1]}, "methods": ["ilp"]}, "sweep: it acts only on heu and rb"),
        ({"node_limit": 0}, "node_limit: input should be greater than or equal to 1"),
        ({"methods": []}, "methods: name at least one"),
        ({"experiment": {"arms": {"a": {"method": "ilp"}}}}, "it needs a time_limit"),
        (experiment(arms={"a": {"method": "hue"}}), "did you mean 'heu'?"),
        (experiment(arms={"a": {"method": "heu", "rins": "wide"}}), "did you mean 'widened'?"),
        (experiment(arms={"a": {"method": "ilp", "alpha": 0}}), "'alpha' acts only on heu and rb"),
        (experiment(arms={"a": "heu"}), "experiment.arms.a: expected keys with values"),
        (experiment(comparisons={"c": ["a", "b"]}), "expected a pair, as in [[a, b]"),
        (experiment(seeds=[1, 1]), "seeds: 1 is listed twice"),
        (experiment(comparisons={"c": [["a", "b"]]}), "unknown arm in 'c': 'b'"),
        (experiment(comparisons={"c": [["a", "a"]]}), "'a' is listed twice"),
    ],
)
def test_mistakes_are_named(change, message):
    with pytest.raises(band.InputError) as caught:
        validate(MINIATURE | change, "c.yaml")
    assert str(caught.value).startswith("c.yaml: ")
    assert message in str(caught.value)


def test_nested_command_line_values_arrive_as_text():
    config = validate(MINIATURE | {"reports": "false", "variants": {"v": {"alpha": "0.25"}}}, "c")
    assert (config.reports, config.settings("v").alpha, config.settings("v").epochs) == (
        False,
        0.25,
        2,
    )


def test_a_grid_may_stand_alone_or_in_a_variant_and_is_saved_as_it_was_meant():
    grids = {"sweep": {"ants": ["2", "3"]}, "variants": {"v": {"alpha": [0, 1], "rho": 0.3}}}
    config = validate(MINIATURE | grids, "c")
    assert list(config.all_variants) == ["v: alpha=0.0", "v: alpha=1.0", "ants=2", "ants=3"]
    assert (config.settings("v: alpha=1.0").rho, config.settings("ants=3").ants) == (0.3, 3)
    again = validate(config.effective(), "saved")
    assert list(map(again.settings, again.all_variants)) == list(
        map(config.settings, config.all_variants)
    )


@pytest.mark.parametrize(
    "overlay", sorted(set(ROOT.glob("config/*")) - {ROOT / CONFIG}), ids=lambda file: file.stem
)
def test_no_overlay_inherits_the_default_studys_node_limit(overlay, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    beneath = read_yaml(ROOT / "config/paper.yaml") if overlay.stem == "study" else {}
    assert Plan.load(beneath | read_yaml(overlay)).config.node_limit is None


def test_the_papers_config(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = Plan.load(read_yaml(ROOT / "config" / "paper.yaml"))
    assert (len(plan.sources), plan.config.time_limit) == (30, 2400)
    assert len({source.generate.seed for source in plan.sources.values()}) == 30


def test_names_become_distinct_safe_paths():
    slugs = [slug(name) for name in (*AWKWARD_IDS, "../x", "a b", "a_b", "心")]
    assert len(set(slugs)) == len(slugs)
    assert all(re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*", name) for name in slugs)


def test_resources_follow_size_and_limits(tmp_path):
    for sites in (50, 400):
        band.write_instance(band.generate(1, sites=sites), tmp_path / f"{sites}.json")
    small, big = (resources.size_of(tmp_path / f"{sites}.json") for sites in (50, 400))
    assert (
        resources.memory_mb(small)
        < resources.memory_mb(big)
        < 3000
        < resources.memory_mb(big, arc_flow=True)
    )
    assert 40 < resources.runtime_minutes(big, 2400) < 60


def test_init_never_overwrites(tmp_path):
    init_study(tmp_path)
    assert (tmp_path / "examples" / "cardiac-gait" / "nodes.csv").exists()
    (tmp_path / "config" / "config.yaml").write_text("mine")
    with pytest.raises(band.InputError, match="exists already"):
        init_study(tmp_path)
    assert (tmp_path / "config" / "config.yaml").read_text() == "mine"


def test_a_missing_file_is_not_replaced_by_the_bundled_one(tmp_path, monkeypatch, capsys):
    init_study(tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples" / "cardiac-gait" / "rates.csv").unlink()
    with pytest.raises(band.InputError, match=r"there is no file .*rates\.csv"):
        Plan.load({})
    shutil.rmtree(tmp_path / "examples")
    Plan.load({})
    assert "the study has no examples" in capsys.readouterr().err
