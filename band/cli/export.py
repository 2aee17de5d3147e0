"""`band export`."""

from typing import Annotated

from typer import Option

import band
from band.cli import options as arg
from band.cli.options import given


def export(
    instance_file: arg.InstanceFile,
    *,
    output: arg.Output,
    linking: Annotated[
        bool, Option("--linking", help="Add use <= y for each pair and relay: a far stronger LP.")
    ] = False,
    max_relays: arg.MaxRelays = None,
    max_hops: arg.MaxHops = None,
    min_delivery: arg.MinDelivery = None,
    max_airtime: arg.MaxAirtime = None,
    min_lifetime: arg.MinLifetime = None,
    gamma: arg.Gamma = None,
    deviation: arg.Deviation = None,
    redundant: arg.Redundant = None,
) -> None:
    """Write the ILP with every rule as *.lp or *.mps, for any solver. Its objective is in nJ/s."""
    from band.problem.files import require_writable

    require_writable(output, instance_file)
    options = given(max_relays=max_relays, max_hops=max_hops)
    options |= given(min_delivery=min_delivery, max_airtime=max_airtime, min_lifetime=min_lifetime)
    options |= given(gamma=gamma, deviation=deviation, redundant=redundant)
    instance = band.read_instance(instance_file)
    variables, rows = band.export_model(instance, output, linking=linking, **options)
    print(f"wrote {output}: {variables:,} variables and {rows:,} rows")
