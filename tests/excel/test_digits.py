"""The digits that a sheet shows, as LibreOffice works out its conditional formats."""

import subprocess

import xlsxwriter

from lifesim_xl.model.layout import Sheet, TableSlot, quantities
from lifesim_xl.model.placement import place
from lifesim_xl.model.report import Report, Table
from lifesim_xl.workbooks.render.formats import Formats
from lifesim_xl.workbooks.render.results import draw_result_sheet
from tests.support.tools import program

COLUMNS = [
    ("percent", [0.9997451, 0.9983, 6.874e-06], ["99.97%", "99.83%", "<0.01%"]),
    ("percent", [0.25, 0.5, 1.0], ["25.0%", "50.0%", "100.0%"]),
    ("percent", [0.99999, 0.9995, 1 - 1e-12], ["99.99900%", "99.95000%", ">99.99999%"]),
    ("number", [0.51234, 12.3456, 4321.987], ["0.51", "12.35", "4,321.99"]),
    ("number", [3, 20, 1000], ["3", "20", "1,000"]),
    ("number", [2e-9, 0.004, 0.5], ["2.00E-09", "4.00E-03", "5.00E-01"]),
    ("number", [-1.23456, 0.00001, 0.5], ["-1.235", "0.000", "0.500"]),
    ("figure", [2.69684, 2150.62, 0.0123456], ["2.70", "2,151", "0.0123"]),
]


def test_a_column_has_one_style_and_a_chance_is_a_percent(office, tmp_path):
    kinds, numbers, expected = zip(*COLUMNS, strict=True)
    slots = (TableSlot(("a",), 3, 0, kinds, 3), TableSlot(("b",), 10, 0, quantities(1), 1, 1, ("chance",)))
    tables = {
        "a": Table.of_columns("A", {str(place): ("x", each) for place, each in enumerate(numbers)}),
        "b": Table.of_pairs("B", [("Chance", 0.9806)]),
    }
    with xlsxwriter.Workbook(tmp_path / "digits.xlsx") as book:
        sheet = Sheet("Digits", "Digits", (16,) * len(kinds), slots, chances=("chance",))
        draw_result_sheet(book, Formats(book), place(sheet, Report({}, [], {}, tables)))
    document = office.open(tmp_path / "digits.xlsx")
    document.storeToURL((tmp_path / "digits.pdf").as_uri(), office.options(FilterName="calc_pdf_Export"))
    document.close(True)
    text = subprocess.check_output(
        [program("pdftotext", "poppler"), "-layout", tmp_path / "digits.pdf", "-"], text=True
    )
    lines = [line.split() for line in text.splitlines()]
    assert all(list(row) in lines for row in zip(*expected, strict=True)), text
    assert ["Chance", "98.1%"] in lines
