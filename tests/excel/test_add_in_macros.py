"""The ribbon's macros, run by pyopenvba's interpreter."""

import pytest

from lifesim_xl.excel.addin import assemble
from lifesim_xl.excel.declaring import DECLARED
from tests.support.addin_vba import AddIn


@pytest.fixture
def add_in(tmp_path):
    (path := tmp_path / "lifesim.xlam").write_bytes(assemble({"INTERPRETER_WIN": r"C:\python\python.exe"}))
    return AddIn(path)


def test_function_help_waits_for_a_workbook_and_leaves_no_timer_on_closing(add_in):
    add_in.vba.run("Auto_Open", [])
    add_in.vba.run(add_in.timers.pop(), [])
    assert add_in.described == []
    add_in.activate("Book1")
    add_in.vba.run(add_in.timers.pop(), [])
    assert (add_in.described, add_in.timers) == (list(DECLARED), [])
    add_in.vba.run("Auto_Open", [])
    add_in.vba.run("Auto_Close", [])
    assert add_in.timers == []


def test_every_python_that_it_starts_imports_us_before_xlwings(add_in):
    add_in.activate(r"C:\tests\pump.xlsm")
    for command in (add_in.press("LifeSimRun"), add_in.vba.run("XLPyCommand", [])):
        assert command.index("import lifesim_xl.excel;") < command.index("import xlwings")
