# The plan, the files that rules share, and how a rule calls its stage.

import json
import re
import shlex
import sys
from pathlib import Path

from band.methods.solve import HEURISTICS, METHODS
from band.study import resources as sizing
from band.study.code_hash import code_hash, template_hash, user_hash
from band.study.config import BASE_VARIANT
from band.study.config_file import overrides_as_written
from band.study.driver.stack import allow_chain
from band.study.launch import plain_errors
from band.study.plan import Plan
from band.study.source_files import file_versions
from band.study.versions import solver_version

with plain_errors():
    GIVEN = workflow.config_settings
    PLAN = Plan.load(overrides_as_written(config, GIVEN.configfiles, GIVEN.config))
    allow_chain(max(PLAN.config.chained_epochs.values(), default=0))

CONFIG = PLAN.config
MAIN_RUNS = [run.name for run in PLAN.runs.values() if run.is_main]
SINGLE_JOB_RUNS = [name for name in METHODS if name not in HEURISTICS] + [
    name for name, run in PLAN.runs.items() if run.method in CONFIG.own_methods
]
PLUGINS_HASH = user_hash(CONFIG.plugins)
# Snakemake does not tell a Snakefile what it was asked for, so its parser is asked.
COMMAND_LINE = sys.modules.get("snakemake.cli")
ASKED = (
    vars(COMMAND_LINE.get_argument_parser().parse_known_args()[0])
    if COMMAND_LINE
    else {}
)
ENVIRONMENT = Path(workflow.basedir, "workflow", "envs", "band.yaml").as_posix()
if ASKED.get("archive"):
    # No job needs it, and Snakemake would call conda to pack it.
    ENVIRONMENT = None
INSTANCE = "results/instances/{instance}.json.gz"
DESIGN = "results/designs/{instance}/{run}.json"
EFFORT = "results/effort/{instance}/{run}.json"


wildcard_constraints:
    instance=r"[\w-]+",
    key=r"[\w-]+",
    arm=r"[\w-]+",
    seed=r"\d+",
    epoch=r"\d+",
    table=r"gaps|table1|times|sweep|robustness|lifetimes|price|simulations|simulated_powers",
    gamma=r"\d+",


def stage(name, options=lambda wildcards: {}, template=None):
    """Return a rule's `stage` parameter: the stage, its slice of the config, its code's hashes."""
    code = f"band.study.stages.{name.rpartition('.')[0]}"

    def parameter(wildcards):
        hashes = [code_hash(code)]
        if CONFIG.plugins:
            hashes.append(PLUGINS_HASH)
        if template:
            hashes.append(template_hash(template.format(**wildcards)))
        return [name, json.dumps(options(wildcards)), *hashes]

    return parameter


# Apart from `stage`, as Snakemake does not track a parameter that depends on the files.
def files(wildcards, input, output):
    paths = {"input": dict(input.items()), "output": dict(output.items())}
    return json.dumps(paths | {"plugins": CONFIG.plugins})


# With `exec` the stage is Snakemake's own child, so it notices if Snakemake is killed.
# Its options and files grow with the study, past the limit on a program's arguments. A shell
# function has no such limit, so this one hands them on through standard input.
shell.prefix(
    "set -euo pipefail; band_stage() {{ "
    'exec %s -P -m band stage --parent $PPID "$1" "$2" "$3" <<<"[$4, $5]"; }}; '
    % shlex.quote(sys.executable)
)


def finish_rules():
    """Name each rule's log and benchmark after the rule and its wildcards, and hide the kinds."""
    for one in list(workflow.rules):
        if not one.output:
            # No public call removes a rule. Should this name go, the kinds are merely listed.
            getattr(workflow, "_rules", {}).pop(one.name, None)
            continue
        wildcards = [f"{{{name}}}" for name in re.findall(r"{(\w+)", one.output[0])]
        place = Path(one.name, *wildcards).as_posix()
        one.log_modifier = one.benchmark_modifier = one.output_modifier
        one.set_log(f"results/logs/{place}.log")
        one.benchmark = f"results/benchmarks/{place}.tsv"


def memory(arc_flow=lambda wildcards: False):
    return lambda wildcards, input: sizing.memory_mb(
        sizing.size_of(INSTANCE.format(instance=wildcards.instance)),
        arc_flow=arc_flow(wildcards),
    )


def minutes(time_limit=0):
    return lambda wildcards, input: sizing.runtime_minutes(
        sizing.size_of(INSTANCE.format(instance=wildcards.instance)), time_limit
    )
