"""From a trace to links. The radio hears -80 dBm, so its two levels bear 70 and 80 dB."""

import pytest

import band
from band.body.links.record import LinkRecord
from tests.tables import ward

RADIO = """\
bit_rate: 1000000
sensitivity_dbm: -80
receive_mw: 5
levels: [{dbm: -10, mw: 3}, {dbm: 0, mw: 9}]
"""
LOSSES = {
    ("emg", "hub"): [60, 70, 80, "", 75, 85, 85, 60],
    ("emg", "belt"): [50] * 8,
    ("eeg", "belt"): [50] * 7 + [71],
    ("belt", "hub"): [60] * 8,
}


def log(losses, title="path_loss"):
    rows = [
        (time, f"{time},{tail},{head},{loss}\n")
        for (tail, head), own in losses.items()
        for time, loss in enumerate(own)
    ]
    return f"time [s],from,to,{title}\n" + "".join(row for _, row in sorted(rows))


def load(folder, losses=LOSSES, **given):
    (folder / "radio.yaml").write_text(RADIO)
    return ward.load(folder, **{"links": log(losses), "radio": folder / "radio.yaml"} | given)


def deliveries(instance, tail, head):
    return {
        instance.levels[link]: instance.deliveries[link].tolist()
        for link in instance.links_between(tail, head)
    }


def test_delivery_is_the_share_of_samples_that_a_level_is_heard_in(tmp_path):
    instance = load(tmp_path)
    assert deliveries(instance, "emg", "hub") == {-10: [3 / 8], 0: [5 / 8]}
    assert [instance.link_energies("emg", "hub", level)[0] for level in (-10, 0)] == [8, 14]


def test_an_rssi_counts_from_the_level_at_which_it_was_sent(tmp_path):
    heard = {ends: [loss and 4 - loss for loss in own] for ends, own in LOSSES.items()}
    instance = load(tmp_path, links=log(heard, "rssi"), tx_dbm=4)
    assert deliveries(instance, "emg", "hub") == {-10: [3 / 8], 0: [5 / 8]}


def test_a_margin_is_taken_off_each_sample(tmp_path):
    assert deliveries(load(tmp_path, fade_margin=1), "emg", "hub") == {-10: [2 / 8], 0: [4 / 8]}


@pytest.mark.parametrize(
    ("part", "share"), [("first-half", 3 / 4), ("second-half", 2 / 4), ("25-75%", 2 / 4)]
)
def test_a_part_of_a_trace(tmp_path, part, share):
    assert deliveries(load(tmp_path, part=part), "emg", "hub")[0] == [share]


def test_a_design_must_hold_in_each_window(tmp_path):
    whole, split = (load(tmp_path, windows=count, min_delivery=0.8) for count in (1, 2))
    assert split.postures == ("window-1", "window-2")
    assert deliveries(split, "eeg", "belt") == {-10: [1, 3 / 4], 0: [1, 1]}
    levels = [band.solve(one).routes[1].levels for one in (whole, split)]
    assert levels == [(-10, -10), (0, -10)]


def test_mean_losses_forget_the_fades(tmp_path):
    instance = load(tmp_path, mean_loss=True)
    assert instance.deliveries is None
    assert instance.link_energies("emg", "hub")[0] == 14


def test_one_direction_stands_for_both_only_if_asked(tmp_path):
    beacons = {ends[::-1]: own for ends, own in LOSSES.items()}
    with pytest.raises(band.InputError, match="use --symmetric"):
        load(tmp_path, beacons)
    assert deliveries(load(tmp_path, beacons, symmetric=True), "emg", "hub")[0] == [5 / 8]


def test_a_dead_link_stays_dead_both_ways_or_not(tmp_path):
    losses = LOSSES | {("emg", "hub"): [""] * 8, ("hub", "emg"): [50] * 8}
    assert not deliveries(load(tmp_path, losses, symmetric=True), "emg", "hub")


def test_a_steady_time_that_skips_gets_a_warning(tmp_path):
    rows = [f"{seq},emg,hub,{50 + seq}\n{seq},eeg,hub,50\n" for seq in range(12) if seq % 4 < 3]
    with pytest.warns(band.Notice, match="at its pace 2 samples are missing"):
        load(tmp_path, links="time,from,to,path_loss\n" + "".join(rows))


def test_a_logger_that_leaves_out_lost_packets_gets_a_warning(tmp_path):
    with pytest.warns(band.Notice, match="every delivery is too high"):
        load(tmp_path, LOSSES | {("emg", "hub"): [60, 70, 80]})


def test_calibration_keeps_the_counted_deliveries(tmp_path):
    nodes = "id,kind,x,y\nhub,sink,0,0\nemg,sensor,1,0\nbelt,relay,.5,0\neeg,sensor,.5,.2\n"
    instance = load(tmp_path, nodes=nodes, capacity=9000, calibrate=True)
    assert deliveries(instance, "emg", "hub") == {-10: [3 / 8], 0: [5 / 8]}
    assert 0.9 < deliveries(instance, "eeg", "hub")[0][0] < 1


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"windows": 9}, "too few times for --windows 9"),
        ({"part": "80-20%"}, "part must be first-half"),
        ({"fading": "rayleigh"}, "--fading has no effect"),
    ],
)
def test_a_wrong_option_is_refused(tmp_path, given, cause):
    with pytest.raises(band.InputError, match=cause):
        load(tmp_path, **given)


def test_the_instance_keeps_how_the_losses_of_each_two_nodes_are_spread(tmp_path):
    instance = load(tmp_path, LOSSES | {("emg", "eeg"): [61.5, 62, 64, "", "", 62, 62, 62]})
    kept = {row[:2]: row[2:] for row in LinkRecord.of(instance).loss_counts[""]}
    assert kept["emg", "eeg"] == (62, [5, 0, 1], 2)
    assert kept["belt", "hub"] == (60, [8], 0)
    assert not LinkRecord.of(load(tmp_path, mean_loss=True, min_delivery=0.5)).loss_counts


def test_many_nodes_without_samples_change_no_delivery(tmp_path):
    nodes = ward.TABLES["nodes"] + "".join(f"r{at},relay,10\n" for at in range(800))
    many, few = load(tmp_path, nodes=nodes), load(tmp_path)
    assert deliveries(many, "emg", "hub") == deliveries(few, "emg", "hub")
