"""Where the devices are and how the data flows."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from band.body.anatomy import REFERENCE_HEIGHT, Body
from band.problem.design import Design
from band.problem.errors import InputError, one_of
from band.problem.instance import Flags, Floats, Instance
from band.reports.placement import CROWDED, worn_devices
from band.reports.plots.canvas import GREY, KIND_STYLES, axes, literal, require_drawable

_SKIN, _ROUTE = "#ece3d9", "#3d4450"
_LABEL_X = 0.42  # Metres from the middle of the body to its labels,
_HALF_WIDTH = 0.92  # and to the edge of the picture.
_NODE: dict[str, Any] = {"mec": "white", "mew": 0.6, "ms": 7}
_SIDES = {"front": ("right", "left"), "back": ("left", "right")}


def plot_design(instance: Instance, design: Design) -> Figure:
    """Draw the body from the front and the back, or a plain graph if the devices are not on one."""
    design = require_drawable(instance, design)
    if _body_of(instance, design):
        figure = Figure(figsize=(11, 6.4), layout="constrained")
        for ax, view in zip(figure.subplots(1, 2), _SIDES, strict=True):
            plot_body(instance, design, view, ax)
    else:
        tallest = max(Counter(_columns(instance, design).values()).values(), default=1)
        figure = Figure(figsize=(11, min(max(3, 0.3 * tallest + 1), 80)), layout="constrained")
        plot_graph(instance, design, figure.add_subplot())
    handles = [
        Line2D([], [], color=c, marker=m, ls="", label=kind) for kind, (c, m) in KIND_STYLES.items()
    ]
    handles.append(Line2D([], [], color=_ROUTE, label="link in use (wider: more data)"))
    if len(figure.axes) > 1:
        handles.append(Line2D([], [], color=GREY, marker=".", ls="", label="unused site"))
        handles.append(Line2D([], [], color=_ROUTE, alpha=0.3, marker="o", label="on the far side"))
    figure.legend(handles=handles, loc="outside lower center", ncols=6, frameon=False, fontsize=9)
    return figure


def plot_body(
    instance: Instance, design: Design, view: str = "front", ax: Axes | None = None
) -> Axes:
    """Draw the design on the body as seen from the `front` or the `back`."""
    design = require_drawable(instance, design)
    body = _body_of(instance, design)
    if body is None:
        raise InputError(
            f"the devices of '{instance.name}' have no positions on a body; use plot_graph"
        )
    flat, near = _seen_from(one_of("view", view, _SIDES), body, instance.positions)
    ax = axes(ax, 5.5, 6.2)
    _silhouette(ax, body)
    sites = np.flatnonzero(near[: len(instance.relays)])
    ax.scatter(flat[sites, 0], flat[sites, 1], s=5, color=GREY, alpha=0.55, linewidths=0, zorder=2)
    places = {name: flat[instance.numbers[name]] for name in _shown(instance, design)}
    seen = {name: place for name, place in places.items() if near[instance.numbers[name]]}
    _network(ax, instance, design, places, set(seen))
    for name, (x, y), step in _margins(seen, body.scale, 0.058):
        ax.plot([seen[name][0], x], [seen[name][1], y], color=GREY, lw=0.4, zorder=2)
        _label(ax, x + np.sign(x) * 0.008, y, literal(name, 22), size=max(4, 150 * step))
    _frame(ax, body, view, _HALF_WIDTH, 8)
    return ax


def plot_placement(instance: Instance, design: Design) -> Figure | None:
    """Draw each device once, under its mark on the sheet. There is no picture without a body."""
    body = _body_of(instance, design)
    if body is None:
        return None
    worn = worn_devices(instance, design)
    rows, columns = (2, 1) if len(worn) > CROWDED else (1, 2)
    figure = Figure(figsize=(2.7 * columns, 4.9 * rows))
    figure.subplots_adjust(0, 0, 1, 1 - 0.06 / rows, wspace=0, hspace=0.08)
    for ax, view in zip(figure.subplots(rows, columns), _SIDES, strict=True):
        _silhouette(ax, body)
        flat, near = _seen_from(view, body, instance.positions)
        seen = {name: flat[at] for name in worn if near[at := instance.numbers[name]]}
        for name, (x, y), step in _margins(seen, body.scale, 0.125):
            (colour, marker), is_relay = KIND_STYLES[worn[name].kind], worn[name].kind == "relay"
            ax.plot([seen[name][0], x], [seen[name][1], y], color=_ROUTE, lw=0.5, zorder=2)
            size = 8 if is_relay else 5.5
            ax.plot(*seen[name], marker, color=colour, mec="black", mew=0.5, ms=size, zorder=size)
            shape = "square,pad=0.25" if is_relay else "round,pad=0.25,rounding_size=0.6"
            box = {"boxstyle": shape, "fc": colour if is_relay else "white", "ec": colour}
            _label(ax, x, y, worn[name].mark, size=max(4, 92 * step), weight="bold", bbox=box)
        _frame(ax, body, view, 0.58, 11)
    return figure


def plot_graph(instance: Instance, design: Design, ax: Axes | None = None) -> Axes:
    """Draw the routes from the sensors on the left to the sinks on the right."""
    design = require_drawable(instance, design)
    ax = axes(ax, 9, 5)
    columns = _columns(instance, design)
    onward = defaultdict(list)
    for tail, head in _link_rates(instance, design):
        onward[tail].append(head)
    places: dict[str, Floats] = {}

    def level(name: str) -> float:
        """Each node sits level with those that it sends to, which avoids most crossings."""
        return float(np.mean([places[head][1] for head in onward[name] if head in places] or [0]))

    for column in sorted(set(columns.values()), reverse=True):
        names = sorted((name for name in columns if columns[name] == column), key=level)
        for at, name in enumerate(names):
            places[name] = np.array([column, (at + 0.5) / len(names)])
    _network(ax, instance, design, places, set(places))
    offsets = {"sensor": ((-9, 0), "right"), "relay": ((0, 11), "center"), "sink": ((9, 0), "left")}
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5}
    style: dict[str, Any] = {"va": "center", "fontsize": 9, "bbox": backing}
    for name, (x, y) in places.items():
        offset, align = offsets[instance.kind(name)]
        ax.annotate(literal(name), (x, y), offset, textcoords="offset points", ha=align, **style)
    last = max(columns.values(), default=1)
    ax.set(xlim=(-0.35 * last, 1.35 * last), ylim=(1, 0))
    ax.set_axis_off()
    return ax


def _shown(instance: Instance, design: Design) -> tuple[str, ...]:
    return instance.sensors + design.relays + instance.sinks


def _body_of(instance: Instance, design: Design) -> Body | None:
    """Return the wearer, if every device has a position and most of them are on such a body."""
    positions = instance.positions[[instance.numbers[name] for name in _shown(instance, design)]]
    body = Body(instance.body_height or REFERENCE_HEIGHT)
    on_it = len(positions) and np.isfinite(positions).all() and body.wears(positions).mean() >= 0.7
    return body if on_it else None


def _seen_from(view: str, body: Body, points: Floats) -> tuple[Floats, Flags]:
    """Return each point's place in the picture, and whether it is on the viewer's side."""
    flat, in_front = points[:, [0, 2]], _in_front(body, points)
    if view == "back":
        return flat, ~in_front
    flat[:, 0] *= -1  # Seen from the front, the wearer's right is on the left.
    return flat, in_front


def _in_front(body: Body, points: Floats) -> Flags:
    """Judge by the nearest segment, since the back of a bent forearm is ahead of the spine."""
    distances, ahead = [], []
    for segment in body.segments.values():
        local = (points - segment.top) @ segment.frame
        local[:, 2] -= np.clip(local[:, 2], -segment.length, 0)
        distances.append(abs(np.linalg.norm(local / segment.radii, axis=1) - 1) * segment.radii[1])
        ahead.append(local[:, 1] >= -1e-3)
    return np.asarray(np.array(ahead)[np.argmin(distances, axis=0), np.arange(len(points))])


def _label(ax: Axes, x: float, y: float, text: str, **style: Any) -> None:
    """Write beside the body, away from it."""
    ax.text(x, y, text, ha="left" if x > 0 else "right", va="center", **style)


def _frame(ax: Axes, body: Body, view: str, half_width: float, fontsize: float) -> None:
    for x, side in zip((-0.2, 0.2), _SIDES[view], strict=True):
        ax.text(x * body.scale, -0.12 * body.scale, side, ha="center", size=fontsize, color=_ROUTE)
    reach = half_width * body.scale
    ax.set(xlim=(-reach, reach), ylim=(-0.15 * body.scale, 1.9 * body.scale), aspect="equal")
    # Above axes of a fixed aspect, the layout may cut a title off.
    ax.set_title(view.capitalize(), y=0.96, pad=0)
    ax.set_axis_off()


def _columns(instance: Instance, design: Design) -> dict[str, int]:
    columns = dict.fromkeys(instance.sensors, 0)
    for route in design.routes:
        for depth, relay in enumerate(route.path[1:-1], 1):
            columns[relay] = max(columns.get(relay, 0), depth)
    return columns | dict.fromkeys(instance.sinks, max(columns.values(), default=0) + 1)


def _link_rates(instance: Instance, design: Design) -> dict[tuple[str, str], float]:
    means = dict(zip(instance.pair_ids, instance.rates.mean(axis=1), strict=True))
    rates: dict[tuple[str, str], float] = defaultdict(float)
    for route in design.routes:
        for hop in pairwise(route.path):
            rates[hop] += means.get((route.sensor, route.sink), 0.0)
    return rates


def _silhouette(ax: Axes, body: Body) -> None:
    turn = np.linspace(0, np.pi, 16)
    for segment in body.segments.values():
        top, bottom = segment.top[[0, 2]], segment.bottom[[0, 2]]
        up = (top - bottom) / np.linalg.norm(top - bottom)
        across = np.array([up[1], -up[0]])
        cap = np.outer(np.cos(turn), across) * segment.half_width
        cap += np.outer(np.sin(turn), up) * segment.radii[2]
        ax.fill(*np.vstack([top + cap, bottom - cap]).T, color=_SKIN, zorder=1)


def _network(
    ax: Axes, instance: Instance, design: Design, places: dict[str, Floats], visible: set[str]
) -> None:
    rates = _link_rates(instance, design)
    busiest = max(rates.values(), default=0) or 1
    for (tail, head), rate in rates.items():
        arrow = FancyArrowPatch(
            tuple(places[tail]),
            tuple(places[head]),
            arrowstyle="-|>",
            mutation_scale=8,
            shrinkA=3,
            shrinkB=4,
            linewidth=0.6 + 1.8 * (rate / busiest) ** 0.5,
            color=_ROUTE,
            alpha=(0.12, 0.45, 0.9)[(tail in visible) + (head in visible)],
            zorder=3,
        )
        ax.add_artist(arrow)
    for name, place in places.items():
        colour, marker = KIND_STYLES[instance.kind(name)]
        alpha = 1.0 if name in visible else 0.25
        ax.plot(*place, marker=marker, color=colour, alpha=alpha, zorder=4 + alpha, **_NODE)


def _margins(
    places: dict[str, Floats], scale: float, widest: float
) -> Iterator[tuple[str, tuple[float, float], float]]:
    """Yield each name, its point in one of two columns beside the body, and that column's step."""
    by_x = sorted(places, key=lambda name: places[name][0])
    on_the_left = sum(x < 0 for x, _ in places.values())
    left = int(np.clip(on_the_left, 0.35 * len(by_x), 0.65 * len(by_x) + 1))
    for side, names in ((-1, by_x[:left]), (1, by_x[left:])):
        names.sort(key=lambda name: places[name][1])
        step = min(widest, 1.78 / max(len(names), 1)) * scale
        stack = np.arange(len(names)) * step
        free = np.array([places[name][1] for name in names]) - stack
        spread = (np.maximum.accumulate(free) + np.minimum.accumulate(free[::-1])[::-1]) / 2
        heights = np.clip(spread, 0, max(1.78 * scale - step * len(names), 0)) + stack
        for name, height in zip(names, heights, strict=True):
            yield name, (side * _LABEL_X * scale, height), step / scale
