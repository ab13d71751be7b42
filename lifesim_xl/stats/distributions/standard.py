"""The standard distributions behind the life models: z = (x - location) / sigma follows one of them."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Floats, Values

_LOG_ROOT_TWO_PI = 0.5 * np.log(2 * np.pi)
# exp(z) is capped here so that its square stays finite. No likelihood has its maximum this far out.
_LARGEST_Z = 200.0


class Terms(NamedTuple):
    """A log-probability, with its first and second derivatives in z."""

    value: Floats
    slope: Floats
    curvature: Floats


class IntervalTerms(NamedTuple):
    """ln P(start < Z <= end), and at each end the density over that probability and the log-density's slope."""

    value: Floats
    start_ratio: Floats
    end_ratio: Floats
    start_score: Floats
    end_score: Floats


class Standard(ABC):
    """A distribution with location 0 and spread 1, whose density is log-concave."""

    mean: float

    @abstractmethod
    def cumulative_hazard(self, z: Values) -> Values: ...

    @abstractmethod
    def from_hazard(self, cumulative_hazard: Values) -> Values:
        """The z at which the cumulative hazard has this value."""

    @abstractmethod
    def quantile(self, probability: Values) -> Values: ...

    @abstractmethod
    def log_mean_factor(self, sigma: Values) -> Values:
        """ln E[exp(sigma Z)], which turns a location into a mean life."""

    @abstractmethod
    def log_mean_slopes(self, sigma: Floats) -> tuple[Floats, Floats]:
        """The first and second derivatives of `log_mean_factor`."""

    @abstractmethod
    def density_terms(self, z: Floats) -> Terms: ...

    @abstractmethod
    def survival_terms(self, z: Floats) -> Terms: ...

    @abstractmethod
    def interval_terms(self, start: Floats, end: Floats) -> IntervalTerms: ...

    def log_rate_terms(self, z: Floats) -> Terms:
        """Of the failure rate, f(z)/R(z), which rises with z."""
        return Terms(*map(np.subtract, self.density_terms(z), self.survival_terms(z)))

    def from_log_rate(self, log_rate: Floats, start: Floats) -> Floats:
        """The z with this failure rate, by Newton's steps from `start`. NaN if they do not settle."""
        z = start
        for _ in range(50):
            terms = self.log_rate_terms(z)
            step = (log_rate - terms.value) / terms.slope
            z = z + step
            is_moving = np.abs(step) > 1e-8 * (1 + np.abs(z))
            if not is_moving.any():
                break
        return np.where(is_moving, np.nan, z)


class SmallestExtremeValue(Standard):
    """The logarithm of a Weibull life."""

    mean = -np.euler_gamma

    def cumulative_hazard(self, z: Values) -> Values:
        return np.exp(np.clip(z, -np.inf, _LARGEST_Z))

    def from_hazard(self, cumulative_hazard: Values) -> Values:
        return np.log(cumulative_hazard)

    def quantile(self, probability: Values) -> Values:
        return np.log(-np.log1p(-probability))

    def log_mean_factor(self, sigma: Values) -> Values:
        return special.gammaln(1 + sigma)

    def log_mean_slopes(self, sigma: Floats) -> tuple[Floats, Floats]:
        return special.digamma(1 + sigma), special.zeta(2, 1 + sigma)

    def density_terms(self, z: Floats) -> Terms:
        hazard = self.cumulative_hazard(z)
        return Terms(z - hazard, 1 - hazard, -hazard)

    def survival_terms(self, z: Floats) -> Terms:
        log_survival = -self.cumulative_hazard(z)
        return Terms(log_survival, log_survival, log_survival)

    def log_rate_terms(self, z: Floats) -> Terms:
        return Terms(z, np.ones_like(z), np.zeros_like(z))

    def interval_terms(self, start: Floats, end: Floats) -> IntervalTerms:
        # Far to the left exp(z) underflows, but there the probability is proportional to it: slide the interval up.
        slide = np.maximum(-40 - end, 0) if end.min() < -40 else None
        if slide is not None:
            start, end = start + slide, end + slide
        before, after = self.cumulative_hazard(start), self.cumulative_hazard(end)
        change = (before - after).clip(-np.inf, -1e-300)
        failing = -np.expm1(change)
        value = np.log(failing) - before
        if slide is not None:
            value -= slide
        return IntervalTerms(value, before / failing, after * np.exp(change) / failing, 1 - before, 1 - after)


class Normal(Standard):
    """The logarithm of a lognormal life."""

    mean = 0.0

    def cumulative_hazard(self, z: Values) -> Values:
        return -special.log_ndtr(-z)

    def from_hazard(self, cumulative_hazard: Values) -> Values:
        return -special.ndtri_exp(-cumulative_hazard)

    def quantile(self, probability: Values) -> Values:
        return special.ndtri(probability)

    def log_mean_factor(self, sigma: Values) -> Values:
        return sigma * sigma / 2

    def log_mean_slopes(self, sigma: Floats) -> tuple[Floats, Floats]:
        return sigma, np.ones_like(sigma)

    def density_terms(self, z: Floats) -> Terms:
        return Terms(_log_normal_density(z), -z, np.broadcast_to(-1.0, np.shape(z)))

    def survival_terms(self, z: Floats) -> Terms:
        value = special.log_ndtr(-z)
        hazard = np.exp(_log_normal_density(z) - value)
        return Terms(value, -hazard, hazard * (z - hazard))

    def interval_terms(self, start: Floats, end: Floats) -> IntervalTerms:
        # Mirror intervals on the right into the left tail, where the difference of two CDFs keeps its digits.
        upper = special.log_ndtr(np.minimum(end, -start))
        lower = special.log_ndtr(np.minimum(start, -end))
        value = upper + np.log(-np.expm1(np.minimum(lower - upper, -1e-300)))
        start_ratio, end_ratio = (np.exp(np.minimum(_log_normal_density(z) - value, _LARGEST_Z)) for z in (start, end))
        return IntervalTerms(value, start_ratio, end_ratio, -start, -end)


def _log_normal_density(z: Floats) -> Floats:
    density: Floats = -0.5 * z * z - _LOG_ROOT_TWO_PI
    return density


SMALLEST_EXTREME_VALUE = SmallestExtremeValue()
NORMAL = Normal()
