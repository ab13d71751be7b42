"""The gamma distribution, F(t) = P(shape, t/scale) (Meeker and Escobar, 1998, chapter 5).

It is not of the location-scale kind. It is held as location = ln(mean life) and sigma = sqrt(1 + shape)/shape, which
is near the standard deviation of ln t, because those two act nearly as they do in a location-scale life.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from scipy import special

from ..arrays import Floats, Values, unlog
from .life import Parameter
from .location_scale import LocationSpread, LocationSpreadLife


class Gamma(LocationSpread):
    def at(self, location: Values, sigma: Values) -> "GammaLife":
        return GammaLife(self, location, sigma)

    def life(self, parameters: Mapping[str, Values]) -> "GammaLife":
        shape = parameters["shape"]
        return self.at(np.log(shape * parameters["scale"]), np.sqrt(1 + shape) / shape)

    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence["GammaLife"]:
        """The life that passes through the middle of the failures where the Weibull does, at about its slope."""
        own_sigma = sigma * np.where(sigma < 1, 1 + 1.5 * (1 - fraction_failed), 1.2)
        middle = fraction_failed / 2
        middle_x = location + sigma * self.standard.quantile(middle)
        return [self.at(middle_x - self.at(0.0, own_sigma).x_at(middle), own_sigma)]


class GammaLife(LocationSpreadLife):
    @cached_property
    def shape(self) -> Values:
        return (1 + np.sqrt(1 + 4 * self.sigma**2)) / (2 * self.sigma**2)

    @property
    def scale(self) -> Values:
        return unlog(self._log_scale)

    @property
    def _log_scale(self) -> Values:
        return self.location - np.log(self.shape)

    def transformed(self, parameter: Parameter) -> Values:
        return self._log_scale if parameter.name == "scale" else super().transformed(parameter)

    def hazard_at_x(self, x: Values) -> Values:
        shape, log_ratio = self.shape, x - self._log_scale
        shapes, ratio = np.broadcast_arrays(shape, np.exp(np.minimum(log_ratio, 200)))
        with np.errstate(all="ignore"):
            # Each side of the mean takes the function that keeps its digits there, since both are slow.
            is_late = ratio > shapes
            chance = np.empty(ratio.shape)
            chance[is_late] = special.gammaincc(shapes[is_late], ratio[is_late])
            chance[~is_late] = special.gammainc(shapes[~is_late], ratio[~is_late])
            hazard = np.where(is_late, -np.log(chance), -np.log1p(-chance))
            # In each far tail the incomplete gamma function underflows, and its leading term takes over.
            if np.any(log_ratio < -600):
                early = np.exp(shape * np.minimum(log_ratio, 0) - special.gammaln(shape + 1))
                hazard = np.where(log_ratio < -600, -np.log1p(-early), hazard)
            if (is_lost := is_late & (chance <= 1e-290)).any():
                hazard = np.where(is_lost, np.log(np.abs(ratio - shape + 1)) - self.log_pdf_of_x(x), hazard)
        return hazard

    def log_pdf_of_x(self, x: Values) -> Values:
        shape, offset = self.shape, np.minimum(x - self.location, 200)
        # Stirling's series keeps the digits that the plain form loses to cancellation at a large shape.
        stirling = np.log(shape / (2 * np.pi)) / 2 - 1 / (12 * shape) + 1 / (360 * shape**3)
        constant = np.where(shape > 200, stirling, shape * np.log(shape) - shape - special.gammaln(shape))
        return shape * (offset - np.expm1(offset)) + constant

    def x_at(self, fraction_failed: Values) -> Values:
        shape = self.shape
        with np.errstate(divide="ignore"):
            early = (np.log(fraction_failed) + special.gammaln(shape + 1)) / shape
            log_ratio = np.where(early < -40, early, np.log(special.gammaincinv(shape, fraction_failed)))
        return self._log_scale + log_ratio

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        return self.x_at(-np.expm1(-np.minimum(cumulative_hazard, 36)))

    def x_of_mean(self) -> Values:
        return self.location
