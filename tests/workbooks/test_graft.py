"""A run keeps everything of the user's."""

import re
import subprocess

import openpyxl
import pytest
import xlsxwriter
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.styles import Font

from tests.support.books import edit, parts, text_of, values, write_parts
from tests.support.reports import nearly
from tests.support.tools import program
from tests.support.validity import direct_faults, schema_errors

RESULT_SHEETS = ["Life Data", "Curve Fitting", "Result", "Statistics", "Reliability-Table", "Survival-Graph"]
PLUMBING = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}


def chart_count(path):
    return sum(bool(re.fullmatch(r"xl/charts/chart\d+\.xml", name)) for name in parts(path))


@pytest.fixture
def users_book(tmp_path):
    path = tmp_path / "my tests 시험.xlsx"
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet("Mine")
        sheet.write_column("A1", [3, 1, 2], workbook.add_format({"num_format": "0.0 \\k\\g", "italic": True}))
        sheet.write_formula("B1", "=SUM(A1:A3)", None, 6)
        sheet.write_comment("A1", "checked")
        sheet.insert_textbox("D2", "a note")
        sheet.add_sparkline("C1", {"range": "A1:A3"})
        sheet.add_table("F10:G12")
        sheet.conditional_format("A1:A3", {"type": "top", "value": 1, "format": workbook.add_format({"bold": True})})
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"values": "=Mine!$A$1:$A$3"})
        workbook.add_chartsheet("Trend").set_chart(chart)
        workbook.define_name("Mine!Loads", "=Mine!$A$1:$A$3")
    return path


def test_a_study_added_to_a_users_workbook_leaves_their_parts_byte_for_byte(cli, users_book):
    before = parts(users_book)
    assert cli("run", users_book, "--study", "simulation")[0] == cli("run", users_book)[0] == 0
    after = parts(users_book)
    assert {name for name in before if before[name] != after[name]} == PLUMBING
    workbook = openpyxl.load_workbook(users_book)
    assert workbook.sheetnames == ["Mine", "Trend", "Input", *RESULT_SHEETS]
    assert (workbook["Mine"]["A1"].font.i, workbook["Mine"]["A1"].number_format) == (True, "0.0 \\k\\g")
    assert (workbook["Result"]["A1"].font.b, workbook["Result"]["A3"].number_format) == (True, ";;;")
    assert direct_faults(users_book) == []
    assert schema_errors(users_book) == []


def test_a_run_keeps_the_macros_and_the_button_and_writes_what_a_new_workbook_would(cli, template, tmp_path):
    before, sheets = parts(template), values(template)
    assert cli("run", template, "--set", "sample_size=40", "--set", "shape_3=1", "--set", "scale_3=9")[0] == 0
    assert cli("run", template, "--set", "sample_size=10", "--set", "shape_3=", "--set", "scale_3=")[0] == 0
    after = parts(template)
    assert all(after[name] == before[name] for name in ("xl/vbaProject.bin", "xl/drawings/vmlDrawing1.vml"))
    assert all(re.search(rb'codeName="Sheet\d"', after[f"xl/worksheets/sheet{n}.xml"]) for n in range(1, 8))
    for name, cells in values(template).items():
        assert cells == nearly(sheets[name], 1e-6)


def test_ten_runs_do_not_grow_the_workbook(cli, template):
    cli("run", template, "--set", "replications=200", "--set", "listed_rows=10")
    first = parts(template)
    for _ in range(10):
        assert cli("run", template)[0] == 0
    assert parts(template) == first


def test_formulas_on_results_survive_and_lose_only_their_stale_values(cli, template):
    def add(workbook):
        sheet = workbook.create_sheet("Report")
        workbook.defined_names["warranty"] = openpyxl.workbook.defined_name.DefinedName(
            "warranty", attr_text="Result!$F$15"
        )
        for row, formula in enumerate(["='Life Data'!A7", "=A1*2", "=warranty", "=1+1", '=INDIRECT("Result!A1")'], 1):
            sheet.cell(row, 1, formula)
        workbook.create_sheet("Summary")["A1"] = "=SUM(Report!A:A)"

    edit(template, add)
    saved = {name: re.sub(rb"</f><v ?(/>|></v>)", b"</f><v>7</v>", data) for name, data in parts(template).items()}
    write_parts(template, saved)
    assert len(values(template)["Report"]) == 5
    assert cli("run", template)[0] == 0
    assert (values(template)["Report"], values(template)["Summary"]) == ({"A4": 7}, {})
    assert openpyxl.load_workbook(template)["Report"]["A1"].value == "='Life Data'!A7"
    assert b'fullCalcOnLoad="1"' in parts(template)["xl/workbook.xml"]


def test_what_a_user_adds_beside_the_results_is_kept(cli, template):
    def add(workbook):
        sheet = workbook["Curve Fitting"]
        sheet["G7"], sheet["AZ900"] = "=A7/24", "my note"
        sheet["AZ900"].font = Font(color="FF0000", italic=True)
        sheet["A7"].comment = Comment("odd", "QA")
        sheet.conditional_formatting.add("A7:A20", CellIsRule("lessThan", ["30"], font=Font(bold=True)))
        sheet.row_dimensions[900].height = 80
        sheet.auto_filter.ref = "A6:F16"
        sheet.auto_filter.add_filter_column(1, ["1"])
        chart = BarChart()
        chart.add_data(Reference(sheet, 1, 7, 1, 16))
        sheet.add_chart(chart, "H30")
        workbook.move_sheet("Result", -3)

    edit(template, add)
    assert cli("run", template, "--set", "sample_size=15")[0] == 0
    workbook = openpyxl.load_workbook(template)
    sheet = workbook["Curve Fitting"]
    assert (sheet["G7"].value, sheet["AZ900"].value, sheet["AZ900"].font.i) == ("=A7/24", "my note", True)
    assert (sheet["A7"].comment.text, sheet["B21"].value, workbook.sheetnames[0]) == ("odd", 15, "Result")
    assert [rule.type for each in sheet.conditional_formatting for rule in each.rules].count("cellIs") == 1
    assert (sheet.row_dimensions[900].height, sheet.auto_filter.filterColumn) == (80, [])
    assert chart_count(template) == 9
    assert direct_faults(template) == []


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda book: book["Curve Fitting"].cell(30, 1, "note"), "'Curve Fitting'!A30: Something of yours"),
        (lambda book: book["Result"].cell(15, 6, "=1+1"), "Result!F15: Something of yours"),
        (lambda book: book["Statistics"].cell(7, 7, "note"), "Something of yours stands in A4:H19"),
        (lambda book: book["Life Data"].insert_rows(9), "Rows or columns were inserted"),
        (lambda book: book["Life Data"].insert_rows(1), "Rows or columns were inserted"),
        (lambda book: book["Curve Fitting"].merge_cells("A40:B40"), "A merged cell"),
    ],
)
def test_what_a_run_would_overwrite_stops_it(cli, template, change, message):
    edit(template, change)
    before = template.read_bytes()
    status, _, errors = cli("run", template)
    assert (status, template.read_bytes()) == (2, before)
    assert message in errors


@pytest.mark.parametrize("name", ["result", "Input"])
def test_a_users_sheet_with_one_of_our_names_is_never_overwritten(cli, users_book, name):
    edit(users_book, lambda workbook: workbook.create_sheet(name).cell(1, 1, "mine"))
    status, _, errors = cli("run", users_book, "--study", "simulation")
    assert status == 2
    assert "ename" in errors


def test_a_deleted_result_sheet_comes_back(cli, template):
    edit(template, lambda workbook: workbook.remove(workbook["Statistics"]))
    assert cli("run", template)[0] == 0
    assert "Kurtosis" in text_of(template, "Statistics")
    assert (chart_count(template), direct_faults(template)) == (8, [])


def test_a_workbook_saved_by_libreoffice_still_runs(cli, template, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [program("soffice", "LibreOffice"), profile, "--headless", "--convert-to", "xlsx", template]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    saved = template.with_suffix(".xlsx")
    known = {description for _, description in schema_errors(saved)}
    assert cli("run", saved)[0] == cli("run", template)[0] == 0
    assert all(values(saved)[name] == values(template)[name] for name in RESULT_SHEETS)
    assert (chart_count(saved), direct_faults(saved)) == (8, [])
    assert {description for _, description in schema_errors(saved)} <= known


def test_cells_that_another_layout_wrote_are_cleared(cli, template):
    def as_another_release_left_it(workbook):
        workbook["Result"]["K5"] = "an old table"
        stamp = workbook["Result"]["A3"].value.replace("wrote:", "wrote: K5:K5=1")
        workbook["Result"]["A3"] = stamp.replace('"regions":{', '"regions":{"table old":"K5:K5",')

    edit(template, as_another_release_left_it)
    assert cli("run", template)[0] == 0
    assert "K5" not in values(template)["Result"]


def test_charts_and_print_areas_are_whole_after_another_program_has_saved(cli, template):
    edit(template, lambda workbook: None)
    assert cli("run", template)[0] == 0
    after = parts(template)
    charts = b"".join(data for name, data in after.items() if name.startswith("xl/charts/chart"))
    assert charts.count(b"<c:yVal>") == charts.count(b'<c:smooth val="0"/>') > 0
    assert charts.count(b"<c:dLbls>") == charts.count(b'<c:showVal val="0"/>') > 0
    assert all(f"{name}'!$A:$".encode() in after["xl/workbook.xml"] for name in ("Life Data", "Survival-Graph"))
