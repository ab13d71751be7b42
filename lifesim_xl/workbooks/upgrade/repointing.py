"""Every reference in a workbook, re-pointed: in cells, rules, names, charts, tables, pivots, links and controls."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from xml.sax.saxutils import escape, unescape

from ...model.places import Area, Place
from ..graft.edits import put_formulas, spelled_out
from ..graft.formulas import mentions
from ..package.book import Book, SheetPart
from ..package.scanning import edit_around_cells, find_formulas, formula_text
from ..package.xml import MAIN, RELATIONSHIP_ID, Element, local_name
from ..render.digits import RULE_MARK
from .moves import Move
from .references import Repointer

_FORMULA_TAGS = {"f", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula"}
_RULES = ("{*}conditionalFormatting", "{*}dataValidation")
_FORMULA_ATTRIBUTES = ("textlink", "location", "fmlaLink", "fmlaRange", "linkedCell", "listFillRange")
# What lies on cells, and so goes where they go.
_ANCHORED = {
    *("conditionalFormatting", "dataValidation", "hyperlink", "mergeCell", "protectedRange", "autoFilter"),
    *("sortState", "sortCondition", "table", "comment", "threadedComment", "location", "f"),
}
_ANCHORED_PARTS = ("table", "comments", "threadedComment", "pivotTable")
_CONTROL_LINK = re.compile(r"(<x:Fmla\w+>)([^<]*)")
_NOTE_CELL = re.compile(r"(<x:Row>)(\d+)(</x:Row>\s*<x:Column>)(\d+)")


def repoint(book: Book, moves: Mapping[str, Sequence[Move]]) -> list[str]:
    """Gives the places of the references that may now read another figure, or none."""
    names = [(each.get("name", ""), each.text or "") for each in book.defined_names()]
    repointer, unsure = Repointer(moves, [sheet.name for sheet in book.sheets()], names), list[str]()
    for part, sheet in _owners(book).items():
        if part == book.main:
            unsure += _repoint_names(book, repointer)
        elif part.lower().endswith(".vml"):
            _repoint_drawing_markup(book, part, sheet.name if sheet else "", repointer)
        else:
            if sheet and sheet.is_worksheet and part == sheet.part:
                unsure += _repoint_cells(book, sheet, repointer)
            unsure += _repoint_part(book, part, sheet, repointer)
    return list(dict.fromkeys(unsure))


def _owners(book: Book) -> dict[str, SheetPart | None]:
    """The parts that can hold a reference, each with the sheet that it belongs to."""
    owners: dict[str, SheetPart | None] = {book.main: None}
    owners |= {link.target: None for link in book.package.links(book.main, "pivotCacheDefinition")}
    for sheet in book.sheets():
        waiting = [sheet.part]
        while waiting:
            part = waiting.pop()
            if part in book.package and part not in owners and part.lower().endswith((".xml", ".vml")):
                owners[part] = sheet
                waiting += [link.target for link in book.package.links(part)]
    return owners


def _repoint_names(book: Book, repointer: Repointer) -> Iterator[str]:
    for name in book.defined_names():
        repointer.unsure = False
        if (text := repointer.formula(name.text or "")) != (name.text or ""):
            book.package.edit(book.main)
            name.text = text
        if repointer.unsure and not name.get("name", "").startswith(("_xlnm.", "LifeSim_")):
            yield f"the name {name.get('name')}"


def _repoint_cells(book: Book, sheet: SheetPart, repointer: Repointer) -> Iterator[str]:
    """The formulas are found in the sheet's bytes, so that a large sheet is never parsed."""
    home, words = sheet.name, repointer.words
    cells_move = repointer.has_moves_on(home)

    def is_wanted(text: str) -> bool:
        return cells_move or mentions(text.casefold(), words)

    if not is_wanted(formula_text(book.package, sheet.part)):
        return
    texts, shared, parted = {}, {}, set()
    for formula, text in spelled_out(find_formulas(book.package, sheet.part), is_wanted):
        repointer.unsure = False
        repointed = repointer.formula(text, home)
        if formula.kind == "shared":
            shared[formula] = repointed
            if cells_move or repointed != text:
                parted.add(formula.shared_index)
        elif repointed != text:
            texts[formula.position] = repointed
        if repointer.unsure:
            now = repointer.destination(home, Area(*formula.position, *formula.position)).area
            yield str(Place(home, now.top, now.left))
    # Cells that shared one formula may now each need their own.
    put_formulas(
        book, sheet, texts | {each.position: text for each, text in shared.items() if each.shared_index in parted}
    )


def _repoint_part(book: Book, part: str, sheet: SheetPart | None, repointer: Repointer) -> Iterator[str]:
    """All but the formulas of cells."""
    home = sheet.name if sheet else ""
    is_carried = (
        sheet is not None and repointer.has_moves_on(home) and part in (sheet.part, *_anchored_parts(book, sheet))
    )

    def change(root: Element) -> bool:
        changed = False
        for element in root.iter("{*}*"):
            before = (element.text, element.items())
            if element.tag != MAIN + "f":
                _repoint_element(element, home, repointer)
            if is_carried:
                _carry_along(element, home, repointer)
            changed |= before != (element.text, element.items())
        return changed

    def change_sheet(root: Element) -> bool:
        for rule in root.iter(*_RULES):
            _check_rule(rule, home, repointer)
        return change(root)

    repointer.unsure = False
    if sheet and part == sheet.part:
        edit_around_cells(book.package, part, change_sheet)
    elif (repointer.has_moves_on(home) or _may_point_at_moves(book, part, repointer)) and change(
        book.package.read(part)
    ):
        book.package.edit(part)
    if repointer.unsure:
        yield f"a chart or a rule on the sheet {home}" if sheet else "the source of a pivot table"


def _may_point_at_moves(book: Book, part: str, repointer: Repointer) -> bool:
    text = book.package.raw(part).replace(b"\0", b"").decode("utf-8", "replace").casefold()  # even if in UTF-16
    return any(word in text for word in repointer.words)


def _check_rule(rule: Element, home: str, repointer: Repointer) -> None:
    areas = [Area.of_reference(each) for each in (rule.get("sqref") or rule.findtext("{*}sqref") or "").split()]
    for each in rule.iter("{*}*"):
        if areas and local_name(each) in _FORMULA_TAGS and each.text and RULE_MARK not in each.text:
            repointer.check_spread(each.text, home, reduce(Area.joined, areas))


def _anchored_parts(book: Book, sheet: SheetPart) -> list[str]:
    return [link.target for link in book.package.links(sheet.part) if link.kind in _ANCHORED_PARTS]


def _repoint_element(element: Element, home: str, repointer: Repointer) -> None:
    # A chart keeps the ranges of what is filtered out of it in an sqref, with their sheet.
    if element.text and (
        local_name(element) in _FORMULA_TAGS or (local_name(element) == "sqref" and "!" in element.text)
    ):
        element.text = repointer.formula(element.text, home)
    if local_name(element) == "cfvo" and (text := element.get("val")):  # a threshold of a colour scale, bar or icon
        element.set("val", repointer.formula(text, home))
    for attribute in _FORMULA_ATTRIBUTES:
        # A link with a relationship leads into another file.
        if (text := element.get(attribute)) and not (attribute == "location" and element.get(RELATIONSHIP_ID)):
            element.set(attribute, repointer.formula(text, home))
    if local_name(element) == "worksheetSource" and (cells := element.get("ref")):
        sheet = element.get("sheet", "")
        found = repointer.destination(sheet, Area.parse(cells))
        repointer.unsure |= not found.is_whole or found.sheet is None
        if found.sheet and (found.sheet.casefold(), found.area) != (sheet.casefold(), Area.parse(cells)):
            element.attrib.update({"sheet": found.sheet, "ref": str(found.area)})


def _carry_along(element: Element, home: str, repointer: Repointer) -> None:
    if local_name(element) == "sqref" and element.text:
        element.text = repointer.ranges(element.text, home)
    if local_name(element) in _ANCHORED:
        for attribute in ("ref", "sqref"):
            if text := element.get(attribute):
                element.set(attribute, repointer.ranges(text, home))


def _repoint_drawing_markup(book: Book, part: str, home: str, repointer: Repointer) -> None:
    """The links of form controls, and the cells of notes. Excel does not always write this part as valid XML."""

    def linked(match: re.Match[str]) -> str:
        return match[1] + escape(repointer.formula(unescape(match[2]), home))

    def carried(match: re.Match[str]) -> str:
        cell = int(match[2]), int(match[4])
        found = repointer.destination(home, Area(*cell, *cell))
        stays = found.sheet is not None and found.sheet.casefold() == home.casefold()
        return f"{match[1]}{found.area.top}{match[3]}{found.area.left}" if stays else match[0]

    before = book.package.raw(part).decode("utf-8", "surrogateescape")
    if (after := _NOTE_CELL.sub(carried, _CONTROL_LINK.sub(linked, before))) != before:
        book.package.put(part, after.encode("utf-8", "surrogateescape"))
