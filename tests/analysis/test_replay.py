from dataclasses import replace

import polars as pl
import pytest

import band
from tests.tables.test_trace_import import LOSSES, load, log
from tests.tables.traces import saved

# The design sends both sensors over the belt, each hop at the level that bears 70 dB.
LATER = {
    ("emg", "belt"): [50, 71, 50, 50, "", 90, 50, 70],
    ("eeg", "belt"): [50] * 8,
    ("belt", "hub"): [60, 60, 60, "", 60, 60, 60, 60],
    ("emg", "hub"): [60, 60, 90, 60, 90, 60, 60, 60],
}


def replayed(folder, trace, instance=None, **options):
    instance = instance or load(folder, min_delivery=0.8)
    band.write_instance(instance, folder / "ward.json")
    (folder / "later.csv").write_text(trace)
    stored = band.read_instance(folder / "ward.json")
    rows = band.replay(stored, band.solve(instance), folder / "later.csv", **options)
    return {row.sensor: row for row in rows}


def test_a_packet_needs_every_hop_at_its_time(tmp_path):
    rows = replayed(tmp_path, log(LATER))
    assert rows["emg"] == band.Replayed("emg", "hub", 1, 4 / 8, 0.8, 8, 3, 3.0, "s")
    assert rows["eeg"] == band.Replayed("eeg", "hub", 7 / 8, 7 / 8, 0.8, 8, 1, 1.0, "s")


def test_a_part_is_replayed_alone(tmp_path):
    assert replayed(tmp_path, log(LATER), part="75-100%")["emg"].delivered == 1


def test_either_of_two_routes_will_do(tmp_path):
    instance = load(tmp_path, redundant="emg")
    assert replayed(tmp_path, log(LATER), instance)["emg"].delivered == 7 / 8


def test_a_design_without_levels_is_played_at_those_that_it_paid_for(tmp_path):
    instance = load(tmp_path, links="from,to,path_loss\nemg,hub,75\neeg,hub,65\n")
    trace = log({("emg", "hub"): [75, 80, 81, 60], ("eeg", "hub"): [75, 80, 81, 60]})
    rows = replayed(tmp_path, trace, instance)
    assert [(row.promised, row.delivered) for row in rows.values()] == [(1, 3 / 4), (1, 1 / 4)]
    design = band.solve(instance)
    assert band.firmware_table(instance, design)["level_dbm"].to_list() == [0, -10]
    band.write_report(instance, design, tmp_path / "report.html")
    assert "−10 dBm →" in (tmp_path / "report.html").read_text()


def test_a_margin_is_for_designing_only(tmp_path):
    instance = load(tmp_path, min_delivery=0.8, fade_margin=5)
    assert replayed(tmp_path, log(LATER), instance)["emg"].delivered == 4 / 8


@pytest.mark.parametrize("clock", [lambda time, turn: time + turn / 8, lambda time, _: time // 4])
def test_links_may_take_turns_or_share_a_coarse_clock(tmp_path, clock):
    rows = [
        f"{clock(time, turn)},{tail},{head},{own[time]}\n"
        for time in range(8)
        for turn, ((tail, head), own) in enumerate(LATER.items())
    ]
    row = replayed(tmp_path, "time,from,to,path_loss\n" + "".join(rows))["emg"]
    assert (row.delivered, row.longest_outage_packets) == (4 / 8, 3)


def test_a_stale_sample_vouches_for_nothing(tmp_path):
    with pytest.warns(band.Notice, match="left out 3 of 8 packets"):
        rows = replayed(tmp_path, log(LATER | {("belt", "hub"): [60, 60, 60]}))
    assert (rows["emg"].packets, rows["emg"].delivered) == (5, 2 / 5)


def without(trace, *starts):
    return "".join(line for line in trace.splitlines(True) if not line.startswith(starts))


def test_a_lost_packet_needs_no_row_on_the_next_hop(tmp_path):
    trace = log(LATER | {("emg", "belt"): [50] * 30 + [""] * 10, ("belt", "hub"): [60] * 30})
    assert replayed(tmp_path, trace)["emg"] == band.Replayed(
        "emg", "hub", 1, 0.75, 0.8, 40, 10, 10.0, "s"
    )


def test_a_dead_link_is_not_revived_by_the_other_direction(tmp_path):
    trace = log(LATER | {("emg", "belt"): [""] * 8, ("belt", "emg"): [50] * 8})
    assert replayed(tmp_path, trace, symmetric=True)["emg"].delivered == 0


def test_an_outage_lasts_through_the_sleep_between_bursts(tmp_path):
    rows = [
        f"{10 * burst + packet / 100},{tail},{head},{90 if 1 <= burst <= 3 else 50}\n"
        for burst in range(5)
        for packet in range(5)
        for tail, head in LATER
    ]
    row = replayed(tmp_path, "time [s],from,to,path_loss\n" + "".join(rows))["emg"]
    assert (row.longest_outage_packets, row.longest_outage) == (15, 20.05)


def test_missing_rows_and_a_clock_that_restarts_are_warned_of(tmp_path):
    steady = log(dict.fromkeys(LATER, [50] * 12))
    with pytest.warns(band.Notice, match="'emg' to 'belt' loses no packet, but at its pace 2"):
        replayed(tmp_path, without(steady, "3,emg", "4,emg"))
    with pytest.warns(band.Notice, match="the time goes back"):
        replayed(tmp_path, steady + without(steady, "time"))


def test_a_matrix_has_the_order_of_the_nodes_table(tmp_path):
    # hub, emg, belt, eeg
    matrix = "0,60,60,60\n60,0,{},60\n60,60,0,60\n60,60,60,0\n\n"
    rows = replayed(tmp_path, "".join(map(matrix.format, (60, 75, 75, 60))))
    assert (rows["emg"].delivered, rows["eeg"].delivered) == (0.5, 1)
    assert (rows["emg"].longest_outage, rows["emg"].time_unit) == (2, "trace")

    older = replace(load(tmp_path, min_delivery=0.8), link_model=None)
    trace, radio = "".join(map(matrix.format, (60, 75, 75, 60))), tmp_path / "radio.yaml"
    with pytest.raises(band.InputError, match="give that table with --nodes"):
        replayed(tmp_path, trace, older, radio=radio)
    assert replayed(tmp_path, trace, older, radio=radio, nodes=tmp_path / "nodes.csv") == rows


def test_an_rssi_was_sent_as_in_the_import_unless_told(tmp_path):
    def heard(losses):
        return log({at: [one and 4 - one for one in own] for at, own in losses.items()}, "rssi")

    instance = load(tmp_path, links=heard(LOSSES), tx_dbm=4, min_delivery=0.8)
    assert replayed(tmp_path, heard(LATER), instance)["emg"].delivered == 4 / 8
    assert replayed(tmp_path, heard(LATER), instance, tx_dbm=3)["emg"].delivered == 5 / 8


def test_a_hop_with_no_samples_is_named(tmp_path):
    beacons = log({ends[::-1]: own for ends, own in LATER.items()})
    with pytest.raises(band.InputError, match=r"no sample from 'emg' to 'belt'.*--symmetric"):
        replayed(tmp_path, beacons)
    assert replayed(tmp_path, beacons, symmetric=True)["emg"].delivered == 4 / 8


def test_an_instance_of_energies_needs_a_radio(tmp_path):
    links = "from,to,energy,level\nemg,hub,3,-10\neeg,belt,3,0\nbelt,hub,3,0\n"
    instance = load(tmp_path, links=links)
    with pytest.raises(band.InputError, match="name that with --radio"):
        replayed(tmp_path, log(LATER), instance)
    rows = replayed(tmp_path, log(LATER), instance, radio=tmp_path / "radio.yaml")
    assert rows["emg"].delivered == 6 / 8


def test_a_frame_is_a_trace(tmp_path):
    instance = load(tmp_path, min_delivery=0.8)
    rows = band.replay(instance, band.solve(instance), pl.read_csv(log(LATER).encode()))
    assert [row.delivered for row in rows] == [4 / 8, 7 / 8]


def test_a_pair_without_a_route_is_not_passed_over(tmp_path):
    instance = load(tmp_path, min_delivery=0.8)
    design = band.solve(instance, solver="highs")
    edited = replace(design, energy=None, routes=design.routes[:1])
    with pytest.raises(band.InputError, match=r"no route from .* so there is none to replay"):
        band.replay(instance, edited, saved(tmp_path, log(LATER)))


def test_a_lower_target_in_the_design_is_noted(tmp_path):
    instance = load(tmp_path, min_delivery=0.8)
    design = band.solve(instance, solver="highs", min_delivery=0.3)
    with pytest.warns(band.Notice, match=r"0\.3, and not to the instance's 0\.8"):
        band.replay(instance, design, saved(tmp_path, log(LATER)))
