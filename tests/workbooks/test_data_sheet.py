"""Which sheet the data come from, and what --data may replace."""

import json

import pytest
import xlsxwriter

from tests.support.books import edit


@pytest.fixture
def book(cli, tmp_path):
    cli("new", tmp_path / "book.xlsx", "--study", "life-data")
    return tmp_path / "book.xlsx"


def test_a_sheet_of_the_user_s_can_hold_the_data(cli, book):
    def add(workbook):
        sheet = workbook.create_sheet("Test log")
        for row in (["time", "status"], [10, "F"], [25, "F"], [40, "S"]):
            sheet.append(row)

    edit(book, add)
    assert json.loads(cli("run", book, "--set", "data_sheet=test log", "--json")[1])["results"]["units"] == 3
    assert "has no such sheet" in cli("run", book, "--set", "data_sheet=Log")[2]
    for source in ([book], ["--study", "life-data"]):
        out = book.with_name("copy.xlsx")
        assert cli("run", *source, "--data", book, "--set", "data_sheet=Test log", "-o", out, "--force")[0] == 0
        again = json.loads(cli("run", out, "--json")[1])
        assert (again["results"]["units"], again["settings"].get("data_sheet")) == (3, None)


@pytest.mark.parametrize(("address", "value"), [("P1", "my note"), ("F2", "=A2/24")])
def test_new_data_do_not_erase_notes_or_formulas_unless_forced(cli, book, address, value):
    data = book.with_name("new.csv")
    data.write_text("time,,serial\n10,,a\n25,,b\n40,,c\n", "ascii")
    assert cli("run", book, "--data", data)[0] == cli("run", book, "--data", data)[0] == 0
    edit(book, lambda workbook: workbook["Data"].__setitem__(address, value))
    assert f"Data!{address}: --data would erase this" in cli("run", book, "--data", data)[2]
    assert cli("run", book, "--data", data, "--force")[0] == 0


def test_a_carriage_return_in_a_cell_is_a_space(cli, tmp_path):
    with xlsxwriter.Workbook(data := tmp_path / "modes.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column("A1", ["time", 120, 340, 410, 520, 610])
        sheet.write_column("B1", ["mode", "seal leak", "seal\r\nleak", "wear", "seal leak", "wear"])
    results = json.loads(cli("run", "--study", "life-data", "--data", data, "--json")[1])["results"]
    assert set(results["modes"]) == {"seal leak", "wear"}


def test_spaces_in_a_heading_are_not_taken_for_the_delimiter(cli, tmp_path):
    (data := tmp_path / "counts.csv").write_text("Test time,No. of failures\n500,12\n1000,7\n1500,4\n", "ascii")
    assert json.loads(cli("run", "--study", "growth", "--data", data, "--json")[1])["results"]["failures"] == 23
