"""Result as a report, and Input as a new user meets it."""

import openpyxl
import pytest

from lifesim_xl.model.choice_labels import label_of
from lifesim_xl.model.kinds import Choice
from lifesim_xl.model.placement import place
from lifesim_xl.model.sheet_words import in_sheet_words
from lifesim_xl.studies import STUDY_NAMES, load_study
from tests.support.books import address_of, text_of, values
from tests.support.reports import report_of

QUICK = {"bounds": "fisher"}


def test_the_title_stays_text_and_the_key_figures_are_those_of_the_answer(cli, tmp_path):
    path = tmp_path / "proof.xlsx"
    cli("new", path, "--study", "demonstration")
    assert cli("run", path, "--set", "title==Pump P-200")[0] == 0
    result = values(path)["Result"]
    # The example: 1,000 * (ln 0.1 / (8 ln 0.9))^(1/2) = 1,652.8 hours.
    assert [result[each] for each in ("A1", "G1", "H1", "I1")] == ["=Pump P-200", "8", "1,653 hours", "0"]
    assert "Kind of test: Life" in text_of(path, "Result")


def test_a_warranty_that_stands_out_is_that_of_whatever_leads():
    rows = [["time", "group"], *([t, "Old"] for t in (12, 34, 41, 52)), *([t, "New"] for t in (500, 650, 900, 1240))]
    report = report_of("life-data", QUICK, rows)
    differ, best, worst = report.key_figures
    assert (differ.value, best.name, worst.name) == ("They differ", "New", "Old")
    assert f"a warranty of {best.value} for New" in " ".join(report.answer)
    assert set(report.plots["at_a_glance"].curves) == {"group_0", "group_1"}


def test_a_chart_with_nothing_in_it_says_so():
    report = report_of("life-data", QUICK | {"fixed_shape": 2}, [["time"], ["100+"], ["200+"]])
    sheet = next(each for each in load_study("life-data").sheets if each.name == "Failure Modes")
    assert any(
        ": " in str(block.rows[1][0]) for block in place(sheet, report).blocks if block.rows[0][0] == "Chart data"
    )
    assert report.key_figures[0].value.startswith("≥")


def test_input_folds_the_rest_away_but_nothing_that_was_changed(cli, tmp_path):
    path = tmp_path / "plan.xlsx"
    cli("run", "--study", "life-data", "--data", data_file(tmp_path), "--set=bounds=fisher", "-o", path)
    cli("run", path, "--set=method=hazard")
    form = openpyxl.load_workbook(path)["Input"]

    def is_folded(key):
        return form.row_dimensions[form[address_of(path, key)].row].hidden

    assert [is_folded(key) for key in ("b_life", "bounds", "method", "encoding")] == [False, False, False, True]
    assert form[address_of(path, "method")].value == "Hazard plotting"


def data_file(folder):
    (path := folder / "times.csv").write_text("time\n31\n58\n157\n185\n")
    return path


@pytest.mark.parametrize("name", STUDY_NAMES)
def test_every_choice_is_read_by_its_words_and_its_short_form_and_fits_a_drop_down(name):
    for kind in (each.kind for each in load_study(name).form.settings.values() if isinstance(each.kind, Choice)):
        labels = list(map(label_of, kind.options))
        assert [kind.read(each, False) for each in (*labels, *kind.options)] == 2 * list(kind.options)
        assert len(",".join(labels)) <= 255 and "," not in "".join(labels)


@pytest.mark.parametrize(
    ("study", "message", "shown"),
    [
        ("test-plan", "If not, set shape_known to no.", "If not, set “Is the shape known?” to No."),
        ("life-data", "Set method to mle, or bounds.", "Set “Fitting method” to Maximum likelihood, or bounds."),
        ("life-data", 'Set columns to "time=as_of".', 'Set “Columns” to "time=as_of".'),
        ("life-data", "Two columns hold a lower confidence limit.", "Two columns hold a lower confidence limit."),
        ("life-data", "Consider a known shape (fixed_shape).", "Consider a known shape."),
        ("life-data", "Confidence (confidence) is blank.", "Confidence is blank."),
    ],
)
def test_a_sheet_names_a_setting_by_its_label(study, message, shown):
    assert in_sheet_words(message, load_study(study).form) == shown
