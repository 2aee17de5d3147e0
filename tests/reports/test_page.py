import html
import json
import os
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

import band
from band.reports.facts import power_draws
from tests.support import AWKWARD_IDS, ROOT, awkward, fork

CHROMIUM = (
    os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
)
PROBE = """<script>addEventListener("load", () => {
  const box = element => element.getBoundingClientRect();
  const labels = [...document.querySelectorAll("#design text")].map(box);
  const clash = (a, b) =>
    a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
  document.title = JSON.stringify({
    figures: [...document.querySelectorAll("figure")]
      .filter(f => box(f).height > 80).map(f => f.id),
    labels: [...document.querySelectorAll("#design text")].map(text => text.textContent),
    smallest: Math.min(...labels.map(label => label.height)),
    clashes: labels.filter((a, i) => labels.slice(i + 1).some(b => clash(a, b))).length,
    fetched: performance.getEntriesByType("resource").length,
    bold: document.querySelectorAll("b").length,
    overflow: document.documentElement.scrollWidth > innerWidth,
    text: document.body.innerText,
  });
})</script>"""


def example():
    tables = ROOT / "examples" / "cardiac-gait"
    return band.import_tables(tables / "nodes.csv", tables / "rates.csv", max_relays=4, range=0.4)


def in_browser(folder, instance, design):
    page = folder / "report.html"
    band.write_report(instance, design, page)
    assert not re.search(r"<script|(src|href)=\"(?!#|data:)", page.read_text())
    page.write_text(page.read_text() + PROBE)
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += [
        "--disable-background-networking",
        "--disable-component-update",
        "--window-size=1200,900",
    ]
    flags += [f"--user-data-dir={folder / 'profile'}", *["--no-sandbox"] * (os.geteuid() == 0)]
    shown = subprocess.run(
        [CHROMIUM, *flags, "--dump-dom", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
        check=True,
    )
    return json.loads(html.unescape(re.search("<title>(.*?)</title>", shown.stdout)[1]))


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
@pytest.mark.parametrize(
    "make", [example, lambda: band.generate(1), awkward], ids=["example", "400 sites", "awkward"]
)
def test_the_report_is_legible_in_a_browser(tmp_path, make):
    instance = make()
    design = band.solve(instance, solver="highs")
    seen = in_browser(tmp_path, instance, design)
    assert seen["figures"] == ["design", "energy", "loads", "power", "convergence"]
    assert {*instance.sensors, *instance.sinks, *design.relays} <= set(seen["labels"])
    assert (seen["clashes"], seen["fetched"], seen["bold"], seen["overflow"]) == (0, 0, 0, False)
    assert seen["smallest"] >= 10
    assert instance.name in seen["text"]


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
