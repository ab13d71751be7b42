"""The log-likelihood of a fit about its maximum, from which Fisher and likelihood-ratio limits are found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from .levels import FittedLevels
from .newton import Derivatives


@dataclass(frozen=True)
class LogLikelihood:
    """Of one set of data, for a life with any number of parameters. A point has shape (parameters,)."""

    peak: Floats
    derivatives: Callable[[Floats], Derivatives]
    life_at: Callable[[Floats], Life]
    slopes: tuple[int, ...] = ()  # the coordinates that are in proportion to 1/sigma, and so stay above 0
    levels: FittedLevels | None = None  # the same fit in full, if its life is a location-scale one
    values_at: Callable[[Floats], Floats] | None = None  # where they cost less than the derivatives

    def values(self, points: Floats) -> Floats:
        """At points of shape (parameters, points)."""
        return self.values_at(points) if self.values_at else np.array([self.derivatives(at).value for at in points.T])

    @cached_property
    def at_peak(self) -> Derivatives:
        return self.derivatives(self.peak)

    @property
    def maximum(self) -> float:
        return float(self.at_peak.value)

    @property
    def fitted(self) -> Life:
        return self.life_at(self.peak)

    @cached_property
    def axes(self) -> Floats:
        """Shape (parameters, parameters). Its columns are steps of one standard error in independent directions."""
        return np.linalg.cholesky(np.linalg.inv(self.at_peak.information))

    def gradient_of(self, function: Callable[[Life], Values], point: Floats) -> Floats:
        """The gradient of a function of the life along the `axes`, by central differences. Shape (parameters,)."""
        size = 1e-4 * min([1, *(point[each] / np.abs(self.axes[each]).max() for each in self.slopes)])
        rises = [
            function(self.life_at(point + step)) - function(self.life_at(point - step)) for step in size * self.axes.T
        ]
        return np.array(np.divide(rises, 2 * size), dtype=float)


def joint(parts: Sequence[LogLikelihood], combine: Callable[[Sequence[Life]], Life]) -> LogLikelihood:
    """The sum of log-likelihoods that share no parameter, as those of competing modes do, for their lives combined."""
    from scipy import linalg  # slow to import, and the simulation never needs it

    firsts = np.cumsum([0, *(len(part.peak) for part in parts)]).tolist()
    places = [slice(first, first + len(part.peak)) for first, part in zip(firsts, parts, strict=False)]

    def derivatives(point: Floats) -> Derivatives:
        each = [part.derivatives(point[place]) for part, place in zip(parts, places, strict=True)]
        values, gradients, informations = zip(*each, strict=True)
        return Derivatives(np.sum(values), np.concatenate(gradients), linalg.block_diag(*informations))

    def life_at(point: Floats) -> Life:
        return combine([part.life_at(point[place]) for part, place in zip(parts, places, strict=True)])

    slopes = tuple(place.start + each for part, place in zip(parts, places, strict=True) for each in part.slopes)
    return LogLikelihood(np.concatenate([part.peak for part in parts]), derivatives, life_at, slopes)
