from dataclasses import replace

import pytest

import band
from band import Design, Route
from tests.support import fork

A, B = Route("a", "hub", ("a", "cheap", "hub")), Route("b", "hub", ("b", "dear", "hub"))
# In `peak`: 70 * (1 + 1) + 50 * (3 + 3).
GOOD = Design("test", "exact", "highs", "optimal", 440, 440, 0, 1, ("cheap", "dear"), (A, B))


def rules(instance=None, **changes):
    return {
        violation.rule for violation in band.check(instance or fork(), replace(GOOD, **changes))
    }


def test_a_valid_design_breaks_nothing():
    assert rules() == set()
    assert rules(fork(capacity=70)) == set()


@pytest.mark.parametrize(
    ("changes", "broken"),
    [
        ({"energy": 439}, {"energy"}),
        ({"energy": None, "bound": 441, "relays": ()}, set()),
        ({"bound": 441}, {"bound"}),
        ({"bound": 400}, {"gap"}),
        ({"relays": ("cheap",)}, {"relays"}),
        ({"relays": ("cheap", "dear", "dear")}, {"relays"}),
        ({"routes": (A,), "relays": ("cheap",)}, {"coverage"}),
        ({"routes": (A, B, B)}, {"route"}),
        ({"routes": (A, replace(B, path=("b", "hub")))}, {"link", "relays"}),
        ({"routes": (A, replace(B, path=("a", "dear", "hub")))}, {"route"}),
        ({"routes": (A, replace(B, path=()))}, {"route", "relays"}),
        ({"routes": (A, replace(B, path=("b", "cheap", "hub")))}, {"capacity", "relays", "energy"}),
        ({"status": "infeasible"}, {"status"}),
    ],
)
def test_each_rule_is_named(changes, broken):
    assert rules(**changes) == broken


def test_the_limits():
    assert rules(fork(max_relays=1)) == {"relay limit"}
    assert rules(fork().with_limits(max_hops=1)) == {"hop limit"}
    (overflow,) = band.check(fork(capacity=69), GOOD)
    assert "'cheap' carries 70 bit/s in scenario 'peak'" in overflow.message


def test_design_round_trip(tmp_path):
    design = band.solve(fork(), solver="highs", max_hops=2)
    band.write_design(design, tmp_path / "d.json")
    assert band.read_design(tmp_path / "d.json") == design


def test_a_newer_design_is_refused(tmp_path):
    (tmp_path / "d.json").write_text('{"format": "band-design/2"}')
    with pytest.raises(band.InputError, match="newer"):
        band.read_design(tmp_path / "d.json")
