"""The body that wears the devices of a nodes table."""

import numpy as np

from band.body.anatomy import POSES, Body
from band.body.wearer import FittedBody, nearest_skin, strays
from band.problem.errors import notify, shown
from band.problem.instance import Floats
from band.tables.nodes.reader import Devices

_SKIN_DISTANCES = (0.01, 0.03, 0.06, 0.1)
_MOST_NAMED = 5
_ROUNDING = 0.004  # Metres. Positions in whole centimetres mostly miss the skin by less.
_MOST_COMPARED = 100  # Devices. All pairs of more would be slow.


def wearer(devices: Devices, posture: str, height: float) -> Body:
    """Return the body that blocks links in a posture, with a note on devices off its skin."""
    positions, when = devices.layouts[posture], f" for {shown(posture)}" if posture else ""
    pose = _pose(positions, posture.casefold(), height)
    if pose != (posture.casefold() or "standing"):
        notify(
            f"{devices.source}: the positions{when} best fit the pose '{pose}', "
            "which decides the blocked links."
        )
    plain = Body(height, pose)
    if not strays(plain, positions).any():
        _warn_of_grazing(devices, plain, positions, when)
        return plain
    fitted = FittedBody(height, pose, positions)
    notify(
        f"{devices.source}: {_named(devices, plain, positions)} not on the body{when}, which is "
        f"{height:g} m tall. {_consequence(fitted)} Positions are on the skin, in metres: x to the "
        "right and y forward of the body's axis, z up from the floor. Correct them, give their "
        "unit as in 'x [cm]' or the wearer's --height, or give measured losses in --links."
    )
    return fitted


def _warn_of_grazing(devices: Devices, body: Body, positions: Floats, when: str) -> None:
    """A device may ride just above the skin, or on a broader wearer. Only the user knows which."""
    chosen = np.arange(0, len(positions), -(-len(positions) // _MOST_COMPARED))
    points = positions[chosen]
    skin, distances = nearest_skin(body, points)
    if np.median(np.abs(distances)) <= _ROUNDING:
        return
    tails, heads = np.triu_indices(len(points), 1)
    escapes = body.blocks(skin[tails], skin[heads]) & ~body.blocks(points[tails], points[heads])
    for at in np.flatnonzero(escapes)[:1]:
        tail, head = (shown(devices.ordered[chosen[end[at]]].id) for end in (tails, heads))
        notify(
            f"{devices.source}: the devices are not on the body's skin{when}, but up to "
            f"{100 * np.abs(distances).max():.1f} cm off. So some links, such as that between "
            f"{tail} and {head}, count as in sight, though a broader wearer would block them. "
            "Correct the positions or --height, or give measured losses in --links."
        )


def _pose(positions: Floats, named: str, height: float) -> str:
    """A posture's name does not fix its pose, so take the pose that the devices lie nearest to."""
    bodies = {pose: Body(height, pose) for pose in sorted(POSES, key=lambda one: one != named)}
    if not named:
        fitting = (pose for pose, body in bodies.items() if not strays(body, positions).any())
        return next(fitting, "standing")
    return max(
        bodies, key=lambda one: sum(bodies[one].wears(positions, d).sum() for d in _SKIN_DISTANCES)
    )


def _named(devices: Devices, body: Body, positions: Floats) -> str:
    """Name the devices that are off the skin, the farthest first, up to the verb."""
    off, distances = np.flatnonzero(strays(body, positions)), nearest_skin(body, positions)[1]
    names = [
        f"{shown(devices.ordered[at].id)} ({100 * abs(distances[at]):,.0f} cm "
        f"{'inside' if distances[at] < 0 else 'outside'})"
        for at in sorted(off, key=lambda at: -abs(distances[at]))[:_MOST_NAMED]
    ]
    more = f" and {len(off) - len(names):,} more" if len(off) > len(names) else ""
    return f"{', '.join(names)}{more} {'is' if len(off) == 1 else 'are'}"


def _consequence(body: FittedBody) -> str:
    if not body.fits:
        return "No broader or slimmer body fits either, so every link counts as blocked."
    width, depth, forward = body.shape
    changes = [
        f"{size:g} times as {word}"
        for size, word in ((width, "wide"), (depth, "deep"))
        if size != 1
    ]
    if forward:
        changes.append(f"{100 * abs(forward):g} cm further {'forward' if forward > 0 else 'back'}")
    other = f" of a body {' and '.join(changes)}" if changes else ""
    return f"A link also counts as blocked if it is so from the nearest skin{other}."
