"""The lowest point of each function in a batch, by golden section. SciPy's search takes one function at a time."""

from collections.abc import Callable

import numpy as np

from .arrays import Floats

_SHARE = (5**0.5 - 1) / 2


def lowest_between(function: Callable[[Floats], Floats], low: Floats, high: Floats, steps: int) -> Floats:
    """Each function has one dip. Of two points that tie, as two infinite ones do, the search keeps the greater."""
    kept: Floats = low + _SHARE * (high - low)
    at_kept = function(kept)
    for _ in range(steps):
        is_above = kept - low < high - kept
        trial = np.where(is_above, low + _SHARE * (high - low), high - _SHARE * (high - low))
        at_trial = function(trial)
        is_better = np.where(is_above, at_trial <= at_kept, at_trial < at_kept)
        worse = np.where(is_better, kept, trial)
        kept, at_kept = np.where(is_better, trial, kept), np.minimum(at_trial, at_kept)
        low, high = np.where(worse < kept, worse, low), np.where(worse > kept, worse, high)
    return kept
