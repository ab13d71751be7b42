"""Examples 1 to 9 of Chang's "Failure Data Collection and Reliability Analysis", with the manual's corrections."""

import numpy as np
import pytest

from tests.support.reports import report_of, results_of

PARTS = [4, 19, 59, 126, 42, 22, 49, 106, 25, 63, 80, 35, 73, 160, 39, 11, 7, 16, 94, 32]
TWENTY = [["time"], *([each] for each in PARTS)]


def column(report, table, key):
    return [row[key] for row in report.tables[table].records()]


def test_example_1_mean_ranks():
    report = report_of("life-data", {"method": "probability", "plotting_position": "mean"}, TWENTY)
    printed = [
        4.8,
        9.5,
        14.3,
        19.0,
        23.8,
        28.6,
        33.3,
        38.1,
        42.9,
        47.6,
        52.4,
        57.1,
        61.9,
        66.7,
        71.4,
        76.2,
        81.0,
        85.7,
        90.5,
        95.2,
    ]
    assert np.round(100 * np.array(column(report, "points", "unreliability")), 1).tolist() == printed
    assert report.results["scale"]["estimate"] == pytest.approx(58.5, rel=0.005)  # read off the paper by eye


def test_example_2_cumulative_hazard():
    report = report_of("life-data", {"method": "hazard", "distribution": "exponential"}, TWENTY)
    printed = [
        5,
        10.3,
        15.8,
        21.7,
        28.0,
        34.6,
        41.8,
        49.5,
        57.8,
        66.9,
        76.9,
        88,
        100.5,
        114.8,
        131.5,
        151.5,
        176.5,
        209.8,
        259.8,
        359.8,
    ]
    for table in ("points", "nonparametric"):
        np.testing.assert_allclose(100 * np.array(column(report, table, "cumulative_hazard")), printed, atol=0.07)


def test_figure_4_linear_exponential_paper():
    curves = report_of("life-data", {}, TWENTY).plots["exponential_paper"].curves
    assert list(curves["points"].x) == pytest.approx(sorted(PARTS))
    np.testing.assert_allclose(curves["points"].y, 100 * np.cumsum(1 / np.arange(20, 0, -1)))  # example 2
    np.testing.assert_allclose(curves["constant"].y, 100 * 20 / sum(PARTS) * np.array(curves["constant"].x))


def test_example_3_total_time_on_test():
    report = report_of("life-data", {}, TWENTY)
    by_equation_12 = [np.minimum(PARTS, time).sum() / sum(PARTS) for time in (0, *sorted(PARTS))]
    np.testing.assert_allclose(report.plots["time_on_test"].curves["curve"].y, by_equation_12)
    assert report.results["time_on_test"]["failure_rate"] == "constant"


def test_example_4_stopped_at_a_time():
    rows = [["time", "quantity"], *([each] for each in (10, 16, 17, 25, 31, 46, 65)), ["100+", 13]]
    found = results_of("life-data", rows, distribution="exponential", mission_time=100)
    assert found["mean_life"]["estimate"] == pytest.approx(1510 / 7)
    assert found["reliability"]["estimate"] == pytest.approx(0.62903, abs=5e-6)
    # Equation 20, with chi-square of 28.845 (16 degrees of freedom) and 5.6287 (14).
    assert (found["mean_life"]["lower"], found["mean_life"]["upper"]) == pytest.approx(
        (3020 / 28.845, 3020 / 5.6287), rel=2e-5
    )


def test_example_5_stopped_at_a_failure():
    rows = [["time", "quantity"], *([each] for each in (31, 58, 157, 185, 300, 470, 497, 673)), ["673+", 4]]
    found = results_of("life-data", rows, distribution="exponential")["mean_life"]
    assert (found["lower"], found["upper"]) == pytest.approx((351.04, 1465.91), abs=0.005)


def test_example_6_weibull_maximum_likelihood():
    found = results_of("life-data", TWENTY)
    assert (found["shape"]["estimate"], found["scale"]["estimate"]) == pytest.approx((1.2865, 57.437), rel=2e-5)


def test_example_7_kaplan_meier():
    times = "31.70 39.20 57.50 65.00+ 65.80 70.70 75.00+ 87.50+ 88.30+ 94.20+ 101.70+ 105.80 109.20+ 110.0 130.00+"
    steps = report_of("life-data", {}, [[each] for each in times.split()]).tables["nonparametric"].records()
    assert [round(row["reliability"], 3) for row in steps if row["failed"]] == [
        0.933,
        0.867,
        0.8,
        0.727,
        0.655,
        0.491,
        0.245,
    ]


def test_example_8_known_acceleration_factor():
    found = results_of("life-data", [[4000], [5000]], distribution="exponential", acceleration_factor=35)
    assert found["mean_life"]["estimate"] == pytest.approx(157_500)


def test_example_9_arrhenius_by_least_squares():
    rows = [["time", "temperature_c"], [40194, 85], [2208, 105], [242, 125]]
    found = results_of("accelerated", rows, distribution="exponential", method="least-squares", use_temperature_c=25)
    assert found["activation_energy"]["estimate"] == pytest.approx(1.5729, abs=5e-5)
    assert found["intercept"]["estimate"] == pytest.approx(-40.427, abs=5e-4)
