"""Cold standby by convolution, against closed forms and SciPy's quadrature."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

from lifesim_xl.stats.distributions.families import DISTRIBUTIONS
from lifesim_xl.stats.systems.convolution import PaperCurve, curve_of_sum
from tests.support.reports import results_of
from tests.support.systems import row, table


def standby(*parts, mission_time, **settings):
    rows = (row(f"p{number}", "top", **part) for number, part in enumerate(parts))
    return results_of("system", table(row("top", logic="standby"), *rows), mission_time=mission_time, **settings)


def weibull(shape, scale):
    return PaperCurve.of(DISTRIBUTIONS["weibull"].life({"shape": shape, "scale": scale}))


def test_both_tails_of_a_sum_of_exponentials_are_the_erlang_s():
    pair = curve_of_sum(weibull(1, 1), weibull(1, 1))
    four, times = curve_of_sum(pair, pair), np.geomspace(1e-10, 60, 200)
    failed, surviving, density = four.chances(np.log(times))
    assert failed == pytest.approx(stats.gamma.cdf(times, 4), rel=1e-4, abs=0)
    assert surviving == pytest.approx(stats.gamma.sf(times, 4), rel=1e-3, abs=0)
    assert density == pytest.approx(times * stats.gamma.pdf(times, 4), rel=1e-3, abs=0)


def powers(least, most):
    return st.floats(least, most).map(lambda power: 10**power)


@given(st.lists(st.tuples(powers(-1, 3), powers(-3, 3), st.integers(1, 3)), min_size=2, max_size=3))
def test_mean_lives_add_up_however_unlike_the_parts(parts):
    found = standby(*({"shape": k, "scale": scale, "quantity": n} for k, scale, n in parts), mission_time=1)
    mean = sum(n * scale * special.gamma(1 + 1 / k) for k, scale, n in parts)
    assert found["mean_life"]["estimate"] == pytest.approx(mean, rel=5e-5)


@pytest.mark.parametrize("copies", [1, 3, 20])
@pytest.mark.parametrize(("shape", "scale"), [(0.5, 100), (2, 100), (50, 3000), (2, 1)])
def test_the_range_of_one_guess_is_that_of_its_own_quantiles(shape, scale, copies):
    guess = {"rate_low": 0.001 * copies, "failure_rate": 0.01 * copies, "rate_high": 0.05 * copies, "quantity": copies}
    known, mission = stats.weibull_min(shape, scale=scale), scale + 60
    found = standby({"shape": shape, "scale": scale}, guess, mission_time=mission, draws=1000)

    def failed(time, rate):
        spares = stats.gamma(copies, scale=1 / rate)
        return integrate.quad(lambda share: known.cdf(time - spares.ppf(share)), 0, spares.cdf(time), epsabs=1e-6)[0]

    rates = copies * stats.triang(9 / 49, 0.001, 0.049).ppf([0.975, 0.025])
    for side, rate in zip(("lower", "upper"), rates, strict=True):
        assert found["mean_life"][side] == pytest.approx(known.mean() + copies / rate, rel=2e-3)
        assert found["reliability"][side] == pytest.approx(1 - failed(mission, rate), abs=1.5e-3)
        assert failed(found["b_life"][side], rate) == pytest.approx(0.1, abs=3e-3)


@pytest.mark.parametrize("copies", [10, 20, 50])
@pytest.mark.parametrize(("low", "high"), [(0.005, 0.02), (1e-4, 1)])
def test_many_guessed_spares_behind_a_brief_part(copies, low, high):
    """The lower limits are the figures at the rate's upper quantile, where the spares' life is a gamma."""
    spares = stats.gamma(copies, scale=1 / stats.triang((0.01 - low) / (high - low), low, high - low).ppf(0.975))
    guess = {"rate_low": low, "failure_rate": 0.01, "rate_high": high, "quantity": copies}
    found = standby({"shape": 2, "scale": 1e-3}, guess, mission_time=spares.median(), draws=400, replications=10_000)
    assert found["reliability"]["lower"] == pytest.approx(0.5, abs=0.003 if copies <= 20 else 0.02)
    lives = [found["mean_life"]["lower"], found["b_life"]["lower"]]
    assert lives == pytest.approx([spares.mean(), spares.ppf(0.1)], rel=0.002 if copies <= 20 else 0.01)


def test_two_guesses_average_as_their_lives_do():
    """The mean of 1 / rate over a triangle (a, c, b) is 2 [b ln(b/c) / (b - c) - a ln(c/a) / (c - a)] / (b - a)."""
    triangles = (0.002, 0.01, 0.03), (0.05, 0.1, 0.4)
    guesses = (dict(zip(("rate_low", "failure_rate", "rate_high"), each, strict=True)) for each in triangles)
    mean = sum(2 * (b * math.log(b / c) / (b - c) - a * math.log(c / a) / (c - a)) / (b - a) for a, c, b in triangles)
    assert standby(*guesses, mission_time=50)["mean_life"]["average"] == pytest.approx(mean, rel=1e-3)


def test_a_guess_that_hardly_matters_gives_a_range_that_closes_on_the_estimate():
    guess = {"rate_low": 0.0099999, "failure_rate": 0.01, "rate_high": 0.0100001}
    found = standby({"shape": 3, "scale": 100}, guess, mission_time=120)
    for key in ("reliability", "mean_life", "b_life"):
        assert [found[key]["lower"], found[key]["upper"]] == pytest.approx([found[key]["estimate"]] * 2, rel=1e-4)
