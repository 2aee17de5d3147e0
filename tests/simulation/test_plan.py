"""What is decided before ns-3 is needed."""

from dataclasses import replace

import polars as pl
import pytest

import band
from band.simulation import plan
from band.simulation.simulate import network_of
from tests.simulation.rigs import network, one_link, routed
from tests.support import holter

STAR = {("a", "hub"): 60, ("b", "hub"): 72}
STAR_ROW = {"from": "a", "to": "hub", "path_loss": 60}


def planned(instance, design):
    rig = network_of(instance, design)
    cases = plan.cases_of(instance, rig, None, None)
    return cases, plan.duration(rig, cases, None)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (holter, "no channel data.*--preset vital-signs --protocol 802.15.4"),
        (lambda: one_link(20, protocol="ble-1m")[0], "'ble-1m'.*--protocol 802.15.4.*band replay"),
        (lambda: one_link(20, protocol=None, payload=None)[0], "no protocol.*--protocol 802.15.4"),
        (
            lambda: network(pl.DataFrame(STAR_ROW | {"level": 0, "delivery": 0.9}), {"a": 1}),
            "no channel data.*without deliveries by level",
        ),
    ],
)
def test_a_refusal_says_what_would_work(make, cause):
    instance = make()
    with pytest.raises(band.InputError, match=cause):
        band.simulate(instance, band.solve(instance))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"payloads": {}}, "payloads that fit a frame"),
        ({"payloads": {"a": 117}}, "payloads that fit a frame"),
        ({"path_losses": {"": []}, "other_losses": None}, "no loss from 'a' to 'hub'"),
        ({"path_losses": {"": [["a", "hub", "60"]]}}, r"path_losses.*loss: expected a number"),
        ({"loss_counts": {"": [["a", "hub", 60, [0], 0]]}}, "counts no sample"),
    ],
)
def test_a_damaged_link_model_is_named(change, cause):
    instance, design = one_link(20)
    with pytest.raises(band.InputError, match=cause):
        band.simulate(replace(instance, link_model=instance.link_model | change), design)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"scenario": "nope"}, "unknown scenario 'nope'"),
        ({"posture": "lying"}, "has no postures"),
        ({"retries": 8}, "between 0 and 7"),
        ({"seconds": 0}, "seconds must be"),
        ({"seconds": 1e7}, "2e\\+08 packets"),
        ({"progress": 1}, "progress must be a function"),
    ],
)
def test_a_wrong_option_is_named(options, cause):
    with pytest.raises(band.InputError, match=cause):
        band.simulate(*one_link(20), **options)


def test_a_protocol_of_ones_own_with_the_frames_of_802_15_4_will_do(tmp_path):
    frames = "bit_rate: 250000, overhead_bytes: 17, max_payload: 100, ack_bytes: 11"
    (tmp_path / "own.yaml").write_text(f"{{{frames}, turnaround_us: 192, access_us: 320}}")
    assert len(planned(*one_link(20, protocol=tmp_path / "own.yaml"))[0]) == 1


def test_a_pair_without_a_loss_gets_the_greatest_and_a_note():
    with pytest.warns(band.Notice, match="no loss for 1 pair .*'a' and 'b'.* 72 dB"):
        (case,), _ = planned(network(STAR, {"a": 1, "b": 1}), routed("a hub", "b hub"))
    assert {ends: path.db for ends, path in case.channel.paths.items() if ends[0] == "a"} == {
        ("a", "b"): 72,
        ("a", "hub"): 60,
    }


@pytest.mark.parametrize(("rate", "seconds"), [(50, 600), (0.5, 4000), (5000, 130), (1e-9, 1e7)])
def test_the_default_length_serves_the_slowest_sensor_within_a_bounded_effort(rate, seconds):
    assert planned(*one_link(20, rate))[1] == seconds


def test_each_pair_is_also_run_where_the_others_send_most():
    base = network(STAR, {"a": 1, "b": 1})
    rates = [[12_000, 4000, 100], [40, 4000, 100]]
    instance = replace(base, scenarios=("day", "night", "off"), rates=rates)
    cases, _ = planned(instance, routed("a hub", "b hub"))
    assert [case.scenario for case in cases] == ["day", "night"]
    assert plan.in_words(instance, cases) == "2 of 3 scenarios"
