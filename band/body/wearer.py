"""The body that a user's positions are taken to lie on, where they miss the model's skin.

Devices beside the skin see past the body, so links that it blocks would seem clear. The model is
therefore stretched to the devices, and each is moved to the nearest skin to judge its links.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from band.body.anatomy import POSES, Body
from band.problem.instance import Flags, Floats

ON_THE_SKIN = 0.03
"""Metres, assumed: a device's thickness, clothes and the error of a tape measure."""
_STRETCHES = [tenths / 10 for tenths in range(7, 21)]
_SHIFTS = (-0.1, -0.05, 0.0, 0.05, 0.1)  # Metres. An origin is often on the chest or the spine.
_MOST_FITTED = 24  # Further devices would only slow the fit.
_FARTHEST_FITTED = 0.1  # Metres. A device that is farther off does not pull at the fit.
_CHANGE_COST = 0.01  # Metres of mean miss that a doubled size or the greatest shift must save.
_MOST_STRAYS = 1 / 3


def nearest_skin(body: Body, points: Floats) -> tuple[Floats, Floats]:
    """Return the nearest skin to each point, and the distance: negative inside the body."""
    parts = body.segments.values()
    is_inside = np.any([part.contains(points) for part in parts], axis=0)
    found = []
    for part in parts:
        local = (points - part.top) @ part.frame
        centre = np.clip(local[:, 2:], -part.length, 0) * [0, 0, 1]
        side, rounded = (
            part.top + (centre + _onto(offset, part.radii)) @ part.frame.T
            for offset in ((local - centre) * [1, 1, 0], local - centre)
        )
        # A segment's rounded end is no skin where the next one covers it.
        others = [one.contains(rounded) for one in parts if one is not part]
        found += [side, np.where(np.any(others, axis=0)[:, None], side, rounded)]
    distances = np.linalg.norm(np.array(found) - points, axis=2)
    nearest = distances.argmin(axis=0), np.arange(len(points))
    return np.array(found)[nearest], np.where(is_inside, -1, 1) * distances[nearest]


def _onto(offsets: Floats, radii: Floats) -> Floats:
    """Scale offsets from an ellipsoid's centre to its surface. The centre goes to the front."""
    offsets = np.where(offsets.any(axis=1, keepdims=True), offsets, [0, 1, 0])
    return np.asarray(offsets / np.linalg.norm(offsets / radii, axis=1, keepdims=True))


def strays(body: Body, points: Floats) -> Flags:
    return np.asarray(np.abs(nearest_skin(body, points)[1]) > ON_THE_SKIN)


class Shape(NamedTuple):
    """A body's size as multiples of the plain one's, and how many metres it stands before it."""

    width: float = 1.0
    depth: float = 1.0
    forward: float = 0.0


class FittedBody(Body):
    """It blocks all that the plain body does, so no link gains by the fit."""

    def __init__(self, height: float, posture: str, positions: Floats) -> None:
        super().__init__(height, posture)
        self._front = 2 if POSES[posture].recline else 1
        self.shape = self._best_shape(positions[:: -(-len(positions) // _MOST_FITTED)])
        missed = strays(self, self._on_plain(positions, self.shape))
        self.fits = bool(missed.sum() <= max(1, _MOST_STRAYS * len(positions)))
        """If not, nothing tells where the body is, and it blocks every link."""

    def _best_shape(self, positions: Floats) -> Shape:
        shapes = [Shape(*one) for one in product(_STRETCHES, _STRETCHES, _SHIFTS)]
        moved = np.concatenate([self._on_plain(positions, shape) for shape in shapes])
        misses = np.minimum(np.abs(nearest_skin(self, moved)[1]), _FARTHEST_FITTED)
        width, depth, forward = np.transpose(shapes)
        change = np.abs([np.log2(width), np.log2(depth), forward / max(_SHIFTS)]).sum(axis=0)
        costs = misses.reshape(len(shapes), -1).mean(axis=1) + _CHANGE_COST * change
        return shapes[int(costs.argmin())]

    def _on_plain(self, points: Floats, shape: Shape) -> Floats:
        """Return where points on a body of that shape lie on the plain one."""
        moved = points.astype(float)
        moved[:, 0] /= shape.width
        moved[:, self._front] = (moved[:, self._front] - shape.forward) / shape.depth
        return moved

    def blocks(self, starts: Floats, ends: Floats) -> Flags:
        if not self.fits or not len(starts):
            return np.ones(len(starts), bool)
        points, at = np.unique(np.concatenate([starts, ends]), axis=0, return_inverse=True)
        skin = nearest_skin(self, self._on_plain(points, self.shape))[0]
        if self.shape == Shape():  # A stray device must not change the links between the others.
            skin = np.where(strays(self, points)[:, None], skin, points)
        return super().blocks(starts, ends) | super().blocks(*np.split(skin[at.ravel()], 2))
