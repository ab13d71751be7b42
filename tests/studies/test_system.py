import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, special, stats

from lifesim_xl import InputError
from tests.support.reports import assert_presentable, nearly, report_of, results_of
from tests.support.systems import random_system, row, simulate, table

TOP = row("top", logic="series")
PART = {"shape": 2, "scale": 100}


def solved(*rows, mission_time=50, **settings):
    return results_of("system", table(*rows), mission_time=mission_time, **settings)


def estimates(found):
    return [found[key]["estimate"] for key in ("reliability", "mean_life", "b_life")]


@pytest.mark.parametrize("shape", [0.1, 0.7, 3, 1000])
@pytest.mark.parametrize("copies", [1, 5000])
def test_like_weibulls_in_series_are_a_weibull(shape, copies):
    # The minimum of n has the same shape, and its scale divided by n^(1/shape).
    life = stats.weibull_min(shape, scale=100 / copies ** (1 / shape))
    mission = max(life.ppf(0.3), 1e-12)
    found = solved(TOP, row("a", "top", shape=shape, scale=100, quantity=copies), mission_time=mission)
    assert estimates(found) == pytest.approx([life.sf(mission), life.mean(), life.ppf(0.1)], rel=1e-6, abs=0)
    assert [found["weibull"]["shape"], found["weibull"]["scale"]] == pytest.approx([shape, life.kwds["scale"]], 1e-6, 0)
    assert found["weibull"]["fit"] == "close"


def test_a_lone_lognormal_with_a_long_tail():
    life = stats.lognorm(5, scale=math.exp(3))
    assert estimates(solved(row("a", mu=3, sigma=5))) == pytest.approx([life.sf(50), life.mean(), life.ppf(0.1)], 1e-6)


@pytest.mark.parametrize(("k", "n"), [(1, 4), (2, 3), (3, 20), (18, 20), (50, 99), (6, 6)])
def test_k_of_n_exponentials(k, n):
    # Survivors are binomial, and the gaps between failures have means 1/(i * rate).
    found = solved(row("top", logic="k-of-n", k=k), row("a", "top", mean_life=200, quantity=n))
    each = math.exp(-50 / 200)
    b10 = -200 * math.log(stats.beta.ppf(0.9, k, n - k + 1))
    assert estimates(found) == pytest.approx(
        [stats.binom.sf(k - 1, n, each), sum(200 / np.arange(k, n + 1)), b10], 1e-6
    )
    assert found["importance"]["a"]["birnbaum"] == pytest.approx(stats.binom.pmf(k - 1, n - 1, each), rel=1e-9, abs=0)


def test_tiny_chances_keep_their_digits():
    rows = (
        row("top", logic="parallel"),
        row("a", "top", failure_rate=1e-9),
        row("b", "top", failure_rate=2e-9, quantity=2),
    )
    parts = solved(*rows, mission_time=1)["importance"]
    assert [parts["a"]["birnbaum"], parts["b"]["doubling_gain"]] == pytest.approx([4e-18, 3e-27], rel=1e-6, abs=0)
    assert parts["b"]["mission_share"] == pytest.approx(2 / 3)


def test_shares_against_quadrature():
    early, late = stats.weibull_min(0.5, scale=900), stats.weibull_min(8, scale=100)
    found = solved(TOP, row("early", "top", shape=0.5, scale=900), row("late", "top", shape=8, scale=100))["importance"]
    ever, within = (integrate.quad(lambda t: late.pdf(t) * early.sf(t), 0, end)[0] for end in (300, 50))
    assert found["late"]["share"] == pytest.approx(ever, abs=1e-5)
    assert found["late"]["mission_share"] == pytest.approx(within / (1 - early.sf(50) * late.sf(50)), abs=1e-5)
    assert list(found) == ["early", "late"]


def test_like_exponentials_in_standby_are_exactly_erlang():
    spares = row("a", "top", failure_rate=0.02), row("b", "top", failure_rate=0.02, quantity=2)
    found, life = solved(row("top", logic="Cold standby"), *spares), stats.gamma(3, scale=50)
    assert estimates(found) == pytest.approx([life.sf(50), 150, life.ppf(0.1)], 1e-6)
    assert found["reliability"]["monte_carlo_error"] is None
    # With a doubled, the life is the convolution of a slower exponential and the other two.
    failed = integrate.quad(lambda t: stats.expon.pdf(t, scale=100) * stats.gamma.cdf(50 - t, 2, scale=50), 0, 50)[0]
    assert found["importance"]["a"]["doubling_gain"] == pytest.approx(life.cdf(50) - failed)
    assert found["importance"]["a"]["birnbaum"] == pytest.approx(stats.gamma.cdf(50, 2, scale=50))


def test_the_monte_carlo_error_is_the_real_one():
    pair = row("pair", "top", logic="series"), row("a", "pair", mean_life=80, quantity=2)
    rows = row("top", logic="standby"), *pair, row("b", "top", mean_life=100)
    true = {"reliability": (100 * math.exp(-0.5) - 40 * math.exp(-1.25)) / 60, "mean_life": 140}  # hypoexponential
    runs = [solved(*rows, seed=seed, replications=10_000) for seed in range(200)]
    for key, value in true.items():
        scores = [(run[key]["estimate"] - value) / run[key]["monte_carlo_error"] for run in runs]
        assert abs(np.mean(scores)) < 0.25
        assert 0.85 < np.std(scores) < 1.35  # Student's t with 19 degrees of freedom has 1.06


@pytest.mark.parametrize("seed", range(16))
def test_exact_and_simulated_agree_on_random_trees(seed):
    rows, count = random_system(np.random.default_rng(seed)), 40_000
    lives, causes = simulate(rows, count, seed)
    mission, slack = float(np.median(lives)), 5 * 0.5 / math.sqrt(count)
    found = solved(*rows, mission_time=mission, replications=100_000)
    reliability, mean, b10 = estimates(found)
    assert [reliability, np.mean(lives <= b10)] == pytest.approx([0.5, 0.1], abs=slack)
    assert mean == pytest.approx(lives.mean(), abs=5 * lives.std() / math.sqrt(count))

    def surviving(change):
        return np.mean(simulate(rows, count, seed, change)[0] > mission)

    for name, part in list(found["importance"].items())[::3]:
        own = causes == int(name[1:])
        perfect, dead = (
            surviving(lambda n, copy, life, name=name, to=to: life * to if (n, copy) == (name, 1) else life)
            for to in (np.inf, 0)
        )
        doubled = surviving(lambda n, copy, life, name=name: life * (1 + (n == name)))
        expected = [own.mean(), own[lives <= mission].mean(), perfect - dead, doubled - 0.5]
        assert [part[key] for key in ("share", "mission_share", "birnbaum", "doubling_gain")] == pytest.approx(
            expected, abs=1.5 * slack
        )


@pytest.mark.parametrize("group", [{"logic": "series"}, {"logic": "cold-standby"}])
def test_one_guess_gives_the_triangle_s_own_quantiles(group):
    guess = row("a", "top", rate_low=0.001, failure_rate=0.004, rate_high=0.011, quantity=2)
    found = solved(row("top", **group), guess, confidence=0.9)
    high, low = stats.triang(0.3, 0.001, 0.01).ppf([0.95, 0.05])
    for side, rate in (("lower", high), ("upper", low), ("estimate", 0.004)):
        life = stats.expon(scale=0.5 / rate) if group["logic"] == "series" else stats.gamma(2, scale=1 / rate)
        assert [found[key][side] for key in ("reliability", "mean_life", "b_life")] == pytest.approx(
            [life.sf(50), life.mean(), life.ppf(0.1)], 3e-4
        )


def test_a_guess_inside_simulated_standby():
    guess = row("a", "top", rate_low=0.005, failure_rate=0.01, rate_high=0.02)
    spare = row("spare", "top", logic="series"), row("b", "spare", **PART)
    found = solved(row("top", logic="standby"), guess, *spare, draws=200)
    rates = stats.triang(1 / 3, 0.005, 0.015).ppf([0.975, 0.025])
    assert [found["mean_life"]["lower"], found["mean_life"]["upper"]] == pytest.approx(
        1 / rates + 100 * special.gamma(1.5), 0.015
    )


def test_guesses_are_ranked_by_what_measuring_them_does():
    # In series, small rates add up, so variances go as the squares of the widths: 16 to 9.
    wide, narrow = ({"rate_low": 5e-6 - half, "failure_rate": 5e-6, "rate_high": 5e-6 + half} for half in (4e-6, 3e-6))
    before = solved(TOP, row("narrow", "top", **narrow), row("wide", "top", **wide), draws=5000)
    assert {name: each["narrowing"] for name, each in before["guesses"].items()} == nearly(
        {"wide": 0.4, "narrow": 0.2}, 1e-3
    )
    after = solved(TOP, row("narrow", "top", **narrow), row("wide", "top", failure_rate=5e-6))
    widths = [each["reliability"]["upper"] - each["reliability"]["lower"] for each in (before, after)]
    assert 1 - widths[1] / widths[0] == pytest.approx(0.4, abs=0.04)


@pytest.mark.parametrize(
    ("rows", "mission", "warning"),
    [
        (
            [TOP, *(row(f"p{n}", "top", rate_low=1e-6, failure_rate=2e-6, rate_high=2e-5) for n in range(9))],
            50,
            "lopsided",
        ),
        (
            [row("top", logic="standby"), row("g", "top", logic="series", quantity=3), row("a", "g", **PART)],
            5,
            "Too few simulated",
        ),
        (
            [TOP, row("pumps", "top", logic="parallel", quantity=2), row("a", "pumps", **PART)],
            5,
            'no redundancy in "pumps"',
        ),
        ([TOP, row("a", "top", shape=0.5, scale=900), row("b", "top", shape=8, scale=100)], 50, "No Weibull describes"),
        ([TOP, row("a", "top", **PART)], 5000, "almost sure to fail"),
    ],
)
def test_warnings(rows, mission, warning):
    assert warning in " ".join(report_of("system", {"mission_time": mission}, table(*rows)).warnings)


@pytest.mark.parametrize(
    ("rows", "place", "message"),
    [
        ([row("x", "y", logic="series"), row("y", "x", logic="series")], 4, 'cycle: "x" and "y"'),
        ([row("x", "x", logic="series")], 4, '"x" is inside itself'),
        ([row("x", "nowhere", **PART)], 4, '"nowhere", which no row names'),
        ([row("A", "top", **PART)], 4, "also in row 3"),
        ([row("x", **PART)], 4, 'blank for "x" as well as "top"'),
        ([row("x", "top", logic="parallel")], 4, '"x" a group, but it is empty'),
        ([row("x", "top", logic="k-of-n", k=3), row("y", "x", quantity=2, **PART)], 4, "has only 2"),
        ([row("x", "top", logic="k-of-n"), row("y", "x", **PART)], 4, "k is blank"),
        ([row("x", "top", logic="parallel", k=2), row("y", "x", **PART)], 4, "make the logic k-of-n"),
        ([row("x", "top"), row("y", "x", **PART)], 4, "blank for the group"),
        ([row("x", "a", **PART)], 4, "which is a part"),
        ([row("x", "top", logic="series", **PART)], 4, "has a life too"),
        ([row("x", "top", logic="bridge")], 4, "Enter series"),
        ([row("x", "top", scale=5)], 4, "Give it shape and scale"),
        ([row("x", "top", distribution="exponential", **PART)], 4, "either mean_life or failure_rate"),
        ([row("x", "top", mean_life=5, failure_rate=0.1)], 4, "mean_life and failure_rate"),
        ([row("x", "top", rate_low=2, failure_rate=1, rate_high=3)], 4, "in order"),
        ([row("x", "top", failure_rate=0)], 4, "failure_rate is 0"),
        ([row("x", "top", quantity=1.5, **PART)], 4, "whole number"),
        ([row("x", "top", logic="standby"), row("y", "x", quantity=101, **PART)], 4, "limit of 100"),
        ([row("x", "top", logic="k-of-n", k=90), row("y", "x", quantity=200, **PART)], 4, "past the limit"),
        ([row(f"g{n}", f"g{n - 1}" if n else "top", logic="series") for n in range(25)], 23, "20 levels"),
    ],
)
def test_a_bad_row_is_named(rows, place, message):
    with pytest.raises(InputError, match=rf"(row |[A-N]){place}\b.*{message}"):
        solved(TOP, row("a", "top", **PART), *rows)


def powers(least, most):
    return st.floats(least, most).map(lambda power: 10**power)


LIVES = st.one_of(
    st.fixed_dictionaries({"shape": powers(-1, 3), "scale": powers(-12, 15)}),
    st.fixed_dictionaries({"mu": st.floats(-28, 35), "sigma": powers(-3, 0.69)}),
    powers(-12, 9).map(lambda rate: {"rate_low": 0, "failure_rate": rate, "rate_high": 100 * rate}),
)


@given(st.integers(0, 999), st.lists(LIVES, min_size=1, max_size=4), powers(-12, 15), powers(-6, 1.99))
def test_any_lives_give_a_sound_report(seed, lives, mission, b_life):
    rows = [
        each
        if "logic" in each
        else row(each["name"], each["parent"], quantity=each["quantity"], **lives[n % len(lives)])
        for n, each in enumerate(random_system(np.random.default_rng(seed)))
    ]
    report = report_of(
        "system", {"mission_time": mission, "b_life": b_life, "replications": 10_000, "draws": 200}, table(*rows)
    )
    assert_presentable("system", report)
    assert sum(each["share"] for each in report.results["importance"].values()) == pytest.approx(1, abs=0.01)
    assert 0 < report.results["b_life"]["estimate"] <= report.results["mean_life"]["estimate"] / (1 - b_life / 100)


@pytest.mark.parametrize("first", [{"mean_life": 1e5}, {"shape": 4, "scale": 3e4}, {"mu": 9, "sigma": 0.7}])
def test_a_rare_failure_of_cold_standby_is_measured(first):
    life = (
        stats.lognorm(0.7, scale=math.exp(9))
        if "mu" in first
        else stats.weibull_min(first.get("shape", 1), scale=first.get("scale", 1e5))
    )
    spares = stats.gamma(2, scale=5e4)
    rows = row("top", logic="standby"), row("a", "top", **first), row("b", "top", mean_life=5e4, quantity=2)
    found = solved(*rows, mission_time=300)["importance"]

    def failure(slower):
        return integrate.quad(lambda t: spares.pdf(t) * life.cdf((300 - t) / slower), 0, 300, epsabs=0)[0]

    assert failure(1) < 1e-7
    assert found["a"]["doubling_gain"] == pytest.approx(failure(1) - failure(2), rel=1e-5, abs=0)
    assert found["a"]["birnbaum"] == pytest.approx(spares.cdf(300), rel=1e-5, abs=0)
    assert found["b"]["mission_share"] == pytest.approx(1)


def test_redundant_guesses_are_judged_beside_each_other_s_average():
    # Alone, a gives (0.037)^2 * var(a) = 7e-7; c gives 1.4e-7. Beside b's likely rate, a would give only 5e-8.
    pair = [row(name, "pair", rate_low=1e-6, failure_rate=1e-5, rate_high=1e-4) for name in "ab"]
    single = row("c", "top", rate_low=2e-7, failure_rate=1e-6, rate_high=2e-6)
    assert (
        list(solved(TOP, single, row("pair", "top", logic="parallel"), *pair, mission_time=1000)["guesses"])[-1] == "c"
    )


@pytest.mark.parametrize(("shape", "parts", "mission"), [(10, 4, 2400), (4, 10, 5000), (5, 6, 2500), (0.7, 12, 600)])
def test_many_spares_against_numerical_convolution(shape, parts, mission):
    steps = 6000
    one = np.diff(stats.weibull_min.cdf((np.arange(steps + 2) - 0.5) * mission / steps, shape, scale=1000))
    total = one
    for _ in range(parts - 1):
        total = np.convolve(total, one)[: steps + 1]
    chance = total.sum() - total[-1] / 2
    rows = row("top", logic="standby"), row("a", "top", quantity=parts, shape=shape, scale=1000)
    found = solved(*rows, mission_time=mission)["reliability"]
    assert found["monte_carlo_error"] == 0 < chance < 1e-6
    assert 1 - found["estimate"] == pytest.approx(chance, rel=5e-5, abs=0)


def test_parts_whose_long_names_begin_alike_keep_their_own_gains():
    # In series, rates of 0.004 and 0.002 give exp(-0.3). With the first halved, that is exp(-0.2) = 81.9%.
    parts = [row("x" * 40 + end, "top", failure_rate=rate) for end, rate in (("a", 0.004), ("b", 0.002))]
    answer = report_of("system", {"mission_time": 50}, table(TOP, *parts)).answer
    assert "would raise the chance to 81.9%." in answer[-1]
