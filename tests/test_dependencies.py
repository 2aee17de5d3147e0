import ast
import re
import subprocess
import sys
import tomllib
from itertools import filterfalse

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from tests.support import ROOT, run_band

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
NEEDED = [Requirement(line) for line in PROJECT["dependencies"]]
PINS = {
    canonicalize_name(Requirement(line).name): Requirement(line)
    for line in (ROOT / "constraints.txt").read_text().splitlines()
    if not line.startswith("#")
}


@pytest.mark.parametrize(
    ("system", "machine", "has_wheels"),
    [
        ("linux", "x86_64", True),
        ("linux", "aarch64", True),
        ("linux", "ppc64le", True),
        ("darwin", "arm64", True),
        ("darwin", "x86_64", True),
        ("win32", "AMD64", True),
        ("linux", "s390x", False),
        ("linux", "ppc64", False),
        ("win32", "ARM64", False),
        ("freebsd14", "amd64", False),
    ],
)
def test_cplex_is_asked_for_exactly_where_it_has_wheels(system, machine, has_wheels):
    (cplex,) = (one for one in NEEDED if one.name == "cplex")

    def asked(python, implementation="CPython"):
        place = {"sys_platform": system, "platform_machine": machine, "python_version": python}
        return cplex.marker.evaluate(place | {"platform_python_implementation": implementation})

    assert asked("3.11") == asked("3.14") == has_wheels
    assert not asked("3.15")
    assert not asked("3.11", "PyPy")


def test_the_pinned_cplex_is_not_forced_on_intel_macs_which_lack_it():
    marker = PINS["cplex"].marker
    assert not marker.evaluate({"sys_platform": "darwin", "platform_machine": "x86_64"})
    assert marker.evaluate({"sys_platform": "linux", "platform_machine": "x86_64"})


def test_each_dependency_is_pinned_to_a_version_in_its_range():
    for needed in NEEDED + [Requirement(one) for one in PROJECT["optional-dependencies"]["dev"]]:
        (pin,) = PINS[canonicalize_name(needed.name)].specifier
        assert pin.operator == "==" and pin.version in needed.specifier, needed
    assert not any(pin.url for pin in PINS.values())


def test_typer_reports_a_missing_argument():
    done = run_band("solve", "a.json")
    assert (done.returncode, "Missing option" in done.stderr) == (2, True)


def test_the_slurm_plugin_has_the_flag_that_the_docs_use():
    command = [sys.executable, "-m", "snakemake", "--help"]
    assert "--slurm-status-command" in subprocess.check_output(command, text=True)


def test_snakemakes_next_major_version_is_not_taken():
    (snakemake,) = (one for one in NEEDED if one.name == "snakemake")
    (pin,) = PINS["snakemake"].specifier
    assert f"{Version(pin.version).major + 1}.0" not in snakemake.specifier


def workflow_text():
    files = [ROOT / "Snakefile", *ROOT.glob("workflow/*.py"), *ROOT.glob("workflow/*/*.smk")]
    return "\n".join(file.read_text() for file in files)


def test_the_workflow_imports_only_snakemakes_api():
    imported = set()
    statements = r"^ *((?:from|import) snakemake\b[^(\n]*(?:\([^)]*\))?)"
    for statement in re.findall(statements, workflow_text(), re.MULTILINE):
        (node,) = ast.parse(statement).body
        module = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        imported |= {module + alias.name for alias in node.names}
    public = re.compile(r"snakemake\.(api|settings\.types|utils)\.[A-Za-z]\w*")
    # The API has no parser of the command line, and no way to ask for a file's record.
    assert set(filterfalse(public.fullmatch, imported)) == {"snakemake.cli", "snakemake.io.IOFile"}


def test_the_workflow_relies_on_no_private_attribute():
    assert re.findall(r"\S*[\w)\]]\._[a-z]\w*", workflow_text()) == []
