import gzip
import json
import math
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import pairwise

import pytest

import band
from band.methods import export
from band.models.arc.builder import NamedMipBuilder, Term
from band.models.arc.plain.ilp import plain_ilp, plain_size
from band.models.arc.plain.names import level_name, safe_names, within_limit
from tests import mixes
from tests.methods.model_readers import (
    CBC,
    CPLEX,
    GLPK,
    HIGHS,
    READERS,
    by_cbc,
    by_highs,
    needs_cbc,
)
from tests.support import (
    ROOT,
    awkward,
    brute_force,
    build,
    fork,
    fork_document,
    holter,
    holter_document,
    needs_cplex,
    random_document,
    run_band,
    small_body,
)

ENDINGS = ["lp", "mps"]


def optimum(path, read=by_highs, **options):
    solution = read(path, **options)
    return solution and solution.objective


def about(energy):
    return None if energy is None else pytest.approx(energy, rel=1e-6, abs=1e-6)


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("ending", ENDINGS)
def test_every_solver_finds_the_optimum_and_not_the_relaxation(read, ending, tmp_path):
    path, best = tmp_path / f"m.{ending}", band.solve(fork(), gap=0).energy
    band.export_model(fork(), path)
    assert optimum(path, relaxed=True) < 0.9 * best
    assert optimum(path, read) == about(best)


# PuLP's CBC is built without zlib.
@pytest.mark.parametrize("read", [HIGHS, CPLEX, CBC, GLPK])
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_packed_file_is_read_as_it_is(read, ending, tmp_path):
    band.export_model(fork(), tmp_path / f"m.{ending}.gz")
    assert optimum(tmp_path / f"m.{ending}.gz", read) == about(70 * 2 + 50 * 6)


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_file_keeps_every_kind_of_bound_and_column(read, ending, tmp_path):
    build = NamedMipBuilder()
    free = build.columns(["a"])
    build.columns(["idle"], binary=True)
    build.columns(["low", "high", "unused"], upper=7)
    whole = build.columns(["b"], binary=True)
    build.constrain("r", (), Term(free[0], -1.0), Term(whole[0], -0.5), at_most=1 / 3)
    named = build.minimising(0)
    named.mip.cost[2:], named.mip.lower[[0, 2]] = (10, -100, 0, 0.25), (-math.inf, 2)
    export.write_model(named, tmp_path / f"m.{ending}", ["end"])
    assert "0.3333333333333333" in (tmp_path / f"m.{ending}").read_text()
    assert optimum(tmp_path / f"m.{ending}", read) == about(-1 / 3 - 0.5 + 20 - 700 + 0.25)


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("seed", range(24))
def test_a_solver_alone_finds_the_optimum_of_the_file(read, seed, tmp_path):
    made = random_document(seed, postures=seed % 3, max_hops=[None, 2][seed % 2])
    path = tmp_path / ["m.lp", "m.mps"][seed // 2 % 2]
    band.export_model(band.parse_instance(made), path, linking=seed > 11)
    assert optimum(path, read) == about(brute_force(made))


@cache
def mixed(seed):
    instance = band.parse_instance(mixes.mixed_document(seed))
    return instance, band.solve(instance, gap=0, diagnose=False).energy


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("seed", range(60))
def test_the_file_has_every_rule(read, seed, tmp_path):
    (instance, best), path = mixed(seed), tmp_path / f"m.{ENDINGS[seed % 2]}"
    band.export_model(instance, path, linking=seed % 4 > 1)
    assert optimum(path, read) == about(best)


def test_linking_rows_raise_the_lp_and_leave_the_optimum(tmp_path):
    bounds, optima = [], []
    for linking in (False, True):
        band.export_model(small_body(traffic="low"), tmp_path / "m.lp", linking=linking)
        bounds.append(optimum(tmp_path / "m.lp", relaxed=True))
        optima.append(optimum(tmp_path / "m.lp"))
    assert bounds[0] * 1.01 < bounds[1] <= optima[1] * (1 + 1e-9)
    assert optima[0] == pytest.approx(optima[1])


def test_names_are_readable(tmp_path):
    band.export_model(holter(min_delivery=0.95), tmp_path / "m.lp.gz")
    text = gzip.decompress((tmp_path / "m.lp.gz").read_bytes()).decode()
    for name in ("x(ecg,phone,ecg,belt,m4dBm)", "y(belt)", "capacity(belt,burst):"):
        assert name in text
    assert "limit_delivery(ecg,phone):" in text


def test_safe_names_stay_apart():
    ids = ["a b", "a_b", "a-b", "é", "心", "", "x" * 99, "x" * 98, "a_b.2", "a_b"]
    assert safe_names(ids) == [
        *("a_b.2", "a_b", "a_b.3", "e", "u5FC3", "_", "x" * 40, "x" * 40 + ".2"),
        *("a_b_2", "a_b.4"),
    ]
    assert [level_name(one) for one in (-0.0, -2.25, 10.0)] == ["0dBm", "m2.25dBm", "10dBm"]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("ending", ENDINGS)
def test_ids_stay_text(read, ending, tmp_path):
    ids = ["end\nbounds", "1e5 <= 心", "inf" * 200]
    odd = build([[*ids[:2], 2], [*ids[1:], 3]], {"\\": [[*ids[::2], 5]]}, {ids[1]: 9}, 1, name="\n")
    for instance in (awkward(), odd):
        band.export_model(instance, tmp_path / f"m.{ending}")
        assert optimum(tmp_path / f"m.{ending}", read) == pytest.approx(25)
    assert r'end_bounds stands for "end\nbounds"' in (tmp_path / f"m.{ending}").read_text()


def legend(text):
    """The id behind each changed name of a node."""
    entries = re.findall(r'^[\\*] (\S+) stands for (".*(?:\n[\\*]   ".*)*)', text, re.MULTILINE)
    return {name: "".join(map(json.loads, re.findall('".*', parts))) for name, parts in entries}


ODD_IDS = {
    "alike when cut": [f"{'accelerometer_on_the_left_' * 3}{at}" for at in range(7)],
    "very long": [f"{'心😀' * 300}{at}" for at in range(7)],
    "keywords": ["End", "Subject To", "free", "RHS", "'MARKER'", "Binaries", "obj"],
    "numbers": ["1", "1.0", "-1", "1e5", "e1", "inf", "010"],
    "marks": ["a\nEnd", "a\rENDATA", "\\ *", 'a"\x7f', "a,b)", "a_b_", "a: <= 1"],
    "short": ["a", "b", "c", "dd", "e", "f", "g"],
}


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("kind", ODD_IDS)
def test_a_solution_is_mapped_back_to_ids_by_the_file_alone(read, ending, kind, tmp_path):
    ids = dict(zip(["a", "b", "cheap", "dear", "hub", "calm", "peak"], ODD_IDS[kind], strict=True))
    made = json.dumps(fork_document() | {"name": "End\n" * 200})
    made = re.sub(r'"(\w+)"', lambda word: json.dumps(ids.get(word[1], word[1])), made)
    instance, path = band.parse_instance(json.loads(made)), tmp_path / f"m.{ending}"
    rules = {"gamma": 1, "deviation": 0.2}  # Their rows have the longest names.
    band.export_model(instance, path, **rules)
    text, solution, best = path.read_text("ascii"), read(path), band.solve(instance, **rules)
    assert max(map(len, text.splitlines())) <= 255
    assert solution.objective == about(best.energy)
    chosen = [name for name, value in solution.values.items() if name[:2] == "x(" and value > 0.5]
    known = legend(text)
    assert {tuple(known.get(one, one) for one in name[2:-1].split(",")) for name in chosen} == {
        (route.sensor, route.sink, *ends) for route in best.routes for ends in pairwise(route.path)
    }
    assert band.docplex_model(instance, **rules).design(solution.values).routes == best.routes


@needs_cbc
def test_cbc_reads_the_long_names_that_docplex_writes(tmp_path):
    made = json.dumps(fork_document())
    made = re.sub(r'"(a|b|hub|peak)"', lambda word: f'"{word[1] * 40}"', made)
    ilp = band.docplex_model(band.parse_instance(json.loads(made)), gamma=1, deviation=0.2)
    path = ilp.model.export_as_lp(str(tmp_path / "m.lp"))
    assert ilp.design(by_cbc(path).values).energy == about(70 * 2 + 1.2 * 50 * 6)


def test_an_id_is_cut_only_as_far_as_the_longest_name_needs():
    def names(sensor, level):
        made = json.loads(json.dumps(holter_document()).replace('"ecg"', f'"{sensor}"'))
        made["links"][0][3] = level
        return plain_ilp(band.parse_instance(made), linking=False).named.columns

    assert f"x({'s' * 38},phone,{'s' * 38},phone,8dBm)" in names("s" * 38, 8)
    assert f"x({'s' * 29},phone,{'s' * 29},phone,m0.3333333333333333dBm)" in names("s" * 38, -1 / 3)


def test_a_name_that_is_cut_stays_unique():
    names = within_limit(["a" * 99, "a" * 100, "a" * 101])
    assert names == ["a" * 99, "a" * 97 + "~1", "a" * 97 + "~2"]


@pytest.mark.parametrize("read", READERS)
@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize(
    ("links", "rate", "relays", "best"),
    [
        pytest.param([], 5, {}, None, id="no link"),
        pytest.param([["a", "s", 1]], 0, {}, 0, id="no integer"),
        pytest.param([["a", "s", 1]], 0, {"r": 1, "q": 1}, 0, id="no traffic"),
        pytest.param([["a", "s", 0]], 5, {"r": 0, "q": 1e30}, 0, id="no cost"),
    ],
)
def test_a_model_with_next_to_nothing_in_it(read, ending, links, rate, relays, best, tmp_path):
    instance = build(links, {"one": [["a", "s", rate]]}, relays, 2)
    band.export_model(instance, tmp_path / f"m.{ending}")
    assert optimum(tmp_path / f"m.{ending}", read) == best


def test_an_endless_capacity_still_needs_its_relay(tmp_path):
    band.export_model(fork(capacity=1e30, max_relays=0), tmp_path / "m.lp")
    assert optimum(tmp_path / "m.lp") is None


def test_numbers_that_solvers_cannot_take_are_named(tmp_path):
    def dear(energy):
        return build([["a", "s", energy]], {"one": [["a", "s", 5]]}, {}, 0)

    with pytest.raises(band.InputError, match=r"x\(a,s,a,s\) has the coefficient 1e\+30"):
        band.export_model(dear(1e30), tmp_path / "m.lp")
    assert not list(tmp_path.iterdir())
    with pytest.warns(band.Notice, match="may give a wrong optimum"):
        band.export_model(dear(1e8), tmp_path / "m.lp")


@needs_cplex
def test_an_added_row_may_need_a_level_that_band_itself_would_drop():
    ilp = band.docplex_model(holter())
    ilp.model.add_constraint(ilp.x["ecg", "phone", "ecg", "phone", 8] == 0)
    ilp.model.add_constraint(ilp.x["ecg", "phone", "ecg", "belt", -4] == 0)
    design = ilp.design(ilp.model.solve())
    assert (design.energy, design.routes[0].levels, design.relays) == (400_000, (0, 0), ("belt",))
    assert (design.status, design.bound) == ("feasible", None)
    assert ilp.energy.solution_value == pytest.approx(400_000)


@needs_cplex
def test_a_design_remembers_the_rules_that_the_call_set():
    instance = fork(capacity=200)
    ilp = band.docplex_model(instance, redundant=["a"], max_hops=2)
    design = ilp.design(ilp.model.solve())
    assert design.energy == 70 * 8 + 50 * 2
    assert ilp.use["a", "hub", "dear"].solution_value == pytest.approx(1)
    assert {key[0] for key in ilp.x2} == {"a"}
    assert not band.check(design.solved_instance(instance), design)


@needs_cplex
def test_no_design_comes_of_a_bad_solution():
    ilp, other = band.docplex_model(fork()), band.docplex_model(fork())
    for solution, cause in (
        (None, "no solution"),
        (other.model.solve(), "of this model"),
        ({}, "stops at 'a'"),
    ):
        with pytest.raises(band.InputError, match=cause):
            ilp.design(solution)
    ilp.model.remove_constraint("capacity(cheap,peak)")
    with pytest.raises(band.InputError, match=r"breaks a rule.*cheap"):
        ilp.design(ilp.model.solve())


def test_a_loop_off_the_route_is_dropped_with_a_notice():
    links = [["a", "s", 1], ["p", "q", 1], ["q", "p", 1]]
    ilp = band.docplex_model(build(links, {"one": [["a", "s", 5]]}, {"p": 9, "q": 9}, 2))
    with pytest.warns(band.Notice, match="2 links of the solution form loops"):
        assert ilp.design({variable.name: 1 for variable in ilp.x.values()}).energy == 5


def test_a_model_over_the_licence_is_built_written_and_read_back(tmp_path):
    instance = small_body(sites=20)
    ilp = band.docplex_model(instance, linking=True)
    assert ilp.model.number_of_variables > 1000
    values = by_highs(ilp.model.export_as_lp(str(tmp_path / "m.lp"))).values
    assert ilp.design(values).energy == pytest.approx(band.solve(instance, gap=0).energy)


@pytest.mark.parametrize("rules", [{}, {"gamma": 2, "deviation": 0.2}])
def test_the_size_is_known_beforehand(rules):
    instance = band.generate(1, preset="vital-signs", sites=12).with_limits(**rules)
    mip = plain_ilp(instance, linking=False).named.mip
    for guess, real in zip(
        plain_size(instance), (len(mip.cost), len(mip.entries.rows)), strict=True
    ):
        assert 0.9 * real <= guess <= 2 * real


def test_what_would_not_fit_is_refused_before_it_is_built(monkeypatch, tmp_path):
    monkeypatch.setattr(export, "available_memory", lambda: 1e5)
    monkeypatch.setattr(export, "plain_ilp", None)
    for call in (band.docplex_model, lambda body: band.export_model(body, tmp_path / "m.lp")):
        with pytest.raises(band.InputError, match="GB of memory"):
            call(small_body())


def test_the_command(tmp_path):
    band.write_instance(fork(), tmp_path / "i.json")
    done = run_band(
        "export",
        "i.json",
        "-o",
        "m.mps",
        "--linking",
        "--gamma",
        1,
        "--deviation",
        "20%",
        cwd=tmp_path,
    )
    assert re.fullmatch(r"wrote m.mps: \d+ variables and \d+ rows\n", done.stdout)
    assert optimum(tmp_path / "m.mps") == pytest.approx(70 * 2 + 1.2 * 50 * 6)
    done = run_band("export", "i.json", "-o", "m.txt", cwd=tmp_path)
    assert (done.returncode, "known: lp, mps" in done.stderr) == (2, True)


@needs_cplex
def test_the_examples_in_the_docs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "export.md").read_text(), {}
    first, second = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    exec(first, names)
    assert f"```text\n{capsys.readouterr().out}```" in page
    design, instance = names["design"], names["instance"]
    assert design.energy > band.solve(instance).energy
    for relay in design.relays:
        assert sum(relay in route.path for route in design.routes) <= 2
    with ThreadPoolExecutor() as apart:  # HiGHS keeps one number of threads for each of ours.
        apart.submit(exec, second, names).result()
    assert names["design"] is not design
    assert names["design"].energy == pytest.approx(design.energy, rel=1e-4)


@needs_cbc
def test_the_docs_make_a_design_of_cbcs_solution(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page, names = (ROOT / "docs" / "export.md").read_text(), {"band": band}
    band.write_instance(fork(), "body.json.gz")
    band.export_model(fork(), "model.lp")
    subprocess.run(re.search("`(cbc .*?)`", page)[1].split(), check=True, capture_output=True)
    exec(re.search(r"```py\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["design"].routes == band.solve(fork()).routes
