"""Telling our cells on a result sheet from the user's.

Each run leaves a hidden stamp. It lists the rectangles that the run wrote, with the number of cells filled in each and
a checksum of the first, and then the sheet's map. Whatever else is on the sheet is the user's.
"""

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from ..model.errors import Fault
from ..model.layout import FIRST_ROW, Sheet
from ..model.placement import Block, PlacedSheet
from ..model.places import Area, Place, column_letters
from .records import format_1
from .records.checksum import checksum
from .records.sheet_map import SheetMap

HEADER = Area(0, 0, FIRST_ROW - 1, 0)
STAMP_AT = (HEADER.bottom, 0)
_STAMP, _MAP = "LifeSim XL wrote:", " in the layout "
_WRITTEN = re.compile(r"([A-Z]+\d+:[A-Z]+\d+)=(\d+)(?:#(\w+))?")

Filled: TypeAlias = Mapping[tuple[int, int], object]


def header_block(placed: PlacedSheet) -> Block:
    areas = " ".join(
        f"{block.area}={sum(1 for _ in block.cells())}#{checksum(str(block.rows[0][0]))}" for block in placed.blocks
    )
    stamp = f"{_STAMP} {areas}{_MAP}{SheetMap.of(placed.sheet)}"
    return Block(HEADER.top, HEADER.left, [[each] for each in (*placed.heading, stamp)])


def is_stamp(text: str) -> bool:
    return text.startswith(_STAMP)


@dataclass(frozen=True)
class Footprint:
    """`drawn_as` is the layout that the last run used, and `emptied` those of its rectangles that have lost cells."""

    faults: list[Fault]
    written: list[Area] = field(default_factory=list)
    emptied: list[Area] = field(default_factory=list)
    users_cells: list[tuple[int, int]] = field(default_factory=list)
    obstacles: list[Area] = field(default_factory=list)
    drawn_as: SheetMap = field(default_factory=SheetMap)


def survey(
    study: str,
    sheet: Sheet,
    filled: Filled,
    formulas: Collection[tuple[int, int]],
    obstacles: Iterable[tuple[str, Area]] = (),
) -> Footprint:
    """Find what the last run wrote, and what of the user's stands in the places that it kept for results."""
    stamp = str(filled.get(STAMP_AT, ""))
    if filled and not is_stamp(stamp):
        is_ours = any(is_stamp(str(value)) for value in filled.values())
        return Footprint([_shifted(sheet) if is_ours else _users_own(sheet)])
    try:
        drawn_as = _map_in(stamp, study, sheet)
    except ValueError:
        return Footprint([_stamp_edited(sheet)])
    if _has_shifted(stamp, filled):
        return Footprint([_shifted(sheet)])
    expected = {Area.parse(area): int(count) for area, count, _ in _WRITTEN.findall(stamp)}
    expected[HEADER] = FIRST_ROW
    found = dict.fromkeys(expected, 0)
    users_cells = list(formulas)
    area: Area | None = HEADER
    for position in filled:
        if area is None or position not in area:
            area = next((each for each in expected if position in each), None)
        if position in formulas:
            continue
        if area is None:
            users_cells.append(position)
        else:
            found[area] += 1
    emptied = [each for each in expected if found[each] < expected[each]]
    corners = {(each.area.top, each.area.left) for key, each in drawn_as.regions.items() if key.startswith("table ")}
    tables = [each for each in expected if (each.top, each.left) in corners and found[each] <= expected[each]]
    if any(_is_out_of_shape(each, each in emptied, filled, formulas) for each in tables):
        return Footprint([_shifted(sheet)])
    reserved, obstacles = [HEADER, *drawn_as.reserved], list(obstacles)
    in_the_way = [Area(*cell, *cell) for cell in sorted(users_cells) if any(cell in each for each in reserved)]
    in_the_way += [each for each in expected if found[each] > expected[each]]
    clashes = [("Something of yours", each) for each in in_the_way[:5]]
    clashes += [(what, each) for what, each in obstacles if any(map(each.overlaps, reserved))]
    return Footprint(
        faults=[_clash(sheet, what, each) for what, each in clashes],
        written=list(expected),
        emptied=emptied,
        users_cells=users_cells,
        obstacles=[each for _, each in obstacles],
        drawn_as=drawn_as,
    )


def _map_in(stamp: str, study: str, sheet: Sheet) -> SheetMap:
    if _MAP in stamp:
        return SheetMap.parse(stamp.partition(_MAP)[2])
    return format_1.map_of(study, sheet.name) if stamp else SheetMap()


def _has_shifted(stamp: str, filled: Filled) -> bool:
    """Whether a title has left its cell for another. Excel then moved the user's references along with it."""
    areas = ((Area.parse(area), title) for area, _, title in _WRITTEN.findall(stamp) if title)
    titles = {(area.top, area.left): title for area, title in areas}
    moved = {title for position, title in titles.items() if checksum(str(filled.get(position))) != title}
    return bool(moved) and any(
        (found := checksum(str(value))) in moved and titles.get(position) != found for position, value in filled.items()
    )


def _is_out_of_shape(table: Area, lost_cells: bool, filled: Filled, formulas: Collection[tuple[int, int]]) -> bool:
    """Whether a table now ends early, or has a gap and ends late.

    Titles show nothing of a row that was inserted or deleted below the last of them, and format 1 recorded none.
    """
    note_row, headings_row = table.top + 1, table.top + 2

    def is_value(row: int, column: int) -> bool:
        return (row, column) in filled and (row, column) not in formulas

    if not lost_cells:  # but a blank note's row may be gone, and the headings in its place
        return table.left < table.right and is_value(note_row, table.right)
    inside = [position for position in filled if position in table]
    if not inside:  # it was cleared
        return False
    rows, columns = map(set, zip(*inside, strict=True))
    has_blank_row = len(rows | {note_row}) <= table.bottom - table.top or not is_value(headings_row, table.right)
    has_blank_column = len(columns) <= table.right - table.left
    return (
        table.bottom not in rows
        or table.right not in columns
        or (has_blank_row and is_value(table.bottom + 1, table.left))
        or (has_blank_column and is_value(headings_row, table.right + 1))
    )


def _shifted(sheet: Sheet) -> Fault:
    return Fault(
        f"Rows or columns were inserted or deleted on the sheet {sheet.name}, or the end of a table was cleared. "
        "Undo that, or rename the sheet to keep it; the next run then adds a new one."
    )


def _stamp_edited(sheet: Sheet) -> Fault:
    return Fault(
        "This hidden cell lists what the last run wrote, and it was changed. Undo that, or rename the sheet to keep "
        "it; the next run then adds a new one.",
        Place(sheet.name, *STAMP_AT),
    )


def _users_own(sheet: Sheet) -> Fault:
    return Fault(f"The sheet {sheet.name} is your own, and the results need that name. Rename your sheet.")


def _clash(sheet: Sheet, what: str, area: Area) -> Fault:
    where = "here" if (area.top, area.left) == (area.bottom, area.right) else f"in {area}"
    free = column_letters(max(each.right for each in sheet.reserved()) + 2)
    return Fault(
        f"{what} stands {where}, where the results go. Move it to column {free} or beyond, or to a sheet of your own. "
        "If you inserted rows or columns, delete them.",
        Place(sheet.name, area.top, area.left),
    )
