"""Whether a bent life fits better than one Weibull by more than chance.

Twice the gain in log-likelihood is not chi-square for any of them, so each has its own bar, set by simulation:
see benchmarks/bent_advice.py.
"""

import math

from ..distributions.bent import BENT_LIVES, MIXTURE, THRESHOLD, WEAK_SHARE, Bent
from ..distributions.life import Life
from ..fitting.observations import Observations
from .fit import fit_bent
from .searches import Lack, search
from .terms import Terms

# For each life: the gain in log-likelihood, and the number of failures, that count as real evidence.
_BARS = {THRESHOLD.name: (4.0, 10), MIXTURE.name: (7.0, 10), WEAK_SHARE.name: (3.0, 5)}
# With fewer, lower limits miss too often: see benchmarks/bent_coverage.py.
FAILURES_FOR_LIMITS = {THRESHOLD.name: 60, MIXTURE.name: 50, WEAK_SHARE.name: 20}


def is_real_gain(distribution: Bent, gain: float, failures: float) -> bool:
    least_gain, fewest = _BARS[distribution.name]
    return gain > least_gain and failures >= fewest


def is_shown_to_hold(distribution: Bent, gain: float, data: Observations) -> bool:
    """Whether the default limits kept near their promise in simulated tests like this one."""
    return is_real_gain(distribution, gain, data.failures) and data.failures >= FAILURES_FOR_LIMITS[distribution.name]


def quick_gain(terms: Terms, distribution: Bent, weibull: Life, of_one_weibull: float) -> float:
    """That of the best regular maximum that a quick search finds, or NaN. A full search can only find more."""
    maxima = search(terms, distribution, weibull)
    return math.nan if isinstance(maxima, Lack) else float(terms.log_likelihood(maxima.lives[0])[0] - of_one_weibull)


def suggested_life(
    terms: Terms, weibull: Life, of_one_weibull: float, best_aic: float, other_than: Bent | None = None
) -> Bent | None:
    """The life that clears its bar by most. It must also beat `best_aic`, that of the simpler lives."""
    failures, margins = terms.failures.units.sum(), {}
    for distribution in BENT_LIVES.values():
        if distribution is not other_than and is_real_gain(distribution, math.inf, failures):
            gain = quick_gain(terms, distribution, weibull, of_one_weibull)
            aic = 2 * (len(distribution.parameters) - of_one_weibull - gain)
            if is_real_gain(distribution, gain, failures) and aic < best_aic:
                margins[distribution] = gain - _BARS[distribution.name][0]
    # The full fit is stricter than the quick search, and a life that it would refuse is no advice.
    ranked = sorted(margins, key=margins.__getitem__, reverse=True)
    return next((each for each in ranked if not isinstance(fit_bent(terms, each), Lack)), None)
