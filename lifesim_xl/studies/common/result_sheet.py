"""The shape of every study's Result sheet, whose first page is a report.

The answer and the main tables stand on the left, and the key figures, the chart and the cautions on the right.
"""

from collections.abc import Sequence
from dataclasses import replace

from ...model.form import Form
from ...model.layout import FIRST_ROW, ROW_HEIGHT, Chart, Format, Headline, Rows, Sheet, Stack, TableSlot, TextSlot
from ...model.places import Area

_LABEL_WIDTH, _FIGURES_WIDTH = 33, 78
_PANEL_WIDTHS = (24, 24, 24)
_ANSWER_LINES, _CAUTION_LINES, _SETTINGS_LINES = 8, 45, 14
_CHART_FOOT = 22
_POINTS_ON_A_PAGE, _USUAL_SETTINGS_LINES = 620, 6


def result_sheet(
    form: Form,
    tables: Sequence[tuple[str, tuple[Format, ...], Rows]],
    headlines: tuple[Headline, ...],
    chart: Chart,
    chances: tuple[str, ...] = (),
    columns: int = 6,
) -> Sheet:
    """Each table is a key, its columns' formats, and its rows. `columns` of figures share the width."""
    stack = Stack(FIRST_ROW + _ANSWER_LINES + 1)
    slots = [
        stack.table(key, formats, rows, heading_lines=1 if len(formats) < 5 and formats[0] == "text" else 2)
        for key, formats, rows in tables
    ]
    widths = (_LABEL_WIDTH, *(_FIGURES_WIDTH / columns,) * columns)
    sheet = Sheet("Result", "Result", widths, tuple(slots), headlines=headlines, chances=chances)
    return as_report(sheet, chart, tuple(form.settings), stack.row)


def as_report(sheet: Sheet, chart: Chart, setting_rows: tuple[str, ...], used_top: int) -> Sheet:
    """`chart` is drawn again here, and the settings that were used are listed from the row `used_top`."""
    columns = len(sheet.widths)
    left, across = columns + 1, len(_PANEL_WIDTHS)
    texts = (
        TextSlot("answer", FIRST_ROW, 0, columns, _ANSWER_LINES, "answer"),
        *(TextSlot(f"key_figure_{place + 1}", 0, left + place, 1, FIRST_ROW, "key-figure") for place in range(across)),
        TextSlot("warnings", _CHART_FOOT + 2, left, across, _CAUTION_LINES, "warning", "Take care"),
        TextSlot("settings_used", used_top, 0, columns, _SETTINGS_LINES, title="Settings used"),
    )
    area = Area(FIRST_ROW, left, _CHART_FOOT, left + across - 1)
    sheet = replace(
        sheet,
        widths=(*sheet.widths, 2, *_PANEL_WIDTHS),
        texts=texts,
        charts=(replace(chart, key="report", shows=chart.key, area=area, label_room=0.17),),
    )
    # Off the page, every setting has a row of its own, for formulas to point at.
    off_the_page = sheet.chart_cells[0].area.right + 2
    every = TableSlot(("settings",), FIRST_ROW, off_the_page, ("text", "plain"), len(setting_rows), 1, setting_rows)
    return replace(sheet, tables=(*sheet.tables, every), page_breaks=_page_breaks(sheet, used_top))


def _page_breaks(sheet: Sheet, used_top: int) -> tuple[int, ...]:
    """So that the first page does not end in the middle of a table."""

    def fits(rows: int) -> bool:
        return sum(sheet.row_heights.get(row, ROW_HEIGHT) for row in range(rows)) <= _POINTS_ON_A_PAGE

    spans = sorted(
        [(used_top, used_top + _USUAL_SETTINGS_LINES), *((each.top, each.area.bottom) for each in sheet.tables)]
    )
    cut = next((place for place, (_, bottom) in enumerate(spans) if not fits(min(bottom, 1000) + 1)), None)
    if cut is None:
        return ()
    return (spans[cut][0] if fits(spans[cut][0]) else spans[cut - 1][1] + 1,)
