"""Late entry as the life-data study shows it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lifesim_xl import InputError
from lifesim_xl.model.report import plain
from lifesim_xl.stats.distributions.families import ALL_DISTRIBUTIONS
from tests.support.life_tables import HEADINGS, life_tables
from tests.support.reports import assert_presentable, report_of

# entry, time, status
NONE_NEW = [[30, 41, "F"], [22, 62, "F"], [31, 38, "F"], [25, 55, "S"], [40, 49, "F"], [44, 70, "S"], [38, 66, "F"]]


def run(rows, headings=("entry", "time", "status"), **chosen):
    report = report_of("life-data", chosen, [list(headings), *rows])
    assert_presentable("life-data", report)
    return report, plain(report.results)


def test_with_no_unit_new_kaplan_meier_is_conditional_and_is_drawn_from_the_fit():
    report, found = run(NONE_NEW, mission_time=45, bounds="fisher")
    # 4 are at risk at 38, since the one that enters then is not. 5 are at 41.
    assert found["nonparametric_reliability"]["estimate"] == pytest.approx(3 / 4 * 4 / 5)
    reaching = np.exp(-((22 / found["scale"]["estimate"]) ** found["shape"]["estimate"]))
    steps = report.plots["survival"].curves["steps"]
    assert (steps.x[0], steps.y[0], steps.y[2]) == pytest.approx((22, reaching, reaching * 3 / 4))
    assert "reach 22 hours" in report.tables["nonparametric"].title
    assert any("No unit was watched from new" in each for each in report.warnings)


def test_a_warranty_before_every_entry_is_called_an_extrapolation():
    report, found = run(NONE_NEW, bounds="fisher")
    assert found["warranty"]["lower"] < 22
    assert any("No unit was seen before 22 hours" in each and "the warranty" in each for each in report.warnings)


def test_auto_takes_no_pivot_though_every_unit_failed():
    rows = [[0, 20, "F"], [0, 45, "F"], *([entry, time, "F"] for entry, time, _ in NONE_NEW)]
    assert run(rows)[1]["bounds"]["method"] == "adjusted"


def test_an_early_failure_of_the_only_unit_at_risk_is_warned_of():
    report, _ = run([[0, 3, "F"], *NONE_NEW], bounds="fisher")
    assert report.tables["nonparametric"].records()[0]["reliability"] == 3 / 4
    assert all(any(said in each for each in report.warnings) for said in ("restarts", "Very few units"))


def test_the_acceleration_factor_stretches_the_entries_too():
    once, thrice = (run(NONE_NEW, bounds="fisher", acceleration_factor=each)[1] for each in (1, 3))
    assert thrice["shape"] == pytest.approx(once["shape"], rel=1e-6)
    assert thrice["scale"]["estimate"] == pytest.approx(3 * once["scale"]["estimate"])


def test_each_mode_allows_for_it():
    modes = ["seal", "seal", "bearing", None, "bearing", None, "seal"]
    rows = [[*row, mode] for row, mode in zip(NONE_NEW, modes, strict=True)]
    _, found = run(rows, ("entry", "time", "status", "mode"), distribution="exponential")
    watched = sum(time - entry for entry, time, _ in NONE_NEW)
    assert [found["modes"][each]["scale"]["estimate"] for each in ("seal", "bearing")] == pytest.approx(
        [watched / 3, watched / 2]
    )


@pytest.mark.parametrize("row", [[50, 50, "F"], [60, 50, "F"], [60, 50, "S"]])
def test_an_entry_that_is_not_before_its_time_is_refused_by_row(row):
    with pytest.raises(InputError, match="row 9: entry"):
        run([*NONE_NEW, row])


def test_a_survivor_last_seen_at_its_entry_is_left_out():
    report, found = run([*NONE_NEW, [50, 50, "S"]], bounds="fisher")
    assert found["units"] == 7 and any("row 9" in each for each in report.warnings)


@pytest.mark.parametrize("method", ["mle", "probability"])
def test_a_likelihood_with_no_peak_gives_no_fit(method):
    with pytest.raises(InputError, match="no peak"):
        run([[10, time, "F"] for time in (10.1, 10.2, 10.5, 11, 13.5, 546)], method=method)


@settings(max_examples=6, deadline=None, derandomize=True)
@given(life_tables(), st.sampled_from(list(ALL_DISTRIBUTIONS)), st.integers(0, 99))
def test_any_table_with_entries_is_fitted_or_refused(rows, name, seed):
    shares = np.random.default_rng(seed).choice([0, 0.5, 0.99], len(rows)).tolist()
    rows = [[*row, share * (row[1] or row[0])] for row, share in zip(rows, shares, strict=True)]
    try:
        _, found = run(rows, (*HEADINGS, "entry"), distribution=name, bounds="fisher")
    except InputError:
        return
    assert found["units"] == sum(row[3] for row in rows)
