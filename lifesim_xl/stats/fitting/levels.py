"""Location-scale lives at several levels that share a sigma, for a batch of tests. A plain life test has one level."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..distributions.location_scale import LocationScaleLife
from .location_scale_likelihood import LocationScaleLikelihood
from .newton import Derivatives
from .samples import Samples

# numpy is slow along short rows, so tests this long are taken one at a time.
_MANY_ROWS = 5000
# With fewer, limits reach sigmas for which the bins of condensed rows are too wide.
_FAILURES_TO_CONDENSE = 20


@dataclass(frozen=True)
class Levels:
    """Column `test * levels + level` of `samples` and of the `reference` lives belongs to that test and level.

    A point, shape (parameters, tests), holds a shift for each column of `design`, and then the slope unless sigma is
    known. There a level's z is slope * (its reference z) - (its row of `design`) @ shifts.
    """

    samples: Samples
    reference: LocationScaleLife
    design: Floats  # shape (levels, shifts)

    @property
    def tests(self) -> int:
        return self.samples.count // len(self.design)

    @property
    def has_slope(self) -> bool:
        return not self.reference.distribution.fixed_sigma

    @cached_property
    def origin(self) -> Floats:
        """The point of the reference lives, shape (parameters,)."""
        return np.append(np.zeros(self.design.shape[1]), np.ones(int(self.has_slope)))

    @cached_property
    def likelihood(self) -> LocationScaleLikelihood:
        return LocationScaleLikelihood(self.samples, self.reference)

    @cached_property
    def _chain(self) -> Floats:
        """How each level's (shift, slope) follows from a point. Shape (2, parameters, levels)."""
        levels, shifts = self.design.shape
        chain = np.zeros((2, len(self.origin), levels))
        chain[0, :shifts], chain[1, shifts:] = self.design.T, 1
        return chain

    def by_column(self, point: Floats, tests: Values) -> tuple[Floats, Floats, Values]:
        """The shift, the slope and the index of each column of these tests."""
        levels, shifts = self.design.shape
        slope = point[shifts] if self.has_slope else np.ones(point.shape[1])
        columns = np.asarray(tests)[:, None] * levels + np.arange(levels)
        return (point[:shifts].T @ self.design.T).ravel(), np.repeat(slope, levels), columns.ravel()

    def vector_by_test(self, by_column: Floats) -> Floats:
        """From shape (2, columns), in (shift, slope), to (parameters, tests)."""
        summed: Floats = np.einsum("ipl,itl->pt", self._chain, by_column.reshape(2, -1, len(self.design)))
        return summed

    def matrix_by_test(self, by_column: Floats) -> Floats:
        """From shape (2, 2, columns) to (parameters, parameters, tests)."""
        each = by_column.reshape(2, 2, -1, len(self.design))
        summed: Floats = np.einsum("ipl,ijtl,jql->pqt", self._chain, each, self._chain)
        return summed

    def derivatives(self, point: Floats, tests: Values) -> Derivatives:
        """Of the log-likelihood of the tests at these indices, each at its own point."""
        if self.likelihood.rows > _MANY_ROWS and len(tests) > 1:
            alone = (self.derivatives(point[:, [place]], [test]) for place, test in enumerate(tests))
            return Derivatives(*(np.concatenate(part, axis=-1) for part in zip(*alone, strict=True)))
        each = self.likelihood.at(*self.by_column(point, tests))
        value = each.value.reshape(-1, len(self.design)).sum(axis=1)
        return Derivatives(value, self.vector_by_test(each.gradient), self.matrix_by_test(each.information))


@dataclass(frozen=True)
class FittedLevels(Levels):
    """The reference lives are the maximum likelihood ones."""

    # From one point, shape (parameters,), to the life of each test there.
    life_at: Callable[[Floats], Life]

    @classmethod
    def of_one_level(cls, samples: Samples, fitted: LocationScaleLife) -> "FittedLevels":
        return cls(samples, fitted, np.ones((1, 1)), fitted.coordinates().life_at)

    @cached_property
    def likelihood(self) -> LocationScaleLikelihood:
        near_the_fit = LocationScaleLikelihood(self.samples, self.reference)
        if self.samples.count == 1 and self.samples.failed.sum() >= _FAILURES_TO_CONDENSE:
            near_the_fit.condense()
        return near_the_fit

    @property
    def sigma(self) -> Floats:
        """Shape (tests,)."""
        return np.broadcast_to(self.reference.sigma, self.samples.count)[:: len(self.design)]
