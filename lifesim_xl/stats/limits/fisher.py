"""Fisher, or Wald, limits: the estimate is taken as normal (Meeker and Escobar, 1998, chapter 8 and appendix B)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats, Values, column_sums
from ..fitting.log_likelihood import LogLikelihood
from ..fitting.newton import solve
from .bounds import BoundsInTurn
from .quantities import Transform


def delta_variance(information: Floats, gradient: Floats) -> Floats:
    """The delta method's variance of a function of the estimates, for a batch of fits. Shape (samples,).

    `information` has shape (parameters, parameters, samples), and the function's `gradient` (parameters, samples).
    """
    return column_sums(gradient, solve(information, gradient))


def wald_limits(estimate: Values, variance: Values, tail: float) -> tuple[Values, Values]:
    """The lower and upper limits that each miss with probability `tail`."""
    margin = -special.ndtri(tail) * np.sqrt(variance)
    return estimate - margin, estimate + margin


@dataclass(frozen=True)
class FisherBounds(BoundsInTurn):
    """From the observed information, for a life with any number of parameters."""

    log_likelihood: LogLikelihood

    def covariance(self, transforms: Sequence[Transform]) -> Floats:
        """Of the estimates of these quantities. Shape (quantities, quantities)."""
        peak = self.log_likelihood.peak
        gradients = np.array([self.log_likelihood.gradient_of(each, peak) for each in transforms])
        # The gradients run along the log-likelihood's axes, in which the information is the identity.
        return gradients @ gradients.T

    def limits(self, transform: Transform, tail: float) -> tuple[float, float]:
        with np.errstate(invalid="ignore"):  # an infinite estimate, such as a B-life above a weak share, has none
            return wald_limits(transform(self.log_likelihood.fitted), self.covariance([transform])[0, 0], tail)
