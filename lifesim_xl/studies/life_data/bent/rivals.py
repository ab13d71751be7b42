"""Another bent life that suits the data better than the one that was chosen."""

import math

from ....stats.bent.evidence import suggested_life
from ....stats.bent.terms import Terms
from ....stats.distributions.bent import THRESHOLD, Bent
from ....stats.distributions.families import ALL_DISTRIBUTIONS, WEIBULL
from ....stats.fitting.estimators import Estimator
from ...common.fitter import Fitter


def rival_of(fitter: Fitter, chosen: Bent, maximum: float = -math.inf) -> Bent | None:
    """It must have real evidence, and beat every simple life and the chosen one, whose log-likelihood is `maximum`."""
    fits = {each: fitter.log_likelihood(fitter.fit(Estimator("mle"), each)) for each in ALL_DISTRIBUTIONS.values()}
    if (plain := fits[WEIBULL]) is None:
        return None
    maxima = {each: fit.maximum for each, fit in fits.items() if fit} | {chosen: maximum}
    best_aic = min(2 * (len(each.parameter_names) - value) for each, value in maxima.items())
    return suggested_life(Terms.of(fitter.data), plain.fitted, plain.maximum, best_aic, other_than=chosen)


def rival_advice(rival: Bent) -> str:
    if rival is THRESHOLD:
        return (
            "Of all the lives, weibull-threshold fits these data best. Set distribution to that if you know why early "
            "failures cannot happen, and otherwise to weibull."
        )
    return f"Of all the lives, {rival.name} fits these data best. Set distribution to that."
