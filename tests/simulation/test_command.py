"""`band simulate`, its files, and the program behind it."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import polars as pl
import psutil
import pytest

import band
from band.reports.csv import replays
from band.reports.latex.tables import compile_table
from band.simulation.program import _loaded, program
from tests.simulation.rigs import needs_ns3, network
from tests.study.lab import wait_for
from tests.support import run_band

SENSOR, RELAY = '=a_b & 50%"; $(touch pwned)', "<b>心</b>\n#include"
FILES = ("body.json", "design.json")


@pytest.fixture
def folder(tmp_path):
    losses = {(SENSOR, RELAY): 60, (RELAY, "hub"): 60, (SENSOR, "hub"): 95}
    instance = network(losses, {SENSOR: 5}, [RELAY], min_delivery=0.98)
    band.write_instance(instance, tmp_path / FILES[0])
    band.write_design(band.solve(instance), tmp_path / FILES[1])
    return tmp_path


def simulate(folder, *options, **environment):
    options = ("--seconds", 60, *options)
    return run_band("simulate", *FILES, *options, cwd=folder, env=os.environ | environment)


@pytest.mark.parametrize("lacking", [{"CXX": "no-such-compiler"}, {"CXXFLAGS": "-nostdinc"}])
def test_without_ns3_the_command_exits_5_and_gives_the_line_that_installs_it(folder, lacking):
    done = simulate(folder, "-o", "run.csv", "--keep", "kept", **lacking)
    assert done.returncode == 5
    assert "\n    sudo apt-get install libns3-dev\n" in done.stderr
    assert not (folder / "run.csv").exists()
    assert (folder / "kept" / "case-1.txt").exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("-o", FILES[1]), "would overwrite an input"),
        (("-o", "a.csv", "--latex", "a.devices.csv"), "two outputs have this name"),
        (("--keep", "k", "-o", "k/case-1.txt"), "--keep writes a file of this name"),
        (("--keep", FILES[0]), "not a writable folder"),
        (("--keep", "."), "README.md: it exists, with other content"),
    ],
)
def test_nothing_of_the_users_is_overwritten(folder, options, cause):
    (folder / "README.md").write_text("mine")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    done = simulate(folder, *options)
    assert (done.returncode, cause in done.stderr) == (2, True)
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.slow
@needs_ns3
def test_the_tables_the_report_and_a_kept_scenario_all_say_the_same(folder):
    done = simulate(folder, "-o", "run.csv", "--latex", "run.tex", "--keep", "my kept")
    assert done.returncode == 0, done.stderr
    table = pl.read_csv(folder / "run.csv")
    assert table.columns[: len(replays.SCHEMA)] == list(replays.SCHEMA)
    assert table["sensor"].to_list() == [f"'{SENSOR}"]
    simulation = band.read_simulation(folder / "run.csv")
    instance, design = band.read_instance(folder / FILES[0]), band.read_design(folder / FILES[1])
    assert simulation == band.simulate(instance, design, seconds=60)
    (pair,) = simulation.pairs
    assert [one.device for one in simulation.devices] == [SENSOR, RELAY, "hub"]

    options = ("--simulation", "run.csv", "--time-limit", 0, "-o", "page.html")
    assert run_band("report", *FILES, *options, cwd=folder).returncode == 0
    page = (folder / "page.html").read_text()
    for text in (done.stdout, page, (folder / "run.tex").read_text()):
        assert f"{100 * pair.delivered_low:.2f}" in text
    assert "<b>心" not in page
    if shutil.which("pdflatex"):
        compile_table(folder / "run.tex", folder / "run.pdf")

    kept = folder / "my kept"
    assert json.loads((kept / "names.json").read_text())["nodes"] == [SENSOR, RELAY, "hub"]
    assert [path.name for path in kept.iterdir() if "pwned" in path.read_text()] == ["names.json"]
    subprocess.run(["make", "results", "CXXFLAGS=-O0"], cwd=kept, check=True, capture_output=True)
    (own,) = json.loads((kept / "case-1.json").read_text())["pairs"]
    assert (sum(own["sent"]), sum(own["arrived"]) / 300) == (pair.packets, pair.delivered)
    assert not list(folder.rglob("pwned"))


@needs_ns3
def test_a_report_refuses_tables_that_are_not_of_its_design(folder):
    instance, design = band.read_instance(folder / FILES[0]), band.read_design(folder / FILES[1])
    for seed in (0, 1):
        simulation = band.simulate(instance, design, seconds=5, seed=seed)
        band.write_simulation(simulation, folder / f"{seed}.csv")
    other = band.solve(instance, min_delivery=0.5)
    with pytest.raises(band.InputError, match="of another design or instance"):
        band.write_report(instance, other, folder / "page.html", simulation=simulation)
    shutil.copy(folder / "0.devices.csv", folder / "1.devices.csv")
    with pytest.raises(band.InputError, match="not of one simulation"):
        band.read_simulation(folder / "1.csv")
    pl.read_csv(folder / "0.csv").with_columns(delivered=99.0).write_csv(folder / "0.csv")
    with pytest.raises(band.InputError, match=r"0\.csv: row 2: 'delivered' cannot be 99"):
        band.read_simulation(folder / "0.csv")


@pytest.mark.slow
@needs_ns3
def test_the_program_is_built_once_and_again_if_it_no_longer_starts(tmp_path, monkeypatch):
    with program() as usual:
        monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
        (tmp_path / "band").mkdir()
        (tmp_path / "band" / usual.path.name).write_text("damaged")
    builds = []
    for _ in range(2):
        with program(lambda: builds.append(1)) as built:
            assert (built.path.parent, built.version) == (tmp_path / "band", usual.version)
    assert builds == [1]


@pytest.mark.slow
@needs_ns3
def test_an_ns3_of_ones_own_does_not_take_the_systems_version(tmp_path, monkeypatch):
    """By default ns-3 is built with no version header, and names its libraries by its version."""
    with program() as usual:
        assert re.fullmatch(r"ns-3\.\d+", usual.version)
    system = Path("/usr/include/ns3")
    if not (system / "version-defines.h").exists():
        pytest.skip("there is no system's ns-3 to be mistaken for one's own")
    (tmp_path / "ns3").mkdir()
    module = (system / "core-module.h").read_text()
    (tmp_path / "ns3" / "core-module.h").write_text(re.sub(r".*\bversion\.h.*", "", module))
    modules = ("lr-wpan", "spectrum", "propagation", "mobility", "network", "core")
    for name in modules:
        (library,) = Path("/usr/lib").glob(f"*/libns3-{name}.so")
        (tmp_path / f"libns3.99.1-{name}-default.so").symlink_to(library)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("CXXFLAGS", f"-O0 -I{tmp_path}")
    monkeypatch.setenv("LDFLAGS", f"-L{tmp_path}")
    monkeypatch.setenv("NS3_LIBS", " ".join(f"-lns3.99.1-{name}-default" for name in modules))
    with program() as own:
        assert own.version == "ns-3.99.1"


@pytest.mark.parametrize(
    ("said", "libraries", "version"),
    [
        ("ns-3.43", "-lns3-dev-core-debug", "ns-3.43"),
        ("ns-3", "-lns3-dev-core-debug", "ns-3-dev"),
        ("ns-3", "/opt/ns3.40-old/libns3.41-core-optimized.a", "ns-3.41"),
        ("ns-3", "-lns3-core", "ns-3"),
    ],
)
def test_the_version_is_the_librarys_own_or_else_its_names(
    said, libraries, version, tmp_path, monkeypatch
):
    (tmp_path / "simulate").write_text(f"#!/bin/sh\necho {said}\n")
    (tmp_path / "simulate").chmod(0o755)
    monkeypatch.setenv("NS3_LIBS", libraries)
    assert _loaded(tmp_path / "simulate").version == version


@needs_ns3
@pytest.mark.parametrize(
    ("line", "cause"),
    [("hop 0 1 0 1 1", "needs a route"), ("loss 0 9 60 0", "two of the nodes"), ("sped 1", "sped")],
)
def test_the_program_names_a_wrong_line_of_a_scenario(tmp_path, line, cause):
    (tmp_path / "case.txt").write_text(f"nodes 2 # a remark\n\n{line}\n")
    with program() as built:
        done = subprocess.run(
            [built.path, "case.txt"], cwd=tmp_path, capture_output=True, text=True
        )
    assert done.returncode == 2
    assert done.stderr.startswith("case.txt: line 3: ") and cause in done.stderr


@pytest.mark.slow
@needs_ns3
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_long_run_shows_a_bar_and_ends_with_the_command(folder, how):
    command = [sys.executable, "-m", "band", "simulate", *FILES, "--seconds", "5e6", "-o", "a.csv"]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as child:
        assert "....]" in next(line for line in child.stderr if "building" not in line)
        (ns3,) = wait_for(psutil.Process(child.pid).children)
        child.send_signal(how)
        assert "Traceback" not in child.stderr.read()
    wait_for(lambda: not ns3.is_running() or ns3.status() == psutil.STATUS_ZOMBIE)
    assert child.returncode and not (folder / "a.csv").exists()
