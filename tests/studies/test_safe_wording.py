"""Sentences and key figures may never promise more than was shown."""

import pytest
from scipy import stats

from lifesim_xl.model.placement import place
from lifesim_xl.model.words import chance, percent, short_name
from lifesim_xl.studies import load_study
from tests.support.reports import report_of

QUICK = {"bounds": "fisher"}


def test_a_confidence_just_short_of_95_percent_does_not_read_as_95():
    assert 0.9495 < stats.poisson.sf(0, 2.995) < 0.95
    test = {"kind": "mtbf", "required_life": 1000, "sample_size": 1, "test_time": 2995, "solve_for": "confidence"}
    report = report_of("demonstration", test)
    assert report.key_figures[2].value == "94.9%" and "94.9% confidence" in " ".join(report.answer)


def test_the_life_that_was_solved_for_stands_out_rounded_down():
    # 10,000 hours with no failure prove 10,000 / ln 10 = 4,342.9 hours.
    test = {"kind": "mtbf", "sample_size": 10, "test_time": 1000, "confidence": 0.9, "solve_for": "required_life"}
    proven = report_of("demonstration", test).key_figures[2]
    assert (proven.name, proven.value) == ("MTBF proven", "4,342 hours")


@pytest.mark.parametrize("fraction", [1.0, 1 - 1e-15])
def test_nothing_is_shown_as_certain(fraction):
    assert chance(fraction) == "nearly 100%" and percent(fraction, down=True).startswith("99.9")


def test_a_fitted_reliability_is_never_100_percent():
    report = report_of("life-data", QUICK | {"mission_time": 1}, [["time"], [990], [1000], [1005], [1020]])
    assert report.key_figures[1].value == "≈ 100%" and "nearly 100%" in " ".join(report.answer)


def test_long_names_that_differ_only_at_the_end_stay_apart():
    names = {short_name(f"Hansung Precision Bearings, lot {lot}", 20) for lot in (41, 42)}
    assert len(names) == 2 and all(len(each) == 20 for each in names)


def test_a_constant_failure_rate_is_drawn_from_zero():
    report = report_of("life-data", {"distribution": "exponential"}, [["time"], [50], [150]])
    lowest, highest = report.plots["failure_rate"].y.limits
    assert lowest == 0 and highest > 2 / 200


def test_an_empty_chart_has_a_legend_in_words():
    report = report_of("life-data", QUICK | {"fixed_shape": 2}, [["time"], ["100+"], ["200+"]])
    sheet = next(each for each in load_study("life-data").sheets if each.name == "Failure Modes")
    assert all(plot.curves for plot in place(sheet, report).plots.values())
