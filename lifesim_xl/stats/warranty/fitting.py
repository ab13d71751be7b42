"""A life fitted to field records, with the other lives that they leave open."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.log_likelihood import LogLikelihood
from ..fitting.mle import fit_location_scale, log_likelihood_about
from ..fitting.observations import Observations
from .fleet import Fleet
from .plausible_lives import PlausibleLives, plausible_lives


@dataclass(frozen=True)
class FieldFit:
    """With a known shape and no failures, `life` is NaN, and only upper limits on the returns exist."""

    data: Observations
    life: LocationScaleLife

    @cached_property
    def likelihood(self) -> LogLikelihood | None:
        if not self.life.is_fitted:
            return None
        return log_likelihood_about(self.data.samples(self.life.distribution), self.life)

    @cached_property
    def plausible(self) -> PlausibleLives:
        distribution, data = self.life.distribution, self.data
        if self.likelihood is None:
            sigma = distribution.fixed_sigma or math.nan
            one_expected = sigma * special.logsumexp(np.log(data.time) / sigma, b=data.suspended)
            return plausible_lives(data, distribution.at(one_expected, sigma), 0)
        error = 0 if distribution.fixed_sigma else float(np.linalg.norm(self.likelihood.axes[-1]))
        return plausible_lives(data, self.life, error)


def fit_fleet(fleet: Fleet, distribution: LocationScale) -> FieldFit | None:
    """None if the records give neither an estimate nor a limit."""
    if (data := fleet.observations()) is None:
        return None
    life = fit_location_scale(data.samples(distribution), distribution)[0]
    return FieldFit(data, life) if life.is_fitted or (distribution.fixed_sigma and not data.failures) else None
