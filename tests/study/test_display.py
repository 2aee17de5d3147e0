"""What `band run` prints."""

import os
import re
import signal
from contextlib import suppress

import pytest

from band.cli.run_display import RunDisplay
from band.cli.run_summary import conclude
from band.problem.errors import InputError
from band.reports.csv.study import GAPS
from tests.study.lab import MINIATURE, wait_for


@pytest.mark.slow
def test_a_run_ends_with_its_table_and_paths_and_keeps_the_full_log(lab):
    said = lab.output("--config", "rho=0.2")
    assert re.search(r"^a_b & 50% +proved +\S+ +proved +\S+$", said, re.MULTILINE)
    assert "results/tables/  gaps.tex  table1.tex  times.tex" in said
    assert "τ     never moved: the paper's update is 0" in said
    assert len(said.splitlines()) < 35 and "rule " not in said
    (log,) = re.findall(r"Full log: (\S+)", said)
    assert "rule mod_rins:" in (lab.folder / log).read_text()


@pytest.mark.slow
def test_a_terminal_without_greek_letters_gets_their_codes(lab):
    lab.environment = {"PYTHONIOENCODING": "ascii"}
    (lab.results / "epochs.csv").unlink()
    assert r"\u03c4" in lab.output()


@pytest.mark.slow
def test_a_failure_names_the_job_the_cause_and_the_log_once(fresh):
    (fresh.folder / "bad.json").write_text("{")
    fresh.configure(instances=[{"name": "mine", "file": "bad.json"}, *MINIATURE["instances"]])
    (fresh.folder / "ward").mkdir()
    for name in ("bad.json", "config"):
        (fresh.folder / name).rename(fresh.folder / "ward" / name)
    said = fresh.output("-d", "ward", succeeds=False)
    assert said.count("error: ") == 1
    assert "error: the job `generate mine` failed\n  cause: bad.json: line 1" in said
    (log,) = re.findall(r"  log: (\S+)", said)
    assert "bad.json" in (fresh.folder / log).read_text()
    assert "made:" not in said


@pytest.mark.slow
def test_an_error_before_any_job_is_shown(fresh):
    assert "No rule to produce nothing.txt" in fresh.output("nothing.txt", succeeds=False)


@pytest.mark.slow
@pytest.mark.parametrize("flag", ["--dry-run", "--dag", "--summary"])
def test_flags_that_only_look_print_what_snakemake_does(lab, flag):
    def lines(*more):
        said = lab.output("--config", "rho=0.2", flag, *more)
        # The run's id, dates, a graph's colours and the order of jobs change from run to run.
        return sorted(re.sub(r"[\da-f-]{36}|[\d,]+", "", said).split())

    assert "mod_rins" in "".join(brief := lines())
    assert brief == lines("--full-log")


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a terminal")
def test_a_terminal_gets_one_bar_and_its_cursor_back_after_ctrl_c(fresh):
    fresh.configure(methods=["ilp"], instances=[{"name": "[b]slow", "generate": {"sites": 130}}])
    fresh.environment = {"TERM": "xterm", "COLUMNS": "100"}
    ours, theirs = os.openpty()
    os.set_blocking(ours, False)
    seen = bytearray()

    def shows(text):
        with suppress(BlockingIOError):
            seen.extend(os.read(ours, 1 << 16))
        return text in seen

    def is_solving():
        return any(log.read_text() for log in fresh.results.glob("logs/solve/*/ilp.log"))

    # A shell's background job inherits an ignored SIGINT, which a terminal's does not.
    as_typed = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with fresh.start(start_new_session=True, stdout=theirs, stderr=theirs, **as_typed) as run:
        wait_for(lambda: shows(b"solve ") and is_solving())
        os.killpg(run.pid, signal.SIGINT)
        wait_for(lambda: shows(b"The same command goes on"))
    os.close(ours)
    os.close(theirs)
    assert run.returncode == 130
    assert seen.rindex(b"\x1b[?25h") > seen.rindex(b"\x1b[?25l")
    assert b"jobs to do" not in seen and b"Traceback" not in seen and b"failed" not in seen


@pytest.mark.parametrize(
    ("log", "remark", "cause"),
    [
        ("note: x\nerror: f.csv: row 3\n", None, "f.csv: row 3"),
        ("Traceback (most recent call last):\n  File\nKeyError: 1\n", None, "KeyError: 1"),
        ("", "SLURM status is: 'TIMEOUT'", "SLURM status is: 'TIMEOUT'"),
        (None, None, "it left no message"),
    ],
)
def test_the_cause_of_a_failure(tmp_path, capsys, log, remark, cause):
    if log is not None:
        (tmp_path / "job.log").write_text(log)
    RunDisplay(tmp_path).fail(1, ["job.log"], remark)
    assert f"  cause: {cause}" in capsys.readouterr().err


def test_an_empty_gap_table_is_damaged(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "results/gaps.csv").write_text(",".join(GAPS) + "\n")
    display = RunDisplay(tmp_path)
    display.plan(1)
    display.start(1, "latex_table", {}, ["results/gaps.csv"], [])
    with pytest.raises(InputError, match="truncated"):
        conclude(display, succeeded=True)


def test_a_cached_file_is_named_if_little_else_was_made(tmp_path, capsys):
    display = RunDisplay(tmp_path)
    display.plan(1)
    display.start(1, "solve", {}, [], ["results/designs/a/exact.json"])
    display.finish(1)
    conclude(display, succeeded=True)
    assert "results/designs/a/exact.json" in capsys.readouterr().out


def test_the_output_of_a_large_study_stays_short(tmp_path, capsys):
    display = RunDisplay(tmp_path)
    display.plan(5000)
    for job in range(5000):
        display.start(job, "rule", {}, [], [f"results/{job % 100}/{job}.csv"])
        display.finish(job)
        display.advance(job + 1, 5000)
    conclude(display, succeeded=True)
    said = capsys.readouterr()
    assert "5000 jobs took" in said.out
    assert len((said.out + said.err).splitlines()) < 30
