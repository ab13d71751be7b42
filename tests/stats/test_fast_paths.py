"""Each short cut of the simulation gives what the general method gives."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from lifesim_xl.stats.arrays import CHUNK
from lifesim_xl.stats.distributions.families import EXPONENTIAL, LOGNORMAL, WEIBULL
from lifesim_xl.stats.fitting.estimators import Estimator
from lifesim_xl.stats.fitting.inspected_weibull import fit_inspected_weibull
from lifesim_xl.stats.fitting.mle import fit_mle
from lifesim_xl.stats.fitting.samples import Samples
from lifesim_xl.stats.planning.plan_simulation import CommonRandomNumbers
from lifesim_xl.stats.simulation.counted import can_be_counted
from lifesim_xl.stats.simulation.ranked import Ranked
from lifesim_xl.stats.simulation.replications import Replications
from lifesim_xl.stats.simulation.sampling import LifeTest
from lifesim_xl.stats.simulation.summary import summarize
from lifesim_xl.stats.simulation.timed import is_plain_timed_test


def assert_same_fits(fast, general):
    assert general.is_fitted.any()
    np.testing.assert_allclose(fast.sigma, general.sigma, rtol=1e-8)
    np.testing.assert_allclose(fast.location, general.location, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("distribution", [WEIBULL, EXPONENTIAL, LOGNORMAL], ids=lambda each: each.name)
@pytest.mark.parametrize("size", [2, 20, 300])
@pytest.mark.parametrize("stop", [{}, {"censor_time": 120}, {"censor_time": 30}, {"censor_failures": 2}], ids=str)
def test_a_test_that_stops_together_is_fitted_as_any_other(distribution, size, stop):
    life = distribution.at(4.5, distribution.fixed_sigma or 0.5)
    samples = LifeTest(life, size, **stop).draw(np.random.default_rng(1), 200)
    assert samples.in_rank_order
    assert_same_fits(fit_mle(samples, distribution), fit_mle(replace(samples, in_rank_order=False), distribution))


@pytest.mark.parametrize("distribution", [WEIBULL, LOGNORMAL], ids=lambda each: each.name)
@pytest.mark.parametrize(("size", "end", "count"), [(2, 120, 200), (20, 40, 200), (20, 900, 200), (3000, 120, 400)])
@pytest.mark.parametrize(
    "estimator", [Estimator("mle"), Estimator("probability"), Estimator("hazard", "x-on-y")], ids=["mle", "y", "x"]
)
def test_a_timed_test_fitted_in_standard_units_is_fitted_as_its_samples_are(distribution, size, end, count, estimator):
    test = LifeTest(distribution.at(4.5, 0.5), size, censor_time=end)
    assert is_plain_timed_test(test, estimator)
    quick, blocks = Replications(test, 3).analyse(estimator, count), list(Replications(test, 3).blocks(count))
    fits = [estimator.fit(each, distribution) for each in blocks]
    location, sigma = np.hstack([(each.location, each.sigma) for each in fits])
    assert_same_fits(quick.fitted, distribution.at(location, sigma))
    np.testing.assert_array_equal(quick.failures, np.hstack([each.failures() for each in blocks]))
    np.testing.assert_allclose(quick.duration, np.hstack([test.duration(each) for each in blocks]), rtol=1e-12)


def test_lognormal_lives_are_drawn_at_their_hazards_into_both_tails():
    test = LifeTest(LOGNORMAL.at(4.5, 0.5), 1000)
    hazards = test.ordered_hazards(np.random.default_rng(2), 200, 1000)
    assert hazards.min() < 1e-4 and hazards.max() > 10
    np.testing.assert_allclose(test.draw(np.random.default_rng(2), 200).x, test.life.x_at_hazard(hazards), rtol=1e-13)


@pytest.mark.parametrize(
    ("shape", "size", "end", "interval"),
    [(2, 20, 120, 10), (2, 4, 95, 40), (0.4, 300, 120, 50), (30, 20, 120, 10), (2, 20, 900, 50), (2, 20, 30, 10)],
)
def test_counted_inspections_give_what_the_units_give(shape, size, end, interval):
    test = LifeTest(WEIBULL.life({"shape": shape, "scale": 100}), size, censor_time=end, inspection_interval=interval)
    assert can_be_counted(test)
    counted, samples = Replications(test, 3).analyse(Estimator("mle"), 400), Replications(test, 3).block(0, 400)
    assert_same_fits(counted.fitted, fit_mle(samples, WEIBULL))
    np.testing.assert_array_equal(counted.failures, samples.failures())
    np.testing.assert_array_equal(counted.duration, test.duration(samples))


def test_counts_are_fitted_without_the_general_method():
    # Two periods fix the curve: R(50) = 0.8 and R(100) = 0.3. The second sample ends in two ways only.
    failed, survivors = np.array([[2.0, 0], [5, 5]]), np.array([[8.0, 10], [3, 5]])
    fitted = fit_inspected_weibull(np.array([50.0, 100]), failed, survivors, WEIBULL.at(np.log(100), 0.5))
    assert fitted[0].sf(np.array([50, 100])) == pytest.approx([0.8, 0.3], rel=1e-9)
    assert not fitted[1].is_fitted


def test_a_plans_fits_at_several_stops_are_those_of_its_lives():
    lives, hazards = CommonRandomNumbers(4, 0, 300), [0.05, 0.6, 9.0]
    x = np.log([lives.hazard_at_failure(12, failure) for failure in range(1, 13)])
    for stop, fitted in zip(np.log(hazards), lives.fits(WEIBULL, 12, None, hazards), strict=True):
        assert_same_fits(fitted, fit_mle(Samples(np.minimum(x, stop), 1.0 * (x <= stop), 1.0 * (x > stop)), WEIBULL))


@pytest.mark.parametrize(
    "shaped",
    [
        lambda z: z,
        lambda z: np.rint(3 * z),
        lambda z: np.minimum(z, -3.5),
        lambda z: np.exp(30 * z),
        lambda z: np.where(z > 1, np.inf, z),
        lambda z: np.where(z < -1, -1e300, z),
        np.ones_like,
    ],
    ids=["smooth", "counts", "nearly all tied", "wild", "infinite", "far below", "constant"],
)
def test_ranks_without_a_sort_are_those_of_a_sort(shaped):
    values = shaped(np.random.default_rng(5).standard_normal(CHUNK + 99))
    ranked, ordered = Ranked(values), np.sort(values)
    ranks = [0, 1, -1, *range(7, len(values), 997)]
    assert [ranked[each] for each in ranks] == list(ordered[ranks])
    np.testing.assert_array_equal(ranked.searchsorted(ordered[ranks]), ordered.searchsorted(ordered[ranks]))
    assert asdict(summarize(ranked, 0.9)) == pytest.approx(asdict(summarize(ordered, 0.9)), rel=1e-9, nan_ok=True)
