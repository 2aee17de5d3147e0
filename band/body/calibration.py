"""Fit a channel to a few measured losses, and say how far it misses those that it has not seen."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from band.body.channels import LEAST_LOSS, Channel
from band.problem.instance import Floats, Ints

FEWEST_PAIRS = 3
# Few pairs cannot settle the slope and the penalty, so each is drawn towards the starting
# channel's. The weight is (6 dB of shadowing / how much the figure differs between studies)².
_PULL = np.array([(6 / 12) ** 2, 0, (6 / 7) ** 2])


@dataclass(frozen=True)
class Calibration:
    channel: Channel
    """Its shadowing is `error_db`."""
    pairs: int
    error_db: float
    """RMS, of each pair's loss as predicted from the other pairs."""
    worst_db: float
    uncalibrated_db: float
    """The RMS error of the channel that the fit started from."""
    start: str
    metres: tuple[float, float]
    """The shortest and the longest distance among the pairs."""

    def __str__(self) -> str:
        return (
            f"Fitted to {self.pairs} pairs, {self.metres[0]:.2f} to {self.metres[1]:.2f} m apart: "
            f"{self.channel}. Leave-one-out error: {self.error_db:.1f} dB RMS, "
            f"{self.worst_db:.1f} dB at worst; '{self.start}' unfitted misses by "
            f"{self.uncalibrated_db:.1f} dB RMS."
        )


def fit_channel(start: Channel, paths: Floats, losses: Floats, ends: Ints) -> Calibration:
    """Both directions and all postures of two nodes are one pair, and are left out together."""
    _, pair, counts = np.unique(
        np.sort(ends, axis=1), axis=0, return_inverse=True, return_counts=True
    )
    weights = 1 / counts[pair]
    squares, moments = np.zeros((len(counts), 3, 3)), np.zeros((len(counts), 3))
    np.add.at(squares, pair, np.einsum("n,ni,nj->nij", weights, paths, paths))
    np.add.at(moments, pair, (weights * losses)[:, None] * paths)
    all_squares = squares.sum(axis=0) + np.diag(_PULL)
    all_moments = moments.sum(axis=0) + _PULL * start.coefficients

    def rms(errors: Floats) -> float:
        return float(np.sqrt(np.average(errors**2, weights=weights)))

    without = _least_squares(all_squares - squares, all_moments - moments)
    errors = np.maximum((paths * without[pair]).sum(axis=1), LEAST_LOSS) - losses
    fitted = _least_squares(all_squares[None], all_moments[None])[0]
    slope, intercept, around_body = fitted.round(2).tolist()
    metres = 10 ** paths[:, 0] / 1000
    return Calibration(
        Channel("calibrated", slope, intercept, around_body, round(rms(errors), 2)),
        len(counts),
        rms(errors),
        float(np.abs(errors).max()),
        rms(start.loss(paths) - losses),
        start.name,
        (float(metres.min()), float(metres.max())),
    )


def _least_squares(squares: Floats, moments: Floats) -> Floats:
    """Solve a stack of normal equations. Neither distance nor the body may lower a loss."""
    best, least = np.zeros_like(moments), np.full(len(moments), np.inf)
    for has_slope, has_penalty in product((1, 0), repeat=2):
        free, trial = np.flatnonzero([has_slope, 1, has_penalty]), np.zeros_like(moments)
        own = squares[:, free][:, :, free]
        trial[:, free] = np.linalg.solve(own, moments[:, free, None])[..., 0]
        misfit = -(trial * moments).sum(axis=1)
        is_better = (trial[:, ::2] >= 0).all(axis=1) & (misfit < least)
        best[is_better], least[is_better] = trial[is_better], misfit[is_better]
    return best
