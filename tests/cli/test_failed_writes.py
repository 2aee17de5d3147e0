"""A full disk, for which a limit on the size of files stands in, and streams that take nothing."""

import os
import subprocess
import sys
import tempfile

import pytest

import band
from band.problem.errors import SolverError
from band.reports.csv.fronts import write_front
from band.simulation.runs import run_all
from band.solvers import isolation
from band.solvers.interface import MipLimits
from tests.support import fork, limited, run_band

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    # Python would leave its own cache cut short.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.chdir(tmp_path)
    band.write_instance(fork(), "fork.json")
    band.write_design(band.solve(fork()), "design.json")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def started(command, **streams):
    arguments = [sys.executable, "-m", "band", *command.split()]
    return subprocess.run(arguments, text=True, **{"stderr": subprocess.PIPE} | streams)


@pytest.mark.parametrize(
    ("command", "unbuffered"), [("check fork.json design.json", ""), ("--help", "1")]
)
def test_a_full_standard_output(folder, monkeypatch, command, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    with open("/dev/full", "w") as full:
        done = started(command, stdout=full)
    said = "error: standard output: cannot write it: No space left on device\n"
    assert (done.returncode, done.stderr) == (2, said)


def test_a_closed_pipe(folder):
    reading, writing = os.pipe()
    os.close(reading)
    done = started("check fork.json design.json --max-relays 0", stdout=writing)
    os.close(writing)
    said = "error: standard output: cannot write it: Broken pipe\n"
    assert (done.returncode, done.stderr) == (2, said)


def test_a_standard_output_that_the_shell_has_closed(folder):
    done = started("check fork.json design.json", preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (0, "")


def test_a_lost_note_does_not_cost_the_result(folder):
    with open("/dev/full", "w") as full:
        done = started("generate --seed 1 --sites 0 -o bare.json", stdout=full, stderr=full)
    assert done.returncode == 2
    assert band.read_instance("bare.json").sensors


@pytest.mark.parametrize(
    ("command", "room", "message"),
    [
        ("export fork.json -o old.lp", 100, "error: old.lp: cannot write it: File too large"),
        ("front fork.json -o old.lp --plot p.pdf --quiet", 4000, "p.pdf: cannot write it"),
        ("init study", 3000, "cannot write it: File too large"),
        pytest.param("run -d .", 300, "cannot write in it: File too large", marks=pytest.mark.slow),
    ],
)
def test_a_full_disk_gives_one_line_and_changes_nothing(folder, command, room, message):
    (folder / "old.lp").write_text("kept")
    (folder / "config").mkdir()
    (folder / "config" / "config.yaml").write_text("instances: [{name: a, file: fork.json}]")
    before = contents(folder)
    done = run_band(*command.split(), preexec_fn=limited(FSIZE=room))
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert message in done.stderr
    after = contents(folder)
    assert {path: after[path] for path in after if ".snakemake" not in path.parts} == before


def test_a_front_is_written_whole_or_not_at_all(folder):
    write_front(band.front(fork(capacity=200)), "front.csv")
    (folder / "front.csv").unlink()
    (folder / "front.csv").symlink_to("/dev/full")
    before = contents(folder)
    with pytest.raises(band.InputError, match=r"front\.csv: cannot write it: No space left"):
        write_front(band.front(fork()), "front.csv")
    assert contents(folder) == before


@pytest.mark.parametrize("file", ["case-1.txt", "case-1.json"])
def test_a_simulation_whose_files_find_no_room(tmp_path, monkeypatch, file):
    (scratch := tmp_path / "scratch").mkdir()
    (scratch / file).symlink_to("/dev/full")
    monkeypatch.setattr(tempfile, "mkdtemp", lambda *_: str(scratch))
    with pytest.raises(band.InputError, match="cannot write temporary files: No space left"):
        run_all("echo", ["a scenario"], 1, print)


def test_a_solvers_process_needs_no_disk(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "/dev/null/none")
    with pytest.raises(SolverError, match="the solver's process ended"):
        isolation.run_isolated("highs", "solve_mip", None, MipLimits(60, 0), lambda *_: False)


def test_no_folder_for_temporary_files(monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", "/dev/null/none")
    with pytest.raises(band.InputError, match=r"cannot write temporary files: .* TMPDIR"):
        run_all("echo", ["a scenario"], 1, print)
