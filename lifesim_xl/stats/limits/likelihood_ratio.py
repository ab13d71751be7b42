"""Likelihood-ratio limits: the extremes of a quantity over the lives that the data do not reject.

These are the profile likelihood's limits (Meeker and Escobar, 1998, chapter 8), read off the region's outline, or
found by a constrained search.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import special

from ..arrays import Floats
from ..fitting.log_likelihood import LogLikelihood
from ..fitting.newton import Derivatives
from .bounds import BoundsInTurn, Tails
from .outline import Outline
from .quantities import Quantity, Transform
from .slices import LEAST_SLOPE, Slices

_WORTH_AN_OUTLINE = 3  # quantities


@dataclass(frozen=True)
class LikelihoodRatioBounds(BoundsInTurn):
    """For a life with any number of parameters. Where the likelihood is not concave, the extremes are local ones."""

    log_likelihood: LogLikelihood
    _outlines: dict[float, Outline | Slices | None] = field(default_factory=dict, compare=False, repr=False)

    def limits_on(self, quantities: Sequence[Quantity], tail: Tails) -> Floats:
        for each, count in Counter(np.broadcast_to(tail, len(quantities)).tolist()).items():
            is_cheaper = count >= _WORTH_AN_OUTLINE or self.log_likelihood.values_at is not None
            is_worthwhile = is_cheaper and each < 0.4 and len(self.log_likelihood.peak) == 2
            if is_worthwhile and each not in self._outlines:
                with np.errstate(all="ignore"):
                    self._outlines[each] = self._traced(-special.ndtri(each))
        return super().limits_on(quantities, tail)

    def _traced(self, radius: float) -> Outline | Slices | None:
        outline = Outline.of(self.log_likelihood, radius)
        return outline or (Slices.of(self.log_likelihood, radius) if self.log_likelihood.values_at else None)

    def limits(self, transform: Transform, tail: float) -> tuple[float, float]:
        with np.errstate(all="ignore"):
            if (outline := self._outlines.get(tail)) and (found := outline.extremes(transform)):
                return found
            region = _Region(self.log_likelihood, -special.ndtri(tail))
            return -region.highest(lambda life: -transform(life)), region.highest(transform)


class _Region:
    """The lives whose log-likelihood is within radius**2 / 2 of the maximum.

    A place in it is given as `steps`, shape (parameters,): standard errors from the peak along each of the axes.
    """

    def __init__(self, log_likelihood: LogLikelihood, radius: float) -> None:
        self._likelihood, self._radius = log_likelihood, radius
        self._slopes = list(log_likelihood.slopes)
        self._noise = 1e-7 + 1e-14 * abs(log_likelihood.maximum)
        self._seen: dict[bytes, Derivatives] = {}

    def highest(self, transform: Transform) -> float:
        """Infinity if the quantity has no limit, and NaN if the search fails."""
        likelihood = self._likelihood
        direction = likelihood.gradient_of(transform, likelihood.peak)
        if self._radius == 0 or not direction.any():
            return float(transform(likelihood.fitted))
        steps = self._radius * direction / np.linalg.norm(direction)  # Fisher's limit
        for _ in range(5):
            while self._room(steps) < -self._noise or (self._slope_room(steps) < -LEAST_SLOPE / 2).any():
                steps = 0.8 * steps
            steps = self._search(transform, steps)
            if not np.isfinite(steps).all():
                break
            point = self._point(steps)
            value = float(transform(likelihood.life_at(point)))
            vanished = self._slope_room(steps) < LEAST_SLOPE
            if vanished.any() and self._room(steps) > -1e-3:
                # A quantity that still climbs as a slope vanishes has no limit. A reliability settles.
                point[self._slopes] /= np.where(vanished, 10, 1)
                return math.inf if transform(likelihood.life_at(point)) > value + 0.5 else value
            # At the answer the region's edge is reached, and the quantity rises straight out of it.
            rising, inward = likelihood.gradient_of(transform, point), self._room_gradient(steps)
            is_straight_out = rising @ inward < -0.99999 * np.linalg.norm(rising) * np.linalg.norm(inward)
            if abs(self._room(steps)) < 10 * self._noise and is_straight_out:
                return value
        return math.nan

    def _search(self, transform: Transform, start: Floats) -> Floats:
        from scipy import optimize  # slow to import, and the simulation never needs it

        likelihood = self._likelihood
        base = transform(likelihood.life_at(self._point(start)))
        unit = np.linalg.norm(likelihood.gradient_of(transform, self._point(start)))
        constraints = [{"type": "ineq", "fun": self._room, "jac": self._room_gradient}]
        if self._slopes:
            constraints.append(
                {"type": "ineq", "fun": self._slope_room, "jac": lambda _: likelihood.axes[self._slopes]}
            )
        found: Floats = optimize.minimize(
            lambda steps: (base - transform(likelihood.life_at(self._point(steps)))) / unit,
            start,
            jac=lambda steps: -likelihood.gradient_of(transform, self._point(steps)) / unit,
            method="SLSQP",
            constraints=constraints,
            options={"ftol": self._noise, "maxiter": 40},
        ).x
        return found

    def _point(self, steps: Floats) -> Floats:
        point = self._likelihood.peak + self._likelihood.axes @ steps
        point[self._slopes] = np.maximum(point[self._slopes], LEAST_SLOPE / 2)
        return point

    def _derivatives(self, steps: Floats) -> Derivatives:
        if steps.tobytes() not in self._seen:
            self._seen[steps.tobytes()] = self._likelihood.derivatives(self._point(steps))
        return self._seen[steps.tobytes()]

    def _room(self, steps: Floats) -> float:
        """Above 0 inside the region."""
        drop = self._likelihood.maximum - self._derivatives(steps).value
        return float(np.nan_to_num(self._radius**2 / 2 - drop, nan=-1e300))

    def _room_gradient(self, steps: Floats) -> Floats:
        return self._derivatives(steps).gradient @ self._likelihood.axes

    def _slope_room(self, steps: Floats) -> Floats:
        """How far each slope is above the least allowed. Shape (slopes,)."""
        peak, axes = self._likelihood.peak, self._likelihood.axes
        return np.array([peak[each] + axes[each] @ steps - LEAST_SLOPE for each in self._slopes])
