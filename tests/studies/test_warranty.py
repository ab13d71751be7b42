"""The warranty study, against sums and fits that are worked out here with scipy."""

import datetime

import numpy as np
import pytest
from scipy import optimize, stats

from lifesim_xl import InputError
from lifesim_xl.model.report import plain
from tests.support import random_charts
from tests.support.reports import assert_presentable, nearly, report_of, results_of

SHIPPED = [500, 400, 600, 450, 550]
RETURNS = [[2, 4, 3, 7, 6], [1, 3, 5, 4], [3, 2, 6], [0, 4], [2]]
QUICK = {"bounds": "fisher"}


def chart(returns=RETURNS, shipped=SHIPPED, first_age=1):
    periods = range(first_age, first_age + len(returns[0]))
    rows = [
        [lot + 1, units, *[None] * lot, *row] for lot, (units, row) in enumerate(zip(shipped, returns, strict=True))
    ]
    return [["month", "shipped", *(period + 1 for period in periods)], *rows]


def by_hand(first_end=1.0, exact=False, warranty=np.inf):
    """The Weibull of most likelihood, and each lot's survivors and age. A lot's first period ends at `first_end`."""
    ends = [first_end + np.arange(len(row)) for row in RETURNS]

    def minus_log_likelihood(point):
        life, total = stats.weibull_min(np.exp(point[0]), scale=np.exp(point[1])), 0
        for units, row, end in zip(SHIPPED, RETURNS, ends, strict=True):
            counted = np.where(end - 1 < warranty, row, 0)
            found = life.cdf(np.minimum(end, warranty)) - life.cdf((end - 1).clip(0))
            total += counted @ (life.logpdf(end) if exact else np.log(found.clip(1e-300)))
            total += (units - counted.sum()) * life.logsf(min(end[-1], warranty))
        return -total

    best = optimize.minimize(minus_log_likelihood, [0.4, 3.5], method="Nelder-Mead", options={"xatol": 1e-7}).x
    cohorts = [(units - sum(row), end[-1]) for units, row, end in zip(SHIPPED, RETURNS, ends, strict=True)]
    return stats.weibull_min(np.exp(best[0]), scale=np.exp(best[1])), cohorts


def returns_to_come(life, cohorts, horizon, warranty=np.inf):
    return sum(
        units * (1 - life.sf(min(age + horizon, warranty)) / life.sf(age)) for units, age in cohorts if age < warranty
    )


@pytest.mark.parametrize(
    ("settings", "first_age", "hand"),
    [
        ({}, 1, {}),
        ({"ages": "exact"}, 1, {"exact": True}),
        ({}, 0, {"first_end": 0.5}),
        ({"shipped_at": "period-start"}, 0, {}),
        ({"warranty_period": 4}, 1, {"warranty": 4}),
        ({"warranty_period": 4}, 0, {"first_end": 0.5, "warranty": 4}),
    ],
)
def test_the_fit_and_the_forecast_follow_each_convention(settings, first_age, hand):
    life, cohorts = by_hand(**hand)
    found = results_of("warranty", chart(first_age=first_age), horizon=3, **QUICK, **settings)
    assert found["shape"]["estimate"] == pytest.approx(life.args[0], 1e-5)
    warranty = settings.get("warranty_period", np.inf)
    expected = [returns_to_come(life, cohorts, each, warranty) for each in (1, 3)]
    assert [found["forecast"][key] for key in ("next_period", "expected")] == pytest.approx(expected, 1e-5)


def test_coming_lots_are_new_at_the_start_of_their_period_and_the_tables_own_come_first():
    life, cohorts = by_hand(warranty=10)
    settings = {"horizon": 3, "future_shipments": 1000, "warranty_period": 10, "claim_cost": 20, **QUICK}
    found = results_of("warranty", [*chart(), [8, 300]], **settings)["forecast"]
    assert found["to_ship"]["expected"] == pytest.approx(life.cdf([3, 2, 1]) @ [1000, 300, 1000], 1e-5)
    assert found["expected"] == pytest.approx(found["to_ship"]["expected"] + returns_to_come(life, cohorts, 3), 1e-5)
    assert found["rest_of_warranty"]["expected"] == pytest.approx(returns_to_come(life, cohorts, 99, 10), 1e-5)
    assert found["lower"] < found["expected"] < found["most"] < found["upper"]
    assert (found["expected_cost"], found["reserve"]) == pytest.approx((20 * found["expected"], 20 * found["most"]))


def test_life_rows_give_what_their_chart_does():
    rows = [["time", "time_end", "status", "quantity"]]
    for units, row in zip(SHIPPED, RETURNS, strict=True):
        rows += [[age, age + 1, "I", count] for age, count in enumerate(row) if count]
        rows.append([len(row), None, "S", units - sum(row)])
    lives, charted = (results_of("warranty", each, horizon=4, **QUICK) for each in (rows, chart()))
    assert lives["forecast"] == nearly(charted["forecast"], 1e-9)
    assert lives["check"]["actual"] is None


def test_dated_units_that_were_taken_out_are_not_forecast():
    start, rows = datetime.date(2024, 1, 1), [["Ship date", "Failure date", "Removal date", "Quantity"]]
    rows += [[start, start + datetime.timedelta(age), None, 1] for age in (20, 45, 70, 85, 95)]
    rows += [[start, None, start + datetime.timedelta(50), 40], [start, None, None, 100]]
    settings = {"as_of": "2024-04-10", "time_unit": "days", "horizon": 30, "distribution": "exponential"}
    found = results_of("warranty", rows, **settings)
    # Failures over the total time: 5 in 315 + 40 x 50 + 100 x 100 days.
    assert found["forecast"]["expected"] == pytest.approx(100 * -np.expm1(-30 * 5 / 12_315))
    assert found["in_the_field"] == 100


def test_with_a_known_shape_the_limits_are_negative_binomial():
    """A Poisson count mixed over a gamma rate, of order r for the lower limit and r + 1 for the upper."""
    for failures in (0, 6):
        rows = [["time", "status", "quantity"], [50, "F", failures], [100, "S", 10**6]]
        found = results_of("warranty", rows, fixed_shape=2, horizon=100, confidence=0.9, **QUICK)["forecast"]
        chance = 100**2 / 200**2
        assert found["upper"] == stats.nbinom.ppf(0.95, failures + 1, chance)
        assert found["lower"] == (stats.nbinom.ppf(0.05, failures, chance) if failures else 0)
        assert (found["expected"] is None) == (failures == 0)


def test_the_limits_equal_a_plain_sum_over_a_fine_grid():
    times, units, age = np.array([30.0, 55, 70, 81, 92, 97]), 2000, 100.0
    shape, hazard = np.geomspace(0.2, 14, 400)[:, None], np.geomspace(1e-4, 2e-2, 400)
    exposure = hazard * (units + ((times / age) ** shape).sum(axis=1, keepdims=True))
    weight = (shape * hazard) ** len(times) * np.prod(times / age) ** shape * np.exp(-exposure) * np.sqrt(exposure)
    chance = -np.expm1(-hazard * (1.5**shape - 1))

    def at_most(count):
        return (weight * stats.binom.cdf(count, units, chance)).sum() / weight.sum()

    rows = [["time", "status", "quantity"], *([each, "F", 1] for each in times), [age, "S", units]]
    found = results_of("warranty", rows, horizon=50, confidence=0.9, **QUICK)["forecast"]
    for key, level in (("lower", 0.05), ("upper", 0.95)):
        assert at_most(found[key] - 1) - 0.002 < level < at_most(found[key]) + 0.002


def test_the_check_is_the_forecast_of_the_chart_without_its_last_periods():
    check = results_of("warranty", chart(), check_periods=2, **QUICK)["check"]
    earlier = chart([row[:-2] for row in RETURNS], SHIPPED)
    # The lot of period 4 had just shipped. That of period 5 ships at its end, and so is new in period 6.
    then = results_of("warranty", [*earlier[:-1], [6, SHIPPED[-1]]], horizon=2, **QUICK)["forecast"]
    assert {key: check[key] for key in ("expected", "lower", "upper")} == nearly(
        {key: then[key] for key in ("expected", "lower", "upper")}, 1e-6
    )
    assert check["actual"] == sum(sum(row[-2:]) for row in RETURNS)


def test_a_short_last_period_is_doubted_and_can_be_left_out():
    full = [[10 * each for each in row] for row in RETURNS]
    short = chart([[*row[:-1], row[-1] // 5] for row in full])
    assert not report_of("warranty", QUICK, chart(full)).doubts
    assert "may be incomplete" in report_of("warranty", QUICK, short).doubts[0]
    left_out = results_of("warranty", short, last_period="incomplete", **QUICK)
    assert left_out == nearly(results_of("warranty", chart([row[:-1] for row in full]), **QUICK), 1e-9)


def test_returns_that_stop_at_one_age_point_to_a_warranty():
    rows = chart([[12, 9, 11, 0, 0], [8, 10, 9, 0], [13, 12, 10], [9, 8], [11]])
    assert "the warranty may end there" in " ".join(report_of("warranty", QUICK, rows).doubts)
    assert not report_of("warranty", {"warranty_period": 3, **QUICK}, rows).doubts


def test_one_bad_lot_is_marked_and_the_sound_ones_are_not():
    returns = [row if lot != 1 else [12 * each for each in row] for lot, row in enumerate(RETURNS)]
    report = report_of("warranty", QUICK, chart(returns))
    assert plain(report.results["lots"]) == {"count": 5, "high": ["2"], "low": []}
    assert results_of("warranty", chart(), **QUICK)["lots"]["high"] == []


@pytest.mark.parametrize(
    ("rows", "settings", "message"),
    [
        (chart([[0] * len(row) for row in RETURNS]), {}, "no returns.*fixed_shape"),
        (chart([[3] + [0] * (len(row) - 1) for row in RETURNS]), {}, "no finite estimate"),
        (chart(), {"time_unit": "weeks"}, "periods are months, but time_unit is weeks"),
        (chart(), {"warranty_period": "2 years"}, "time_unit is not set"),
        (chart(first_age=0), {"shipped_at": "period-end"}, "returns in its own period"),
        (chart(), {"horizon": 8760}, "over 520 periods"),
        ([["time"], [900], ["1000+"]], {"horizon": 500, "future_shipments": 10}, "Set period_length"),
    ],
)
def test_refusals_name_the_remedy(rows, settings, message):
    with pytest.raises(InputError, match=message):
        report_of("warranty", settings, rows)


@pytest.mark.parametrize("seed", range(4))
def test_any_chart_is_presentable_and_its_periods_add_up(seed):
    rng = np.random.default_rng(seed)
    rows = random_charts.chart_rows(random_charts.draw_truth(rng), rng)
    report = report_of(
        "warranty", {"horizon": 7.5, "warranty_period": 9, "future_shipments": 500 * seed, **QUICK}, rows
    )
    assert_presentable("warranty", report)
    periods = report.tables["forecast"].records()
    assert sum(each["expected"] for each in periods) == pytest.approx(report.results["forecast"]["expected"])
    assert all(each["lower"] <= each["expected"] <= each["upper"] for each in periods)
