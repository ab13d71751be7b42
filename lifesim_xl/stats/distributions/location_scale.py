"""Lives that are held as a location and a spread, sigma, of x (Meeker and Escobar, 1998, chapter 4).

`LocationSpread` is what simulation and pivotal limits need: those two numbers. `LocationScale` adds that
(x - location)/sigma follows a standard distribution exactly, which gives closed forms and a straight line on paper.
"""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..arrays import Floats, Values, unlog
from .life import Coordinates, Distribution, Life, Parameter


class LocationSpread(Distribution):
    @abstractmethod
    def at(self, location: Values, sigma: Values) -> "LocationSpreadLife":
        """The life with this location and sigma, or a batch of them."""

    def with_sigma(self, sigma: float) -> Self:
        return replace(self, fixed_sigma=sigma)

    def no_fit(self, shape: tuple[int, ...] = ()) -> "LocationSpreadLife":
        return self.at(np.full(shape, np.nan), np.full(shape, np.nan))


@dataclass(frozen=True)
class LocationSpreadLife(Life):
    distribution: LocationSpread
    location: Values
    sigma: Values

    @abstractmethod
    def hazard_at_x(self, x: Values) -> Values: ...

    @abstractmethod
    def log_pdf_of_x(self, x: Values) -> Values: ...

    @abstractmethod
    def x_of_mean(self) -> Values: ...

    @property
    def is_fitted(self) -> Values:
        return np.isfinite(self.location)

    def __getitem__(self, index: Values) -> Self:
        location, sigma = (each[index] if np.ndim(each) else each for each in (self.location, self.sigma))
        return replace(self, location=location, sigma=sigma)

    def coordinates(self) -> Coordinates:
        """(shift, slope), or the shift alone if sigma is known. See `moved`."""
        if self.distribution.fixed_sigma:
            return Coordinates(np.zeros(1), lambda point: self.moved(point[0], 1.0))
        return Coordinates(np.array([0.0, 1.0]), lambda point: self.moved(*point), slopes=(1,))

    def moved(self, shift: Values, slope: Values) -> Self:
        """The life whose z is slope * (this life's z) - shift, where z is (x - location)/sigma."""
        sigma = self.sigma / slope
        return replace(self, location=self.location + shift * sigma, sigma=sigma)

    def cumulative_hazard(self, time: Values) -> Values:
        return self.hazard_at_x(self.distribution.to_x(time))

    def log_pdf(self, time: Values) -> Values:
        x = self.distribution.to_x(time)
        return self.log_pdf_of_x(x) - x * self.distribution.logarithmic

    def hazard(self, time: Values) -> Values:
        per_x = unlog(self.log_pdf_of_x(self.distribution.to_x(time)) + self.cumulative_hazard(time))
        return per_x / time if self.distribution.logarithmic else per_x

    def mean(self) -> Values:
        return self.distribution.to_time(self.x_of_mean())

    def spread(self) -> Values:
        return self.sigma


class LocationScale(LocationSpread):
    """Its parameters are mu and sigma themselves, or else shape = 1/sigma and scale = exp(location)."""

    def at(self, location: Values, sigma: Values) -> "LocationScaleLife":
        return LocationScaleLife(self, location, sigma)

    def life(self, parameters: Mapping[str, Values]) -> "LocationScaleLife":
        if "mu" in self.parameter_names:
            return self.at(parameters["mu"], parameters["sigma"])
        return self.at(np.log(parameters["scale"]), self.fixed_sigma or 1 / parameters["shape"])

    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence["LocationScaleLife"]:
        return [self.at(location, sigma)]


@dataclass(frozen=True)
class LocationScaleLife(LocationSpreadLife):
    distribution: LocationScale

    @property
    def mu(self) -> Values:
        return self.location

    @property
    def shape(self) -> Values:
        return 1 / self.sigma

    @property
    def scale(self) -> Values:
        return unlog(self.location)

    def transformed(self, parameter: Parameter) -> Values:
        # The location is finite even where the scale overflows.
        return self.location if parameter.name == "scale" else super().transformed(parameter)

    def standardized(self, time: Values) -> Values:
        return (self.distribution.to_x(time) - self.location) / self.sigma

    def hazard_at_x(self, x: Values) -> Values:
        return self.distribution.standard.cumulative_hazard((x - self.location) / self.sigma)

    def log_pdf_of_x(self, x: Values) -> Values:
        return self.distribution.standard.density_terms((x - self.location) / self.sigma).value - np.log(self.sigma)

    def log_hazard(self, time: Values) -> Values:
        per_x = self.distribution.standard.log_rate_terms(self.standardized(time)).value - np.log(self.sigma)
        return per_x - np.log(time) if self.distribution.logarithmic else per_x

    def x_at(self, fraction_failed: Values) -> Values:
        return self.location + self.sigma * self.distribution.standard.quantile(fraction_failed)

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        return self.distribution.standard.from_hazard(cumulative_hazard) * self.sigma + self.location

    def x_of_mean(self) -> Values:
        standard = self.distribution.standard
        offset = standard.log_mean_factor(self.sigma) if self.distribution.logarithmic else standard.mean * self.sigma
        return self.location + offset
