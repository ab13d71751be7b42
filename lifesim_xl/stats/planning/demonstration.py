"""Demonstration tests with a known Weibull shape: run n units for a time, and pass with at most c failures.

The number of failures is binomial. Arguments typed `Values` are numbers or arrays that broadcast together, and a result
has their common shape.

Meeker and Escobar (1998), Statistical Methods for Reliability Data, chapter 10.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Flags, Values, unlog

MOST_UNITS = 10**15
_SIGMA_SHIFT = 1.5


def fraction_at_sigma_level(level: float) -> float:
    """The normal tail beyond level - 1.5, to the three figures that give the customary 3.4 and 233 per million."""
    return float(f"{special.ndtr(_SIGMA_SHIFT - level):.2e}")


def sigma_level_of(fraction: Values) -> Values:
    """The sigma level at which this fraction fails, with the customary shift of 1.5."""
    return _SIGMA_SHIFT - special.ndtri(fraction)


def chance_of_failing_test(units: Values, allowed: Values, hazard: Values) -> Values:
    """The binomial chance that more than `allowed` of the units fail, each with probability 1 - exp(-hazard)."""
    return special.betainc(allowed + 1, units - allowed, -np.expm1(-hazard))


def hazard_to_prove(units: Values, allowed: Values, confidence: float) -> Values:
    """The cumulative hazard at which a design fails the test with a chance of `confidence`.

    It is -ln(1 - p), where p is the upper binomial limit on the fraction failing (Clopper and Pearson, 1934, Biometrika
    26). Whichever of p and 1 - p is smaller is computed, to keep its digits.
    """
    failing = special.betaincinv(allowed + 1, units - allowed, confidence)
    surviving = special.betainccinv(units - allowed, allowed + 1, confidence)
    return np.where(failing < 0.5, -np.log1p(-np.minimum(failing, 0.5)), -np.log(surviving))


def bisect_integers(holds: Callable[[Values], Flags], low: Values, high: Values) -> Values:
    """The least integer from `low` to `high` at which `holds` is true, or `high` + 1, for each element.

    `holds` must stay true once it has become true. It takes and gives arrays of the limits' common shape.
    """
    top = high
    low, high = (np.array(each, dtype=float) for each in np.broadcast_arrays(low, high + 1))
    while (open_ := low < high).any():
        middle = np.minimum((low + high) // 2, top)
        met = holds(middle)
        low, high = np.where(open_ & ~met, middle + 1, low), np.where(open_ & met, middle, high)
    return low


@dataclass(frozen=True)
class Requirement:
    """At most `fraction` may fail by `life`. A unit of test time stands for `acceleration` units in use."""

    fraction: float
    life: float
    shape: Values
    acceleration: float = 1.0

    @property
    def hazard(self) -> float:
        """The cumulative hazard that is allowed by the required life."""
        return float(-np.log1p(-self.fraction))

    def hazard_on_test(self, test_time: Values, true_life: Values = None) -> Values:
        """The cumulative hazard by the end of the test, of a design whose B-life is `true_life` or the required one."""
        ratio = test_time * self.acceleration / (self.life if true_life is None else true_life)
        return self.hazard * unlog(self.shape * np.log(ratio))

    def confidence(self, units: Values, allowed: Values, test_time: Values) -> Values:
        """The confidence that a pass gives: the chance that a design just at the requirement fails the test."""
        return chance_of_failing_test(units, allowed, self.hazard_on_test(test_time))

    def test_time(self, units: Values, allowed: Values, confidence: float) -> Values:
        """How long each unit must run for a pass to prove the requirement at this confidence."""
        log_ratio = np.log(hazard_to_prove(units, allowed, confidence) / self.hazard) / self.shape
        return self.life / self.acceleration * unlog(log_ratio)

    def life_proven(self, units: Values, allowed: Values, test_time: Values, confidence: float) -> Values:
        """The lower confidence limit on the B-life, in use, after a pass."""
        with np.errstate(divide="ignore", over="ignore"):
            return self.life * test_time / self.test_time(units, allowed, confidence)

    def fewest_units(self, allowed: int) -> int:
        """With fewer, the test could not fail."""
        return allowed + 1

    def units(self, allowed: int, test_time: float, confidence: float) -> int:
        """The smallest sample size with which a pass proves the requirement, or more than MOST_UNITS."""
        # A plan that meets the confidence exactly must not gain a unit through rounding.
        enough = bisect_integers(
            lambda n: self.confidence(n, allowed, test_time) >= confidence * (1 - 1e-13),
            self.fewest_units(allowed),
            MOST_UNITS,
        )
        return int(enough)


@dataclass(frozen=True)
class MtbfRequirement(Requirement):
    """`life` is an MTBF. Failed units are replaced, so at a constant failure rate the number of failures is Poisson."""

    @classmethod
    def of(cls, mtbf: float, acceleration: float) -> "MtbfRequirement":
        return cls(float(-np.expm1(-1)), mtbf, 1.0, acceleration)

    def confidence(self, units: Values, allowed: Values, test_time: Values) -> Values:
        return special.gammainc(allowed + 1, units * self.hazard_on_test(test_time))

    def test_time(self, units: Values, allowed: Values, confidence: float) -> Values:
        """Each unit's share of MTBF * chi-square(2c + 2) / 2."""
        return self.life / self.acceleration * special.gammaincinv(allowed + 1, confidence) / units

    def fewest_units(self, allowed: int) -> int:
        return 1


def fraction_proven(units: Values, allowed: Values, confidence: float) -> Values:
    """The upper confidence limit on the fraction that fail, after a pass."""
    return special.betaincinv(allowed + 1, units - allowed, confidence)
