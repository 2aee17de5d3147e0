"""What the public functions make of their arguments."""

from dataclasses import fields

import numpy as np
import pytest

import band
from band.methods.heuristic.settings import Settings
from tests.support import fork, fork_document


@pytest.fixture(scope="module")
def good():
    """A right value for each kind of argument."""
    instance = fork()
    return {
        "instance": instance,
        "traffic": instance,
        "document": fork_document(),
        "design": band.solve(instance, solver="highs"),
        "battery": band.Battery(),
        "path": "file",
        "source": "file",
        "draws": 3,
        "spread": 0.1,
        "seed": 1,
        "gap": 0.01,
        "threads": 1,
        "max_relays": 2,
        "max_hops": 2,
        "watcher": print,
    }


CALLS = {
    "read_instance": ("path",),
    "read_design": ("path",),
    "parse_instance": ("document", "source"),
    "write_instance": ("instance", "path"),
    "write_design": ("design", "path"),
    "check": ("instance", "design"),
    "score": ("instance", "design"),
    "stress": ("instance", "design", "traffic"),
    "simulate": ("instance", "design", "seed", "threads"),
    "draw_scenarios": ("instance", "draws", "spread", "seed"),
    "write_report": ("instance", "design", "path", "battery"),
    "solve": ("instance", "gap", "threads", "max_relays", "max_hops", "watcher"),
    **dict.fromkeys(
        ("front", "lifetime_front"),
        ("instance", "gap", "threads", "max_relays", "max_hops", "watcher"),
    ),
    "delivery_front": ("instance", "max_relays", "max_hops", "watcher"),
    "write_firmware": ("instance", "design", "path"),
    **dict.fromkeys(
        ("plot_design", "plot_graph", "plot_energy", "plot_loads"), ("instance", "design")
    ),
    "plot_power": ("instance", "design", "battery"),
    "plot_convergence": ("design",),
}
MAY_BE_NONE = ("traffic", "battery", "seed", "threads", "max_relays", "max_hops", "watcher")


@pytest.mark.parametrize(
    ("function", "argument"), [(name, one) for name in CALLS for one in CALLS[name]]
)
def test_an_argument_of_the_wrong_kind_is_named(good, function, argument, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    wrong = [True, -2.5, [], np.ones(2), good["design" if argument != "design" else "instance"]]
    wrong += [] if argument in MAY_BE_NONE else [None]
    wrong += [0] if argument in ("path", "source") else ["3", tmp_path / "a.json"]
    named = "expected an object" if argument == "document" else f"^{argument} must be"
    for value in wrong:
        with pytest.raises(band.InputError, match=named):
            getattr(band, function)(
                **{one: good[one] for one in CALLS[function]} | {argument: value}
            )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("method", ["exact", "heu", "ilp"])
def test_a_solve_with_numpy_options_can_be_written(method, tmp_path):
    whole = dict.fromkeys(("seed", "threads", "max_relays", "max_hops", "epochs"), np.int64(2))
    real = {"gap": np.float32(1e-3), "time_limit": np.float32("inf")}
    band.write_design(band.solve(fork(), np.str_(method), **whole, **real), tmp_path / "d.json")
    design = band.read_design(tmp_path / "d.json")
    assert (design.method, design.energy, design.max_relays) == (method, 440, 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"timelimit": 3}, "unknown option 'timelimit'"),
        ({"time_limit": "3"}, "time limit must be a number"),
        ({"seed": 0.5}, "seed must be a whole number"),
    ],
)
def test_a_wrong_option_of_solve_is_named(options, message):
    with pytest.raises(band.InputError, match=message):
        band.solve(fork(), **options)


def test_scenarios_are_drawn_alike_from_any_number_type():
    drawn = band.draw_scenarios(fork(), np.float64(3), np.float32(0.5), np.array(7))
    assert drawn.rates.tolist() == band.draw_scenarios(fork(), 3, 0.5, 7).rates.tolist()


@pytest.mark.parametrize("kind", [Settings, band.Battery])
def test_parameters_are_stored_as_plain_values(kind):
    defaults = {one.name: one.default for one in fields(kind)}
    assert repr(kind(**{key: np.array(value)[()] for key, value in defaults.items()})) == repr(
        kind()
    )
    for name in defaults:
        for value in ("1", True, [1], np.nan):
            with pytest.raises(band.InputError):
                kind(**{name: value})


@pytest.mark.parametrize("name", ["candidate_paths", "ants", "window", "epochs"])
def test_the_heuristics_counts_are_whole(name):
    assert repr(getattr(Settings(**{name: 2.0}), name)) == "2"
    for value in (2.5, None):
        with pytest.raises(band.InputError, match=f"{name} must be a whole number"):
            Settings(**{name: value})


def test_none_lifts_the_heuristics_limits():
    assert (
        band.solve(fork(), "heu", solver="highs", epsilon=None, repair_seconds=None).energy == 440
    )
