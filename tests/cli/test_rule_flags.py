import json

import pytest

import band
from tests.support import holter, run_band


@pytest.fixture
def folder(tmp_path):
    band.write_instance(holter(), tmp_path / "i.json")
    return tmp_path


def test_limits_are_typed_recorded_and_checked(folder):
    flags = "--min-delivery", "98 %", "--max-airtime", "50%", "--min-lifetime", "4 d"
    said = run_band("solve", "i.json", *flags, "-o", "d.json", cwd=folder).stdout
    assert "ecg > belt > phone at 0, 0 dBm" in said
    assert "lifetime 5.261 days until belt is empty; it must last 4 days" in said
    design = json.loads((folder / "d.json").read_text())
    assert design["routes"][0]["levels"] == [0, 0]
    assert design["limits"] == {"min_delivery": 0.98, "max_airtime": 0.5, "min_lifetime": 345_600}
    assert run_band("check", "i.json", "d.json", *flags, cwd=folder).returncode == 0
    stricter = run_band("check", "i.json", "d.json", "--min-delivery", "0.99", cwd=folder)
    assert (stricter.returncode, "delivers 98.01 %" in stricter.stdout) == (1, True)
    run_band("front", "i.json", "--min-delivery", "99 %", "-o", "f.csv", cwd=folder)
    assert (folder / "f.csv").read_text().splitlines()[1].startswith("1,480000")


def test_the_longest_life_is_solved_reported_and_stressed(folder):
    solve = "solve", "i.json", "--objective", "lifetime", "-o", "d.json"
    assert run_band(*solve, "--method", "rb", cwd=folder).returncode == 2
    assert run_band(*solve, "--min-lifetime", "12 d", cwd=folder).returncode == 3
    assert "no design lasts over 11.58 days" in run_band(*solve, cwd=folder).stdout
    design = json.loads((folder / "d.json").read_text())
    assert (design["objective"], design["bound"], design["lifetime"]) == ("lifetime", None, 1e6)
    run_band("report", "i.json", "d.json", "-o", "r.html", cwd=folder)
    page = (folder / "r.html").read_text()
    assert all(words in page for words in ("11.57 days", "4 dBm →", "no battery", "99 %"))
    assert "Convergence" not in page
    assert "Lifetime" in run_band("stress", "i.json", "d.json", "-o", "s.csv", cwd=folder).stdout
    assert (folder / "s.csv").read_text().splitlines()[0].endswith("airtime,lifetime")
