"""Protocols, channels and calibration in an import."""

from dataclasses import replace

import numpy as np
import pytest

import band
from band.body.links import channels, fading
from band.body.links.record import LinkRecord
from band.fitting.channel import fit_channel
from tests.tables import ward

LOSSES = "from,to,path_loss\nemg,belt,60\neeg,belt,70\nbelt,hub,65\nemg,hub,85\n"
# On a line, so that no body is in the way: the losses are 30 log10(mm) - 10.
PLACES = {"hub": 0, "emg": 1, "belt": 0.1, "eeg": 0.4, "arm": 0.7}
KINDS = ["sink", "sensor", "relay", "sensor", "relay"]
NODES = "id,kind,x,y,capacity\n" + "".join(
    f"{name},{kind},{x},0,9000\n" for (name, x), kind in zip(PLACES.items(), KINDS, strict=True)
)


def law(tail, head):
    return 30 * np.log10(1000 * abs(PLACES[tail] - PLACES[head])) - 10


def measured(*pairs):
    return "from,to,path_loss\n" + "".join(f"{a},{b},{law(a, b)}\n" for a, b in pairs)


FEW = measured(("hub", "emg"), ("belt", "hub"), ("eeg", "emg"), ("hub", "eeg"))


def field(instance, name, tail, head, level):
    return getattr(instance, name)[instance.link(tail, head, level), 0]


def recorded(instance, posture=""):
    return {(a, b): loss for a, b, loss in LinkRecord.of(instance).path_losses[posture]}


def test_a_least_delivery_turns_losses_into_deliveries(tmp_path):
    instance = ward.load(tmp_path, links=LOSSES, radio="nrf52840", min_delivery=0.97)
    expected = fading.load("body").delivery(np.array(0.0 + 95 - 85))
    assert field(instance, "deliveries", "emg", "hub", 0) == pytest.approx(expected, abs=1e-6)
    assert instance.link("emg", "hub", -12) is None
    assert band.solve(instance).relays == ("belt",)


@pytest.mark.parametrize(
    ("given", "sizes"),
    [
        ({}, (20, 20, 20)),
        ({"payload": 50}, (50, 50, 50)),
        ({"payload": ["50", "eeg=10"]}, (50, 10, 10)),
        ({"payload": {"belt": "100 bytes"}}, (20, 20, 100)),
        ({"rates": "sensor,rate,payload [bits]\nemg,4000,800\neeg,1600,320\n"}, (100, 40, 40)),
        ({"rates": "sensor,packet rate,payload [bytes]\nemg,5,100\neeg,5,40\n"}, (100, 40, 40)),
        (
            {
                "nodes": "id,kind,payload\nhub,sink,\nemg,sensor,64\nbelt,relay,\neeg,sensor,\n",
                "capacity": 9000,
                "payload": 80,
            },
            (64, 80, 64),
        ),
    ],
)
def test_each_sender_pays_for_its_own_packets(tmp_path, given, sizes):
    instance = ward.load(tmp_path, links=LOSSES, protocol="ble-1m", **given)
    for ends, size in zip([("emg", "belt"), ("eeg", "belt"), ("belt", "hub")], sizes, strict=True):
        microseconds = 8 * (size + 10) + 150 + 80 + 150
        assert field(instance, "airtimes", *ends, 0) == pytest.approx(125 * microseconds / size)


def test_a_listed_delivery_goes_before_the_fading_law(tmp_path):
    links = "from,to,path_loss,level,delivery\nemg,hub,60,0,0.8\neeg,hub,60,4,0.9\n"
    instance = ward.load(tmp_path, links=links, protocol="ble-1m", min_delivery=0.5)
    assert instance.deliveries[:, 0].tolist() == [0.8, 0.9]
    assert field(instance, "energies", "emg", "hub", 0) == pytest.approx(82.275)


def test_a_protocol_with_no_links_takes_them_from_the_channel(tmp_path):
    instance = ward.load(tmp_path, nodes=NODES, links=None, protocol="802.15.4")
    assert recorded(instance)["emg", "hub"] == pytest.approx(29.3 * 3 - 16.8)
    assert len(recorded(instance)) == 10
    near = ward.load(tmp_path, nodes=NODES, links=None, protocol="802.15.4", range=0.35)
    assert ("emg", "hub") not in recorded(near)


def test_calibration_predicts_what_was_not_measured(tmp_path):
    with pytest.warns(band.Notice, match=r"Fitted to 4 pairs.*error: 0\.[0-3] dB RMS"):
        instance = ward.load(tmp_path, nodes=NODES, links=FEW, calibrate=True)
    losses = recorded(instance)
    assert losses["emg", "hub"] == 80
    assert losses == pytest.approx({ends: law(*ends) for ends in losses}, abs=0.2)
    assert len(losses) == 10


def test_pairs_that_fit_a_law_overrule_the_starting_channel():
    paths = np.column_stack([np.linspace(2.5, 3, 6), np.ones(6), np.zeros(6)])
    ends = np.column_stack([np.zeros(6, int), range(1, 7)])
    fit = fit_channel(channels.load(None), paths, paths @ [15, 30, 0], ends)
    assert (fit.channel.slope_db, fit.channel.intercept_db, fit.channel.shadowing_db) == (15, 30, 0)


def test_links_are_predicted_for_each_posture_of_the_nodes(tmp_path):
    header, *rows = NODES.splitlines()
    rows = [f"{row},{name}" for row in rows for name in ("near", "far")]
    nodes = "\n".join([f"{header},posture", *rows]).replace("0.7,0,9000,far", "2,0,9000,far")
    instance = ward.load(tmp_path, nodes=nodes, links=FEW, channel="cm3-anechoic")
    near, far = (recorded(instance, posture) for posture in instance.postures)
    assert near["emg", "hub"] == far["emg", "hub"] == 80
    assert far["arm", "hub"] - near["arm", "hub"] == pytest.approx(
        29.3 * np.log10(2 / 0.7), abs=0.01
    )
    links = "from,to,path_loss,posture\nemg,hub,80,near\nemg,hub,70,sitting\n"
    with pytest.raises(band.InputError, match="has positions for 'near', 'far'"):
        ward.load(tmp_path, nodes=nodes, links=links, channel="cm3-anechoic")


def test_the_error_is_a_margin_on_predicted_links_only(tmp_path):
    links = FEW + "arm,hub,90\nemg,belt,999\n"
    plain, wary = (
        recorded(ward.load(tmp_path, nodes=NODES, links=links, calibrate=True, error_margin=keep))
        for keep in (False, True)
    )
    error = band.calibrate(tmp_path / "nodes.csv", tmp_path / "links.csv").error_db
    assert error > 5
    assert wary["eeg", "arm"] - plain["eeg", "arm"] == pytest.approx(error, abs=0.02)
    assert wary["arm", "hub"] == plain["arm", "hub"] == 90
    assert ("emg", "belt") not in plain


def test_a_fit_that_is_worse_than_none_is_dropped(tmp_path):
    start, rows = channels.load(None), []
    for ends, miss in ((("emg", "hub"), 3), (("eeg", "hub"), -3), (("emg", "belt"), -3)):
        millimetres = 10 ** ((law(*ends) + 10) / 30)
        rows.append(f"{','.join(ends)},{29.3 * np.log10(millimetres) - 16.8 + miss}\n")
    given = {"nodes": NODES, "links": "from,to,path_loss\n" + "".join(rows)}
    with pytest.warns(band.Notice, match="worse than none.*misses by 3.0 dB RMS.*kept unfitted"):
        kept = ward.load(tmp_path, **given, calibrate=True)
    assert recorded(kept) == recorded(ward.load(tmp_path, **given, channel=start.name))
    assert "Its measured error of 3.0 dB" in " ".join(LinkRecord.of(kept).basis)
    fit = band.calibrate(tmp_path / "nodes.csv", tmp_path / "links.csv")
    assert not fit.is_fitted and fit.error_db > 3
    assert fit.channel == replace(start, shadowing_db=3)


def test_the_error_is_that_of_fits_without_each_pair():
    rng = np.random.default_rng(5)
    paths = np.column_stack([rng.uniform(2, 3.2, 9), np.ones(9), rng.integers(0, 2, 9)])
    losses = paths @ [20, 10, 0] + rng.normal(0, 6, 9)
    ends, start = np.column_stack([np.zeros(9, int), range(1, 10)]), channels.load(None)
    misses = []
    for at in range(9):
        others = np.arange(9) != at
        channel = fit_channel(start, paths[others], losses[others], ends[others]).channel
        misses.append(channel.loss(paths[at]) - losses[at])
    both_ways = np.tile(paths, (2, 1)), np.tile(losses, 2), np.vstack([ends, ends[:, ::-1]])
    for fit in (fit_channel(start, paths, losses, ends), fit_channel(start, *both_ways)):
        assert fit.error_db == pytest.approx(np.sqrt(np.mean(np.square(misses))), abs=0.02)
        assert fit.pairs == 9


def test_loss_never_falls_with_distance():
    paths = np.column_stack([[2, 2.3, 2.6, 3, 3.2], np.ones(5), np.zeros(5)])
    ends = np.column_stack([np.zeros(5, int), range(1, 6)])
    fit = fit_channel(channels.load(None), paths, np.array([72.0, 71, 70, 69, 68]), ends)
    assert (fit.channel.slope_db, fit.channel.intercept_db) == (0, 70)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"protocol": "ble-1m"}, "these are energies, but --protocol needs path losses"),
        ({"links": LOSSES, "payload": 20}, "--payload needs a --protocol"),
        ({"links": LOSSES, "protocol": "802.15.4", "payload": 117}, "holds at most 116"),
        ({"links": LOSSES, "protocol": "ble-1m", "payload": "hub=9"}, "no sensor or relay 'hub'"),
        ({"links": LOSSES, "error_margin": True}, "--error-margin is for the links that"),
        ({"links": LOSSES, "windows": 3}, "--windows needs a trace"),
        ({"links": LOSSES, "calibrate": True}, "nodes.csv: row 4: 'belt' has no position"),
        ({"nodes": NODES, "links": None, "calibrate": True}, "--calibrate needs"),
        (
            {"nodes": NODES, "links": measured(("emg", "hub"), ("eeg", "hub")), "calibrate": True},
            "links.csv: the losses of 2 pairs cannot",
        ),
        (
            {"nodes": "id,kind,payload\nhub,sink,\nemg,sensor,2.5\neeg,sensor,\n"}
            | {"links": LOSSES, "protocol": "ble-1m"},
            "nodes.csv: row 3: column 'payload': '2.5' is no whole number",
        ),
    ],
)
def test_an_option_that_cannot_act_is_refused(tmp_path, given, cause):
    with pytest.raises(band.InputError, match=cause):
        ward.load(tmp_path, **given)


def others(instance, posture=""):
    return {(a, b): loss for a, b, loss in LinkRecord.of(instance).other_losses[posture]}


def test_losses_where_no_data_goes_are_kept_beside_the_links(tmp_path):
    links = (
        "rssi,hub,emg,belt,eeg\nhub,,-81,-65,\nemg,-80,,-60,-55\nbelt,-65,,,\neeg,-999,-999,-70,0\n"
    )
    instance = ward.load(tmp_path, links=links, protocol="802.15.4", tx_dbm=4)
    assert others(instance) == {
        ("hub", "emg"): 85,
        ("hub", "belt"): 69,
        ("emg", "eeg"): 59,
        ("eeg", "hub"): 999,
    }


@pytest.mark.parametrize("none", ["NA", "999", "Inf"])
def test_two_sensors_can_be_stated_not_to_hear_each_other(tmp_path, none):
    instance = ward.load(tmp_path, links=f"{LOSSES}emg,eeg,{none}\n", protocol="802.15.4")
    assert others(instance) == {("emg", "eeg"): 999}


def test_a_channel_predicts_those_losses_unless_they_are_measured(tmp_path):
    predicted = ward.load(tmp_path, nodes=NODES, links=None, protocol="802.15.4")
    assert others(predicted) == {("emg", "eeg"): pytest.approx(29.3 * np.log10(600) - 16.8, 1e-3)}
    calibrated = ward.load(tmp_path, nodes=NODES, links=FEW, calibrate=True)
    assert others(calibrated)["eeg", "emg"] == law("eeg", "emg")
    assert ("emg", "eeg") not in others(calibrated)
