"""Ctrl-C at chosen moments of the start: an import hook sends the signal."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import band
from tests.support import ROOT, fork

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
HOOK = """
import signal, sys

class Hook:
    def find_spec(self, name, *_):
        if name == {module!r} and {where!r} in " ".join(sys.orig_argv):
            sys.meta_path.remove(self)
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                {answer}

sys.meta_path.insert(0, Hook())
"""
MODULE, SCRIPT = [sys.executable, "-m", "band"], [str(Path(sys.executable).with_name("band"))]
SOLVE = ["solve", "fork.json", "--method", "ilp", "--solver", "highs", "-o", "design.json"]


@pytest.fixture
def interrupted(tmp_path):
    band.write_instance(fork(), tmp_path / "fork.json")

    def run(command, module, answer="raise", where="", handler=signal.SIG_DFL):
        hook = HOOK.format(module=module, answer=answer, where=where)
        (tmp_path / "sitecustomize.py").write_text(hook)
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": f"{tmp_path}{os.pathsep}{ROOT}"},
            preexec_fn=lambda: signal.signal(signal.SIGINT, handler),
            capture_output=True,
            text=True,
        )
        return done.returncode, done.stderr

    return run


@pytest.mark.parametrize("program", [MODULE, SCRIPT], ids=["module", "script"])
@pytest.mark.parametrize("module", ["band.former", "typer"])
def test_during_the_first_imports(interrupted, program, module):
    assert interrupted([*program, *SOLVE], module) == (130, "")


@pytest.mark.parametrize("answer", ["pass", "raise ImportError('initialization failed')"])
def test_an_import_can_neither_drop_nor_disguise_it(interrupted, tmp_path, answer):
    assert interrupted([*MODULE, *SOLVE], "highspy", answer) == (130, "")
    assert not (tmp_path / "design.json").exists()


@pytest.mark.parametrize(
    "body",
    [
        "try: signal.raise_signal(2)\n    except BaseException: raise TypeError from None",
        "weakref.finalize(set(), signal.raise_signal, 2); time.sleep(0.2); time.sleep(30)",
        "try: signal.raise_signal(2)\n    except BaseException: pass\n    time.sleep(0.2)",
    ],
    ids=["wrapped", "in a finaliser", "dropped"],
)
def test_nor_can_other_code(interrupted, body):
    program = (
        "import signal, sys, time, weakref\nfrom band.cli.ending import exit_code\n"
        f"def program():\n    {body}\nsys.exit(exit_code(program))"
    )
    assert interrupted([sys.executable, "-c", program], None) == (130, "")


@pytest.mark.slow
def test_while_band_run_imports_snakemake(interrupted):
    assert interrupted([*MODULE, "run"], "snakemake") == (130, "")


def test_a_solvers_process_leaves_it_to_its_parent(interrupted):
    program = """
from band.solvers.interface import MipLimits
from band.solvers.isolation import run_isolated
run_isolated("highs", "solve_mip", None, MipLimits(60, 0), lambda *_: False)
"""
    _, said = interrupted([sys.executable, "-c", program], "numpy", where="-m band.solvers")
    assert "'NoneType' object has no attribute" in said  # It got as far as the model.


def test_a_background_job_goes_on(interrupted):
    assert interrupted([*MODULE, "--version"], "typer", handler=signal.SIG_IGN) == (0, "")


def test_a_program_that_imports_band_keeps_its_own_ctrl_c(interrupted):
    assert interrupted([sys.executable, "-c", "import band"], "band.former", "pass") == (0, "")
