"""The figures that engineers read off a life, each on the scale that suits its bounds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from ..arrays import Values, unlog
from ..distributions.life import LEAST_RATE, Distribution, Life, Parameter

# From a life, or a batch of them, to a quantity on the scale where its estimate is nearest to normal.
Transform = Callable[[Life], Values]


class Kind(Enum):
    """What a transformed quantity is, in a location-scale life."""

    PLACE = auto()  # a sum of multiples of the locations and sigma, as ln B10 and an activation energy are
    HEIGHT = auto()  # z at a given time
    SPREAD = auto()  # ln sigma, or minus that
    LOG_MEAN = auto()  # of a logarithmic life
    LOG_RATE = auto()  # ln of the failure rate at a given time


@dataclass(frozen=True)
class Quantity:
    """`transform` gives it on the scale where limits are found, such as ln B10, and `inverse` returns to its own."""

    transform: Transform
    kind: Kind
    inverse: Callable[[Values], Values] = unlog
    height: Transform | None = None  # for a failure rate: z at its time

    def of(self, life: Life) -> float:
        return float(self.inverse(self.transform(life)))

    def given(self, *covariates: float) -> "Quantity":
        """The same quantity, of units with these covariates."""

        def of_those(transform: Transform) -> Transform:
            return lambda life: transform(life.given(*covariates))

        return replace(self, transform=of_those(self.transform), height=self.height and of_those(self.height))


def parameter(which: Parameter) -> Quantity:
    return Quantity(lambda life: life.transformed(which), Kind.SPREAD if which.is_spread else Kind.PLACE, which.inverse)


def quantile(distribution: Distribution, fraction_failed: float) -> Quantity:
    """The time by which this fraction fails."""
    return Quantity(lambda life: life.x_at(fraction_failed), Kind.PLACE, distribution.to_time)


def mean(distribution: Distribution) -> Quantity:
    kind = Kind.LOG_MEAN if distribution.logarithmic else Kind.PLACE
    return Quantity(lambda life: life.x_of_mean(), kind, distribution.to_time)


def failure_rate(time: float) -> Quantity:
    """The failure rate at this age."""

    def inverse(log_rate: Values) -> Values:
        return unlog(log_rate) * (log_rate > np.log(2 * LEAST_RATE))

    return Quantity(lambda life: life.log_hazard(time), Kind.LOG_RATE, inverse, lambda life: life.standardized(time))


def cdf(distribution: Distribution, time: float) -> Quantity:
    """The fraction failed by this time. Its limits are found on the height of the probability paper."""
    hazard_at = distribution.standard.cumulative_hazard
    return Quantity(lambda life: life.standardized(time), Kind.HEIGHT, lambda height: -np.expm1(-hazard_at(height)))


def sf(distribution: Distribution, time: float) -> Quantity:
    """The reliability at this time. Its limits are found on the height of the probability paper."""
    hazard_at = distribution.standard.cumulative_hazard
    return Quantity(lambda life: life.standardized(time), Kind.HEIGHT, lambda height: np.exp(-hazard_at(height)))
