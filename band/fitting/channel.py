"""Fit a channel to a few measured losses, and say how far it misses those that it has not seen.

The fit is a ridge regression (Hoerl and Kennard, 1970) towards the starting channel b0. It
minimises sum (loss - path . b)^2 + variance * sum ((b - b0) / deviation)^2 over b = (slope,
intercept, penalty around the body), with slope and penalty >= 0. The error is leave-one-out.
"""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from band.body.links.channels import LEAST_LOSS, Channel
from band.problem.instance import Floats, Ints

FEWEST_PAIRS = 3
# Keeps the normal equations regular where the pairs fit exactly.
_LEAST_VARIANCE = 1e-3


@dataclass(frozen=True)
class _Prior:
    """What is assumed where few or scattered pairs cannot settle it."""

    deviations_db: tuple[float, float, float] = (12, np.inf, 7)
    """Of the slope, the intercept and the penalty, from those of the starting channel."""
    scatter_db: float = 6.0
    """The standard deviation of the losses, if fewer than `pairs_for_scatter` were measured."""
    pairs_for_scatter: int = 5


@dataclass(frozen=True)
class Calibration:
    channel: Channel
    """The fit, or the starting channel if that misses by less. Its shadowing is its RMS error."""
    pairs: int
    error_db: float
    """RMS, of each pair's loss as predicted by a fit to the other pairs."""
    worst_db: float
    uncalibrated_db: float
    """The RMS error of the channel that the fit started from."""
    start: str
    metres: tuple[float, float]
    """The shortest and the longest distance among the pairs."""

    @property
    def is_fitted(self) -> bool:
        return self.error_db <= self.uncalibrated_db

    def __str__(self) -> str:
        among = f"{self.pairs} pairs, {self.metres[0]:.2f} to {self.metres[1]:.2f} m apart"
        errors = (
            f"Leave-one-out error: {self.error_db:.1f} dB RMS, {self.worst_db:.1f} dB at worst; "
            f"'{self.start}' unfitted misses by {self.uncalibrated_db:.1f} dB RMS."
        )
        if self.is_fitted:
            return f"Fitted to {among}: {self.channel}. {errors}"
        return (
            f"A fit to {among}, predicts worse than none. {errors} So that channel is kept "
            f"unfitted, with this error: {self.channel}. For a better fit, measure more pairs."
        )


def fit_channel(start: Channel, paths: Floats, losses: Floats, ends: Ints) -> Calibration:
    """Both directions and all postures of two nodes are one pair, and are left out together."""
    unordered = np.sort(ends, axis=1)
    _, pair, counts = np.unique(unordered, axis=0, return_inverse=True, return_counts=True)
    weights = 1 / counts[pair]
    rows = np.column_stack([paths, losses])
    products = np.zeros((len(counts), 4, 4))
    np.add.at(products, pair, np.einsum("n,ni,nj->nij", weights, rows, rows))
    total = products.sum(axis=0)

    def rms(errors: Floats) -> float:
        return float(np.sqrt(np.average(errors**2, weights=weights)))

    without = _fits(start, total - products, len(counts) - 1)
    errors = np.maximum((paths * without[pair]).sum(axis=1), LEAST_LOSS) - losses
    fitted = _fits(start, total[None], len(counts))[0]
    slope, intercept, around_body = fitted.round(2).tolist()
    metres = 10 ** paths[:, 0] / 1000
    fit = Calibration(
        Channel("calibrated", slope, intercept, around_body, round(rms(errors), 2)),
        len(counts),
        rms(errors),
        float(np.abs(errors).max()),
        rms(start.loss(paths) - losses),
        start.name,
        (float(metres.min()), float(metres.max())),
    )
    if fit.is_fitted:
        return fit
    return replace(fit, channel=replace(start, shadowing_db=round(fit.uncalibrated_db, 2)))


def _fits(start: Channel, products: Floats, pairs: int) -> Floats:
    """Fit to each of a stack of sums of products of (path, loss)."""
    squares, moments, prior = products[:, :3, :3], products[:, :3, 3], _Prior()

    def drawn(variances: Floats) -> Floats:
        precisions = 1 / np.square(prior.deviations_db)
        pull = np.maximum(variances, _LEAST_VARIANCE)[:, None] * precisions
        regularised = squares + pull[:, None] * np.eye(3)
        return _least_squares(regularised, moments + pull * start.coefficients)

    if pairs < prior.pairs_for_scatter:
        return drawn(np.full(len(products), prior.scatter_db**2))
    free = np.column_stack([drawn(np.zeros(len(products))), -np.ones(len(products))])
    return drawn(np.einsum("ni,nij,nj->n", free, products, free) / (pairs - 3))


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
