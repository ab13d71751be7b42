"""What the life-data study says of the lives that bend, and when it suggests one."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from lifesim_xl import InputError
from lifesim_xl.stats.bent import evidence
from lifesim_xl.stats.bent.searches import Lack
from lifesim_xl.stats.limits import bootstrap
from lifesim_xl.studies.life_data import plots
from tests.support.reports import assert_presentable, cut_off_headings, report_of


@pytest.fixture(autouse=True)
def few_draws_and_points(monkeypatch):
    monkeypatch.setattr(bootstrap, "MOST_REPLICATIONS", 2000)
    monkeypatch.setattr(plots, "BENT_BAND_POINTS", 4)


def spread_as(count, shape, scale, threshold=0):
    return stats.weibull_min.ppf((np.arange(count) + 0.5) / count, shape, threshold, scale).tolist()


def table(failures, survivors=0, stop=None):
    rows = [["time", "status", "quantity"], *([each, "F", 1] for each in failures)]
    return [*rows, [stop, "S", survivors]] if survivors else rows


TABLES = {
    "weibull-threshold": table(spread_as(80, 1.6, 100, 200)),
    "weibull-mixture": table(spread_as(24, 2, 10) + spread_as(36, 5, 100)),
    "weibull-weak-share": table(spread_as(30, 1, 20), 970, 500),
}


def run(rows, **settings):
    report = report_of("life-data", settings, rows)
    assert_presentable("life-data", report)
    assert cut_off_headings("life-data", report) == []
    return report, report.results, " ".join([*report.answer, *report.warnings])


@pytest.mark.parametrize("name", TABLES)
def test_a_plain_run_suggests_the_life_that_made_the_data(name):
    _, results, words = run(TABLES[name], bounds="fisher")
    assert results["suggested_life"] == name
    assert f"{name} fits clearly better" in words


def test_a_straight_plot_suggests_nothing():
    assert run(table(spread_as(60, 2, 100)), bounds="fisher")[1]["suggested_life"] is None


def test_a_proven_threshold_lengthens_the_warranty_and_sets_the_replacement_age():
    _, results, words = run(
        TABLES["weibull-threshold"], distribution="weibull-threshold", planned_cost=1, failure_cost=4
    )
    assert results["threshold"]["lower"] < 200 < results["threshold"]["upper"]
    assert results["warranty"]["lower"] > 1.1 * results["against_weibull"]["weibull_warranty"]
    assert "The data support a warranty" in words
    life = stats.weibull_min(*(results[key]["estimate"] for key in ("shape", "threshold", "scale")))

    def cost_rate(age):
        ages = np.linspace(0, age, 4001)
        return (1 + 3 * life.cdf(age)) / np.trapezoid(life.sf(ages), ages)

    plan = results["replacement"]
    assert plan["age"] == pytest.approx(optimize.minimize_scalar(cost_rate, bounds=(150, 400)).x, rel=1e-3)
    assert plan["age_lower"] < plan["age"] < plan["age_upper"] < 300
    assert plan["saving_lower"] < plan["saving"] < plan["saving_upper"]


def test_a_threshold_on_few_failures_is_held_to_the_plain_warranty():
    rows = table(spread_as(15, 2, 100, 200))
    _, results, words = run(rows, distribution="weibull-threshold", method="hazard", bounds="simulation")
    assert (
        results["warranty"]["lower"] == run(rows)[1]["warranty"]["lower"] < results["against_weibull"]["own_warranty"]
    )
    assert (results["threshold"]["lower"], results["threshold"]["upper"]) == (pytest.approx(0, abs=200), rows[1][0])
    assert "The data support a warranty" not in words
    for expected in ("not been shown to hold", "fitted by maximum likelihood", "no simulated or adjusted limits"):
        assert expected in words


def test_a_mixture_nests_its_parts_and_shows_every_parameter_on_result():
    report, results, words = run(TABLES["weibull-mixture"], distribution="weibull-mixture", bounds="fisher")
    found = [results[part][name]["estimate"] for part in ("early", "late") for name in ("shape", "scale")]
    assert [*found, results["share"]["estimate"]] == pytest.approx([2, 10, 5, 100, 0.4], rel=0.04)
    labels = [row[0] for key in ("estimates", "further_parameters") for row in report.tables[key].rows]
    assert {"Early shape", "Early scale (hours)", "Late shape", "Late scale", "Early share"} <= set(labels)
    assert "Fisher limits have not been shown to hold" in words


def test_a_weak_share_gives_a_burn_in_and_no_life_above_the_share():
    _, results, words = run(TABLES["weibull-weak-share"], distribution="weibull-weak-share", escape_fraction="0.2%")
    shape, scale, share, burn_in = (results[key]["estimate"] for key in ("shape", "scale", "share", "burn_in"))
    assert share * stats.weibull_min.sf(burn_in, shape, 0, scale) == pytest.approx(0.002)
    # Every weak unit has failed, so the share's likelihood is the binomial's.
    limits = np.array([results["share"]["lower"], results["share"]["upper"]])
    drops = stats.binom.logpmf(30, 1000, 0.03) - stats.binom.logpmf(30, 1000, limits)
    assert 2 * drops == pytest.approx(stats.chi2.ppf(0.95, 1), rel=1e-3)
    assert not math.isfinite(results["b_life"]["estimate"]) and math.isnan(results["mean_life"]["estimate"])
    assert results["warranty"]["lower"] == 500
    assert "no B10 life and no mean life" in words


def test_a_test_that_stops_early_sets_no_upper_limit_on_the_share():
    rows = table([each for each in spread_as(30, 1, 20) if each < 20], 981, 20)
    _, results, words = run(rows, distribution="weibull-weak-share")
    assert results["share"]["upper"] == 1
    assert "stopped too early to set any upper limit on the share" in words


@pytest.mark.parametrize("name", TABLES)
def test_a_refusal_names_the_life_to_use(name):
    with pytest.raises(InputError, match="Set distribution to weibull"):
        run(table([100, 101, 140, 900]), distribution=name)


@pytest.mark.parametrize("name", TABLES)
def test_a_bent_life_is_fitted_where_no_unit_was_watched_from_new(name):
    headings, *rows = TABLES[name]
    late = [[*headings, "entry"], *([*row, 0.01] for row in rows)]
    found, expected = (run(each, distribution=name, bounds="fisher")[1] for each in (late, TABLES[name]))
    # Next to nothing fails before so early an entry.
    assert found["log_likelihood"] == pytest.approx(expected["log_likelihood"], abs=0.05)


def test_an_accelerated_burn_in_is_given_on_test_too():
    rows, chosen = TABLES["weibull-weak-share"], {"distribution": "weibull-weak-share", "bounds": "fisher"}
    on_test = run(rows, **chosen)[0].answer[1].partition(" leaves")[0]
    assert f"{on_test} on test, or " in run(rows, acceleration_factor=10, **chosen)[2]


@pytest.mark.parametrize(
    ("truth", "chosen"),
    [
        ("weibull-weak-share", "weibull-mixture"),
        ("weibull-mixture", "weibull-weak-share"),
        ("weibull-mixture", "weibull-threshold"),
    ],
)
def test_the_wrong_bent_life_names_the_right_one(truth, chosen):
    try:
        words = run(TABLES[truth], distribution=chosen, bounds="fisher")[2]
    except InputError as refusal:
        words = str(refusal)
    assert f"{truth} fits these data best" in words
    assert "Set distribution to weibull." not in words


def test_a_life_that_would_be_refused_is_not_suggested(monkeypatch):
    monkeypatch.setattr(evidence, "fit_bent", lambda *_: Lack.NO_REGULAR_PEAK)
    assert run(TABLES["weibull-threshold"], bounds="fisher")[1]["suggested_life"] is None
