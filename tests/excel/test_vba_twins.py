"""Each VBA function in the committed template, run by LibreOffice, against its Python twin."""

import itertools

import pytest
import xlsxwriter

from lifesim_xl.excel import functions
from lifesim_xl.excel.declaring import DECLARED
from lifesim_xl.model.places import column_letters
from lifesim_xl.workbooks.vba_project import add_project, vba_source
from tests.support.office import call_macro
from tests.support.reports import nearly

SHAPES, SCALES, TIMES = (0.05, 0.5, 1, 2.5, 1000, 0, -1), (0.01, 100, 1e7, 0), (0, 1e-13, 99.99, 100, 1300, -1, "x")
PERCENTS = (1e-13, 0.00034, 10, 100)
GRIDS = {
    "WEIBULL_INV": ((0, 1e-15, 1e-9, 0.1, 0.11, 0.632, 1 - 1e-15, 1, -0.1, "x"), SHAPES, SCALES),
    "WEIBULL_R": (TIMES, SHAPES, SCALES),
    "WEIBULL_HAZARD": (TIMES, SHAPES, SCALES),
    "WEIBULL_MEAN": ((*SHAPES, 0.001, "x"), SCALES),
    "B_LIFE": ((0, 1e-13, 10, 99.9, 100, -1), SHAPES, SCALES),
    "ARRHENIUS_AF": ((0, 0.7, -1, 500), (-300, -40, 25), (25, 125, "x")),
    "PECK_AF": ((0, 0.79), (-1, 2.66), (-300, 30), (85, "x"), (0.5, 1, 60), (85, 100, 101)),
    "B_SIGMA_LIFE": ((-1, 0, 1.5, 2.78, 3, 4.5, 5, 6, 8, 9), (0.5, 2, 0), (1e6,)),
    "ZERO_FAILURE_TIME": ((1000, 0), PERCENTS, (0.5, 3), (1, 10_000, 2.5), (1e-15, 0.9, 1)),
    "ZERO_FAILURE_UNITS": ((1000, 0), PERCENTS, (0.5, 3), (300, 1000, 9000), (0.19, 0.9, 1)),
    "ZERO_FAILURE_CONFIDENCE": ((1000, 0), PERCENTS, (0.5, 3), (1, 10_000, 2.5), (300, 1000, 9000)),
    **dict.fromkeys(("DUANE_MTBF", "DUANE_TEST_TIME"), ((0, 3, 1e7), (100, -1), (50,), (0, 0.001, 0.35, 1))),
    "MEDIAN_RANK": ((0, 1, 2.4, 10, 11), (1, 10, 10.5, "x")),
}


def as_excel_shows(value):
    """LibreOffice shows an error from CVErr as text with its number."""
    if isinstance(value, tuple):
        return [as_excel_shows(each) for each in value]
    if isinstance(value, str):
        return {"2036": "#NUM!", "2015": "#VALUE!"}.get(value.split()[-1], value)
    return value


@pytest.fixture
def sheet(excel, template):
    sheets = excel.open(template).impl.document.Sheets
    sheets.insertNewByName("Grid", sheets.Count)
    return sheets.getByName("Grid")


@pytest.mark.parametrize("name", [name for name, each in DECLARED.items() if each.in_vba])
def test_a_vba_function_equals_its_python_twin(sheet, name):
    cases = list(itertools.product(*GRIDS[name]))
    width, last = len(cases[0]), len(cases) - 1
    sheet.getCellRangeByPosition(0, 0, width - 1, last).setDataArray(cases)
    results = sheet.getCellRangeByPosition(width, 0, width, last)
    arguments = [";".join(f"{column_letters(column)}{row + 1}" for column in range(width)) for row in range(last + 1)]
    results.setFormulaArray([[f"={name}({each})"] for each in arguments])
    found = dict(zip(cases, (as_excel_shows(row[0]) for row in results.getDataArray()), strict=True))
    expected = {case: getattr(functions, name)(*case) for case in cases}
    assert found == nearly(expected, 1e-12)
    assert {"#NUM!", float} <= {each if isinstance(each, str) else float for each in found.values()}


def test_ranges_give_arrays_and_blanks_are_not_zeros(sheet):
    sheet.getCellRangeByName("A1:A2").setDataArray([[0.1], [2]])
    sheet.getCellRangeByName("B1:C1").setDataArray([[1, 2]])
    results = sheet.getCellRangeByName("E1:F3")
    results.setArrayFormula("=WEIBULL_INV(A1:A3;B1:C1;100)")
    expected = functions.WEIBULL_INV([[0.1], [2], [None]], [[1, 2]], 100)
    assert as_excel_shows(results.getDataArray()) == nearly(expected, 1e-12)
    assert [row[0] for row in expected[1:]] == ["#NUM!", "#VALUE!"]
    sheet.getCellRangeByName("H1").setFormula("=WEIBULL_INV(A1:A3;A1:A2;100)")
    assert as_excel_shows(sheet.getCellRangeByName("H1").String) == "#VALUE!"


def test_the_bridge_turns_pythons_refusal_into_an_error_value_and_passes_rows_and_tables(excel, tmp_path):
    trial = """
Public Function Tried(kind)
    Dim table(0 To 1, 0 To 1), found
    table(1, 1) = 7
    If kind = 1 Then found = WithErrorValue(Array("#NUM!", "why"))
    If kind = 2 Then found = WithErrorValue(Array(1.5, 7))
    If kind = 3 Then found = WithErrorValue(table)
    If kind = 3 Then Tried = found(1, 1) Else Tried = IsError(found(0)) & found(1)
End Function
"""
    source = vba_source("LifeSimBridge")
    with xlsxwriter.Workbook(tmp_path / "bridge.xlsm") as workbook:
        workbook.add_worksheet()
        add_project(workbook, {"Bridge": source[source.index("Public Function WithErrorValue") :] + trial})
    document = excel.open(tmp_path / "bridge.xlsm").impl.document
    assert [call_macro(document, "Bridge", "Tried", kind) for kind in (1, 2, 3)] == ["Truewhy", "False7", 7]
