"""Commands that find a design and verify one."""

from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import band
from band.cli import STARTED
from band.cli import options as arg
from band.cli.command import Panel, given
from band.problem.errors import notify
from band.problem.files import require_writable
from band.problem.instance import Instance
from band.problem.rules.flag import Flag
from band.problem.rules.overrides import under_limits
from band.problem.user_code import literal
from band.problem.values import by_name

EXIT_CODES = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}

_HEURISTIC = Panel(
    "The heuristic (--method heu or rb)",
    Flag("epsilon", "Fix relays whose LP value is this near 1 (0.1).", float),
    Flag("alpha", "The weight of the pheromone (0.5).", float),
    Flag("candidate_paths", "Paths that an ant chooses from (5).", int),
    Flag("ants", "Ants in an epoch (4).", int),
    Flag("window", "Designs in the moving average (4).", int),
    Flag("epochs", "The most epochs (10).", int),
    Flag("rho", "The threshold of mod-RINS (0.1).", float),
    Flag("strengthening", "linking (default) or root-cuts."),
    Flag("repair_seconds", "The time limit of one repair (60 s).", float, parser=arg.time),
    Flag("rins", "widened (default), printed or none."),
    Flag("guidance", "What ants follow: lp (default) or energy."),
)


def solve(
    instance_file: arg.InstanceFile,
    *,
    output: arg.Output,
    method: Annotated[
        str, Option(help="exact, heu, rb, ilp, ilp-linking, or your own MODULE:FUNCTION.")
    ] = "exact",
    parameter: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="For a method of your own. Repeatable.")
    ] = None,
    objective: arg.Objective = "energy",
    time_limit: arg.TimeLimit = None,
    node_limit: Annotated[
        int | None, Option(help="Stop each MIP after so many nodes; the result repeats.")
    ] = None,
    diagnose: Annotated[bool, Option(help="Look for the cause if there is no design.")] = True,
    quiet: arg.Quiet = False,
    **options: Annotated[Any, arg.SEARCH, arg.RULES, _HEURISTIC],
) -> None:
    """Find the design of least worst-case energy, or longest life. Ctrl-C keeps the best so far."""
    from band.cli.display import watching
    from band.methods.run.progress import Clock
    from band.reports.text.summary import describe_design

    clock = Clock(time_limit, started=STARTED)
    require_writable(output, instance_file)
    instance = band.read_instance(instance_file)
    options = given(objective=objective, node_limit=node_limit, diagnose=diagnose, **options)
    if parameter:
        options["parameters"] = by_name("--parameter", parameter, lambda _, text: literal(text))
    with watching(quiet) as watcher:
        design = band.solve(instance, method, time_limit=clock, watcher=watcher, **options)
    band.write_design(design, output)
    if not quiet:
        print(describe_design(instance, design))
    raise Exit(EXIT_CODES[design.status])


def check(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    **rules: Annotated[Any, arg.RULES],
) -> None:
    """Verify a design against its instance, and name each rule that it breaks.

    A design with no energy, such as one that was edited by hand, is scored.
    """
    from band.problem.scoring import adopted, other_rules
    from band.reports.text.summary import describe_check

    instance, design = read_under(instance_file, **rules), band.read_design(design_file)
    # Flags ask about other rules on purpose.
    if not rules and (changed := other_rules(instance, design)):
        notify(changed)
    design = adopted(instance, design)
    broken = band.check(instance, design)
    print(describe_check(instance, design, broken))
    raise Exit(1 if broken else 0)


def read_under(
    file: Path, /, max_relays: int | None = None, max_hops: int | None = None, **limits: Any
) -> Instance:
    """Read an instance, and put the rules' flags in place of its own limits."""
    return under_limits(band.read_instance(file), max_relays, max_hops, limits)[0]
