"""The functions that need Python, through xlwings' DLL and server, given ranges. Each must equal a direct call."""

import pytest

from lifesim_xl.excel import functions
from tests.support.reports import nearly
from tests.support.windows.workbook import Error, Sheet

TIMES, STATUSES = [31.0, 58.0, 157.0, 185.0], ["F", "F", "S", "F"]


@pytest.fixture
def sheet(excel, template):
    made = Sheet(excel.open(template), "Mine")
    made.Range("A1:B4").Value = tuple(zip(TIMES, STATUSES, strict=True))
    return made


def as_lists(table):
    return [list(row) for row in table] if isinstance(table[0], tuple) else [list(table)]


def direct(name, *arguments):
    table = getattr(functions, name)(*arguments)
    return nearly([[float(each) if type(each) is int else each for each in row] for row in table], 1e-12)


def test_each_function_takes_ranges(excel, sheet):
    times, statuses = sheet.Range("A1:A4"), sheet.Range("B1:B4")
    for name in ("WEIBULL_FIT", "KAPLAN_MEIER"):
        assert as_lists(excel.call(name, times, statuses, None, None)) == direct(name, TIMES, STATUSES)
    assert as_lists(excel.call("AMSAA_FIT", times, None)) == direct("AMSAA_FIT", TIMES)
    assert as_lists(excel.call("MTBF_BOUNDS", sheet.Range("A4"), 2.0, None, None)) == direct("MTBF_BOUNDS", 185, 2)


def test_a_currency_keeps_all_its_digits(excel, sheet):
    sheet.cells[1, 1], sheet.formats[1, 1] = 0.000031, '"$"0.00'
    found = excel.call("WEIBULL_FIT", sheet.Range("A1:A4"), None, None, None)
    assert as_lists(found) == direct("WEIBULL_FIT", [0.000031, *TIMES[1:]])


@pytest.mark.parametrize("error", ["#SPILL!", "#N/A"])
def test_an_error_cell_is_named(excel, sheet, error):
    sheet.cells[2, 1] = Error(error)
    ((mark, reason),) = as_lists(excel.call("WEIBULL_FIT", sheet.Range("A1:A4"), None, None, None))
    assert mark == "#NUM!" and error in reason
