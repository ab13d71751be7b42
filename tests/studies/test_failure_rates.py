"""The failure rate: as a simulation's input, and as a result of life data."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from lifesim_xl import InputError
from lifesim_xl.stats.distributions.families import LOGNORMAL, WEIBULL
from lifesim_xl.stats.fitting.estimators import Estimator
from lifesim_xl.stats.fitting.observations import Observations
from lifesim_xl.stats.limits import quantities
from lifesim_xl.stats.limits.adjusted import AdjustedRoot
from lifesim_xl.studies.common.fitter import Fitter
from tests.support.reports import assert_presentable, report_of, results_of

# Chang's examples 4 and 5, with 1,510 and 5,063 hours on test.
EARLY = (10, 16, 17, 25, 31, 46, 65)
TIMED = [["time", "quantity"], *([each] for each in EARLY), ["100+", 13]]
COUNTED = [["time", "quantity"], *([each] for each in (31, 58, 157, 185, 300, 470, 497, 673)), ["673+", 4]]
NONE_FAILED = [["time", "quantity"], ["1000+", 50]]


def rate(rows, **settings):
    return results_of("life-data", rows, **{"distribution": "exponential", **settings})["failure_rate"]


def simulated(**settings):
    return results_of("simulation", **{"distribution": "exponential", "replications": 20, "seed": 1, **settings})


def test_a_rate_stands_for_the_scale_of_any_design():
    by_rate = simulated(failure_rate=0.002, failure_rate_4=0.01)
    assert by_rate == simulated(scale=500, scale_4=100)
    assert [each["mean_life"]["true"] for each in by_rate["designs"].values()] == pytest.approx([500, 100])


def test_a_rounded_rate_agrees_with_its_scale():
    assert simulated(scale=300, failure_rate=0.00333)["mean_life"]["true"] == pytest.approx(300)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"scale": 100, "failure_rate": 0.002}, r"\(scale\) is 100, but .* mean life of 500. Clear the scale"),
        ({"scale_2": 120, "failure_rate_2": 0.002}, r"\(scale_2\) is 120, but the failure rate \(failure_rate_2\)"),
        ({"name_3": "Spare"}, r"\(scale_3\) is blank.*failure_rate_3"),
        ({"distribution_2": "weibull", "shape_2": 2, "failure_rate_2": 0.1}, r"\(scale_2\) is blank"),
        ({"failure_rate": 0}, r"\(failure_rate\) is 0"),
    ],
)
def test_a_design_needs_one_mean_life(settings, message):
    with pytest.raises(InputError, match=message):
        simulated(**settings)


def test_a_rate_on_a_weibull_design_is_said_to_be_unused():
    report = report_of("simulation", {"failure_rate": 0.002, "replications": 20})
    assert "Failure rate is filled in but was not used, because life distribution is weibull." in report.warnings


def test_example_4_stopped_at_a_time():
    report = report_of("life-data", {"distribution": "exponential"}, TIMED)
    # Equation 20, with chi-square of 5.6287 (14 degrees of freedom) and 28.845 (16).
    expected = np.array([7 / 1510, 5.6287 / 3020, 28.845 / 3020])
    assert list(report.results["failure_rate"].values()) == pytest.approx(expected, rel=2e-5)
    shown = [row[1:] for row in report.tables["failure_rate"].rows]
    np.testing.assert_allclose(shown, np.outer([1, 1e6, 1e9], expected), rtol=2e-5)
    assert "rate is 0.00464 per hour (0.00186 to 0.00955), which is 4,636 per million hours." in report.answer[0]


def test_example_5_stopped_at_a_failure():
    found = rate(COUNTED)
    assert (found["lower"], found["upper"]) == pytest.approx((0.00068, 0.00284), abs=1e-5)  # as printed


def test_example_8_in_use_time():
    assert rate([[4000], [5000]], acceleration_factor=35)["estimate"] == pytest.approx(6.35e-6, abs=5e-9)


@pytest.mark.parametrize(("sides", "termination", "freedom"), [("lower", "auto", 16), ("upper", "time", 18)])
def test_one_side_is_the_highest_rate(sides, termination, freedom):
    found = rate(COUNTED, sides=sides, termination=termination, confidence=0.9)
    assert (found["lower"], found["upper"]) == (None, pytest.approx(stats.chi2.ppf(0.9, freedom) / 10126))


def test_no_failures_give_an_upper_limit():
    report = report_of("life-data", {"distribution": "exponential", "sides": "lower", "confidence": 0.6}, NONE_FAILED)
    assert report.results["failure_rate"]["upper"] == pytest.approx(-math.log(0.4) / 50_000)
    assert "at most 1.84e-05 per hour, which is 18.4 per million hours." in report.answer[0]
    assert_presentable("life-data", report)


def test_no_failures_with_a_known_shape():
    # H(1000) is at most -ln(0.025)/50, and the rate at t is 2 t H(1000)/1000**2.
    found = rate(NONE_FAILED, distribution="weibull", fixed_shape=2, mission_time=500)
    assert found["upper"] == pytest.approx(-math.log(0.025) / 50 / 1000)


@pytest.mark.parametrize("bounds", ["adjusted", "likelihood-ratio", "fisher"])
def test_a_constant_rate_is_one_over_the_mean_life(bounds):
    found = results_of("life-data", TIMED, distribution="exponential", bounds=bounds)
    life = found["mean_life"]
    expected = [1 / life[key] for key in ("estimate", "upper", "lower")]
    assert list(found["failure_rate"].values()) == pytest.approx(expected, rel=1e-4)


def test_other_lives_give_the_rate_at_the_mission_time():
    report = report_of("life-data", {"mission_time": 80}, TIMED)
    shape, scale, found = (report.results[key] for key in ("shape", "scale", "failure_rate"))
    life = stats.weibull_min(shape["estimate"], scale=scale["estimate"])
    assert found["lower"] < found["estimate"] == pytest.approx(life.pdf(80) / life.sf(80))
    assert found["estimate"] < found["upper"]
    assert report.tables["failure_rate"].title == "Failure rate at 80 hours"
    without = report_of("life-data", {}, TIMED)
    assert "failure_rate" not in without.results
    assert "Give a mission time" in without.tables["failure_rate"].note


@pytest.mark.parametrize(("distribution", "standard"), [(WEIBULL, stats.gumbel_l), (LOGNORMAL, stats.norm)])
def test_the_walk_holds_a_rate_where_a_plain_profile_does(distribution, standard):
    """The signed root, against SciPy's own densities and searches."""
    time, failed = np.array([*EARLY, 100.0]), np.array([1.0] * 7 + [0])
    fitter = Fitter(Observations(time, time, failed, 13 * (1 - failed)), [])
    fitted = fitter.fit(Estimator("mle"), distribution)
    likelihood, quantity = fitter.log_likelihood(fitted), quantities.failure_rate(40)

    def fall(sigma, log_rate):
        at_40 = optimize.brentq(
            lambda z: standard.logpdf(z) - standard.logsf(z) - math.log(40 * sigma) - log_rate, -9, 9
        )
        z = at_40 + np.log(time / 40) / sigma
        found = (standard.logpdf(z[:7]) - np.log(sigma * time[:7])).sum() + 13 * standard.logsf(z[7])
        return likelihood.maximum - found

    for offset in (-0.8, 0.6):
        held = float(quantity.transform(fitted)) + offset
        least = optimize.minimize_scalar(fall, bounds=(0.4, 5), args=(held,)).fun
        root, adjusted = AdjustedRoot(likelihood.levels).roots_at(quantity, held)
        assert root[0] == pytest.approx(math.copysign(math.sqrt(2 * least), offset), rel=1e-5)
        assert abs(adjusted[0] - root[0]) < 0.5
