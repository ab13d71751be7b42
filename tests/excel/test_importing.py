"""Import data, on the ribbon. The sheet that it makes must be read as the file itself is."""

import openpyxl
import pytest

from lifesim_xl.excel import button
from tests.support.books import values


def imported(excel, cli, folder, text, study="life-data", name="lot 7.csv"):
    cli("new", folder / "book.xlsm", "--study", study)
    if text:
        (folder / name).write_text(text)
    book = excel.open_as_caller(folder / "book.xlsm")
    button.import_data(str(folder / name).encode("utf-16-be").hex())
    return book


@pytest.mark.parametrize(
    "text",
    [
        "Hours;Status;Note\n1.031,5;F;=1+1\n58,25;F;\n157;F;\n185;S;\n",
        "Time\n31:30:00\n58:15:00\n500:00:00\n",
        "Installed,Failed on\n13/01/2024,01/02/2024\n13/01/2024,05/03/2024\n14/01/2024,20/06/2024\n",
    ],
)
def test_the_answer_is_that_of_the_file_and_the_old_data_are_kept(excel, cli, tmp_path, text):
    book = imported(excel, cli, tmp_path, text)
    assert "new sheet, lot 7" in excel.alerts.pop()
    button.run()
    cli("run", tmp_path / "book.xlsm", "--data", tmp_path / "lot 7.csv", "-o", tmp_path / "batch.xlsm")
    assert (book.sheets["Result"].range("A4").value, excel.alerts) == (
        values(tmp_path / "batch.xlsm")["Result"]["A4"],
        [],
    )
    assert book.sheets["Data"].range("A2").value == values(tmp_path / "book.xlsm")["Data"]["A2"]
    assert book.sheets["lot 7"].range("C2").value in (None, "=1+1")


@pytest.mark.parametrize(
    ("text", "asked"),
    [
        ("time,status\n31,1\n58,0\n157,1\n", "“A status of 1 means”"),
        ("Time;Status\n1.200;F\n1.850;F\n950;F\n", "“Decimal mark”"),
        ("Time\tStatus\n1,200\tF\n1,850\tF\n", "“Decimal mark”"),
    ],
)
def test_a_table_that_is_in_question_is_asked_about_and_not_brought_in(excel, cli, tmp_path, text, asked):
    book = imported(excel, cli, tmp_path, text)
    assert "Nothing was imported" in excel.alerts[0] and asked in excel.alerts[0]
    assert "lot 7" not in book.sheet_names


def source(folder, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook, folder / "Pumps.xlsx"


@pytest.mark.parametrize("quantity", ["#REF!", "=50-4"])
def test_a_cell_with_no_value_is_named_and_never_becomes_a_blank(excel, cli, tmp_path, quantity):
    workbook, path = source(tmp_path, Log=[("Time", "Status", "Quantity"), (100, "F", 1), (400, "S", quantity)])
    workbook.save(path)
    imported(excel, cli, tmp_path, None, name=path.name)
    assert "Nothing was imported" in excel.alerts[0] and "Log!C3" in excel.alerts[0]


def test_importing_again_takes_the_same_sheet(excel, cli, tmp_path):
    workbook, path = source(tmp_path, Data=[("Time",), (1,), (2,)], Pumps=[("Time",), (1000,), (2000,)])
    workbook.save(path)
    book = imported(excel, cli, tmp_path, None, name=path.name)
    button.import_data(str(path).encode("utf-16-be").hex())
    assert "the sheet Pumps of Pumps.xlsx" in excel.alerts.pop()
    assert book.sheets["Pumps 2"].range("A2").value == 1000


def test_percents_keep_their_values(excel, cli, tmp_path):
    workbook, path = source(tmp_path, Parts=[("Name", "Failure rate"), ("a", 0.001), ("b", 0.002)])
    for cell in ("B2", "B3"):
        workbook["Parts"][cell].number_format = "0.00%"
    workbook.save(path)
    book = imported(excel, cli, tmp_path, None, "system", path.name)
    assert book.sheets["Pumps"].range("B3").value == 0.002


def test_the_sheet_s_name_is_one_that_input_can_hold(excel, cli, tmp_path):
    imported(excel, cli, tmp_path, "time\n31\n58\n", name="pump  A.csv")
    button.run()
    assert len(excel.alerts) == 1 and "new sheet, pump A," in excel.alerts[0]


def test_a_study_with_no_data_says_so(excel, cli, tmp_path):
    imported(excel, cli, tmp_path, "time\n31\n", "simulation")
    assert "takes no data" in excel.alerts.pop()
