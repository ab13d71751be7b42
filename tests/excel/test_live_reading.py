"""The button reads a sheet as a batch run does."""

import datetime
from unittest.mock import MagicMock

import pytest

from lifesim_xl.workbooks.live import native
from lifesim_xl.workbooks.live.reading import read_table
from lifesim_xl.workbooks.live.run import run_live
from tests.support.books import address_of
from tests.support.formatted_books import DURATION_FORMATS, HOURS, TIMES, TOTALS, add_table_with_totals, write_sheets
from tests.workbooks.test_dated_books import MEAN_LIFE, SETTINGS, dated_book
from tests.workbooks.test_formatted_cells import table_in


@pytest.mark.parametrize("from_1904", [False, True])
def test_formats_are_read_as_in_the_file(excel, tmp_path, from_1904):
    day = datetime.datetime(2024, 3, 1, 14, 30)
    others = [(day, "yyyy-mm-dd"), (day, "h:mm"), (0.4, "0%"), (1.234567, '"$"0.00')]
    rows = [[*((each / 24, code) for code in DURATION_FORMATS), *others] for each in HOURS]
    rows += [[2.5] * 13, ["text", (1.25, "d h:mm")], [(0.5, "0%")]]
    path = write_sheets(tmp_path / "log.xlsx", {"Data": rows}, from_1904)
    live = read_table(excel.open(path).sheets["Data"], "Data")
    assert live == table_in(path)
    assert live.rows[3][0] == datetime.timedelta(hours=500)


def test_totals_are_found_as_in_the_file(excel, tmp_path):
    book = excel.open(write_sheets(tmp_path / "log.xlsx", {name: rows for name, (rows, _) in TOTALS.items()}))
    found = {name: read_table(book.sheets[name], name).total_rows for name in TOTALS}
    assert found == {name: each[1] for name, each in TOTALS.items()}
    book = excel.open(write_sheets(tmp_path / "table.xlsx", {"Data": TIMES}, finish=add_table_with_totals))
    assert read_table(book.sheets["Data"], "Data").total_rows == {4}


def test_formats_take_a_call_a_column_and_a_few_more_for_an_odd_cell(excel, tmp_path):
    rows = [["time", "status", "quantity"], *[[(1.5, "[h]:mm"), "F", 1]] * 1024]
    sheets = {"Short": rows[:5], "Long": rows, "Odd": [*rows[:-1], [36, "F", 1]]}
    book, counts = excel.open(write_sheets(tmp_path / "log.xlsx", sheets)), []
    for name in sheets:
        excel.calls.clear()
        read_table(book.sheets[name], name)
        counts.append(len(excel.calls))
    assert counts[0] == counts[1] <= 10
    assert counts[2] == counts[1] + 2 * 10  # 1,024 rows are halved ten times


def test_a_duration_on_input_is_not_taken_for_days(excel, template):
    book = excel.open_as_caller(template)
    cell, formats = book.sheets["Input"].range(address_of(template, "mission_time")), book.impl.document.NumberFormats
    cell.value = 500 / 24
    cell.impl.native.NumberFormat = formats.addNew("[H]:MM", book.impl.document.CharLocale)
    assert run_live(book)[0].settings["mission_time"] == 500


@pytest.mark.parametrize("given", [[[1.5], [""]], [1.5, ""]])
def test_on_mac_bare_values_come_from_value2(monkeypatch, given):
    monkeypatch.setattr(native, "on_mac", lambda: True)
    column = MagicMock()
    column.api.value2.get.return_value = given
    assert native.bare_values(column) == [1.5, ""]


def test_the_button_counts_bare_dates_and_as_of_from_1904(excel, cli, tmp_path):
    path = dated_book(tmp_path / "log.xlsx", from_1904=True, bare=True)
    assert cli("run", path, *SETTINGS, "--set=as_of=30 June 2024", "--set=method=mle")[0] == 0
    book = excel.open(path)
    assert run_live(book)[0].settings["as_of"] == "2024-06-30"
    book.sheets["Input"].range(address_of(path, "as_of")).value = 45657 - 1462  # 31 December 2024
    assert run_live(book)[0].results["mean_life"]["estimate"] == pytest.approx(MEAN_LIFE)
