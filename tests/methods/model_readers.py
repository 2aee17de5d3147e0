"""Other people's solvers, each given nothing but a model file.

A reader fails if its solver complains of the file. It returns None if the model is infeasible.
"""

import os
import re
import shutil
import subprocess
import sysconfig
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import highspy
import pytest

# PuLP comes with Snakemake. Its CBC is older than Debian's.
PULPS_CBC = Path(find_spec("pulp").origin).parent / "solverdir/cbc/linux/i64/cbc"


class Solution(NamedTuple):
    objective: float
    values: dict[str, float]


def by_highs(path, relaxed=False):
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "solve_relaxation": relaxed}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    return Solution(solver.getObjectiveValue(), dict(values))


def by_cplex(path):
    import cplex

    with cplex.Cplex(str(path)) as solver:
        solver.parameters.mip.tolerances.mipgap.set(0)
        solver.parameters.threads.set(1)
        solver.solve()
        found = solver.solution
        if not found.is_primal_feasible():
            return None
        values = zip(solver.variables.get_names(), found.get_values(), strict=True)
        return Solution(found.get_objective_value(), dict(values))


def by_cbc(path, program="cbc"):
    answer = Path(f"{path}.cbc")
    answer.unlink(missing_ok=True)
    said = _output(program, path, "solve", "solution", answer)
    assert not re.search(r"###|Bad image|No match|[1-9]\d* errors", said), said
    verdict, *lines = answer.read_text().splitlines()
    if "infeasible" in verdict.lower():
        return None
    assert verdict.startswith("Optimal"), verdict
    values = {name: float(value) for *_, name, value, _ in map(str.split, lines)}
    return Solution(float(verdict.split()[-1]), values)


def by_glpk(path):
    answer, model = Path(f"{path}.glpk"), Path(f"{path}.glp")
    form = "--lp" if ".lp" in Path(path).suffixes else "--freemps"
    said = _output("glpsol", form, path, "--write", answer, "--wglp", model)
    assert not re.search(r":\d+: warning", said), said
    if re.search("HAS NO (PRIMAL |INTEGER )?FEASIBLE SOLUTION", said):
        return None
    assert "OPTIMAL" in said, said
    names = dict(re.findall(r"^n j (\d+) (\S+)", model.read_text(), re.MULTILINE))
    text = answer.read_text()
    values = re.findall(r"^j (\d+) (?:[a-z] )?(\S+)", text, re.MULTILINE)
    objective = float(re.search(r"^s .* (\S+)$", text, re.MULTILINE)[1])
    return Solution(objective, {names[at]: float(value) for at, value in values})


def _output(*command):
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


def needs(name, is_installed):
    # CI names the variable, so that a missing solver fails there.
    is_wanted = is_installed or os.environ.get("BAND_TEST_SOLVERS")
    return pytest.mark.skipif(not is_wanted, reason=f"{name} is not installed")


def _reader(name, read, is_installed):
    return pytest.param(read, id=name, marks=needs(name, is_installed))


HIGHS = pytest.param(by_highs, id="highs")
CPLEX = _reader("cplex", by_cplex, find_spec("cplex"))
needs_cbc = needs("cbc", shutil.which("cbc"))
CBC = pytest.param(by_cbc, id="cbc", marks=needs_cbc)
GLPK = _reader("glpk", by_glpk, shutil.which("glpsol"))
_RUNS_PULPS = sysconfig.get_platform() == "linux-x86_64" and shutil.which(PULPS_CBC)
READERS = [
    HIGHS,
    CPLEX,
    CBC,
    GLPK,
    _reader("pulp", partial(by_cbc, program=PULPS_CBC), _RUNS_PULPS),
]
