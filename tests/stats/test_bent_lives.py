"""The bent lives' fits and limits, against scipy's Weibull and plain searches."""

import numpy as np
import pytest
from scipy import optimize, stats

from lifesim_xl.stats.bent.fit import fit_bent
from lifesim_xl.stats.bent.parts import mixed
from lifesim_xl.stats.bent.region import RegionBounds
from lifesim_xl.stats.bent.searches import Lack
from lifesim_xl.stats.bent.terms import Terms
from lifesim_xl.stats.distributions.bent import MIXTURE, THRESHOLD, WEAK_SHARE
from lifesim_xl.stats.fitting.observations import Observations

TRUTHS = {THRESHOLD: (2.0, 60.0, 50.0), WEAK_SHARE: (1.5, 40.0, 0.4), MIXTURE: (2.0, 20.0, 5.0, 110.0, 0.35)}
each_life = pytest.mark.parametrize("family", TRUTHS, ids=lambda each: each.name)


def life_of(family, values):
    return family.life(dict(zip(family.parameter_names, values, strict=True)))


def by_scipy(family, values, function, time):
    """The cdf or pdf."""
    weibull = getattr(stats.weibull_min, function)
    if family is THRESHOLD:
        return weibull(time, values[0], values[2], values[1])
    first = values[-1] * weibull(time, values[0], 0, values[1])
    return first if family is WEAK_SHARE else first + (1 - values[-1]) * weibull(time, values[2], 0, values[3])


def plain_log_likelihood(family, values, data):
    before, after, at_entry = by_scipy(family, values, "cdf", [data.start, data.time, data.entry])
    failing = np.where(data.is_interval, after - before, by_scipy(family, values, "pdf", data.time))
    with np.errstate(all="ignore"):
        total = (data.failed + data.suspended) @ np.log(np.where(data.failed > 0, failing, 1 - after) / (1 - at_entry))
    return total if np.isfinite(total) else -1e9


def every_kind_of_row(family, units):
    random = np.random.default_rng(3)
    lives, left = life_of(family, TRUTHS[family]).quantile(random.random(units)), random.uniform(60, 250, units)
    time, kind = np.minimum(lives, left), random.integers(0, 8, units)
    start = np.select([kind == 0, kind == 1], [0, time // 15 * 15], time)
    end = np.where((kind < 2) & (lives < left), (time // 15 + 1) * 15, time)
    entry = np.where(kind > 5, random.uniform(0, 70, units), 0)
    seen = time > entry
    return Observations.of(
        start[seen], end[seen], (lives < left)[seen], random.integers(1, 3, units)[seen], entry[seen]
    )


def complete(times):
    return Terms.of(Observations.of(times, times, True, 1))


def spread_as(life, count):
    return life.ppf((np.arange(count) + 0.5) / count)


@each_life
def test_a_life_agrees_with_scipy(family):
    life, times = life_of(family, TRUTHS[family]), np.array([55.0, 70, 100, 160])
    failed = by_scipy(family, TRUTHS[family], "cdf", times)
    assert life.cdf(times) == pytest.approx(failed, rel=1e-12)
    assert np.exp(life.log_pdf(times)) == pytest.approx(by_scipy(family, TRUTHS[family], "pdf", times), rel=1e-12)
    assert life.quantile(failed) == pytest.approx(times, rel=1e-9)
    grid = np.linspace(0, 600, 6001)
    assert life.mean() == (np.inf if family is WEAK_SHARE else pytest.approx(np.trapezoid(life.sf(grid), grid), 1e-5))


@each_life
@pytest.mark.parametrize("units", [120, 2500], ids=["as they are", "condensed"])
def test_the_fit_is_a_maximum_of_a_plain_likelihood_on_every_kind_of_row(family, units):
    data = every_kind_of_row(family, units)
    fit = fit_bent(Terms.of(data), family)
    found = np.array(list(fit.life.parameters().values()))
    assert fit.top.value == pytest.approx(plain_log_likelihood(family, found, data), abs=1e-8)
    nudges = 1 + 1e-4 * np.vstack([np.eye(len(found)), -np.eye(len(found))])
    assert max(plain_log_likelihood(family, found * each, data) for each in nudges) < fit.top.value
    assert fit.top.value > plain_log_likelihood(family, TRUTHS[family], data)


@pytest.mark.parametrize("point", [(0.3, 3.5, -0.4), (0.5, 3.0, 1.4, 4.8, -0.5)])
def test_the_closed_derivatives_are_those_of_the_value(point):
    terms, size = Terms.of(every_kind_of_row(MIXTURE, 60)), len(point)
    found = mixed(
        terms, np.array(point)[:, None] + 1e-5 * np.hstack([np.zeros((size, 1)), np.eye(size), -np.eye(size)])
    )
    ahead, behind = slice(1, size + 1), slice(size + 1, None)
    assert found.gradient[:, 0] == pytest.approx((found.value[ahead] - found.value[behind]) / 2e-5, rel=1e-6)
    by_differences = (found.gradient[:, behind] - found.gradient[:, ahead]) / 2e-5
    assert found.information[..., 0] == pytest.approx(by_differences, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize(("family", "units"), [(THRESHOLD, 120), (WEAK_SHARE, 2500), (MIXTURE, 120)])
def test_the_profile_falls_by_half_of_chi_square_at_the_lower_limit_on_b10(family, units):
    data = every_kind_of_row(family, units)
    fit = fit_bent(Terms.of(data), family)
    b10 = np.exp(RegionBounds(fit).lower_limit(lambda life: life.x_at(0.1), 0.05))

    def loss(logs):
        """The first scale follows from B10."""
        shape, *rest = np.exp(logs)
        if family is THRESHOLD:
            age, failed = b10 - rest[0], 0.1
        else:
            late = stats.weibull_min.cdf(b10, rest[0], 0, rest[1]) if family is MIXTURE else 0
            age, failed = b10, (0.1 - (1 - rest[-1]) * late) / rest[-1]
        with np.errstate(all="ignore"):
            return -plain_log_likelihood(family, [shape, age / (-np.log1p(-failed)) ** (1 / shape), *rest], data)

    start = np.log(np.delete(list(fit.life.parameters().values()), 1))
    profile = -optimize.minimize(loss, start, method="SLSQP").fun
    assert 2 * (fit.top.value - profile) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.01)


@pytest.mark.parametrize(
    ("times", "family", "lack"),
    [
        (100 + spread_as(stats.weibull_min(0.7, scale=50), 20), THRESHOLD, Lack.RISES_TO_FIRST_FAILURE),
        (spread_as(stats.gumbel_l(100, 15), 30), THRESHOLD, Lack.NEGATIVE_THRESHOLD),
        (spread_as(stats.weibull_min(2), 30), WEAK_SHARE, Lack.ALL_CAN_FAIL),
        (np.repeat([10.0, 20, 30], 9), MIXTURE, Lack.TOO_FEW_FAILURES),
    ],
)
def test_data_with_no_estimate_say_why(times, family, lack):
    assert fit_bent(complete(times), family) is lack


@pytest.mark.parametrize("cluster", [(60, 60, 60, 60, 60), (60, 60.01), (60, 60.01, 60.02, 60.03)])
def test_no_part_collapses_on_close_or_tied_failures(cluster):
    fit = fit_bent(complete(np.append(spread_as(stats.weibull_min(2, scale=100), 25), cluster)), MIXTURE)
    assert fit is Lack.NO_REGULAR_PEAK or max(fit.life.early_shape, fit.life.late_shape) < 30


def test_a_part_of_many_failures_may_be_far_steeper_than_the_other():
    early, late = spread_as(stats.weibull_min(0.5, scale=20), 15), spread_as(stats.weibull_min(12, scale=1000), 40)
    life = fit_bent(complete(np.append(early, late)), MIXTURE).life
    assert (life.early_shape, life.late_shape, life.share) == pytest.approx((0.5, 12, 15 / 55), rel=0.1)
