"""The fit that the user asked for, and the confidence limits that suit it."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model.errors import InputError
from ...model.words import counted, percent, typed
from ...stats.bent.fit import BentFit, fit_bent
from ...stats.bent.region import THRESHOLD_WIDENING, RegionBounds
from ...stats.bent.searches import Lack
from ...stats.bent.terms import Terms
from ...stats.distributions.bent import BENT_LIVES, THRESHOLD
from ...stats.distributions.families import ALL_DISTRIBUTIONS, WEIBULL
from ...stats.distributions.life import Distribution, Life
from ...stats.distributions.location_scale import LocationScale, LocationScaleLife, LocationSpreadLife
from ...stats.fitting.estimators import Estimator
from ...stats.fitting.log_likelihood import LogLikelihood
from ...stats.fitting.mle import has_maximum
from ...stats.fitting.observations import Observations
from ...stats.limits import quantities
from ...stats.limits.bootstrap import DrawnBounds, drawn_bounds, repeat_of
from ...stats.limits.bounds import Bounds, ChiSquareBounds
from ...stats.parallel import Progress
from ..common.fitter import MOST_PLOTTED_FAILURES, Fitter
from ..common.limits import Confidence, likelihood_bounds
from ..common.settings import estimator_of
from .bent.refusals import why_no_bent_fit
from .form import LifeDataSettings

_WANTED_ERROR, _TOLERATED_ERROR = 0.004, 0.01
_DRAWS_FOR_CURVES = 40_000
_FEW_FOR_A_BOOTSTRAP = 20
_NO_FAILURES = (
    "There are no failures, so no distribution can be fitted. With distribution weibull, give a known shape "
    "(fixed_shape) to get lower limits on the life."
)
_INEXACT_BOOTSTRAP = (
    "Simulated limits are exact only if the test stopped at a failure or ran to the end. On this one they can miss "
    "more often than stated. For sounder ones, set method to mle and bounds to auto."
)
_BOOTSTRAP_WITH_ENTRY = (
    "With late entry, simulated limits are not exact, and can miss more often than stated. For sounder ones, set "
    "method to mle and bounds to auto."
)


@dataclass(frozen=True)
class Analysis:
    """With a known shape and no failures, `fitted` is NaN and only the lower limits exist."""

    settings: LifeDataSettings
    fitter: Fitter
    fitted: Life
    likelihood: LogLikelihood | None
    stopped_at_a_failure: bool
    bounds_name: str | None = None
    bounds: Bounds | None = None
    monte_carlo_error: float = math.nan
    wanted_error: float = _WANTED_ERROR
    bent: BentFit | None = None  # for a life that bends on Weibull paper

    @property
    def data(self) -> Observations:
        return self.fitter.data

    @property
    def distribution(self) -> Distribution:
        return self.fitted.distribution

    @property
    def confidence(self) -> Confidence:
        return Confidence.of(self.settings)

    @property
    def curve_bounds(self) -> Bounds | None:
        """A curve needs a sort at every point, and fewer draws than a figure does."""
        return (
            DrawnBounds(self.bounds.draws[:_DRAWS_FOR_CURVES]) if isinstance(self.bounds, DrawnBounds) else self.bounds
        )

    def with_likelihood_bounds(self, asked: str) -> "Analysis":
        if self.likelihood is None or asked == self.bounds_name:
            return self
        if self.bent and asked != "fisher":
            is_widened = self.distribution is THRESHOLD and asked != "likelihood-ratio"
            name, widening = ("widened", THRESHOLD_WIDENING) if is_widened else ("likelihood-ratio", 1.0)
            if name == self.bounds_name:
                return self
            return replace(self, bounds_name=name, bounds=RegionBounds(self.bent, widening))
        name, bounds = likelihood_bounds(asked, self.likelihood)
        return replace(self, bounds_name=name, bounds=bounds)


def analyse(
    settings: LifeDataSettings, data: Observations, warnings: list[str], progress: Progress, among: int = 1
) -> Analysis:
    """Data that are one set `among` several get a share of the simulation."""
    if settings["distribution"] in BENT_LIVES:
        return _bent_analysis(settings, data, warnings)
    distribution = ALL_DISTRIBUTIONS[settings["distribution"]]
    if settings["fixed_shape"]:
        distribution = WEIBULL.with_sigma(1 / settings["fixed_shape"])
    fitter, estimator = Fitter(data, warnings), estimator_of(settings)
    most_likely = fitter.fit(Estimator("mle"), distribution)
    fitted = most_likely if estimator.method == "mle" else fitter.fit(estimator, distribution)
    if not fitted.is_fitted:
        if data.failures or not (distribution.fixed_sigma and isinstance(distribution, LocationScale)):
            raise InputError(_why_no_fit(data, estimator, most_likely))
        fitted = distribution.at(math.nan, distribution.fixed_sigma)
    analysis = Analysis(
        settings, fitter, fitted, fitter.log_likelihood(most_likely), _stopped_at_a_failure(settings, data)
    )
    analysis = replace(analysis, wanted_error=among * _WANTED_ERROR)
    return _with_bounds(analysis, estimator, warnings, progress)


def _stopped_at_a_failure(settings: LifeDataSettings, data: Observations) -> bool:
    ends_in_failure = data.last_failure == data.time[-1] and not data.has_intervals
    if data.entry is not None:
        # The oldest unit need not be the last one seen.
        ends_in_failure &= not data.suspended.any()
    return bool(data.failures) and {"auto": ends_in_failure, "failure": True, "time": False}[settings["termination"]]


def _bent_analysis(settings: LifeDataSettings, data: Observations, warnings: list[str]) -> Analysis:
    distribution = BENT_LIVES[settings["distribution"]]
    if not data.failures:
        raise InputError(_NO_FAILURES)
    if isinstance(fit := fit_bent(Terms.of(data), distribution), Lack):
        raise InputError(why_no_bent_fit(fit, distribution, data, settings["time_unit"]))
    if settings["method"] != "mle":
        warnings.append(f"No straight line fits {distribution.name}, so it was fitted by maximum likelihood.")
        settings = settings.copy()
        settings["method"] = "mle"
    if settings["bounds"] in ("simulation", "adjusted"):
        warnings.append(
            f"There are no simulated or adjusted limits for {distribution.name}, so these come from the likelihood."
        )
    at_a_failure = _stopped_at_a_failure(settings, data)
    analysis = Analysis(settings, Fitter(data, warnings), fit.life, fit.likelihood, at_a_failure, bent=fit)
    return analysis.with_likelihood_bounds(settings["bounds"])


def _why_no_fit(data: Observations, estimator: Estimator, most_likely: Life) -> str:
    distribution = most_likely.distribution
    if not data.failures:
        return _NO_FAILURES
    if estimator.method != "mle" and data.failures > MOST_PLOTTED_FAILURES:
        return f"A line is fitted to at most {MOST_PLOTTED_FAILURES:,} failures. Set method to mle."
    # Where no unit was watched at some ages, a line needs the maximum likelihood fit too.
    if estimator.method != "mle" and (most_likely.is_fitted or not len(data.unwatched)):
        return "No line fits these failures: it needs points at two different times at least. Set method to mle."
    soon_after_entry = data.entry is not None and distribution.fixed_sigma
    if has_maximum(data.samples(distribution), distribution)[0] and not soon_after_entry:
        if data.entry is None:
            return f"The {distribution.name} fit to these failures did not converge. Choose another distribution."
        return (
            f"With this late entry, no {distribution.name} life fits best: the likelihood has no peak, as happens when "
            "the failures come soon after entry. Choose another distribution, add units that were watched from new, or "
            "with distribution weibull, give a known shape (fixed_shape)."
        )
    if distribution.fixed_sigma:
        return "Every failure came before its unit's first inspection, so the life has no estimate. Inspect sooner."
    if (data.start[data.failed > 0] == 0).all():
        cause = (
            "Each failure is known only to have come before an inspection, which does not show how the lives are "
            "spread, so no finite estimate exists."
        )
    elif data.has_intervals:
        cause = (
            "All the failures could have come at one instant, and no unit is known to have run past it, so no finite "
            "estimate exists."
        )
    else:
        cause = (
            f"With {counted(data.failures, 'failure')}, at {typed(data.last_failure)} only, no unit ran longer, so no "
            "finite estimate exists."
        )
    return f"{cause} With distribution weibull, give a known shape (fixed_shape), or add data."


def _with_bounds(analysis: Analysis, estimator: Estimator, warnings: list[str], progress: Progress) -> Analysis:
    data, fitted, asked = analysis.data, analysis.fitted, analysis.settings["bounds"]
    complete = not data.suspended.any()
    wants_chi_square = not data.has_intervals and (asked == "auto" or not data.failures)
    if isinstance(fitted, LocationScaleLife) and fitted.distribution.fixed_sigma and wants_chi_square:
        at_a_time = not (analysis.stopped_at_a_failure or (complete and analysis.settings["termination"] != "time"))
        return replace(analysis, bounds_name="chi-square", bounds=ChiSquareBounds(data, fitted, at_a_time))
    has_pivot = not data.has_intervals and (complete or (analysis.stopped_at_a_failure and data.is_singly_censored))
    has_pivot &= data.entry is None
    # Only for a location-scale life is the pivot exact, and so better than any limits from the likelihood.
    wants_draws = estimator.method != "mle" or (has_pivot and isinstance(fitted, LocationScaleLife))
    if asked == "simulation" or (asked == "auto" and wants_draws):
        if drawn := _with_draws(analysis, estimator, has_pivot, warnings, progress):
            return drawn
        if asked == "simulation" or estimator.method != "mle":
            warnings.append(
                "This test is too large or irregular to simulate, or has too few failures, so the limits come from "
                "the likelihood."
            )
    if analysis.likelihood is None:
        warnings.append("These data have no maximum likelihood estimate, and so no limits. Treat the line as a sketch.")
    elif estimator.method != "mle":
        warnings.append("The limits belong to the maximum likelihood fit, and so are not centred on the fitted line.")
    return analysis.with_likelihood_bounds(asked)


def _with_draws(
    analysis: Analysis, estimator: Estimator, has_pivot: bool, warnings: list[str], progress: Progress
) -> Analysis | None:
    settings, fitted = analysis.settings, analysis.fitted
    if not isinstance(fitted, LocationSpreadLife) or not (test := repeat_of(analysis.data, fitted, has_pivot)):
        return None
    watched = (
        (settings["b_life"] / 100, analysis.confidence.tail),
        (settings["warranty_fraction"], 1 - settings["confidence"]),
    )

    def relative_error(bounds: DrawnBounds) -> float:
        errors = [
            bounds.monte_carlo_error(quantities.quantile(fitted.distribution, at).transform, tail)
            for at, tail in watched
        ]
        return float(np.max(errors) / (1 if fitted.distribution.logarithmic else abs(fitted.location)))

    bounds = drawn_bounds(
        test, estimator, settings["seed"], lambda each: relative_error(each) / analysis.wanted_error, progress
    )
    if bounds is None:
        return None
    error = relative_error(bounds)
    if analysis.data.entry is not None or (not has_pivot and analysis.data.failures < _FEW_FOR_A_BOOTSTRAP):
        warnings.append(_INEXACT_BOOTSTRAP if analysis.data.entry is None else _BOOTSTRAP_WITH_ENTRY)
    if error > _TOLERATED_ERROR:
        warnings.append(f"The limits are so wide that simulation fixes them only to about {percent(min(error, 9))}.")
    return replace(analysis, bounds_name="simulation", bounds=bounds, monte_carlo_error=error)
