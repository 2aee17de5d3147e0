from dataclasses import replace
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

import band
from band.reports.facts import power_draws
from tests.support import AWKWARD_IDS, awkward, fork


def test_a_report_without_a_design_gives_the_reason(tmp_path):
    band.write_report(fork(), band.solve(fork(), max_relays=1), tmp_path / "r.html")
    assert "too low: 2 would do" in (tmp_path / "r.html").read_text()


def test_a_design_of_another_instance_is_refused(tmp_path):
    with pytest.raises(band.InputError, match="does not fit"):
        band.write_report(awkward(), band.solve(fork()), tmp_path / "r.html")


def test_power_and_battery_life():
    instance = replace(fork(), receive_energy=0.25)
    draws = {draw.device: draw.power for draw in power_draws(instance, band.solve(instance))}
    assert list(draws.items()) == [
        ("dear", 150),
        ("b", 137.5),
        ("cheap", 70),
        ("a", 52.5),
        ("hub", 30),
    ]
    assert band.Battery(100, 3).hours(1e6) == 300


def test_ids_stay_text_in_figures(tmp_path):
    instance = awkward()
    design, figure = band.solve(instance), Figure()
    left, right = figure.subplots(1, 2)
    assert band.plot_power(instance, design, ax=left) is left
    band.plot_energy(instance, design, ax=right)
    for ending in ("svg", "pdf", "png"):
        band.save_figure(figure, tmp_path / f"f.{ending}")
    assert set(AWKWARD_IDS) <= set(ElementTree.parse(tmp_path / "f.svg").getroot().itertext())
    assert [(tmp_path / name).read_bytes()[:4] for name in ("f.pdf", "f.png")] == [
        b"%PDF",
        b"\x89PNG",
    ]
