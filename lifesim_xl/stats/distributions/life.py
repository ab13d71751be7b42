"""The protocol that every life follows, and all that fitting and limits need to know of one.

A `Distribution` is a family, such as the Weibull. A `Life` is one member of it, or a batch of members whose parameters
are arrays of shape (samples,). Times broadcast against those, so times of shape (rows, samples) give that shape back.

A new life supplies the four abstract methods. The others follow from them numerically, and may be overridden where a
closed form is known. The definitions are those of Meeker and Escobar (1998), chapter 2.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Values, unlog
from .standard import SMALLEST_EXTREME_VALUE, Standard

LEAST_RATE = 1e-300


def unchanged(value: Values) -> Values:
    return value


@dataclass(frozen=True)
class Parameter:
    """`transform` maps its range onto the whole line, where it is searched for and given Fisher limits."""

    name: str
    label: str
    transform: Callable[[Values], Values] = np.log
    inverse: Callable[[Values], Values] = unlog
    is_time: bool = False
    is_fixed: bool = False  # shown beside the others, but never fitted
    is_spread: bool = False  # sigma, or one over it


SHAPE = Parameter("shape", "Shape", is_spread=True)
SCALE = Parameter("scale", "Scale", is_time=True)
MU = Parameter("mu", "Mu", unchanged, unchanged)
SIGMA = Parameter("sigma", "Sigma", is_spread=True)


class Coordinates(NamedTuple):
    """The lives about a reference life, as points. A step of 1 is of the order of the spread of the lives."""

    origin: Floats  # the reference life's own point, shape (parameters,)
    life_at: Callable[[Floats], "Life"]  # from a point of shape (parameters,) or (parameters, samples)
    slopes: tuple[int, ...] = ()  # the coordinates that are in proportion to 1/sigma, and so stay above 0


@dataclass(frozen=True)
class Distribution(ABC):
    """A family of lives. It is drawn on the paper of `standard`, against x: ln t if `logarithmic`, or else t."""

    name: str
    label: str
    parameters: tuple[Parameter, ...]
    standard: Standard = SMALLEST_EXTREME_VALUE
    logarithmic: bool = True
    fixed_sigma: float | None = None  # the spread of x, where it is taken as known

    @abstractmethod
    def life(self, parameters: Mapping[str, Values]) -> "Life":
        """The life, or batch of lives, with these parameters by name."""

    @abstractmethod
    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence["Life"]:
        """Lives from which to search for the maximum likelihood. The best maximum reached is the fit.

        The arguments, of shape (samples,), are those of a rough smallest-extreme-value fit to x. For a logarithmic life
        that is a Weibull, of scale exp(location) and shape 1/sigma.
        """

    @property
    def parameter_names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.parameters if not each.is_fixed)

    def no_fit(self, shape: tuple[int, ...] = ()) -> "Life":
        return self.life({name: np.full(shape, np.nan) for name in self.parameter_names})

    def to_x(self, time: Values) -> Values:
        with np.errstate(divide="ignore"):
            return np.log(time) if self.logarithmic else time

    def to_time(self, x: Values) -> Values:
        return unlog(x) if self.logarithmic else x


@dataclass(frozen=True)
class Life(ABC):
    """One life or a batch of them. Each parameter is an attribute of its own name. NaN marks a failed fit."""

    distribution: Distribution

    @abstractmethod
    def cumulative_hazard(self, time: Values) -> Values:
        """H(t) = -ln R(t)."""

    @abstractmethod
    def log_pdf(self, time: Values) -> Values:
        """ln f(t), the logarithm of the density of t."""

    def given(self, *covariates: Values) -> "Life":
        """The life of units with these covariates, such as a stress. Arrays of them broadcast as times do."""
        if covariates:
            raise ValueError(f"a {self.distribution.name} life takes no covariates")
        return self

    def parameter(self, name: str) -> Values:
        return getattr(self, name)

    def parameters(self) -> dict[str, Values]:
        return {name: self.parameter(name) for name in self.distribution.parameter_names}

    def transformed(self, parameter: Parameter) -> Values:
        return parameter.transform(self.parameter(parameter.name))

    @property
    def is_fitted(self) -> Values:
        return ~np.isnan(sum(self.parameters().values()))

    def __getitem__(self, index: Values) -> "Life":
        """Some of a batch. A parameter that is one number is shared by them all."""
        chosen = {name: value[index] if np.ndim(value) else value for name, value in self.parameters().items()}
        return self.distribution.life(chosen)

    def coordinates(self) -> Coordinates:
        """Offsets from this life's transformed parameters, in units that each move ln H by about 1 at most."""
        free = [each for each in self.distribution.parameters if not each.is_fixed]
        quartiles = np.array([self.quantile(0.25), self.quantile(0.75)])

        def moved(offsets: Values) -> Life:
            pairs = zip(free, offsets, strict=True)
            return self.distribution.life({each.name: each.inverse(self.transformed(each) + by) for each, by in pairs})

        def unit_of(parameter: Parameter) -> Values:
            is_plain_time = parameter.is_time and parameter.transform is unchanged
            largest = quartiles[1] - quartiles[0] if is_plain_time else 1.0
            nudged = moved([1e-6 * largest * (each is parameter) for each in free])
            with np.errstate(all="ignore"):
                change = np.log(nudged.cumulative_hazard(quartiles) / self.cumulative_hazard(quartiles))
            return largest / np.fmax(1, np.abs(change).max(axis=0) / 1e-6)

        units = [unit_of(each) for each in free]
        return Coordinates(np.zeros(len(free)), lambda point: moved(map(np.multiply, point, units)))

    def sf(self, time: Values) -> Values:
        """The survival function, or reliability, R(t)."""
        return np.exp(-self.cumulative_hazard(time))

    def cdf(self, time: Values) -> Values:
        """The fraction failed, F(t) = 1 - R(t)."""
        return -np.expm1(-self.cumulative_hazard(time))

    def hazard(self, time: Values) -> Values:
        """The failure rate, f(t)/R(t)."""
        return unlog(self.log_pdf(time) + self.cumulative_hazard(time))

    def log_hazard(self, time: Values) -> Values:
        """Finite even where no unit can fail, so that a search may pass there."""
        return np.log(np.maximum(self.hazard(time), LEAST_RATE))

    def quantile(self, fraction_failed: Values) -> Values:
        """The time by which this fraction fails: B10 life at 0.1."""
        return self.distribution.to_time(self.x_at(fraction_failed))

    def mean(self) -> Values:
        """The integral of R(t), by Simpson's rule along x."""
        x = np.linspace(self.x_at(1e-9), self.x_at(1 - 1e-15), 4001)
        time = self.distribution.to_time(x)
        with np.errstate(all="ignore"):
            per_x = self.sf(time) * (time if self.distribution.logarithmic else 1)
            panels = per_x[:-2:2] + 4 * per_x[1::2] + per_x[2::2]
            return time[0] + panels.sum(axis=0) * (x[-1] - x[0]) / (3 * (len(x) - 1))

    # The same on the scale of x, where a wild fit's times do not overflow.

    def hazard_at_x(self, x: Values) -> Values:
        return self.cumulative_hazard(self.distribution.to_time(x))

    def log_pdf_of_x(self, x: Values) -> Values:
        return self.log_pdf(self.distribution.to_time(x)) + x * self.distribution.logarithmic

    def x_at(self, fraction_failed: Values) -> Values:
        return self.x_at_hazard(-np.log1p(-fraction_failed))

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        """The x at which H reaches this value, by bisection on asinh(x). Infinity if it never does."""
        widest = 7.2 if self.distribution.logarithmic else 700.0  # each spans nearly all the times that a float holds
        low: Values = -widest
        high: Values = widest
        with np.errstate(all="ignore"):
            for _ in range(64):
                middle = (low + high) / 2
                is_early = self.hazard_at_x(np.sinh(middle)) < cumulative_hazard
                low, high = np.where(is_early, middle, low), np.where(is_early, high, middle)
        return np.where(self.is_fitted, np.where(high < widest, np.sinh(high), np.inf), np.nan)

    def x_of_mean(self) -> Values:
        return self.distribution.to_x(self.mean())

    def spread(self) -> Values:
        """Roughly the standard deviation of x."""
        return self.x_at(0.75) - self.x_at(0.25)

    def standardized(self, time: Values) -> Values:
        """The height of F(t) on the distribution's paper."""
        return self.distribution.standard.from_hazard(np.maximum(self.cumulative_hazard(time), 1e-300))
