"""How many digits a number shows. These are conditional formats, so that a run inside Excel has no formats to set."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...model.layout import TableSlot
from ...model.places import Area, cell_name, column_letters

# Adds nothing to a rule's formula, and lets a later run tell our rules from the user's.
RULE_MARK = 'N("LifeSim")'
# Excel works a rule out for every cell in sight, so a long column's style goes by its first rows.
_ROWS_LOOKED_AT = 300
_MOST_DECIMALS = 6
_SCIENTIFIC = "0.00E+00"
# A test of the first cell, and the number format for those that pass it. The first that fits wins.
Style = tuple[str, str]


@dataclass(frozen=True)
class DigitRules:
    areas: list[Area]
    styles: list[Style]


def digit_rules(slot: TableSlot, chances: tuple[str, ...]) -> Iterator[DigitRules]:
    body = slot.body

    def columns(kind: str, top: int = body.top, bottom: int = body.bottom) -> list[Area]:
        return [Area(top, at, bottom, at) for at, each in enumerate(slot.formats, slot.left) if each == kind]

    for row, name in enumerate(slot.row_names, body.top):
        if name in chances and (areas := columns("figure", row, row)):
            across = f"${cell_name(row, areas[0].left)}:${cell_name(row, areas[-1].left)}"
            yield DigitRules(areas, list(_percents(cell_name(row, areas[0].left), across)))
    for kind, styles in (("number", _numbers), ("percent", _percents), ("figure", _figures), ("plain", _plain)):
        if areas := columns(kind):
            letter, last = column_letters(areas[0].left), min(body.bottom, body.top + _ROWS_LOOKED_AT)
            down = f"{letter}${body.top + 1}:{letter}${last + 1}"
            yield DigitRules(areas, list(styles(cell_name(body.top, areas[0].left), down)))


def _with_decimals(count: int) -> str:
    return "#,##0" + ("." + "0" * count if count else "")


def _plain(cell: str, _: str) -> Iterator[Style]:
    yield f"AND({cell}>=1000,{cell}<1E11,{cell}=INT({cell}))", "#,##0"


def _figures(cell: str, _: str) -> Iterator[Style]:
    """Three significant digits, and whole units."""
    yield f"OR(ABS({cell})>=1E9,AND({cell}<>0,ABS({cell})<0.0001))", _SCIENTIFIC
    yield f"OR(ABS({cell})>=99.95,{cell}=INT({cell}))", "#,##0"
    yield f"AND({cell}>=0.9995,{cell}<1)", "0.000000"
    for decimals in range(1, _MOST_DECIMALS + 1):
        yield f"ABS({cell})>=1E{2 - decimals}", _with_decimals(decimals)


def _numbers(cell: str, column: str) -> Iterator[Style]:
    """Four significant digits for the column's largest, and two at least for its smallest, unless it has both signs."""
    largest = f"MAX(MAX({column}),-MIN({column}))"
    smallest = f"IF(MIN({column})<0,{largest},IFERROR(SMALL({column},COUNTIF({column},0)+1),1))"
    yield f"OR(ABS({cell})>=1E9,{largest}>=1E9,{largest}>1E7*{smallest})", _SCIENTIFIC
    yield f"AND({cell}=INT({cell}),MOD(SUM({column}),1)=0,MOD({smallest},1)=0)", "#,##0"
    for decimals in range(_MOST_DECIMALS + 1):
        shows_cell = f"OR({cell}<=0,{cell}>=1E{-decimals},MIN({column})<0)"
        yield f"AND({largest}>=1E{3 - decimals},{smallest}>=1E{1 - decimals},{shows_cell})", _with_decimals(decimals)
    yield "TRUE", _SCIENTIFIC


def _percents(cell: str, others: str) -> Iterator[Style]:
    """One decimal, or more where the chances are all near 0 or 1. A chance that is not 0 or 1 never shows as such."""
    reach = f"MIN(MAX({others}),1-MIN({others}))"
    near_an_end = f'COUNTIFS({others},">0",{others},"<"&0.001)+COUNTIFS({others},"<1",{others},">"&0.999)>0'
    # Too small for a percent to be read. LibreOffice has no scientific format with a percent sign.
    yield f"AND({cell}>0,MAX({others})<1E-7)", _SCIENTIFIC
    yield f"AND({cell}=0,MAX({others})>0,MAX({others})<1E-7)", "0"
    for test, decimals in ((f"{reach}<1E-5", 7), (f"{reach}<1E-3", 5), (near_an_end, 2)):
        applies, least = f"{reach}>0,{test}", f"5E{-decimals - 3}"
        yield f"AND({applies},{cell}>0,{cell}<{least})", f'"<0.{"1".zfill(decimals)}%"'
        yield f"AND({applies},{cell}<1,1-{cell}<{least},{cell}>0)", f'">99.{"9" * decimals}%"'
        yield f"AND({applies})", f"0.{'0' * decimals}%"
    yield "TRUE", "0.0%"
