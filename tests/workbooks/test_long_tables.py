"""The rows that are written without XlsxWriter. The expected cells are XlsxWriter's own, as openpyxl reads them."""

import datetime
import json
import random
import zipfile

import openpyxl
import pytest

from lifesim_xl.workbooks.render import long_tables

REMARKS = ["ok", "=1+1", "a < b & c", "<r>x</r>", "_x0041_", "고장", '"x"', "007", "]]>", "😀", None, 1e-7, -3.5, 2**60]


@pytest.fixture
def log(tmp_path):
    workbook, chosen = openpyxl.Workbook(), random.Random(1)
    sheet = workbook.active
    sheet.append(["time", "status", "mode", "remark", "pause", "duty"])
    for number in range(2, 300):
        if number % 70 == 0:
            continue
        mode, pause = chosen.choice(["1-2", "seal", None]), datetime.timedelta(minutes=number) if number > 99 else None
        row = [chosen.uniform(1, 99), "F" if mode else "S", mode, chosen.choice(REMARKS), pause, chosen.random()]
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, value)
            cell.data_type = "s" if isinstance(value, str) else cell.data_type
        cell.number_format = "0%"
    workbook.save(tmp_path / "log.xlsx")
    return tmp_path / "log.xlsx"


def data_cells(path):
    sheet = openpyxl.load_workbook(path)["Data"]
    return sheet.dimensions, [
        (cell.value, cell.data_type, cell.number_format, cell.alignment.horizontal, cell.alignment.indent)
        for row in sheet.iter_rows()
        for cell in row
    ]


@pytest.mark.parametrize("is_new", [True, False])
def test_a_long_table_has_the_cells_of_a_short_one(cli, log, monkeypatch, is_new):
    short, long, book = (log.with_name(f"{name}.xlsx") for name in ("short", "long", "book"))
    cli("new", book, "--study", "life-data")
    run = ("run", *(["--study", "life-data"] if is_new else [book]), "--data", log, "--set", "bounds=fisher")
    assert cli(*run, "-o", short)[0] == 0
    monkeypatch.setattr(long_tables, "SHORT_TABLE", 5)
    status, output, _ = cli(*run, "-o", long, "--json")
    assert status == 0
    assert data_cells(long) == data_cells(short)
    if is_new:
        assert zipfile.ZipFile(long).read("xl/worksheets/sheet2.xml").count(b"inlineStr") > 300
    again = json.loads(cli("run", long, "--json")[1])
    assert again["results"]["b_life"] == pytest.approx(json.loads(output)["results"]["b_life"], rel=1e-9)
