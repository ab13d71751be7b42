"""Units whose records began at an age: each one's likelihood is divided by R(entry)."""

import numpy as np
import pytest
from scipy import optimize, stats

from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS, EXPONENTIAL, WEIBULL
from lifesim_xl.stats.distributions.life import SCALE
from lifesim_xl.stats.distributions.life_stress import LifeStress, Relation
from lifesim_xl.stats.fitting.acceleration import fit_relation
from lifesim_xl.stats.fitting.estimators import Estimator
from lifesim_xl.stats.fitting.mle import fit_mle, log_likelihood_about
from lifesim_xl.stats.fitting.nonparametric import informative_kaplan_meier, kaplan_meier, time_on_test
from lifesim_xl.stats.fitting.observations import Observations
from lifesim_xl.stats.fitting.turnbull import turnbull
from lifesim_xl.stats.limits import quantities
from lifesim_xl.stats.limits.bootstrap import repeat_of
from lifesim_xl.stats.limits.bounds import ChiSquareBounds, interval
from lifesim_xl.studies.common.limits import likelihood_bounds

# start, time, failed, quantity, entry: unsorted, with ties, intervals and units watched from new
ROWS = [
    (62, 62, True, 1, 40),
    (35, 35, True, 1, 0),
    (120, 120, False, 3, 80),
    (62, 62, True, 2, 10),
    (70, 90, True, 2, 30),
    (0, 75, True, 1, 55),
    (104, 104, True, 1, 80),
    (50, 50, False, 1, 0),
    (141, 141, True, 1, 100),
]
DATA = Observations.of(*zip(*ROWS, strict=True))
BY_SCIPY = {
    "weibull": lambda shape, scale: (stats.weibull_min, shape, 0, scale),
    "exponential": lambda scale: (stats.expon, 0, scale),
    "lognormal": lambda mu, sigma: (stats.lognorm, sigma, 0, np.exp(mu)),
    "normal": lambda mu, sigma: (stats.norm, mu, sigma),
    "smallest-extreme-value": lambda mu, sigma: (stats.gumbel_l, mu, sigma),
    "gamma": lambda shape, scale: (stats.gamma, shape, 0, scale),
}


def plain_log_likelihood(rows, family, *parameters):
    start, time, failed, quantity, entry = (np.array(column) for column in zip(*rows, strict=True))
    at_start, at_time, at_entry = family.sf([np.maximum(start, entry), time, entry], *parameters)
    chance = np.where(failed, np.where(start < time, at_start - at_time, family.pdf(time, *parameters)), at_time)
    return quantity @ np.log(chance / np.where(entry > 0, at_entry, 1))


def assert_is_the_maximum(found, likelihood, plain):
    start = 1.03 * np.array(found)
    best = optimize.minimize(lambda at: -plain(*at), start, method="Nelder-Mead", options={"xatol": 1e-5})
    assert found == pytest.approx(best.x, rel=1e-4)
    assert likelihood.maximum == pytest.approx(plain(*found), rel=1e-10)


@pytest.mark.parametrize("name", ALL_DISTRIBUTIONS)
def test_the_fit_is_the_maximum_of_a_plain_likelihood_on_scipys_densities(name):
    sample = DATA.samples(ALL_DISTRIBUTIONS[name])
    fitted = fit_mle(sample, ALL_DISTRIBUTIONS[name])[0]
    assert_is_the_maximum(
        list(fitted.parameters().values()),
        log_likelihood_about(sample, fitted),
        lambda *at: plain_log_likelihood(ROWS, *BY_SCIPY[name](*at)),
    )


def test_so_it_is_across_the_levels_of_an_accelerated_test():
    from_new = [(time, time, True, 1, 0) for time in (11, 19, 24, 40)]
    model = LifeStress.of(WEIBULL, Relation("inverse-power"), 1)
    likelihood = fit_relation([DATA, Observations.of(*zip(*from_new, strict=True))], np.array([2.0, 5]), model)

    def plain(intercept, exponent, sigma):
        return sum(
            plain_log_likelihood(rows, stats.weibull_min, 1 / sigma, 0, np.exp(intercept) / stress**exponent)
            for rows, stress in ((ROWS, 2), (from_new, 5))
        )

    assert_is_the_maximum(list(likelihood.fitted.parameters().values()), likelihood, plain)


def test_an_exponential_life_counts_only_the_time_under_watch():
    # 2 failures in (30 - 10) + 50 + 2 * (80 - 60) = 110 hours. The limits are 2T over chi-square at 2r + 2 and 2r.
    data = Observations.of([30, 50, 80], [30, 50, 80], [True, True, False], [1, 1, 2], [10, 0, 60])
    fitted = fit_mle(data.samples(EXPONENTIAL), EXPONENTIAL)[0]
    assert fitted.scale == pytest.approx(55)
    limits = interval(ChiSquareBounds(data, fitted, True), quantities.parameter(SCALE), 0.05)
    assert limits == pytest.approx(220 / stats.chi2.ppf([0.95, 0.05], [6, 4]))


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
def test_there_is_no_fit_where_late_entry_leaves_no_maximum(name):
    # ln(t/entry) varies more than an exponential does, so the likelihood rises all the way to a Pareto tail.
    time = 10 * np.exp([0.01, 0.02, 0.05, 0.1, 0.3, 4])
    sample = Observations.of(time, time, True, 1, 10).samples(ALL_DISTRIBUTIONS[name])
    assert not fit_mle(sample, ALL_DISTRIBUTIONS[name]).is_fitted[0]


def random_rows(seed, units, inspected=False):
    """Whole-number ages, so that entries, failures and suspensions tie."""
    random = np.random.default_rng(seed)
    entry = random.integers(0, 12, units) * (random.random(units) < 0.7)
    start = entry + random.integers(1, 12, units)
    failed = random.random(units) < 0.6
    time = start + failed * random.integers(0, 6, units) * inspected
    return start.astype(float), time.astype(float), failed, random.integers(1, 4, units), entry.astype(float)


@pytest.mark.parametrize("seed", range(5))
def test_risk_sets_are_the_units_counted_one_by_one(seed):
    _, time, failed, quantity, entry = rows = random_rows(seed, 25)
    data = Observations.of(*rows)
    steps = kaplan_meier(data)
    at_risk = np.array([quantity[(entry < age) & (age <= time)].sum() for age in steps.time])
    failing = np.array([quantity[failed & (time == age)].sum() for age in steps.time])
    assert steps.at_risk == pytest.approx(at_risk)
    assert steps.reliability == pytest.approx(np.cumprod(1 - failing / at_risk))
    firsts = np.searchsorted(data.time, steps.time)
    assert data.samples(WEIBULL).at_risk()[firsts, 0] == pytest.approx(at_risk)
    watched = [quantity @ (np.minimum(time, age) - entry).clip(0) for age in data.time[data.failed > 0]]
    assert time_on_test(data).share_of_time[1:] == pytest.approx(np.divide(watched, watched[-1]))


def test_ranks_step_by_the_units_then_at_risk():
    # 2, 3 and 1 of the 4 units are at risk at the failures. The one that enters at 10 is not at risk at 10.
    data = Observations.of([10, 20, 25, 30], [10, 20, 25, 30], [True, True, False, True], 1, [0, 0, 10, 15])
    ranks = Estimator().points(data.samples(WEIBULL), WEIBULL).rank[[0, 1, 3], 0]
    assert ranks == pytest.approx(5 * (1 - np.cumprod([2 / 3, 3 / 4, 1 / 2])))
    hazards = Estimator("hazard").points(data.samples(WEIBULL), WEIBULL).level[[0, 1, 3], 0]
    assert hazards == pytest.approx(np.cumsum([1 / 2, 1 / 3, 1]))


@pytest.mark.parametrize("method", ["probability", "hazard"])
def test_an_entry_before_anything_can_fail_leaves_johnsons_points(method):
    start, time, failed, quantity, _ = random_rows(1, 25)
    plain, late = (
        Estimator(method).points(Observations.of(start, time, failed, quantity, entry).samples(WEIBULL), WEIBULL)
        for entry in (0, np.append(0, np.full(24, 0.5)))
    )
    rows = [np.flatnonzero(each.plotted) for each in (plain, late)]
    assert np.isin(plain.level[rows[0]].round(10), late.level[rows[1]].round(10)).all()


@pytest.mark.parametrize("method", ["probability", "hazard"])
def test_a_line_finds_the_life_though_no_unit_was_watched_young_or_in_middle_age(method):
    random = np.random.default_rng(0)
    entry = np.repeat([40.0, 100.0], 3000)
    life = 100 * np.sqrt((entry / 100) ** 2 + random.standard_exponential(6000))
    time = np.minimum(life, entry + 40)
    data = Observations.of(time, time, life == time, 1, entry)
    assert data.unwatched.tolist() == [[0, 40], [80, 100]]
    line = Estimator(method).fit(data.samples(WEIBULL), WEIBULL)[0]
    assert [line.shape, line.scale] == pytest.approx([2, 100], rel=0.05)
    steps = kaplan_meier(data)
    assert steps.expected_of(WEIBULL.life({"shape": 2, "scale": 100})) == pytest.approx(steps.reliability, abs=0.02)


def test_kaplan_meier_starts_again_after_the_only_unit_at_risk_fails():
    time = [2, 20, 30, 40, 50]
    data = Observations.of(time, time, [True, True, True, False, True], 1, [0, 5, 5, 8, 9])
    assert not kaplan_meier(data).reliability.any()
    steps = informative_kaplan_meier(data)
    assert (steps.since, steps.reliability.tolist()) == (5, [3 / 4, 2 / 4, 2 / 4, 0])
    assert np.isnan(steps.at(4, steps.reliability))


@pytest.mark.parametrize("seed", range(6))
def test_turnbulls_estimate_is_as_likely_as_any_hazard_on_a_fine_grid(seed):
    start, time, failed, quantity, entry = rows = random_rows(seed, 30, inspected=True)
    ages = np.arange(1, 2 * time.max() + 1) / 2
    is_exact = failed & (start == time)
    outlasted = (entry[:, None] < ages) & (ages <= (start - is_exact / 2)[:, None])
    within = ((start - is_exact / 2)[:, None] < ages) & (ages <= time[:, None])

    def plain(hazards):
        failing = -np.expm1(-within[failed].astype(float) @ hazards)
        return quantity[failed] @ np.log(failing + 1e-300) - quantity @ outlasted @ hazards

    best = optimize.minimize(lambda at: -plain(at), np.full(len(ages), 0.05), bounds=[(1e-9, 30)] * len(ages))
    resolved, converged = turnbull(Observations.of(*rows))
    assert converged and not resolved.has_overlaps and resolved.units == quantity.sum()
    steps = kaplan_meier(resolved)
    hazards = np.zeros(len(ages))
    hazards[np.searchsorted(ages, steps.time)] = -np.log1p(-(steps.failed / steps.at_risk).clip(max=1 - 1e-13))
    assert -best.fun - 1e-6 <= plain(hazards) <= -best.fun + 0.01


def test_a_repeat_keeps_each_entry_and_each_watch_and_draws_lives_that_reach_the_entry():
    entry = np.linspace(10, 100, 10)
    time = entry + np.tile([30, 7], 5)
    data, life = Observations.of(time, time, time < entry + 20, 1, entry), WEIBULL.life({"shape": 2, "scale": 100})
    repeats = repeat_of(data, life, False).draw(np.random.default_rng(0), 4000)
    watched = np.exp(repeats.x) - np.exp(repeats.x_entry)
    assert np.allclose(np.sort(np.exp(repeats.x_entry), axis=0).T, entry) and watched.min() > 0
    assert np.allclose(watched[repeats.suspended > 0], 30)
    assert repeats.failures().mean() == pytest.approx((1 - life.sf(entry + 30) / life.sf(entry)).sum(), rel=0.03)


@pytest.mark.parametrize("name", ["weibull", "lognormal"])
@pytest.mark.parametrize("inspected", [False, True])
def test_the_adjusted_limits_hardly_move_for_entries_that_hide_nothing(name, inspected):
    family, time = ALL_DISTRIBUTIONS[name], np.array([20.0, 40, 40, 60, 80, 80])
    found = []
    for entry in (0, 1e-3):
        start = np.maximum(time - 20, entry) if inspected else time
        data = Observations.of(start, time, [True, True, False, True, True, False], [1, 2, 1, 1, 2, 9], entry)
        sample = data.samples(family)
        kind, bounds = likelihood_bounds("auto", log_likelihood_about(sample, fit_mle(sample, family)[0]))
        found.append(interval(bounds, quantities.quantile(family, 0.1), 0.05))
        assert kind == "adjusted" and not bounds.unadjusted
    assert found[1] == pytest.approx(found[0], rel=0.005)


@pytest.mark.parametrize("entry", [-1, 30, 31, np.nan])
def test_an_entry_must_come_before_the_units_time(entry):
    with pytest.raises(ValueError, match="entry age"):
        Observations.of([30, 50], [30, 50], True, 1, [entry, 0])
