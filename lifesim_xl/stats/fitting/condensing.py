"""Many distinct times, replaced by a few weighted ones that give the same log-likelihood.

Within a narrow bin of x, each term is as good as a polynomial of degree 9, whose sum over the rows is that over five
Gauss points. Golub and Welsch (1969), "Calculation of Gauss quadrature rules", Mathematics of Computation 23.
"""

import numpy as np

from ..arrays import Floats
from ..distributions.life import Life
from .samples import Samples

_POINTS = 5
_FEW_ROWS = 100


def condensed(samples: Samples, near: Life) -> Samples:
    """For the likelihood of lives near this one, and nothing else: the rows are in no order, and counts are not whole.

    Failures within intervals are kept as they are.
    """
    width = float(np.min(near.spread())) / 2
    if samples.count > 1 or samples.covariates or len(samples.x) <= _FEW_ROWS or not width > 0:
        return samples
    width = min(width, 0.5) if near.distribution.logarithmic else width
    x, failed, suspended = samples.x[:, 0], samples.failed[:, 0], samples.suspended[:, 0]
    start = x if samples.x_start is None else samples.x_start[:, 0]
    is_interval = (start < x) & (failed > 0)
    failures, suspensions = gauss_points(x, failed * ~is_interval, width), gauss_points(x, suspended, width)
    # Each is x, failed, suspended, start and entry.
    rows = [
        (x[is_interval], failed[is_interval], 0, start[is_interval], -np.inf),
        (failures[0], failures[1], 0, failures[0], -np.inf),
        (suspensions[0], 0, suspensions[1], suspensions[0], -np.inf),
    ]
    if samples.x_entry is not None:  # suspended at age 0, these rows add only their entries' term
        entries = gauss_points(samples.x_entry[:, 0], samples.entered_late()[:, 0], width)
        rows.append((np.full(entries.shape[1], -np.inf), 0, entries[1], entries[0], entries[0]))
    x, failed, suspended, start, entry = np.hstack([np.broadcast_arrays(*each) for each in rows])[:, :, None]
    return Samples(x, failed, suspended, start if is_interval.any() else None, entry if len(rows) > 3 else None)


def gauss_points(x: Floats, units: Floats, width: float) -> Floats:
    """The points' x and their weights, shape (2, points)."""
    x, places = np.unique(x[units > 0], return_inverse=True)
    rows = np.array([x, np.bincount(places, units[units > 0], len(x))])
    bins = np.split(rows, np.flatnonzero(np.diff(x // width)) + 1, axis=1)
    return np.hstack([_in_one_bin(*each) if each.shape[1] > 2 * _POINTS else each for each in bins])


def _in_one_bin(x: Floats, units: Floats) -> Floats:
    middle, half = (x[-1] + x[0]) / 2, (x[-1] - x[0]) / 2
    scaled = (x - middle) / half
    orthogonal = np.linalg.qr(np.sqrt(units)[:, None] * np.polynomial.chebyshev.chebvander(scaled, _POINTS - 1))[0]
    nodes, vectors = np.linalg.eigh(np.einsum("ri,r,rj", orthogonal, scaled, orthogonal))
    return np.array([middle + half * nodes, units.sum() * vectors[0] ** 2])
