"""Commands that write a design or a model for other people and programs."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Exit, Option

import band
from band.cli import options as arg
from band.cli.command import given
from band.cli.commands.designs import read_under
from band.problem.errors import one_of
from band.problem.files import require_writable, written_together
from band.problem.units import counted


def report(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    *,
    output: arg.Output,
    battery_mah: Annotated[
        float, Option(help="Assumed for sensors and relays, if the instance has no battery.")
    ] = 225,
    battery_volts: Annotated[float, Option(help="Its voltage.")] = 3,
    figures: Annotated[Path | None, Option(help="Also save each figure in this folder.")] = None,
    figure_format: Annotated[str, Option(help="svg, pdf or png.")] = "pdf",
    time_limit: Annotated[
        float | None,
        Option(help="For the solves that find what binds (5 s); 0 for none.", parser=arg.time),
    ] = None,
    simulation: Annotated[
        Path | None, Option(help="Add a section from this CSV of `band simulate`.")
    ] = None,
) -> None:
    """Write one self-contained HTML page about a design."""
    from band.reports.csv.simulation import devices_path
    from band.reports.plots.canvas import FORMATS

    one_of("figure format", figure_format, FORMATS)
    tables = (simulation, devices_path(simulation)) if simulation else ()
    require_writable(output, instance_file, design_file, *tables)
    instance, design = band.read_instance(instance_file), band.read_design(design_file)
    battery = band.Battery(battery_mah, battery_volts)
    options = given(
        time_limit=time_limit, simulation=simulation and band.read_simulation(simulation)
    )
    with written_together():
        drawn = band.write_report(instance, design, output, battery, **options)
        for name, figure in drawn.items() if figures else ():
            band.save_figure(figure, f"{figures}/{name}.{figure_format}")
    print(f"wrote {output}" + (f" and {len(drawn)} figures in {figures}" if figures else ""))


def firmware(
    instance_file: arg.InstanceFile,
    design_file: arg.DesignFile,
    *,
    output: arg.Output,
    **rules: Annotated[Any, arg.RULES],
) -> None:
    """Write a CSV of each hop's addresses and level, if the design passes `band check`."""
    from band.problem.scoring import adopted
    from band.reports.text.summary import describe_check

    require_writable(output, instance_file, design_file)
    instance, design = read_under(instance_file, **rules), band.read_design(design_file)
    design = adopted(instance, design)
    if broken := band.check(instance, design):
        print(describe_check(instance, design, broken), file=sys.stderr)
        print(f"{output} was not written", file=sys.stderr)
        raise Exit(1)
    band.write_firmware(instance, design, output)
    hops = counted(sum(len(route.hops) for route in design.routes), "hop")
    print(f"wrote {output}: {counted(len(design.routes), 'route')}, {hops}")


def export(
    instance_file: arg.InstanceFile,
    *,
    output: arg.Output,
    linking: Annotated[
        bool, Option("--linking", help="Add use <= y for each pair and relay: a far stronger LP.")
    ] = False,
    **rules: Annotated[Any, arg.RULES],
) -> None:
    """Write the ILP with every rule as *.lp or *.mps, for any solver. Its objective is in nJ/s."""
    require_writable(output, instance_file)
    instance = band.read_instance(instance_file)
    variables, rows = band.export_model(instance, output, linking=linking, **rules)
    print(f"wrote {output}: {variables:,} variables and {rows:,} rows")
