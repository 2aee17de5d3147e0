"""Positions that miss the skin of the body that blocks the links."""

import re
import warnings

import numpy as np
import polars as pl
import pytest

import band
from band.body.anatomy import POSES, Body, Spot
from band.body.links.record import LinkRecord
from band.body.wearer import strays

SPOTS = {
    "hub": Spot("abdomen", 0.8, 60),
    "ecg": Spot("chest", 0.4, -30),
    "spine": Spot("chest", 0.6, 180),
    "wrist": Spot("left forearm", 0.9, -90),
    "shoulder": Spot("right upper arm", 0.2, 90),
    "thigh": Spot("right thigh", 0.5, 0),
    "calf": Spot("left shin", 0.3, 180),
    "ankle": Spot("right shin", 0.9, 90),
}
WORN = Body().locate(list(SPOTS.values()))


def imported(positions, **options):
    """Return the loss that the body adds to each link, and the notes on the positions."""
    kinds = ["sink", "sensor", *["relay"] * (len(SPOTS) - 2)]
    axes = dict(zip("xyz", positions.T, strict=True))
    nodes = pl.DataFrame({"id": list(SPOTS), "kind": kinds} | axes)
    rates = pl.DataFrame({"sensor": ["ecg"], "rate": [1000]})
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", band.Notice)
        instance = band.import_tables(
            nodes, rates, max_relays=1, capacity=1e5, protocol="802.15.4", **options
        )
    at, added = dict(zip(SPOTS, positions, strict=True)), {}
    for tail, head, loss in LinkRecord.of(instance).path_losses[""]:
        millimetres = max(1000 * np.linalg.norm(at[tail] - at[head]), 100)
        added[tail, head] = round(loss - 29.3 * np.log10(millimetres) + 16.8)
    return added, " ".join(str(one.message) for one in caught if "position" in str(one).lower())


@pytest.mark.parametrize(
    ("positions", "said"),
    [
        (WORN * [1.6, 1, 1], r"'wrist' \(\d+ cm outside\).* 1.6 times as wide\."),
        (WORN * [1.6, 1.6, 1], "1.6 times as wide and 1.6 times as deep"),
        (WORN * [0.7, 0.7, 1], r"'spine' \(3 cm inside\)"),
        (np.add(WORN, [0, -0.1, 0]), "10 cm further back"),
        (
            np.add(WORN, [0, 0, -1]),
            r"and \d more are not on the body.*every link counts as blocked",
        ),
        (WORN[:, [0, 2, 1]], "every link counts as blocked"),
        (WORN / 100, "every link counts as blocked"),
    ],
    ids=["wide", "stout", "slim", "chest origin", "hip origin", "y up", "unit"],
)
def test_no_link_escapes_the_body_and_the_user_is_told(positions, said):
    (true, _), (added, notes) = imported(WORN), imported(positions)
    blocked = [ends for ends, loss in true.items() if loss]
    assert len(blocked) > 10
    assert {added[ends] for ends in blocked} == {10}
    assert re.search(said, notes) and "--height" in notes


def test_a_wide_body_keeps_links_in_sight():
    assert 0 in imported(WORN * [1.6, 1, 1])[0].values()


@pytest.mark.parametrize(("y", "said"), [(-0.17, "6 cm outside"), (-0.04, "7 cm inside")])
def test_one_stray_is_named_and_changes_no_other_link(y, said):
    positions = WORN.copy()
    positions[2, 1] = y
    (true, _), (added, notes) = imported(WORN), imported(positions)
    assert f"'spine' ({said}) is not on the body" in notes
    assert all(
        added[ends] >= x if "spine" in ends else added[ends] == x for ends, x in true.items()
    )


def test_the_right_height_needs_no_note():
    assert imported(WORN)[1] == imported(WORN * 2.1 / 1.75, height=2.1)[1] == ""
    assert "not on the body, which is 1.75 m tall" in imported(WORN * 2.1 / 1.75)[1]


def test_positions_of_another_pose_need_no_name():
    added, notes = imported(Body(posture="lying").locate(list(SPOTS.values())))
    assert "best fit the pose 'lying'" in notes and "not on the body" not in notes
    assert added["ecg", "spine"] == 10


@pytest.mark.parametrize("pose", POSES)
def test_a_generated_site_is_on_the_skin_in_every_pose(pose):
    body, sites = Body(posture=pose), Body().random_sites(200, np.random.default_rng(0))
    assert not strays(body, body.locate(sites).round(2)).any()


def test_a_slightly_broader_wearer_gains_no_link_without_a_note():
    (true, _), (added, notes) = imported(WORN), imported(WORN * [1.08, 1.08, 1])
    assert any(added[ends] < loss for ends, loss in true.items())
    assert "a broader wearer would block them" in notes
    assert imported(WORN.round(2))[1] == ""
