"""Newton's method with step halving, on a batch of functions at once (Nocedal and Wright, 2006, chapter 3)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Values

_MOST_STEPS = 200
# The step that follows one this small is about its square, so it is taken without another look.
_LAST_STEP = 1e-5


class Derivatives(NamedTuple):
    """A function at a point. A batch adds a last axis, of samples, to each."""

    value: Floats
    gradient: Floats  # shape (parameters,)
    information: Floats  # minus the Hessian, shape (parameters, parameters)


def maximize(evaluate: Callable[[Floats, Values], Derivatives], start: Floats, is_concave: bool = True) -> Floats:
    """The maximum of each function, or NaN where none was reached. Points have shape (parameters, samples).

    `evaluate` gets the points still being searched, and their samples' indices. Unless `is_concave`, it is the local
    maximum uphill of the start.
    """
    found = np.full_like(start, np.nan)
    active = np.arange(start.shape[1])
    point, step = start, np.zeros_like(start)
    best = np.full(len(active), -np.inf)
    with np.errstate(all="ignore"):
        for _ in range(_MOST_STEPS):
            trial = point + step
            local = evaluate(trial, active)
            information, is_peaked = (local.information, True) if is_concave else _positive_definite(local.information)
            newton_step = solve(information, local.gradient)
            ascends = (newton_step * local.gradient).sum(axis=0) >= 0
            accepted = (local.value >= best - 1e-9 * (1 + np.abs(best))) & np.isfinite(local.value)
            accepted &= ascends & np.isfinite(newton_step).all(axis=0)
            point = np.where(accepted, trial, point)
            best = np.where(accepted, local.value, best)
            # Where the function is nearly flat, a full step would land absurdly far away.
            reach = (np.abs(newton_step) / (1 + np.abs(trial))).max(axis=0)
            step = np.where(accepted, newton_step / np.maximum(1, reach / 4), step / 2)
            done = accepted & (reach < _LAST_STEP) & is_peaked
            going = ~done & np.isfinite(best)
            if not going.all():
                finished, kept = np.flatnonzero(done), np.flatnonzero(going)
                found[:, active[finished]] = (point + step).take(finished, axis=1)
                active = active[kept]
                point, step, best = (each.take(kept, axis=-1) for each in (point, step, best))
                if not len(active):
                    break
    return found


def _positive_definite(information: Floats) -> tuple[Floats, Values]:
    """Matrices that keep each step uphill, and whether each was so already. If not, its cross terms are trimmed."""
    diagonal = np.eye(len(information), dtype=bool)
    sizes = np.sqrt(np.abs(information[diagonal]))
    correlation = np.nan_to_num(information / (sizes * sizes[:, None]), posinf=0, neginf=0) * ~diagonal[..., None]
    excess = -np.linalg.eigvalsh(correlation.T)[:, 0]
    trimmed = information * np.where(excess < 1, 1, 0.9 / excess)
    trimmed[diagonal] = np.abs(information[diagonal])
    return trimmed, (excess < 1) & (information[diagonal] > 0).all(axis=0)


def solve(matrix: Floats, vector: Floats) -> Floats:
    """Solve matrix @ x = vector across a batch, by elimination. Positive definite matrices need no pivoting."""
    matrix, vector = matrix.copy(), vector.copy()
    size = len(vector)
    for pivot in range(size):
        for row in range(size):
            if row != pivot:
                factor = matrix[row, pivot] / matrix[pivot, pivot]
                matrix[row] -= factor * matrix[pivot]
                vector[row] -= factor * vector[pivot]
    return vector / matrix[range(size), range(size)]
