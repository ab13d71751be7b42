"""A drawn sheet put into the user's workbook. A sheet that is already there keeps all that is not ours to rewrite."""

from collections.abc import Iterator
from copy import deepcopy

from lxml import etree

from ...model.layout import Sheet
from ...model.places import Area
from ..footprint import HEADER, Footprint, survey
from ..input_sheet import DATA
from ..package.book import SHEET_ORDER, Book, SheetPart, cells, put_cells
from ..package.xml import MAIN, Element, child_in_order, detach, insert_in_order
from ..render.digits import RULE_MARK
from .charts import LayoutChange, graft_charts
from .styles import StyleMap


def footprint_of(book: Book, sheet: SheetPart, study: str, layout: Sheet) -> Footprint:
    if not sheet.is_worksheet:
        return survey(study, layout, {(0, 0): "a chart sheet"}, ())
    filled, formulas = {}, set()
    for position, cell in cells(book.package.read(sheet.part)):
        if len(cell):
            if cell.find(MAIN + "f") is not None:
                formulas.add(position)
            if (text := book.text(cell)) or position in formulas:
                filled[position] = text
    return survey(study, layout, filled, formulas, _obstacles(book, sheet))


def _obstacles(book: Book, sheet: SheetPart) -> Iterator[tuple[str, Area]]:
    for merged in book.package.read(sheet.part).iterfind(f"{MAIN}mergeCells/*"):
        yield "A merged cell", Area.parse(merged.get("ref", "A1"))
    for link in book.package.links(sheet.part, "table"):
        yield "An Excel table", Area.parse(book.package.read(link.target).get("ref", "A1"))


def graft_sheet(
    drawn: Book, book: Book, styles: StyleMap, name: str, reserved: list[Area], change: LayoutChange | None = None
) -> None:
    source, target = drawn.sheet(name), book.sheet(name)
    assert source is not None
    fresh = restyled(drawn, source, styles)
    is_new = target is None
    if target is None:
        target = book.add_sheet(name, fresh)
    else:
        standing = book.package.edit(target.part)
        _rewrite(standing, fresh, [HEADER, *reserved])
        if change:
            _renew_page(standing, fresh)
    if is_new or name != DATA:
        _copy_print_ranges(drawn, source, book, target, renew=change is not None)
    graft_charts(drawn, source, book, target, is_new, change or LayoutChange())


def _renew_page(standing: Element, fresh: Element) -> None:
    for name in ("sheetFormatPr", "pageSetup", "rowBreaks", "ignoredErrors"):
        for old in standing.findall(MAIN + name):
            detach(old)
        for new in fresh.findall(MAIN + name):
            insert_in_order(standing, new, SHEET_ORDER)


def restyled(drawn: Book, source: SheetPart, styles: StyleMap) -> Element:
    """The sheet in the user's style numbers, with its text inline, and neither selected nor tied to a drawing."""
    root = drawn.package.read(source.part)
    for cell in root.iter(MAIN + "c"):
        if style := cell.get("s"):
            cell.set("s", styles.cell(style))
        if cell.get("t") == "s":
            text = deepcopy(drawn.shared_strings[int(cell[0].text or "0")])
            text.tag = MAIN + "is"
            cell[:] = [text]
            cell.set("t", "inlineStr")
    for tag, attribute, mapped in (("col", "style", styles.cell), ("cfRule", "dxfId", styles.rule)):
        for each in root.iter(MAIN + tag):
            if number := each.get(attribute):
                each.set(attribute, mapped(number))
    for view in root.iter(MAIN + "sheetView"):
        view.attrib.pop("tabSelected", "")
    for drawing in root.findall(MAIN + "drawing"):
        detach(drawing)
    return root


def _rewrite(standing: Element, fresh: Element, reserved: list[Area]) -> None:
    users_cells = {
        position: cell for position, cell in cells(standing) if not any(position in area for area in reserved)
    }
    _keep_users_columns(standing, fresh)
    heights = {
        row.get("r"): row.get("ht", "")
        for row in standing.iter(MAIN + "row")
        if row.get("customHeight") in ("1", "true")
    }
    # Every row is written visible, so a filter that stayed on would claim to hide what it does not.
    for criterion in standing.findall(f"{MAIN}autoFilter/*"):
        detach(criterion)
    for properties in standing.findall(MAIN + "sheetPr"):
        properties.attrib.pop("filterMode", "")
    for name in ("cols", "sheetData"):
        standing.replace(child_in_order(standing, name, SHEET_ORDER), child_in_order(fresh, name, SHEET_ORDER))
    put_cells(standing, users_cells)
    for row in standing.iter(MAIN + "row"):
        if height := heights.get(row.get("r")):
            row.attrib.update({"ht": height, "customHeight": "1"})
    extent = Area.parse(child_in_order(fresh, "dimension", SHEET_ORDER).get("ref", "A1"))
    for position in users_cells:
        extent = extent.joined(Area(*position, *position))
    child_in_order(standing, "dimension", SHEET_ORDER).set("ref", str(extent))
    _replace_our_rules(standing, fresh)


def _keep_users_columns(standing: Element, fresh: Element) -> None:
    ours = child_in_order(fresh, "cols", SHEET_ORDER)
    first_free = int(ours[-1].get("max", "0")) + 1
    for column in standing.findall(f"{MAIN}cols/*"):
        if int(column.get("max", "0")) >= first_free:
            column.set("min", str(max(first_free, int(column.get("min", "0")))))
            ours.append(column)


def _replace_our_rules(standing: Element, fresh: Element) -> None:
    for group in standing.findall(MAIN + "conditionalFormatting"):
        group[:] = [rule for rule in group if RULE_MARK not in (rule.findtext(MAIN + "formula") or "")]
        if not len(group):
            detach(group)
    # The user's rules go first, so that ours, which stop at the first match, do not silence them.
    after = max((int(rule.get("priority", "0")) for rule in standing.iterfind(".//{*}cfRule")), default=0)
    for group in fresh.findall(MAIN + "conditionalFormatting"):
        for rule in group:
            rule.set("priority", str(after + int(rule.get("priority", "0"))))
        insert_in_order(standing, group, SHEET_ORDER)


def _copy_print_ranges(drawn: Book, source: SheetPart, book: Book, target: SheetPart, renew: bool) -> None:
    """Those that the sheet lacks, since some programs drop them on saving; or all of them, for a new layout."""
    standing = {
        each.get("name"): each for each in book.defined_names() if each.get("localSheetId") == str(target.index)
    }
    for name in drawn.defined_names():
        if name.get("localSheetId") != str(source.index):
            continue
        section, copy = book.section("definedNames"), standing.get(name.get("name"))
        if copy is None:
            copy = etree.SubElement(section, name.tag, name=name.get("name", ""), localSheetId=str(target.index))
        if renew or not copy.text:
            copy.text = name.text
