"""The short cuts that make a large fit quick, each against the long way."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS
from lifesim_xl.stats.fitting.condensing import condensed
from lifesim_xl.stats.fitting.mle import fit_mle, log_likelihood_about
from lifesim_xl.stats.fitting.numerical_likelihood import log_likelihood
from lifesim_xl.stats.fitting.rank_regression import Points, fit_quantiles
from lifesim_xl.stats.fitting.samples import Samples
from lifesim_xl.stats.limits import quantities
from lifesim_xl.stats.limits.likelihood_ratio import LikelihoodRatioBounds
from lifesim_xl.stats.limits.outline import Outline

GAMMA = ALL_DISTRIBUTIONS["gamma"]


def censored(shape, units):
    random = np.random.default_rng(units)
    lives, ends = random.gamma(shape, 50, units), random.uniform(0, 150 * shape, units)
    return np.minimum(lives, ends), lives < ends


@pytest.mark.parametrize("shape", [0.4, 3, 200])
def test_condensed_rows_have_scipy_s_log_likelihood(shape):
    time, failed = censored(shape, 3000)
    kind = np.arange(len(time)) % 30
    start, entry = np.where(failed & (kind == 0), 0.9 * time, time), np.where(kind > 20, time / 2, 0)
    rows = condensed(Samples.of(time, failed, ~failed, start, entry), GAMMA.life({"shape": shape, "scale": 50}))
    assert len(rows.x) < 1000
    for other in (0.6, 1, 1.5):
        life = stats.gamma(shape * other, scale=50 / other)
        terms = np.where(failed, life.logpdf(time), life.logsf(time)) - life.logsf(entry)
        within = start < time
        terms[within] = np.log(life.cdf(time[within]) - life.cdf(start[within]))
        ours = log_likelihood(GAMMA.life({"shape": shape * other, "scale": 50 / other}), rows, 1e-9)
        assert ours[0] == pytest.approx(terms.sum(), abs=1e-6)


@pytest.mark.parametrize(
    ("name", "in_scipy"),
    [
        ("weibull", lambda life: stats.weibull_min(1 / life.sigma, scale=np.exp(life.location))),
        ("lognormal", lambda life: stats.lognorm(life.sigma, scale=np.exp(life.location))),
        ("normal", lambda life: stats.norm(life.location, life.sigma)),
    ],
)
def test_the_condensed_likelihood_of_the_limits_is_scipy_s_far_from_the_fit(name, in_scipy):
    time, failed = censored(3, 3000)
    units, entry = np.where(np.arange(3000) % 100, 1, 500), time / 2
    sample = Samples.of(time, failed * units, ~failed * units, entry=entry, logarithmic=name != "normal")
    likelihood = log_likelihood_about(sample, fit_mle(sample, ALL_DISTRIBUTIONS[name])[0])
    assert likelihood.levels.likelihood.rows < 1000
    for point in np.array([[0, 1], [1, 0.4], [-1, 2]], dtype=float):
        life = in_scipy(likelihood.life_at(point))
        terms = np.where(failed, life.logpdf(time), life.logsf(time)) - life.logsf(entry)
        assert likelihood.values(point[:, None])[0] == pytest.approx(units @ terms, abs=1e-6)


@pytest.mark.parametrize("name", ["gamma", "weibull", "lognormal"])
@pytest.mark.parametrize("units", [12, 200])
def test_the_outline_gives_the_limits_of_the_search(name, units):
    time, failed = censored(3, units)
    sample, distribution = Samples.of(time, failed, ~failed), ALL_DISTRIBUTIONS[name]
    likelihood = log_likelihood_about(sample, fit_mle(sample, distribution)[0])
    outline = Outline.of(likelihood, -special.ndtri(0.025))
    for each in (quantities.quantile(distribution, 0.01), quantities.sf(distribution, 90), quantities.failure_rate(90)):
        searched = LikelihoodRatioBounds(likelihood).limits(each.transform, 0.025)
        assert outline.extremes(each.transform) == pytest.approx(searched, abs=1e-5)


def test_a_region_that_is_not_closed_has_no_outline():
    sample = Samples.of([10, 100], [1, 0], [0, 3])
    likelihood = log_likelihood_about(sample, fit_mle(sample, ALL_DISTRIBUTIONS["weibull"])[0])
    assert Outline.of(likelihood, 3.0) is None


def test_many_points_give_the_line_of_their_exact_quantiles():
    time = np.sort(np.random.default_rng(1).gamma(2.5, 50, 1500))
    rank = np.arange(1.0, 1501)[:, None]
    level = (rank - 0.3) / 1500.4
    life = fit_quantiles(Samples.of(time), Points(rank, level, GAMMA.standard.quantile(level), rank**0), GAMMA)
    best = optimize.minimize_scalar(
        lambda shape: np.var(np.log(time / stats.gamma.ppf(level[:, 0], shape))), bracket=(2, 3), tol=1e-9
    )
    assert life.shape[0] == pytest.approx(best.x, rel=1e-5)


@pytest.mark.parametrize(("seed", "is_open"), [(13, False), (10, True)])
def test_a_gamma_s_shape_with_late_entry_has_the_lower_limit_of_scipy_s_profile(seed, is_open):
    random = np.random.default_rng(seed)
    lives = random.gamma(0.6 if is_open else 1.5, 1000, 100)
    entry = np.quantile(lives, random.uniform(0.2, 0.6, 100))
    time, entry = lives[lives > entry], entry[lives > entry]
    sample = Samples.of(time, entry=entry)
    likelihood = log_likelihood_about(sample, fit_mle(sample, GAMMA)[0])
    lower = np.exp(
        LikelihoodRatioBounds(likelihood).limits_on([quantities.parameter(GAMMA.parameters[0])], 0.025)[0, 0]
    )

    def loss(log_scale):
        life = stats.gamma(max(lower, 1e-6), scale=np.exp(log_scale))
        return (life.logsf(entry) - life.logpdf(time)).sum()

    deviance = 2 * (likelihood.maximum + optimize.minimize_scalar(loss, bounds=(5, 12)).fun)
    assert (lower == 0) == is_open
    assert deviance < 3.8415 if is_open else deviance == pytest.approx(3.8415, abs=1e-3)
