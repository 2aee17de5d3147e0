"""What a design's stress test came to, for the terminal."""

import numpy as np

from band.analysis.stress import Stress
from band.problem import units
from band.problem.units import counted
from band.reports.facts import loss_in_words


def describe_stress(result: Stress) -> str:
    total, losing = len(result.scenarios), int(result.losing.sum())
    among = counted(total, "scenario")
    lines = [f"Data is lost in {losing:,} of {among} ({100 * result.loss_share:.1f} %)."]
    for relay, when in sorted(result.overflows.items(), key=lambda item: -item[1].sum()):
        if when.any():
            load = result.loads[relay]
            lines.append(
                f"  relay '{relay}' overflows in {when.sum():,}: up to {units.rate(load.max())} "
                f"({result.scenarios[load.argmax()]}) against "
                f"{units.rate(result.capacities[relay])}"
            )
    for (sensor, sink), when in result.unrouted.items():
        lines.append(f"  '{sensor}' sends to '{sink}' in {when.sum():,}, but has no route there")
    if result.airtimes is not None and result.congested.any():
        lines.append(
            f"  the channel is overfull in {result.congested.sum():,}: up to "
            f"{100 * result.airtimes.max():.4g} % ({result.scenarios[result.airtimes.argmax()]}) "
            f"against {100 * result.max_airtime:.10g} %"
        )
    lines.append(
        "Only the traffic was varied, not the channel: packets that a link drops are not counted. "
        "`band replay` and `band simulate` count those."
    )
    if result.lifetimes is not None:
        least, median = np.percentile(result.lifetimes, [0, 50], method="lower")
        short = ""
        if result.min_lifetime:
            short = f"; under {units.time(result.min_lifetime, 6)} in {result.short_lived.sum():,}"
        lines.append(
            f"Lifetime, if one scenario went on for good: least {units.time(least)}, "
            f"median {units.time(median)}{short}."
        )
    spread = (f"{name} {units.power(value, 4)}" for name, value in result.energy_spread.items())
    lines.append(f"Energy: {', '.join(spread)}.")
    if result.relay_losses:
        lines.append("If one relay is lost:")
    for relay, loss in result.relay_losses.items():
        lines.append(f"  '{relay}' cuts off {loss_in_words(loss)}")
    return "\n".join(lines)
