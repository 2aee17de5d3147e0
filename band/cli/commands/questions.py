"""Commands that ask questions of an instance or a design."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import band
from band.cli import STARTED
from band.cli import options as arg
from band.cli.command import Panel, given
from band.cli.commands.designs import EXIT_CODES
from band.problem.files import (
    is_stream,
    require_distinct,
    require_writable,
    write_atomically,
    written_together,
)
from band.problem.rules.flag import Flag

_FRONT_RULES = arg.rules("The largest budget of interest; over delivery, the relay limit.")


def front(
    instance_file: arg.InstanceFile,
    *,
    output: arg.Output,
    objective: arg.Objective = "energy",
    over: Annotated[
        str | None, Option(help="What the rows differ in: relays (default) or delivery.")
    ] = None,
    deliveries: Annotated[
        str | None,
        Option(help="The targets, such as 0.9,0.99,99.9%. Default: chosen from the instance."),
    ] = None,
    plot: Annotated[Path | None, Option(help="Also draw it, as *.svg, *.pdf or *.png.")] = None,
    time_limit: arg.TimeLimit = None,
    quiet: arg.Quiet = False,
    **options: Annotated[Any, arg.SEARCH, _FRONT_RULES],
) -> None:
    """Trade energy or lifetime against relays, or energy against delivery.

    The designs go in a folder beside the CSV.
    """
    from band.cli.display import watching
    from band.cli.front_kinds import front_kind
    from band.methods.run.progress import Clock

    clock = Clock(time_limit, started=STARTED)
    kind = front_kind(objective, over, deliveries)
    require_writable(output, instance_file)
    if plot:
        from band.reports.plots.canvas import format_of

        format_of(plot)
    instance = band.read_instance(instance_file)
    with watching(quiet) as watcher:
        points = kind.solve(instance, time_limit=clock, watcher=watcher, **given(**options))
    with written_together():
        kind.write(points, output)
        if plot:
            band.save_figure(getattr(band, kind.plot)(points), plot)
    if not quiet:
        print(kind.describe(points))
    raise Exit(min(EXIT_CODES[point.design.status] for point in points))


_DRAWS = Panel(
    None,
    Flag("draws", "How many scenarios to draw (1000).", int),
    Flag("spread", "How far beyond the known rates they go (0.1).", float),
    arg.SEED,
)


def stress(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    *,
    scenarios: Annotated[
        str | None, Option(help="Another instance, or a rates table. Default: a draw.")
    ] = None,
    output: Annotated[
        Path | None, Option("--output", "-o", help="A CSV with a row for each scenario.")
    ] = None,
    **options: Annotated[Any, _DRAWS, arg.DIALECT],
) -> None:
    """Put a design through traffic that it was not built for. The channel is not varied."""
    from band.reports.csv.files import write_csv
    from band.reports.csv.study import stress_table
    from band.reports.text.stress import describe_stress

    if output:
        require_writable(output, instance_file, design_file, scenarios)
    instance, design = band.read_instance(instance_file), band.read_design(design_file)
    if scenarios:
        traffic = band.read_scenarios(scenarios, instance, **arg.DIALECT.among(options))
    else:
        traffic = band.draw_scenarios(instance, **_DRAWS.among(options))
    result = band.stress(instance, design, traffic)
    if output:
        write_csv(stress_table(result), output)
    print(describe_stress(result))


_TRACE = Panel(
    None,
    arg.PART,
    arg.TX_DBM,
    Flag("symmetric", "A hop with no samples takes the other direction's.", bool),
    Flag("radio", "In place of the instance's own."),
    Flag("nodes", "A nodes table in the order of the trace's matrices."),
)


def replay(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    *,
    trace: Annotated[
        str, Option(help="time, from, to, and path_loss or rssi; or a matrix for each time.")
    ],
    output: arg.MaybeOutput = None,
    **options: Annotated[Any, _TRACE, arg.DIALECT],
) -> None:
    """Play a design against a trace: promised beside delivered, and the longest outage."""
    from band.reports.csv.files import write_csv
    from band.reports.csv.replays import replay_table
    from band.reports.text.replay import describe_replay

    if output:
        tables = arg.table_files(trace, options.get("nodes"))
        require_writable(output, instance_file, design_file, options.get("radio"), *tables)
    instance, design = band.read_instance(instance_file), band.read_design(design_file)
    rows = band.replay(instance, design, trace, **given(**options))
    if output:
        write_csv(replay_table(rows), output)
    print(describe_replay(rows))


_SIMULATION = Panel(
    None,
    Flag("scenario", "Default: the busiest for each pair."),
    Flag("posture", "Default: each, and the worst counts."),
    Flag(
        "seconds",
        "Of simulated time. Default: enough for the slowest sensor.",
        float,
        parser=arg.time,
    ),
    Flag(
        "retries",
        "Of a frame, up to 7. A promise counts none; 802.15.4 usually has 3.",
        int,
        default=0,
    ),
    arg.SEED,
    arg.THREADS,
)


def simulate(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    *,
    output: Annotated[
        Path | None,
        Option("--output", "-o", help="NAME.csv for the pairs; devices go to NAME.devices.csv."),
    ] = None,
    keep: Annotated[
        Path | None, Option(metavar="DIR", help="Leave a scenario that builds without band.")
    ] = None,
    latex: Annotated[Path | None, Option(help="Also write both tables as LaTeX.")] = None,
    quiet: arg.Quiet = False,
    **options: Annotated[Any, _SIMULATION],
) -> None:
    """Run a design over 802.15.4 in ns-3: promised beside delivered, latency and power."""
    from band.cli.display import progress_bar
    from band.reports.csv.simulation import devices_path
    from band.reports.latex.simulation import simulation_latex
    from band.reports.text.simulation_summary import describe_simulation
    from band.simulation.kept import require_apart

    beside = devices_path(output) if output and not is_stream(output) else None
    files = [path for path in (output, beside, latex) if path]
    for path in files:
        require_writable(path, instance_file, design_file)
        if keep:
            require_apart(keep, path)
    written = [*files, keep] if keep else files
    require_distinct(written)
    instance, design = band.read_instance(instance_file), band.read_design(design_file)
    with progress_bar(quiet) as progress:
        simulation = band.simulate(instance, design, keep=keep, progress=progress, **options)
    with written_together():
        if output:
            band.write_simulation(simulation, output)
        if latex:
            write_atomically(latex, simulation_latex(simulation))
    if not quiet:
        wrote = f"\n\nwrote {', '.join(map(str, written))}" if written else ""
        # The summary must not end up in a table that goes down a pipe.
        screen = sys.stderr if any(map(is_stream, files)) else sys.stdout
        print(describe_simulation(instance, design, simulation) + wrote, file=screen)
