"""Pass-fail and MTBF tests, against scipy's binomial, beta, Poisson and chi-square distributions."""

import math
import re

import pytest
from scipy import stats

from lifesim_xl import InputError
from tests.support.reports import assert_presentable, cut_off_headings, report_of, results_of

MTBF = {"kind": "mtbf", "required_life": 30_000, "sample_size": 12, "test_time": 500, "confidence": 0.9}


def pass_fail(**chosen):
    return results_of("demonstration", kind="pass-fail", **chosen)


def test_the_papers_59_units_need_only_the_kind_and_the_percent():
    report = report_of("demonstration", {"kind": "pass-fail", "b_life": 5})
    assert (report.results["sample_size"], report.warnings) == (59, [])
    assert "a reliability of 95% with 95% confidence" in report.answer[0]


@pytest.mark.parametrize("allowed", [0, 1, 7])
@pytest.mark.parametrize(("given", "fraction"), [({}, 0.1), ({"b_life": 1}, 0.01), ({"sigma_level": 6}, 3.4e-6)])
def test_pass_fail_is_binomial(allowed, given, fraction):
    units = pass_fail(**given, allowed_failures=allowed)["sample_size"]
    assert stats.binom.sf(allowed, units - 1, fraction) < 0.95 <= stats.binom.sf(allowed, units, fraction)
    test = {**given, "sample_size": 40, "allowed_failures": allowed}
    assert pass_fail(**test, solve_for="confidence")["confidence"] == pytest.approx(
        stats.binom.sf(allowed, 40, fraction)
    )
    proven = pass_fail(**test, solve_for="reliability")["reliability"]
    assert stats.binom.sf(allowed, 40, 1 - proven) == pytest.approx(0.95)


@pytest.mark.parametrize(("allowed", "factor"), [(0, 1), (2, 8), (20, 100)])
def test_mtbf_is_chi_square(allowed, factor):
    def solve(unknown):
        chosen = {"solve_for": unknown, "allowed_failures": allowed, "acceleration_factor": factor}
        return results_of("demonstration", **MTBF, **chosen)[unknown]

    multiple, in_use = stats.chi2.ppf(0.9, 2 * allowed + 2) / 2, 500 * factor
    assert solve("test_time") == pytest.approx(30_000 * multiple / 12 / factor)
    assert solve("sample_size") == math.ceil(30_000 * multiple / in_use)
    assert solve("required_life") == pytest.approx(12 * in_use / multiple)
    assert solve("confidence") == pytest.approx(stats.poisson.sf(allowed, 12 * in_use / 30_000))


def test_an_mtbf_test_with_no_sample_size_gives_the_total_time():
    report = report_of("demonstration", {"kind": "mtbf", "required_life": 100})
    assert report.results["test_time"] == report.results["total_time"] == pytest.approx(-100 * math.log(0.05))
    assert "that of one unit" in report.warnings[0]


@pytest.mark.parametrize(
    "chosen",
    [
        {"kind": "pass-fail"},
        {"kind": "pass-fail", "b_life": 1e-12, "confidence": 0.6},
        {"kind": "pass-fail", "b_life": "B99.9999", "allowed_failures": 30},
        {"kind": "pass-fail", "solve_for": "reliability", "sample_size": 1},
        {"kind": "pass-fail", "solve_for": "confidence", "sample_size": 10**12},
        {**MTBF, "allowed_failures": 30},
        {**MTBF, "solve_for": "confidence", "test_time": 1e15, "field_units": 5, "field_time": 9},
        {**MTBF, "solve_for": "sample_size", "test_time": 1},
    ],
)
def test_no_kind_speaks_of_a_shape_or_leaves_a_chart_empty(chosen):
    report = report_of("demonstration", chosen)
    assert_presentable("demonstration", report)
    assert not cut_off_headings("demonstration", report)
    tables = [each for key, each in report.tables.items() if key != "settings"]
    words = [*report.answer, *report.warnings, *(f"{each.title} {each.note} {each.headings}" for each in tables)]
    assert not re.search("shape|B-life", " ".join([*words, *(each.title for each in report.plots.values())]))
    assert all(each.curves for each in report.plots.values())


def test_what_a_kind_cannot_use_is_warned_of_or_refused():
    unused = {"shape": 2, "required_life": 9, "sample_size": 8, "acceleration_factor": 3}
    report = report_of("demonstration", {"kind": "pass-fail", **unused})
    assert report.results["sample_size"] == 29  # ln 0.05 / ln 0.9, rounded up
    assert sum("was not used" in each for each in report.warnings) == len(unused)
    assert any(
        "sigma level is filled in" in each for each in report_of("demonstration", {**MTBF, "sigma_level": 6}).warnings
    )
    for chosen, remedy in (
        ({"kind": "pass-fail", "solve_for": "required_life"}, "Choose reliability"),
        ({"kind": "pass-fail", "solve_for": "confidence"}, r"sample_size\) is blank"),
        ({**MTBF, "solve_for": "reliability"}, "Choose required_life"),
        ({"kind": "mtbf"}, r"required_life\) is blank"),
    ):
        with pytest.raises(InputError, match=remedy):
            report_of("demonstration", chosen)
