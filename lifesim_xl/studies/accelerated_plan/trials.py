"""What each plan would show: by simulation, and by the large-sample formula."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ...stats.arrays import Floats, unlog
from ...stats.planning.stress_plans import Guess, StressPlan
from ...stats.planning.stress_simulation import simulated_b_lives, simulated_warranties
from ...stats.simulation.summary import central_interval, percentile
from .form import PlanSettings

# Finding a test's limits costs some ten times as much as fitting it.
_SHARE_FOR_WARRANTIES, _FEWEST_FOR_WARRANTIES = 0.1, 200
_FEWEST_FITS = 20


@dataclass(frozen=True)
class Trial:
    """A plan run so many times on a guess. Figures of the estimates are of the tests that have a fit."""

    guess: Guess
    plan: StressPlan
    settings: PlanSettings
    replications: int

    @cached_property
    def log_b_lives(self) -> Floats:
        """In order."""
        found = simulated_b_lives(self.guess, self.plan, self.settings["seed"], self.replications)
        return np.sort(found[np.isfinite(found)])

    @cached_property
    def warranties(self) -> Floats:
        """In order, with 0 for a test that supports none."""
        settings, count = self.settings, max(_FEWEST_FOR_WARRANTIES, round(_SHARE_FOR_WARRANTIES * self.replications))
        wanted = (settings["warranty_fraction"], settings["confidence"])
        return np.sort(simulated_warranties(self.guess, self.plan, settings["seed"], count, *wanted))

    @property
    def failures(self) -> Floats:
        """Expected at each level."""
        return self.plan.units * self.guess.failing(self.plan)

    @property
    def none_fail(self) -> Floats:
        """The chance of no failure, at each level."""
        return (1 - self.guess.failing(self.plan)) ** self.plan.units

    @property
    def some_level_unfailed(self) -> float:
        return float(1 - np.prod(1 - self.none_fail))

    @property
    def no_fit(self) -> float:
        return 1 - len(self.log_b_lives) / self.replications

    @property
    def has_estimates(self) -> bool:
        return len(self.log_b_lives) >= _FEWEST_FITS

    @property
    def simulated_sd(self) -> float:
        return float(np.std(self.log_b_lives, ddof=1)) if self.has_estimates else math.nan

    @property
    def b_lives(self) -> tuple[float, float, float]:
        """The median estimate, and the range that holds the stated share of them."""
        if not self.has_estimates:
            return math.nan, math.nan, math.nan
        low, high = central_interval(self.log_b_lives, self.settings["confidence"])
        return float(unlog(percentile(self.log_b_lives, 0.5))), float(unlog(low)), float(unlog(high))

    @property
    def factor(self) -> float:
        """The square root of the range's top over its foot: how many times too high or too low an estimate may be."""
        if not self.has_estimates:
            return math.nan
        low, high = central_interval(self.log_b_lives, self.settings["confidence"])
        return float(unlog((high - low) / 2))

    def factor_from(self, standard_error: float) -> float:
        return float(unlog(special.ndtri((1 + self.settings["confidence"]) / 2) * standard_error))

    @property
    def large_sample_factor(self) -> float:
        return self.factor_from(self.guess.standard_error(self.plan))
