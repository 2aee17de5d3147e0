"""A miniature study in a folder of its own, run by the real Snakemake on a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
import time
from collections import Counter

import yaml

from tests.support import ROOT

TINY = {
    "seed": 1,
    "sensors": 3,
    "sites": 12,
    "scenarios": 3,
    "max_relays": 1,
    "range": 0.45,
    "traffic": "clinical",
}
MINIATURE = {
    "instances": [
        {
            "name": "a_b & 50%",
            "generate": TINY | {"sensors": 4, "max_relays": 2, "capacity": 100_000, "scenarios": 4},
        }
    ],
    "methods": ["ilp", "heu", "exact"],
    "solver": "highs",
    "epochs": 2,
    "ants": 1,
    "reports": False,
    "firmware": False,
    "pdf": False,
}
# The jobs that follow any solve: without a heuristic, and with one.
GAPS = {"aggregate": 1, "aggregate_times": 1, "latex_table": 2, "methods_figure": 1}
AGGREGATION = GAPS | {"table1": 1, "latex_table": 3, "epochs_figure": 1}


def wait_for(find):
    deadline = time.monotonic() + 120
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found


class Lab:
    def __init__(self, folder):
        self.folder, self.code = folder / "my study", folder / "code"
        self.results = self.folder / "results"
        self.environment = {}

    def create(self):
        for name in ("band", "workflow", "profiles", "config", "examples"):
            shutil.copytree(ROOT / name, self.code / name)
        shutil.copy(ROOT / "Snakefile", self.code)
        (self.folder / "config").mkdir(parents=True)
        self.configure()
        return self

    def configure(self, **changes):
        (self.folder / "config" / "config.yaml").write_text(yaml.safe_dump(MINIATURE | changes))

    def start(self, *arguments, plain=False, **more):
        """Start `band run`, or with `plain`, Snakemake itself."""
        program = ["snakemake", "-s", self.code / "Snakefile"] if plain else ["band", "run"]
        command = [sys.executable, "-m", *map(str, [*program, *arguments])]
        environment = os.environ | {"PYTHONPATH": str(self.code)} | self.environment
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen(command, cwd=self.folder, env=environment, **pipes | more)

    def output(self, *arguments, succeeds=True, plain=False):
        with self.start(*arguments, plain=plain) as child:
            said = child.communicate()[0]
        assert (child.returncode == 0) == succeeds, said
        return said

    def jobs(self, *arguments):
        """Run Snakemake, and count the jobs that it ran (or, with -n, would run) by rule."""
        rules = re.findall(
            r"^(?:local)?rule (\w+):$", self.output("--full-log", *arguments), re.MULTILINE
        )
        return Counter(rule for rule in rules if rule != "all")

    def one(self, pattern):
        (path,) = self.results.glob(pattern)
        return path

    def outcome(self):
        """Return the gap tables, and the designs without their times."""
        tables = [(self.results / name).read_text() for name in ("gaps.csv", "tables/gaps.tex")]
        designs = [
            json.loads(path.read_text()) for path in sorted(self.results.glob("designs/*/*"))
        ]
        return tables, [design | {"seconds": None, "history": None} for design in designs]
