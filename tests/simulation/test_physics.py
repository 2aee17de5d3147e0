"""What ns-3 makes of networks whose outcome is known."""

import numpy as np
import polars as pl
import pytest
from scipy.special import gammaincc

import band
from tests.simulation.rigs import needs_ns3, network, one_link, routed

pytestmark = needs_ns3
RELAYED = {("a", "r"): 50, ("r", "hub"): 50, ("a", "hub"): 50}


def outcome(instance, design, **options):
    (pair,) = band.simulate(instance, design, **options).pairs
    return pair


def powers(simulation):
    return {one.device: one.simulated_power for one in simulation.devices}


def test_a_lone_link_by_the_standards_timing():
    instance, design = one_link(30, fading="none", payload=50)
    simulation = band.simulate(instance, design, seconds=300)
    (pair,) = simulation.pairs
    assert (pair.packets, pair.delivered, pair.delivered_high) == (6000, 1, 1)
    # Waking, 3 or 4 backoff periods, the carrier sense, a turnaround and 67 bytes.
    assert round((1e6 * pair.latency_median - 192 - 128 - 192 - 2144) / 320, 2) in (3, 4)
    assert 1e6 * pair.latency_p99 == pytest.approx(192 + 7 * 320 + 128 + 192 + 2144, abs=1)
    sender_nj = 14.4 * 2144 + 13.8 * (3.5 * 320 + 128 + 192 + 192 + 352)
    receiver_nj = 13.8 * (2144 + 192) + 14.4 * 352
    assert powers(simulation) == pytest.approx({"a": 20 * sender_nj, "hub": 20 * receiver_nj}, 0.01)
    sensor, hub = simulation.devices
    assert sensor.idle_listening == 0
    assert hub.idle_listening == pytest.approx(13.8e6 * (1 - 20 * 2688e-6), 1e-3)


@pytest.mark.parametrize(("radio", "loss"), [("nrf52840", 100), ("cc2420", 95)])
def test_a_radio_loses_about_one_short_frame_in_a_hundred_at_its_sensitivity(radio, loss):
    instance = network({("a", "hub"): loss}, {"a": 50}, radio=radio, fading="none", payload=9)
    pair = outcome(instance, routed("a hub"), seconds=100)
    assert 0.98 < pair.delivered < 0.993
    assert pair.faded == round(pair.packets * (1 - pair.delivered))


@pytest.mark.parametrize(("law", "shape"), [("body", 0.7), ("rayleigh", 1)])
def test_fades_are_as_deep_as_the_law_says(law, shape):
    pair = outcome(*one_link(10, rate=2, fading=law), seconds=4000)
    # Half of such frames still arrive 2 dB under the sensitivity, which is where 99 % do.
    assert pair.delivered == pytest.approx(gammaincc(shape, shape * 10**-1.2), abs=0.012)
    assert pair.promised == pytest.approx(gammaincc(shape, shape * 10**-1), abs=1e-5)


def test_quick_retries_meet_the_same_fade():
    once, often = (1 - outcome(*one_link(10, 5), seconds=1000, retries=n).delivered for n in (0, 3))
    # Independent tries would leave once ** 4, which is 0.002 of it.
    assert 0.6 * once < often < 0.9 * once


def test_a_fade_margin_is_lost_too():
    spare = outcome(*one_link(20, fade_margin=10), seconds=300)
    plain = outcome(*one_link(10), seconds=300)
    assert (spare.promised, spare.delivered) == (plain.promised, plain.delivered)


def test_a_lost_acknowledgement_costs_retries_but_makes_no_second_packet():
    losses = {("a", "r"): 50, ("r", "a"): 140, ("r", "hub"): 50, ("a", "hub"): 50}
    instance = network(losses, {"a": 1}, ["r"], fading="none")
    once, often = (
        band.simulate(instance, routed("a r hub"), seconds=500, retries=n) for n in (0, 3)
    )
    assert powers(often)["a"] > 3.9 * powers(once)["a"]
    assert often.pairs[0].packets == 500
    assert 0.97 < often.pairs[0].delivered <= 1
    assert powers(often)["hub"] < 1.5 * powers(once)["hub"]


def test_two_routes_count_a_packet_once_and_cover_each_others_fades():
    losses = {("a", "r"): 90, ("r", "hub"): 40, ("a", "hub"): 90}
    instance = network(losses, {"a": 2}, ["r"]).with_limits(redundant=["a"])
    pair = outcome(instance, routed("a hub", "a r hub"), seconds=2000, retries=1)
    assert pair.packets == 4000
    assert pair.promised == pytest.approx(1 - 0.166**2, abs=1e-3)
    assert pair.promised - 0.01 < pair.delivered < 0.995


def test_each_hop_has_its_own_level():
    instance = network(RELAYED, {"a": 5}, ["r"], fading="none")
    route = band.Route("a", "hub", ("a", "r", "hub"), (-20, 8))
    design = band.Design("rig", "", "", "feasible", relays=["r"], routes=[route])
    for device in band.simulate(instance, design, seconds=300).devices:
        # The promise allows for a busier channel, but not for a relay's turn from acknowledging.
        spared = 5 * 13.8 * {"sensor": 171, "relay": 171 - 192, "sink": 0}[device.kind]
        assert device.simulated_power == pytest.approx(device.promised_power - spared, 0.02)


def test_a_relay_fills_its_payload_with_whole_packets_which_takes_time():
    instance = network(RELAYED, {"a": 1}, ["r"], fading="none", payload={"*": 10, "r": 45})
    simulation = band.simulate(instance, routed("a r hub"), seconds=401)
    (pair,) = simulation.pairs
    assert (pair.packets, pair.delivered) == (401, 1)
    assert 3 < pair.latency_p99 < 4
    per_frame = 13.8 * (32 * 57 + 192) + 14.4 * 352
    assert powers(simulation)["hub"] == pytest.approx(per_frame / 4, 0.01)


def test_sensors_that_cannot_hear_each_other_collide_more():
    def collided(between):
        losses = {("a", "hub"): 50, ("b", "hub"): 50, ("a", "b"): between}
        instance = network(losses, {"a": 20, "b": 20}, fading="none", payload=100)
        pairs = band.simulate(instance, routed("a hub", "b hub"), seconds=100).pairs
        assert not any(pair.faded for pair in pairs)
        return sum(pair.collided for pair in pairs)

    assert collided(140) > 4 * collided(50) > 0


def test_a_trace_brings_its_own_fades():
    losses = np.tile([60.0] * 7 + [85, 110, np.nan], 20)
    trace = pl.DataFrame({"time": range(200), "from": "a", "to": "hub", "path_loss": losses})
    instance = network(trace.fill_nan(None), {"a": 2})
    for level, share in ((0, 0.8), (-20, 0.7)):
        pair = outcome(instance, routed("a hub", level=level), seconds=2000)
        assert pair.promised == share
        assert pair.delivered_low < share < pair.delivered_high < pair.delivered_low + 0.05


def test_the_interval_holds_the_true_share_although_losses_come_in_bursts():
    instance, design = one_link(10, rate=40)
    truth = gammaincc(0.7, 0.7 * 10**-1.2)
    pairs = [outcome(instance, design, seconds=60, seed=seed) for seed in range(20)]
    assert sum(one.delivered_low < truth < one.delivered_high for one in pairs) >= 17
    binomial = 1.96 * np.sqrt(truth * (1 - truth) / 2400)
    assert sum(abs(one.delivered - truth) < binomial for one in pairs) < 14
