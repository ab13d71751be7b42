"""The steps of the reliability tables, and what the legend of a probability plot says."""

import math

import numpy as np
import pytest

from tests.support.reports import assert_presentable, report_of

# Chang's example 4.
TIMED = [["time", "quantity"], *([each] for each in (10, 16, 17, 25, 31, 46, 65)), ["100+", 13]]
STUDIES = [
    ("life-data", {"distribution": "exponential"}, TIMED, "reliability", "time", 1510 / 7),
    ("simulation", {"distribution": "exponential", "replications": 20}, None, "reliability_by_time", "true", 100),
]


def column(report, table, key):
    return np.array([row[key] for row in report.tables[table].records()])


@pytest.mark.parametrize(("study", "settings", "rows", "by_time", "key", "mean"), STUDIES)
def test_the_user_sets_the_steps(study, settings, rows, by_time, key, mean):
    report = report_of(study, {**settings, "time_step": 7.5, "reliability_step": "25%"}, rows)
    times, levels = column(report, by_time, "time"), column(report, "time_by_reliability", "reliability")
    assert times.tolist() == [7.5 * (index + 1) for index in range(len(times))]
    assert times[-1] >= 100
    assert levels.tolist() == [0.01, 0.25, 0.5, 0.75, 0.99]
    np.testing.assert_allclose(
        column(report, by_time, "true" if rows is None else "reliability"), np.exp(-times / mean)
    )
    np.testing.assert_allclose(column(report, "time_by_reliability", key), -mean * np.log(levels))


@pytest.mark.parametrize(("study", "settings", "rows", "by_time"), [each[:4] for each in STUDIES])
def test_the_finest_steps_fit_and_a_cut_table_says_so(study, settings, rows, by_time):
    report = report_of(study, {**settings, "time_step": 0.001, "reliability_step": "1%"}, rows)
    assert (len(report.tables[by_time].rows), len(report.tables["time_by_reliability"].rows)) == (200, 99)
    assert "The first 200 steps only" in report.tables[by_time].note
    assert_presentable(study, report)


def test_a_plot_carries_its_fit_counts_and_b_life():
    plots = report_of("life-data", {"distribution": "exponential"}, TIMED).plots
    for curves in (plots["probability"].curves, plots["hazard"].curves):
        names = [curves[key].name for key in ("fitted", "points", "b_life")]
        assert names == ["Fit: mean life 216", "7 failures; 13 survivors not drawn", "B10 life: 22.7 hours"]
        hazard = -math.log(0.9)
        assert [*curves["b_life"].x, *curves["b_life"].y] == pytest.approx([hazard * 1510 / 7, math.log(hazard)])


def test_the_simulated_plot_carries_the_shown_test():
    settings = {"replications": 20, "seed": 1, "censoring": "failures", "censor_failures": 7}
    report = report_of("simulation", settings)
    shown, curves = report.results["shown_replication"], report.plots["fit"].curves
    assert curves["fitted"].name == f"Fit: shape {shown['shape']:.3g}, scale {shown['scale']:.3g}"
    assert curves["points"].name == "7 failures; 3 survivors not drawn"
    assert list(curves["b_life"].x) == pytest.approx([shown["b_life"]])


def test_the_warranty_plot_says_when_the_b_life_lies_beyond_it():
    rows = [["time", "status", "quantity"], *([each, "F", 1] for each in (2, 3, 5, 7, 9)), [10, "S", 10_000]]
    curves = report_of("warranty", {"horizon": 2}, rows).plots["probability"].curves
    assert curves["points"].name == "5 returns; 10,000 survivors not drawn"
    assert curves["b_life"].name.endswith("(off the chart)")
