"""Charts of one design. Each draws on the given axes, or on a new figure, and returns the axes."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from band.problem import units
from band.problem.design import Design, Sample
from band.problem.instance import Instance
from band.problem.rules.lifetime import Lifetime
from band.problem.usage import Usage
from band.problem.values import instance_of, optional
from band.reports.facts import Battery, battery_lives, relay_loads, worst_case
from band.reports.plots.canvas import (
    BLUE,
    GREEN,
    KIND_STYLES,
    ORANGE,
    RED,
    SKY,
    axes,
    legend_above,
    literal,
    require_drawable,
)

_MOST_BARS = 40  # More could not be read.
_MOST_TICKS = 30  # More names would overlap.
_LEAST_STEPS = 3  # A solve with fewer improvements has no course to show,
_LEAST_SECONDS = 1.0  # and nor has a shorter one.


def plot_energy(instance: Instance, design: Design, ax: Axes | None = None) -> Axes:
    """Draw the energy of each scenario, in its worst posture, with the worst one marked."""
    design = require_drawable(instance, design)
    instance, ax = design.solved_instance(instance), axes(ax, 9, 3.2)
    energies = Usage(instance, design.routes).energies.max(axis=0)
    divisor, unit = units.power_unit(energies.max())
    at, worst = np.arange(len(energies)), int(energies.argmax())
    if len(at) <= 200:
        ax.bar(at, energies / divisor, color=SKY)
    else:
        ax.stairs(energies / divisor, np.arange(len(at) + 1) - 0.5, color=SKY, fill=True)
    case = literal(worst_case(instance, design), 60)
    label = f"worst: {case} ({units.power(energies[worst], 4)})"
    ax.bar(worst, energies[worst] / divisor, color=RED, edgecolor=RED, label=label)
    ticks = at[:: -(-len(at) // _MOST_TICKS)]
    names = [literal(instance.scenarios[tick], 20) for tick in ticks]
    crowded = len(names) * (max(map(len, names)) + 1) > 125
    angle, align = (40, "right") if crowded else (0, "center")
    ax.set_xticks(ticks, names, rotation=angle, ha=align, fontsize=9)
    ax.set(xlabel="scenario", ylabel=f"energy ({unit})")
    legend_above(ax, ncols=3, fontsize=9)
    return ax


def plot_loads(instance: Instance, design: Design, ax: Axes | None = None) -> Axes:
    """Draw each relay's greatest load as a share of its capacity, the fullest first."""
    design = require_drawable(instance, design)
    loads = relay_loads(design.solved_instance(instance), design)
    notes = [f"{units.rate(load.peak)} of {units.rate(load.capacity)}" for load in loads]
    ax = _bars(ax, {load.relay: 100 * load.share for load in loads}, notes, [ORANGE] * len(loads))
    ax.axvline(100, color=RED, lw=1, ls="--")
    ax.set(xlim=(0, 103), xlabel="greatest load (% of capacity)")
    return ax


def plot_power(
    instance: Instance, design: Design, battery: Battery | None = None, ax: Axes | None = None
) -> Axes:
    """Draw each device's radio power and battery life, the shortest life first."""
    design = require_drawable(instance, design)
    battery = optional(instance_of, "battery", battery, Battery) or Battery()
    draws = battery_lives(instance, design, battery)
    divisor, unit = units.power_unit(max((draw.power for draw in draws), default=0))
    powers = {draw.device: draw.power / divisor for draw in draws}
    colours = [KIND_STYLES[draw.kind][0] for draw in draws]
    ax = _bars(ax, powers, [draw.life for draw in draws], colours)
    if Lifetime.of(instance).batteries:
        ax.set_xlabel(f"power ({unit}); on the right, life on its own battery")
    else:
        ax.set_xlabel(f"radio power ({unit}); on the right, life on an assumed cell of {battery}")
    kinds = [Patch(color=colour, label=kind) for kind, (colour, _) in KIND_STYLES.items()]
    legend_above(ax, handles=kinds, ncols=3, fontsize=9)
    return ax


def shows_progress(design: Design) -> bool:
    """Tell whether the solve has a course to show: a design and a bound that moved for a while."""
    samples = [one for one in design.history if one.energy is not None and one.bound]
    if design.objective != "energy" or len({one[1:] for one in samples}) < _LEAST_STEPS:
        return False
    return samples[-1].seconds - samples[0].seconds >= _LEAST_SECONDS


def plot_convergence(design: Design, ax: Axes | None = None) -> Axes:
    """Draw the best energy and the bound over the time of the solve."""
    design = instance_of("design", design, Design).as_routed()
    ax = axes(ax, 9, 3.2)
    last = Sample(design.seconds, design.energy, design.bound)
    samples = np.array([*design.history, last], float)
    seconds, (energies, bounds) = np.maximum.accumulate(samples[:, 0]), samples[:, 1:].T
    # A bound of 0 says nothing, and would flatten the rest.
    bounds[bounds == 0] = np.nan
    divisor, unit = units.power_unit(design.energy or design.bound or 0)
    step = partial(ax.step, seconds, where="post", marker=".")
    step(energies / divisor, color=BLUE, ls="-", label="best design")
    step(bounds / divisor, color=GREEN, ls="--", label="bound")
    ax.set(xlabel="seconds", ylabel=f"energy ({unit})")
    ax.set_xlim(left=0)
    ax.ticklabel_format(axis="y", useOffset=False)
    legend_above(ax, ncols=3, fontsize=9)
    return ax


def _bars(ax: Axes | None, lengths: dict[str, float], notes: list[str], colours: list[str]) -> Axes:
    names = list(lengths)[:_MOST_BARS]
    count = len(names)
    ax = axes(ax, 9, 1.1 + 0.22 * max(count, 2))
    ax.barh(range(count), [lengths[name] for name in names], color=colours[:count])
    ax.set_yticks(range(count), map(literal, names), fontsize=9)
    ax.set_ylim(max(count, 1) - 0.4, -0.6)
    beside = ax.secondary_yaxis("right")
    beside.set_yticks(range(count), notes[:count], fontsize=9)
    beside.tick_params(length=0)
    beside.spines["right"].set_visible(False)
    if count < len(lengths):
        ax.set_title(f"the first {count} of {len(lengths)}", loc="left", fontsize=9)
    return ax
