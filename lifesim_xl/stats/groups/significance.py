"""Whether groups differ, with p-values that hold on few failures.

Chi-square p-values give twice the stated false alarms with five failures a group. So each statistic is ranked among
those of the same test run again many times, on lives that do not differ in the way that is being tested.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from ..arrays import Floats
from ..distributions.location_scale import LocationScale, LocationScaleLife
from ..fitting.acceleration import fit_common_sigma
from ..fitting.joining import end_to_end, pooled
from ..fitting.mle import fit_location_scale
from ..fitting.observations import Observations
from ..fitting.samples import Samples
from .likelihood_ratios import has_own_shape, same_life, same_shape
from .log_rank import log_rank
from .repeats import GroupTest

# With so many failures in every group, chi-square is as good as a simulation.
MANY_FAILURES = 100
_FEWEST_REPEATS, _MOST_REPEATS, _FAILURES_IN_ALL = 999, 9999, 150_000
# Below this, too few repeats pass the statistic, and chi-square's tail is stretched to meet theirs.
_LEAST_SHARE = 0.01


@dataclass(frozen=True)
class GroupsTest:
    """NaN, with no degrees of freedom, if the test cannot be made. `repeats` is 0 if the p-value is chi-square's."""

    statistic: float = math.nan
    df: int = 0
    p_value: float = math.nan
    chi_square_p_value: float = math.nan
    repeats: int = 0

    @classmethod
    def of(cls, statistic: float, df: int, repeated: Floats | None) -> "GroupsTest":
        if not (math.isfinite(statistic) and df):
            return cls()
        plain = float(special.chdtrc(df, statistic))
        repeated = np.empty(0) if repeated is None else repeated[np.isfinite(repeated)]
        if len(repeated) * _LEAST_SHARE < 1:
            return cls(statistic, df, plain, plain)
        # On few failures the log-rank statistic takes few values, so a tie counts as half.
        is_tied = np.isclose(repeated, statistic, rtol=1e-9, atol=1e-12)
        share = (1 + np.sum((repeated > statistic) & ~is_tied) + is_tied.sum() / 2) / (1 + len(repeated))
        if share < _LEAST_SHARE:
            stretch = np.quantile(repeated, 1 - _LEAST_SHARE) / special.chdtri(df, _LEAST_SHARE)
            share = np.minimum(_LEAST_SHARE, special.chdtrc(df, statistic / max(stretch, 0.5)))
        return cls(statistic, df, float(share), plain, len(repeated))


@dataclass(frozen=True)
class GroupsTests:
    same_shape: GroupsTest
    same_life: GroupsTest
    log_rank: GroupsTest


def compare(
    groups: Sequence[Observations],
    distribution: LocationScale,
    random: np.random.Generator,
    may_stop_at_a_failure: bool = True,
    repeats: int | None = None,
) -> GroupsTests:
    """`distribution` is a logarithmic one."""
    samples = [group.samples(distribution) for group in groups]
    work = sum(min(group.failures, MANY_FAILURES) + 5 for group in groups)
    count = repeats or min(max(_FAILURES_IN_ALL // work, _FEWEST_REPEATS), _MOST_REPEATS)

    def repeat(
        chosen: Sequence[Observations], lives: Callable[[], LocationScaleLife | None], shaped: bool
    ) -> list[Samples]:
        """Empty if there is no need, or nothing to repeat on."""
        if min(group.failures for group in chosen) >= MANY_FAILURES or (life := lives()) is None:
            return []
        tests = (GroupTest.of(group, may_stop_at_a_failure) for group in chosen)
        return [_draw(test, life[place], random, count, shaped) for place, test in enumerate(tests)]

    def one_life() -> LocationScaleLife | None:
        life = fit_location_scale(end_to_end(samples), distribution)
        return life[np.zeros(len(groups), dtype=np.intp)] if life.is_fitted[0] else None

    alike = repeat(groups, one_life, shaped=False)
    life = GroupsTest.of(
        float(same_life(samples, distribution)[0]), len(groups) - 1, same_life(alike, distribution) if alike else None
    )
    ranks = GroupsTest()
    if not pooled(groups).has_overlaps:
        statistic, df = log_rank(samples)
        ranks = GroupsTest.of(float(statistic[0]), int(df[0]), log_rank(alike)[0] if alike else None)
    shaped = [
        group
        for group, sample in zip(groups, samples, strict=True)
        if has_own_shape(sample, distribution)[0] and fit_location_scale(sample, distribution).is_fitted[0]
    ]
    if len(shaped) < 2 or distribution.fixed_sigma:
        return GroupsTests(GroupsTest(), life, ranks)

    def with_one_shape() -> LocationScaleLife | None:
        fitted = (fit := fit_common_sigma(shaped, distribution)) and fit.fitted
        return fitted if isinstance(fitted, LocationScaleLife) else None

    alike = repeat(shaped, with_one_shape, shaped=True)
    statistic = same_shape([group.samples(distribution) for group in shaped], distribution)
    shape = GroupsTest.of(float(statistic[0]), len(shaped) - 1, same_shape(alike, distribution) if alike else None)
    return GroupsTests(shape, life, ranks)


def _draw(test: GroupTest, life: LocationScaleLife, random: np.random.Generator, count: int, shaped: bool) -> Samples:
    """With `shaped`, only repeats that show a shape of their own, as the real group does."""
    samples = test.draw(life, random, count)
    if not shaped or (is_kept := has_own_shape(samples, life.distribution)).all():
        return samples
    samples = test.draw(life, random, math.ceil(1.1 * count / max(is_kept.mean(), 0.2)))
    kept = np.flatnonzero(has_own_shape(samples, life.distribution))
    return samples.take(np.resize(kept, count))
