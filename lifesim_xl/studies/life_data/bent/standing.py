"""How a bent fit stands against one Weibull, and the figures that follow from that."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import cast

from scipy import special

from ....stats.bent.evidence import is_real_gain, is_shown_to_hold
from ....stats.bent.fit import BentFit
from ....stats.distributions.bent import THRESHOLD, WEAK_SHARE, Bent, WeakShareLife
from ....stats.distributions.families import WEIBULL
from ....stats.fitting.estimators import Estimator
from ....stats.limits import quantities
from ....stats.parallel import Progress
from ...common.limits import Estimate, life_quantities
from ..analysis import Analysis, analyse
from ..figures import Figures, supported_figures, with_claims
from .rivals import rival_of


@dataclass(frozen=True)
class Standing:
    analysis: Analysis
    fit: BentFit
    gain: float  # in log-likelihood, over one Weibull. NaN if that has no estimate
    plain_warranty: float  # that one Weibull supports

    @property
    def distribution(self) -> Bent:
        return cast(Bent, self.analysis.distribution)

    @property
    def is_real(self) -> bool:
        return is_real_gain(self.distribution, self.gain, self.analysis.data.failures)

    @cached_property
    def rival(self) -> Bent | None:
        return rival_of(self.analysis.fitter, self.distribution, float(self.fit.top.value))

    @property
    def has_default_limits(self) -> bool:
        return self.analysis.bounds_name == ("widened" if self.distribution is THRESHOLD else "likelihood-ratio")

    @property
    def limits_hold(self) -> bool:
        shown = is_shown_to_hold(self.distribution, self.gain, self.analysis.data)
        return shown and self.has_default_limits

    @cached_property
    def allows_all_to_fail(self) -> bool:
        """For a weak share: whether the likelihood ratio leaves it no upper limit, whichever limits were asked for."""
        return bool(2 * self.gain < special.ndtri(self.analysis.confidence.tail) ** 2)

    @cached_property
    def _own(self) -> dict[str, Estimate]:
        analysis, life = self.analysis, self.analysis.fitted
        named = life_quantities(analysis.settings, self.distribution)
        if self.distribution is WEAK_SHARE:
            del named["mean_life"]  # units that never fail have none
        estimates = supported_figures(analysis.settings, named, life, analysis.bounds)
        if self.distribution is WEAK_SHARE and math.isnan(estimates["warranty"].lower):
            # Fisher's limits need an estimate, and there is none above the share.
            to_fail = quantities.quantile(WEAK_SHARE, analysis.settings["warranty_fraction"])
            lower = analysis.confidence.supported(to_fail, analysis.with_likelihood_bounds("auto").bounds)
            estimates["warranty"] = replace(estimates["warranty"], lower=lower)
        estimates.setdefault("mean_life", Estimate(math.nan))
        if escape := analysis.settings["escape_fraction"]:
            burn_in = quantities.Quantity(
                lambda each: cast(WeakShareLife, each).x_of_burn_in(escape), quantities.Kind.PLACE
            )
            estimates["burn_in"] = analysis.confidence.estimate(burn_in, life, analysis.bounds)
        if self.distribution is THRESHOLD:
            estimates["threshold"] = self._up_to_the_first_failure(estimates["threshold"])
        return estimates

    def _up_to_the_first_failure(self, threshold: Estimate) -> Estimate:
        """Past the last regular threshold the likelihood only rises, so the data allow all of those too."""
        is_open = threshold.upper >= self.fit.latest_threshold * (1 - 1e-9)
        return replace(threshold, upper=self.fit.terms.first_failure) if is_open else threshold

    @property
    def own_warranty(self) -> float:
        """The lower limit on this life alone. It is infinite if the weak are surely too few to matter."""
        return self._own["warranty"].lower

    @property
    def longest_warranty(self) -> float:
        """An unproven threshold may not lengthen a warranty, and a weak share knows nothing of wear-out to come."""
        if self.distribution is THRESHOLD and not self.limits_hold:
            return self.plain_warranty
        return float(self.analysis.data.time[-1]) if self.distribution is WEAK_SHARE else math.inf

    @cached_property
    def figures(self) -> Figures:
        supported = self.own_warranty if self.own_warranty <= self.longest_warranty else self.longest_warranty
        warranty = replace(self._own["warranty"], lower=supported if self.own_warranty > 0 else math.nan)
        analysis = self.analysis
        return with_claims(analysis.settings, self._own | {"warranty": warranty}, analysis.fitted, analysis.bounds)


def standing_of(analysis: Analysis, progress: Progress) -> Standing | None:
    """None unless the life is a bent one."""
    if analysis.bent is None:
        return None
    plain = analysis.fitter.log_likelihood(analysis.fitter.fit(Estimator("mle"), WEIBULL))
    if plain is None:
        return Standing(analysis, analysis.bent, math.nan, math.nan)
    settings = analysis.settings.copy()
    settings["distribution"], settings["bounds"] = WEIBULL.name, "auto"
    bounds = analyse(settings, analysis.data, [], progress).bounds
    warranty = analysis.confidence.supported(quantities.quantile(WEIBULL, settings["warranty_fraction"]), bounds)
    return Standing(analysis, analysis.bent, float(analysis.bent.top.value) - plain.maximum, warranty)
