"""When to replace, against quadrature on scipy's distributions."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, optimize, stats

from lifesim_xl import InputError
from lifesim_xl.model.report import plain
from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS, LOGNORMAL
from lifesim_xl.stats.replacement.policy import CostCurve, Costs
from tests.support.life_tables import HEADINGS, frozen, life_tables
from tests.support.reports import assert_presentable, cut_off_headings, report_of

COSTS = {"planned_cost": 100, "failure_cost": 900}


def lives(shape, units=12):
    return (1000 * stats.weibull_min.ppf((np.arange(units) + 0.5) / units, shape)).tolist()


def run(rows, headings=("time",), **chosen):
    rows = [each if isinstance(each, list) else [each] for each in rows]
    report = report_of("life-data", {**COSTS, "bounds": "fisher", **chosen}, [list(headings), *rows])
    assert_presentable("life-data", report)
    assert cut_off_headings("life-data", report) == []
    return report, plain(report.results)


def by_quadrature(sf, latest, planned=100, failure=900):
    """The best age, its cost rate, and that of running to failure."""

    def rate(age):
        return (planned * sf(age) + failure * (1 - sf(age))) / integrate.quad(sf, 0, age)[0]

    best = optimize.minimize_scalar(rate, bounds=(latest / 1000, latest), options={"xatol": 1e-6})
    return best.x, best.fun, failure / integrate.quad(sf, 0, 50 * latest, points=[latest, 3 * latest])[0]


def figures(found):
    return [found["replacement"][key] for key in ("age", "cost_rate", "run_to_failure_cost_rate")]


@pytest.mark.parametrize("name", [name for name in ALL_DISTRIBUTIONS if name != "exponential"])
def test_the_age_is_the_least_of_the_cost_rate(name):
    _, found = run(lives(2.5), distribution=name)
    life = frozen(name, *(found[key]["estimate"] for key in ALL_DISTRIBUTIONS[name].parameter_names))
    age, rate, unplanned = expected = by_quadrature(life.sf, 1200)
    assert figures(found) == pytest.approx(expected, rel=1e-5)
    plan = found["replacement"]
    assert [plan["saving"], plan["fraction_failing"]] == pytest.approx([1 - rate / unplanned, life.cdf(age)], rel=1e-4)
    assert plan["age_lower"] < age < plan["age_upper"]


def test_a_dip_in_the_lognormal_curve_that_is_dearer_than_never_replacing_is_not_taken():
    curve = CostCurve(LOGNORMAL.life({"mu": 0, "sigma": 1}), Costs(1, 13))
    _, rate, _ = by_quadrature(stats.lognorm(1).sf, 1, 1, 13)
    assert curve.at(0.1) > rate < curve.at(1.0) and rate > 13 / np.exp(0.5)
    assert curve.best() == pytest.approx((np.inf, 13 / np.exp(0.5), 0))


def test_the_limits_on_the_saving_are_the_savings_at_the_limits_on_the_shape():
    _, found = run(lives(2.5), bounds="adjusted", confidence=0.9)
    for side in ("lower", "upper"):
        _, rate, unplanned = by_quadrature(stats.weibull_min(found["shape"][side]).sf, 1.5)
        assert found["replacement"][f"saving_{side}"] == pytest.approx(1 - rate / unplanned, rel=1e-4)


def test_with_a_known_shape_the_limits_on_the_age_are_in_proportion_to_those_on_the_scale():
    _, found = run(lives(2.5), fixed_shape=3, bounds="auto")
    plan, scale = found["replacement"], found["scale"]
    ages = [plan["age_lower"] / plan["age"], plan["age_upper"] / plan["age"]]
    assert ages == pytest.approx([scale["lower"] / scale["estimate"], scale["upper"] / scale["estimate"]])


def test_the_limits_on_the_age_are_its_extremes_round_the_likelihoods_contour():
    times = np.array(lives(2.5, 20))
    _, found = run(times.tolist(), bounds="likelihood-ratio")
    scales, soonest, latest = np.linspace(600, 1500, 2000), np.inf, 0
    for shape in np.linspace(1.5, 4, 26):
        fall = found["log_likelihood"] - stats.weibull_min.logpdf(times[:, None], shape, scale=scales).sum(axis=0)
        ages = scales * by_quadrature(lambda age, shape=shape: np.exp(-(age**shape)), 1.5)[0]
        soonest = ages[2 * fall < stats.chi2.ppf(0.95, 2)].min(initial=soonest)
        latest = ages[2 * fall < stats.chi2.ppf(0.95, 1)].max(initial=latest)
    limits = [found["replacement"][key] for key in ("age_lower", "age_upper")]
    assert limits == pytest.approx([soonest, latest], rel=0.01)


@pytest.mark.parametrize(
    ("rows", "chosen", "said"),
    [
        (lives(0.5, 30), {}, "never pays, since the failure rate does not rise with age"),
        (lives(2.5), {"distribution": "exponential"}, "shape that is assumed"),
        (lives(2.5), {"planned_cost": 900}, "costs no less than a failure"),
        (lives(2.5), {"planned_cost": 620, "fixed_shape": 2.5}, "too little to matter"),
        (lives(0.9), {}, "cannot rule out a saving"),
    ],
)
def test_it_says_when_replacing_early_does_not_pay(rows, chosen, said):
    report, found = run(rows, **chosen)
    assert said in report.answer[-1] and not found["replacement"]["pays"]
    assert (found["replacement"]["age"] is None) == (said != "too little to matter")


def test_it_says_when_the_data_cannot_rule_out_that_it_never_pays():
    report, found = run(lives(1.4, 6))
    assert found["shape"]["lower"] < 1 and "cannot rule out that it never pays" in report.answer[-1]
    plan = found["replacement"]
    assert (plan["pays"], plan["may_never_pay"], plan["saving_lower"], plan["age_upper"]) == (True, True, 0, None)


def test_an_age_beyond_the_data_is_warned_of():
    rows = [[each, "F", 1] for each in (100, 160, 200, 240)] + [[250, "S", 500]]
    report, found = run(rows, ("time", "status", "quantity"))
    assert found["replacement"]["age"] > 250 and any("replacement age rests" in each for each in report.warnings)


def test_modes_that_lead_the_answer_set_the_age():
    rows = [[each / 2, "seal"] for each in lives(0.8, 8)] + [[each, "bearing"] for each in lives(8, 20)]
    _, found = run(rows, ("time", "mode"))
    modes = [
        frozen("weibull", each["shape"]["estimate"], each["scale"]["estimate"]) for each in found["modes"].values()
    ]
    assert found["combined_leads"]
    assert figures(found) == pytest.approx(by_quadrature(lambda t: modes[0].sf(t) * modes[1].sf(t), 1200), rel=1e-5)
    plan = found["replacement"]
    assert plan["age_lower"] < plan["age"] < plan["age_upper"]
    assert 0 < plan["saving_lower"] < plan["saving"] < plan["saving_upper"]


def test_without_costs_the_sheet_says_what_to_fill_in():
    report, found = run(lives(2.5), planned_cost=None, failure_cost=None)
    assert "replacement" not in found and len(report.answer) == 3
    assert "planned_cost" in report.passages["replacement"][0]


@pytest.mark.parametrize(
    ("chosen", "said"),
    [({"failure_cost": None}, "both costs"), ({"planned_cost": "$5", "failure_cost": "€90"}, "one currency")],
)
def test_costs_that_cannot_be_compared_are_refused(chosen, said):
    with pytest.raises(InputError, match=said):
        run(lives(2.5), **chosen)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(life_tables(), st.sampled_from(list(ALL_DISTRIBUTIONS)), st.sampled_from([1e-9, 100, 899]))
def test_no_listed_age_is_cheaper_than_the_best(rows, name, planned):
    try:
        report, found = run(rows, HEADINGS, distribution=name, planned_cost=planned)
    except InputError:
        return
    if found["failures"]:
        least = found["replacement"]["cost_rate"]
        assert all(row[1] >= least * (1 - 1e-6) for row in report.tables["replacement_costs"].rows)
    else:
        assert "no best age" in report.answer[-1]
