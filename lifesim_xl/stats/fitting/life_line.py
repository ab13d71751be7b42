"""A life-stress relation through lives that are already estimates, by least squares on their logarithms."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats
from ..distributions.life_stress import LifeStress

# Lives this close to the line were worked out from it, and their scatter is only rounding.
_LEAST_SCATTER = 1e-4


@dataclass(frozen=True)
class LifeLine:
    """`solution` is ln life at the `middle` terms, less the known part, and then the coefficients that are not held."""

    model: LifeStress
    middle: Floats
    solution: Floats
    inverse: Floats  # of the design's cross-products
    df: int
    scatter: float  # the standard deviation of ln life about the line, or NaN if the lives cannot show it

    @classmethod
    def through(cls, model: LifeStress, cells: Floats, lives: Floats) -> "LifeLine":
        """`cells` has shape (lives, stresses), and must be able to show each coefficient that is not held."""
        terms, heights = model.terms(cells)[:, model.free], np.log(lives) - model.known_part(cells)
        middle = terms.mean(axis=0)
        design = np.column_stack([np.ones(len(lives)), terms - middle])
        inverse = np.linalg.inv(design.T @ design)
        solution, df = inverse @ design.T @ heights, len(lives) - design.shape[1]
        scatter = math.sqrt(((heights - design @ solution) ** 2).sum() / df) if df else 0
        return cls(model, middle, solution, inverse, df, scatter if scatter > _LEAST_SCATTER else math.nan)

    def _with_limits(self, weights: Floats, known: float, tail: float) -> Floats:
        """The estimate, and its lower and upper limits by Student's t. One that rests on known values has none."""
        error = self.scatter * math.sqrt(weights @ self.inverse @ weights) if weights.any() else math.nan
        margin = -special.stdtrit(max(self.df, 1), tail) * error
        return np.asarray(weights @ self.solution + known + np.array([0, -margin, margin]))

    def _row(self, cell: Floats) -> tuple[Floats, float]:
        terms = self.model.terms(cell[None])[0, self.model.free]
        return np.append(1, terms - self.middle), float(self.model.known_part(cell[None])[0])

    def log_life(self, cell: Floats, tail: float) -> Floats:
        return self._with_limits(*self._row(cell), tail)

    def log_factor(self, cell: Floats, tail: float) -> Floats:
        """Of the life in use over the life at this cell."""
        (use, known_in_use), (here, known_here) = self._row(np.array(self.model.in_use)), self._row(cell)
        return self._with_limits(use - here, known_in_use - known_here, tail)

    def intercept(self, tail: float) -> Floats:
        return self._with_limits(np.append(1, -self.middle), 0, tail)

    def coefficient(self, place: int, tail: float) -> Floats:
        weights = np.array([0, *(each == place for each in self.model.free)], dtype=float)
        return self._with_limits(weights, self.model.stresses[place].held or 0, tail)
