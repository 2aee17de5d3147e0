from dataclasses import replace

import band
from band.reports.text.stress import describe_stress
from tests.support import fork, holter


def test_stress_and_the_report_say_what_each_relay_takes_with_it(tmp_path):
    instance = fork(capacity=200)
    design = band.solve(instance, redundant=["b"])
    result = band.stress(instance, design, instance)
    assert result.relay_losses == {"cheap": ((("a", "hub"),), 80 / 140), "dear": ((), 0)}
    assert describe_stress(result).endswith(
        "If one relay is lost:\n  'cheap' cuts off 57.1 % of the mean traffic: 'a' from 'hub'\n"
        "  'dear' cuts off nothing"
    )
    band.write_report(instance, design, tmp_path / "report.html")
    assert "57.1 % of the mean traffic: &#39;a&#39;" in (tmp_path / "report.html").read_text()


def test_drawn_rates_do_not_deviate_again():
    instance = fork(capacity=200).with_rules(band.Bands([(0.5,)]))
    result = band.stress(instance, band.solve(instance), instance)
    assert result.loads["cheap"].tolist() == [20, 120]


def test_the_part_of_the_traffic_follows_the_shares_and_not_the_draw():
    instance = fork(capacity=200).with_rules(band.Lifetime(shares={"calm": 9, "peak": 1}))
    result = band.stress(instance, band.solve(instance, redundant=["b"]))
    assert result.relay_losses["cheap"].share == (90 + 70) / (180 + 120)


def test_a_second_route_delivers_what_an_overflowing_relay_loses():
    instance = fork(capacity=200)
    rates = [[0, 150, 0, 0], [210, 100, 100, 310]]
    traffic = instance.with_traffic(tuple("wxyz"), instance.pairs, rates)
    design = band.solve(instance, redundant=["b"])
    result = band.stress(replace(instance, capacities=[200, 300]), design, traffic)
    assert result.overflows["cheap"].tolist() == [True, True, False, True]
    assert result.losing.tolist() == [False, True, False, True]


def test_a_stress_without_loss_says_that_it_left_the_channel_alone():
    lossy = holter()
    first, second, *_ = describe_stress(band.stress(lossy, band.solve(lossy))).splitlines()
    assert first.startswith("Data is lost in 0 of")
    assert "Only the traffic was varied" in second and "`band replay`" in second
