"""Holding a quantity at a value, as a constraint on the points of fitted levels.

With shifts a and slope b, each kind of quantity is held by  g @ a + A * b + B + curve(b) = 0,  where A and B follow
from the value. Only the mean life and the failure rate have a curve.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ..arrays import Flags, Floats, Values
from ..distributions.life import Life
from ..distributions.standard import Standard
from ..fitting.levels import FittedLevels
from .quantities import Kind, Quantity, Transform


@dataclass(frozen=True)
class HeldQuantities:
    """Each of some quantities, in each test. The last axis runs over them, with the tests changing fastest."""

    test: Values
    kind: Values  # the value of each one's `Kind`
    estimate: Floats
    gradient: Floats  # at the fit, shape (parameters, held)
    sigma: Floats
    height: Floats  # of a failure rate: z at its time, at the fit

    @classmethod
    def of(cls, quantities: Sequence[Quantity], fit: FittedLevels) -> "HeldQuantities":
        """Each kind has so few terms that whole steps from the fit give its gradient exactly."""
        lives = [fit.life_at(point) for point in (fit.origin, *(fit.origin + np.eye(len(fit.origin))))]

        def read(transforms: Sequence[Transform], life: Life) -> Floats:
            return np.concatenate([np.broadcast_to(each(life), fit.tests) for each in transforms])

        values = np.array([read([each.height or each.transform for each in quantities], life) for life in lives])
        kind = np.repeat([each.kind.value for each in quantities], fit.tests)
        gradient, sigma = values[1:] - values[0], np.tile(fit.sigma, len(quantities))
        if fit.has_slope:
            gradient[-1] *= np.select([kind == Kind.PLACE.value, kind == Kind.SPREAD.value], [2, 1 / np.log(2)], 1)
            by_sigma, _ = fit.reference.distribution.standard.log_mean_slopes(sigma)
            gradient[-1] = np.where(kind == Kind.LOG_MEAN.value, -sigma * by_sigma, gradient[-1])
        estimate = values[0]
        if (is_rate := kind == Kind.LOG_RATE.value).any():
            # The rate is the standard one at z, times the slope.
            estimate = read([each.transform for each in quantities], lives[0])
            gradient[:, is_rate] *= fit.reference.distribution.standard.log_rate_terms(values[0, is_rate]).slope
            gradient[-1, is_rate] += fit.has_slope
        return cls(np.tile(np.arange(fit.tests), len(quantities)), kind, estimate, gradient, sigma, values[0])

    def __getitem__(self, chosen: Values) -> "HeldQuantities":
        return replace(self, **{each.name: getattr(self, each.name)[..., chosen] for each in fields(self)})

    def is_a(self, kind: Kind) -> Flags:
        is_it: Flags = self.kind == kind.value
        return is_it


class Constraint:
    """The points at which each quantity is `offset` from its estimate. One coordinate follows from the free others."""

    def __init__(self, held: HeldQuantities, offset: Floats, standard: Standard, has_slope: bool) -> None:
        self._standard, self._sigma = standard, held.sigma
        self._is_mean, self._is_rate = held.is_a(Kind.LOG_MEAN) & has_slope, held.is_a(Kind.LOG_RATE) & has_slope
        self.is_curved = self._is_mean | self._is_rate
        self._normal, self._constant = held.gradient.copy(), -offset
        is_spread = held.is_a(Kind.SPREAD)
        if has_slope:
            by_slope, kinds = held.gradient[-1], [is_spread, held.is_a(Kind.HEIGHT), self._is_mean]
            at_fit = standard.log_mean_factor(held.sigma)
            self._normal[-1] = np.select(kinds, [1, by_slope, -at_fit - offset], by_slope - offset)
            self._constant = np.select(kinds, [-np.exp(offset / by_slope), -by_slope - offset, 0], -by_slope)
        if (rate := self._is_rate).any():
            # The straight part is z itself. The curve takes away the z that gives the rate at each slope.
            terms = standard.log_rate_terms(np.where(rate, held.height, 0))
            self._height, self._log_rate = held.height, terms.value + offset
            self._normal[:, rate] = held.gradient[:, rate] / terms.slope[rate]
            self._normal[-1, rate] -= 1 / terms.slope[rate]
            self._constant[rate] = held.height[rate] - self._normal[-1, rate]
        shifts = np.abs(held.gradient[: len(held.gradient) - has_slope])
        self._bound = np.where(is_spread, len(held.gradient) - 1, shifts.argmax(axis=0))
        others = np.arange(len(held.gradient) - 1)[:, None]
        self._free = others + (others >= self._bound)

    def free_part(self, point: Floats) -> Floats:
        """Shape (parameters - 1, held)."""
        return np.take_along_axis(point, self._free, axis=0)

    def miss(self, point: Floats, chosen: Values) -> tuple[Floats, Floats, Floats]:
        """The left side of the constraint at these points, its gradient, and its second derivative in the slope."""
        normal = self._normal[:, chosen]
        miss, bend = (normal * point).sum(axis=0) + self._constant[chosen], np.zeros(len(chosen))
        if (curved := self._is_mean[chosen]).any():
            slope = point[-1, curved]
            sigma = self._sigma[chosen][curved] / slope
            factor, (first, second) = self._standard.log_mean_factor(sigma), self._standard.log_mean_slopes(sigma)
            miss[curved] += slope * factor
            normal[-1, curved] += factor - sigma * first
            bend[curved] = sigma**2 * second / slope
        if (curved := self._is_rate[chosen]).any():
            slope, those = point[-1, curved], chosen[curved]
            z = self._standard.from_log_rate(self._log_rate[those] - np.log(slope), self._height[those])
            _, first, second = self._standard.log_rate_terms(z)
            miss[curved] -= z
            normal[-1, curved] += 1 / (first * slope)
            bend[curved] = (second / first**3 - 1 / first) / slope**2
        return miss, normal, bend

    def at(self, free: Floats, chosen: Values) -> tuple[Floats, Floats, Floats]:
        """The points with these free coordinates, their first derivatives in them, and their second in the slope.

        The shapes are (parameters, chosen), (parameters, parameters - 1, chosen) and (parameters, chosen).
        """
        bound, places, each = self._bound[chosen], self._free[:, chosen], np.arange(len(chosen))
        point, curvature = np.zeros((2, len(free) + 1, len(chosen)))
        point[places, each] = free
        miss, normal, bend = self.miss(point, chosen)
        point[bound, each] = -miss / normal[bound, each]
        curvature[bound, each] = -bend / normal[bound, each]
        tangent, column = np.zeros((len(point), len(free), len(chosen))), np.arange(len(free))[:, None]
        tangent[places, column, each] = 1
        tangent[bound, column, each] = -normal[places, each] / normal[bound, each]
        return point, tangent, curvature
