"""Import data, on the ribbon. The sheet that it makes must be read as the file itself is."""

import pytest

from lifesim_xl.excel import button
from tests.support.books import values


def imported(excel, cli, folder, text, study="life-data", name="lot 7.csv"):
    cli("new", folder / "book.xlsm", "--study", study)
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


def test_a_table_that_is_in_question_is_brought_in_and_asked_about_on_run(excel, cli, tmp_path):
    imported(excel, cli, tmp_path, "time,status\n31,1\n58,0\n157,1\n", name="Result.csv")
    assert "new sheet, Result 2" in excel.alerts.pop()
    button.run()
    assert "“A status of 1 means”" in excel.alerts.pop()


def test_a_study_with_no_data_says_so(excel, cli, tmp_path):
    imported(excel, cli, tmp_path, "time\n31\n", "simulation")
    assert "takes no data" in excel.alerts.pop()
