"""Small changes to the user's workbook: values and formulas put in cells, the open tab, and recalculation."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from lxml import etree

from ...model.errors import InputError
from ...model.kinds import printable
from ...model.places import Cell, cell_name
from ..number_formats import Shown
from ..package.book import SPREADSHEET_TYPE, Book, SheetPart, cells, put_cells
from ..package.formula_tokens import filled
from ..package.scanning import Formula, find_formulas, with_formulas
from ..package.values import shown_by_style
from ..package.xml import MAIN

_MACRO_TYPE = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"


def type_values(
    book: Book, sheet: SheetPart, values: Mapping[tuple[int, int], Cell], unfold: bool = False
) -> list[tuple[int, int]]:
    """Put values in cells, keeping their formats. Gives the positions where a formula was replaced."""
    root = book.package.edit(sheet.part)
    formulas = find_formulas(book.package, sheet.part)
    replaced = [each.position for each in formulas if each.position in values]
    if replaced:
        # The replaced cell may be the one that holds the text of a shared formula.
        put_formulas(
            book, sheet, {each.position: text for each, text in spelled_out(formulas) if each.kind == "shared"}
        )
    styles = {position: cell.get("s") for position, cell in cells(root)}
    typed = {}
    for position, value in values.items():
        style = styles.get(position) or "0"
        cell = typed[position] = etree.Element(MAIN + "c", r=cell_name(*position), s=style)
        # Under the format of a duration or a date, a number would be read back as so many days.
        is_of_days = shown_by_style(book, int(style)) not in (Shown.NUMBER, Shown.PERCENT)
        if isinstance(value, str) or (value is not None and is_of_days):
            cell.set("t", "inlineStr")
            etree.SubElement(etree.SubElement(cell, MAIN + "is"), MAIN + "t").text = printable(str(value))
        elif value is not None:
            etree.SubElement(cell, MAIN + "v").text = repr(value)
    put_cells(root, typed)
    numbers = {str(row + 1) for row, _ in values}
    for row in root.iter(MAIN + "row") if unfold else ():
        if row.get("r") in numbers:
            row.attrib.pop("hidden", "")
    return replaced


def spelled_out(formulas: Iterable[Formula], is_wanted: Callable[[str], bool] = bool) -> Iterator[tuple[Formula, str]]:
    """Each formula with its text, and a shared one as it reads in its own cell. `is_wanted` judges the stored text."""
    holders: dict[str, Formula] = {}
    for formula in formulas:
        if formula.text:
            if is_wanted(formula.text):
                yield formula, formula.text
                if formula.kind == "shared":
                    holders[formula.shared_index] = formula
        elif formula.kind == "shared" and (holder := holders.get(formula.shared_index)):
            (row, column), (top, left) = formula.position, holder.position
            yield formula, filled(holder.text, row - top, column - left)


def put_formulas(book: Book, sheet: SheetPart, texts: Mapping[tuple[int, int], str]) -> None:
    """Replace the formulas of these cells. With a cell that shares its formula, give all the others that do."""
    if not texts:
        return
    # A sheet that is already parsed is edited as a tree, since its reader may still hold it.
    if not book.package.is_parsed(sheet.part) and (xml := with_formulas(book.package.raw(sheet.part), texts)):
        book.package.put(sheet.part, xml)
        return
    for position, cell in cells(book.package.edit(sheet.part)):
        if position in texts and (formula := cell.find(MAIN + "f")) is not None:
            formula[:], formula.text = [], texts[position]
            if formula.get("t") == "shared":
                for attribute in ("t", "si", "ref"):
                    formula.attrib.pop(attribute, "")


def open_at(book: Book, name: str, ours: Collection[str]) -> None:
    """Open at this sheet, unless the workbook was left at one of the user's, which would then have to change."""
    sheets, target = book.sheets(), book.sheet(name)
    view = book.package.read(book.main).find(f"{MAIN}bookViews/{MAIN}workbookView")
    if target is None or view is None or book.section("sheets")[target.index].get("state", "visible") != "visible":
        return
    active = int(view.get("activeTab", "0"))
    if active >= len(sheets) or sheets[active].name not in ours or active == target.index:
        return
    view.set("activeTab", str(target.index))
    for sheet, selected in ((sheets[active], "0"), (target, "1")):
        for sheet_view in book.package.edit(sheet.part).findall(f"{MAIN}sheetViews/*")[:1]:
            sheet_view.set("tabSelected", selected)


def recalculate_on_opening(book: Book) -> None:
    for link in book.package.links(book.main, "calcChain"):
        book.package.remove(book.main, link)
    book.section("calcPr").set("fullCalcOnLoad", "1")


def suit_extension(book: Book, suffix: str) -> None:
    """Excel refuses a file whose contents and extension disagree."""
    if suffix == ".xlsx" and book.package.links(book.main, "vbaProject"):
        raise InputError(f"{book.package.name} has macros, which an .xlsx file cannot hold. Save it as .xlsm.")
    book.package.set_content_type(
        book.main, _MACRO_TYPE if suffix == ".xlsm" else SPREADSHEET_TYPE.format("sheet.main")
    )
