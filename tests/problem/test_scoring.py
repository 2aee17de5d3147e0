"""Designs that were edited by hand, and designs of another instance."""

import json
import random
import warnings
from dataclasses import replace

import polars as pl
import pytest

import band
from band.problem.instance_file import instance_document
from band.problem.scoring import other_rules
from tests.mixes import mixed_document
from tests.simulation.rigs import needs_ns3, network
from tests.support import fork, holter, holter_document, random_document, run_band

ARM = {"sensor": "ecg", "sink": "phone", "path": ["ecg", "arm", "phone"], "levels": [0, 4]}
LOUDER = ARM | {"path": ["ecg", "belt", "phone"], "levels": [0, 0]}


def edited(folder, instance=None, *, without=(), **changes):
    """Write the instance, and the optimum of a holter with changes. Return both files."""
    files = folder / "holter.json", folder / "design.json"
    band.write_instance(instance or holter(), files[0])
    band.write_design(band.solve(holter(min_delivery=0.95), solver="highs"), files[1])
    stated = json.loads(files[1].read_text()) | changes
    files[1].write_text(json.dumps({k: v for k, v in stated.items() if k not in without}))
    return files


def notes(call, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", band.Notice)
        call(*arguments)
    return [str(one.message) for one in caught if one.category is band.Notice]


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"routes": [LOUDER], "energy": None}, "400 µW"),
        ({"routes": [ARM], "without": ["energy"]}, "480 µW"),
    ],
)
def test_check_scores_routes_whatever_else_is_stale(tmp_path, changes, said):
    done = run_band("check", *edited(tmp_path, **changes))
    assert done.returncode == 0 and done.stdout.startswith(f"valid: 1 relay, 1 route, {said},")
    assert done.stderr.count("note:") == 1 and f"scored: {said}" in done.stderr


def test_a_false_energy_fails_and_says_how_to_have_it_scored(tmp_path):
    instance, design = edited(tmp_path, routes=[LOUDER])
    (energy,) = band.check(holter(), band.read_design(design))
    assert energy.rule == "energy" and 'remove "energy"' in energy.message
    assert run_band("check", instance, design).returncode == 1
    with pytest.raises(band.InputError, match='remove "energy"'):
        band.firmware_table(holter(), band.read_design(design))
    (note,) = notes(band.stress, holter(), band.read_design(design))
    assert "stated as 320000.0, but the routes give 400000.0" in note


def test_scored_routes_are_still_held_to_the_rules(tmp_path):
    files = edited(tmp_path, holter(min_delivery=0.99), routes=[LOUDER], energy=None)
    done = run_band("firmware", *files, "-o", tmp_path / "hops.csv")
    assert done.returncode == 1 and "400 µW" in done.stderr and "delivery" in done.stderr
    design = band.read_design(edited(tmp_path, routes=[ARM | {"levels": [0, 8]}], energy=None)[1])
    (broken,) = band.check(holter(), design)
    assert broken.message.endswith("no link from 'arm' to 'phone' at 8 dBm; it has 4 dBm")
    with pytest.raises(band.InputError, match="no link from 'arm'"):
        band.score(holter(), design)


def test_a_file_of_routes_alone_is_a_design(tmp_path):
    (tmp_path / "d.json").write_text(json.dumps({"format": "band-design/1", "routes": [ARM]}))
    design = band.read_design(tmp_path / "d.json")
    assert band.check(holter(), replace(design, energy=480_000)) == []
    assert band.firmware_table(holter(), design)["level_dbm"].to_list() == [0, 4]


def test_a_score_claims_nothing_of_the_solve():
    solved = band.solve(holter(), solver="highs", objective="lifetime")
    scored = band.score(holter(), replace(solved, routes=[ARM]))
    assert (scored.status, scored.method, scored.relays) == ("feasible", "", ("arm",))
    assert (scored.bound, scored.gap, scored.lifetime_bound) == (None, None, None)
    assert scored.energy == 480_000 and scored.lifetime == pytest.approx(100e9 / 100_000)
    assert band.check(holter(), scored) == []
    with pytest.raises(band.InputError, match="no design to score"):
        band.score(holter(), band.Design("test", "", "", "infeasible"))


@pytest.mark.parametrize(
    ("instance", "changes", "said"),
    [
        (holter(), {"routes": [ARM], "energy": None}, "480 µW"),
        (holter(name="other"), {}, "Caution: the design is of another instance"),
        (holter(), {"bound": None, "gap": None}, "320 µW"),
    ],
)
def test_a_report_shows_no_proof_that_does_not_hold(tmp_path, instance, changes, said):
    design = band.read_design(edited(tmp_path, **changes)[1])
    band.write_report(instance, design, tmp_path / "r.html", time_limit=0)
    page = (tmp_path / "r.html").read_text()
    assert said in page and "which is not proved to be the least possible." in page
    assert "not proved optimal" in page and ", gap " not in page


def test_stress_and_plots_take_the_relays_from_the_routes(tmp_path):
    design = band.read_design(edited(tmp_path, routes=[ARM], energy=None)[1])
    assert list(band.stress(holter(), design).relay_losses) == ["arm"]
    labels = {one.get_text() for one in band.plot_graph(holter(), design).texts}
    assert "arm" in labels and "belt" not in labels


def radio_design():
    instance = network({("a", "r"): 60, ("r", "hub"): 60, ("a", "hub"): 80}, {"a": 5}, ["r"])
    route = band.Route("a", "hub", ("a", "r", "hub"), (0, 0))
    return instance, replace(band.solve(instance, solver="highs"), energy=None, routes=[route])


def test_a_replay_takes_edited_routes():
    rows = [(t, *ends, 60) for t in range(4) for ends in (("a", "r"), ("r", "hub"))]
    trace = pl.DataFrame(rows, ["time", "from", "to", "path_loss"], orient="row")
    with pytest.warns(band.Notice, match="routes were scored"):
        assert band.replay(*radio_design(), trace)[0].delivered == 1


@needs_ns3
@pytest.mark.slow
def test_a_simulation_takes_edited_routes_and_goes_into_their_report(tmp_path):
    instance, design = radio_design()
    with pytest.warns(band.Notice, match="routes were scored"):
        simulation = band.simulate(instance, design, seconds=10)
    assert [one.device for one in simulation.devices] == ["a", "r", "hub"]
    band.write_report(instance, design, tmp_path / "r.html", time_limit=0, simulation=simulation)
    assert "packet simulator" in (tmp_path / "r.html").read_text()


def test_check_names_both_instances_and_passes_a_valid_design(tmp_path):
    done = run_band("check", *edited(tmp_path, holter(name="other")))
    assert done.returncode == 0 and done.stdout.startswith("valid")
    assert done.stderr.count("of another instance: 'test', not 'other'") == 1


@pytest.mark.parametrize("call", [band.check, band.stress, band.firmware_table])
def test_the_same_name_does_not_hide_other_contents(call):
    design, changed = band.solve(holter(min_delivery=0.95), solver="highs"), holter_document()
    changed["links"][4][2] = 25  # Off the design's route.
    (note,) = notes(call, band.parse_instance(changed), design)
    assert "another instance: 'test' with other links, rates or capacities" in note


def test_other_capacities_and_rates_are_told():
    design = band.solve(fork(), solver="highs")
    assert notes(band.check, fork(capacity=101), design)
    assert notes(band.check, replace(fork(), rates=fork().rates[::-1]), design)


def test_flags_make_no_other_instance():
    design = band.solve(holter(), solver="highs", max_relays=0, min_delivery=0.5)
    for instance in (holter(), holter().with_limits(2), design.solved_instance(holter())):
        assert notes(band.check, instance, design) == []


@pytest.mark.parametrize("seed", range(4))
def test_nor_does_a_file_with_its_rows_in_another_order(seed):
    made = [
        band.parse_instance(random_document(seed, postures=2)),
        band.generate(
            seed, sensors=3, sites=6, postures=["standing", "sitting"], protocol="ble-1m"
        ),
    ]
    for instance in made:
        design = band.solve(instance, solver="highs", diagnose=False)
        stored = json.loads(json.dumps(instance_document(instance)))
        for rows in (stored["relays"], stored["postures"][0]["links"]):
            random.Random(seed).shuffle(rows)
        assert notes(band.check, band.parse_instance(stored), design) == []


def report_of(tmp_path, instance, design):
    band.write_design(design, tmp_path / "design.json")
    band.write_instance(instance, tmp_path / "instance.json")
    stored = (
        band.read_instance(tmp_path / "instance.json"),
        band.read_design(tmp_path / "design.json"),
    )
    said = notes(lambda *both: band.write_report(*both, tmp_path / "r.html", time_limit=0), *stored)
    return (tmp_path / "r.html").read_text(), " ".join(said)


@pytest.mark.slow
def test_a_proof_does_not_outlive_the_rules_that_it_was_made_under(tmp_path):
    strict, loose = holter(min_delivery=0.95), holter(min_delivery=0.5)
    design = band.solve(strict, solver="highs")
    assert "is proved to be the least" in report_of(tmp_path, strict, design)[0]
    page, said = report_of(tmp_path, loose, design)
    assert "is proved to be the least" not in page and "with other rules" in page and said
    checked = run_band("check", tmp_path / "instance.json", tmp_path / "design.json")
    assert "with other rules" in checked.stderr

    none = band.solve(strict.with_limits(0), solver="highs")
    assert none.status == "infeasible"
    assert "No design exists" not in report_of(tmp_path, strict, none)[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_same_rules_are_known_again_from_a_file(seed):
    instance = band.parse_instance(mixed_document(seed))
    design = band.solve(instance, solver="highs", max_hops=3, diagnose=False)
    stored = band.parse_instance(json.loads(json.dumps(instance_document(instance))))
    assert not other_rules(stored.with_limits(max_hops=2), design)
    assert other_rules(stored.with_limits(instance.max_relays + 1), design)


def test_a_moved_route_with_its_old_energy_says_how_to_have_it_scored(tmp_path):
    design = band.read_design(edited(tmp_path, routes=[ARM])[1])
    with pytest.raises(band.InputError, match=r"'belt' is listed.*remove \"energy\""):
        band.stress(holter(), design)
    with pytest.raises(band.InputError, match='remove "energy"'):
        band.write_report(holter(), design, tmp_path / "r.html", time_limit=0)
