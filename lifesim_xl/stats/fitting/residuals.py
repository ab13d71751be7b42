"""How far a count of failures is from the one that a life expects."""

import numpy as np
from scipy import special

from ..distributions.life import Life
from .observations import Observations


def count_tails(data: Observations, life: Life) -> tuple[float, float]:
    """The chances of so few failures and of so many, as a Poisson count whose mean is the hazard that the units bore.

    A unit that failed between inspections bore its expected hazard. The units must have been watched from new.
    """
    with np.errstate(all="ignore"):
        before, after = life.cumulative_hazard(data.start), life.cumulative_hazard(data.time)
        gap = np.minimum(after - before, 700)
        borne = before + np.where(gap > 1e-9, 1 - gap / np.expm1(gap), 0)
    mean, count = borne @ (data.failed + data.suspended), data.failures
    return float(special.pdtr(count, mean)), float(special.pdtrc(count - 1, mean)) if count else 1.0
