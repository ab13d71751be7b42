"""Native charts, bound to fixed ranges that are long enough for any run."""

from typing import Any

import xlsxwriter

from ...model.layout import ROW_HEIGHT, RULINGS_PER_AXIS, ChartCells, Series, Sheet
from ...model.report import Plot
from .formats import COLOURS, INK, RULE, pixels

_SMALL = {"size": 9, "color": "#444444"}


def add_chart(workbook: xlsxwriter.Workbook, worksheet: Any, sheet: Sheet, cells: ChartCells, plot: Plot) -> None:
    layout = cells.chart
    bars = layout.series[0].look == "bars"
    chart = workbook.add_chart({"type": "column"} if bars else {"type": "scatter", "subtype": "straight_with_markers"})
    # Series that stay out of the legend come first, so that hiding another one cannot shift their entries' numbers.
    unlisted = _rulings(sheet.name, cells) if layout.paper else []
    listed: list[dict[str, Any]] = []
    for index, series in enumerate(layout.series):
        options = _bound(sheet.name, cells.top, cells.series_left(index), series.points) | _look(series)
        (listed if series.in_legend else unlisted).append(options)
    for options in unlisted + listed:
        chart.add_series(options)

    def title(row: int, font: dict[str, Any]) -> dict[str, Any]:
        return {"name": [sheet.name, cells.top + row, cells.left], "name_font": font}

    axis_font = {"size": 10, "bold": False, "color": "#444444"}
    chart.set_title(title(1, {"size": 12, "color": INK}))
    x_axis = _axis(plot.x.limits, layout.log_x, layout.x_format, layout.paper) | title(2, axis_font)
    chart.set_x_axis(x_axis | ({"major_gridlines": {"visible": False}, "text_axis": True} if bars else {}))
    y_axis = _axis(plot.y.limits or layout.y_limits, layout.log_y, layout.y_format, layout.paper) | title(3, axis_font)
    if layout.paper:
        # The rulings' labels stand where Excel would put the axis titles.
        height = 0.62 if layout.shows else 0.72  # on Result, the legend may need two lines
        chart.set_x_axis(x_axis | {"name_layout": {"x": 0.47, "y": height + 0.155}})
        y_axis["name_layout"] = {"x": 0.012, "y": 0.36}
        chart.set_plotarea(
            {
                "layout": {"x": layout.label_room, "y": 0.1, "width": 0.94 - layout.label_room, "height": height},
                "border": {"color": RULE},
            }
        )
    chart.set_y_axis(y_axis)
    legend = {"position": "bottom", "font": _SMALL, "delete_series": list(range(len(unlisted)))}
    chart.set_legend(legend if listed else {"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    area = layout.area
    width = sum(map(pixels, sheet.widths[area.left : area.right + 1]))
    tall = sum(sheet.row_heights.get(row, ROW_HEIGHT) for row in range(area.top, area.bottom + 1)) * 4 / 3
    chart.set_size({"width": width - 8, "height": tall - 8})
    chart.chart_name = layout.name
    worksheet.insert_chart(area.top, area.left, chart, {"x_offset": 2, "y_offset": 2, "description": plot.title})


def _bound(sheet: str, top: int, left: int, points: int) -> dict[str, Any]:
    return {
        "name": [sheet, top, left + 1],
        "categories": [sheet, top + 1, left, top + points, left],
        "values": [sheet, top + 1, left + 1, top + points, left + 1],
    }


def _look(series: Series) -> dict[str, Any]:
    colour = COLOURS[series.colour]
    if series.look == "bars":
        return {"fill": {"color": colour}, "gap": 15, "overlap": 100}
    if series.look == "label":
        labels = {"series_name": True, "position": "left", "font": _SMALL}
        return {"line": {"none": True}, "marker": {"type": "none"}, "data_labels": labels}
    size = {"points": 6, "line-points": 6, "dots": 4, "highlight": 11}.get(series.look)
    marker = {"type": series.marker, "size": size, "fill": {"color": colour}, "border": {"color": colour}}
    lines: dict[str, dict[str, Any]] = {
        "line": {"width": 2},
        "thin": {"width": 1.25},
        "line-points": {"width": 1.5},
        "dashed": {"width": 1.75, "dash_type": "dash"},
        "dotted": {"width": 1.25, "dash_type": "square_dot"},
        "steps": {"width": 1.25},
    }
    line = lines.get(series.look)
    return {
        "line": {"color": colour, **line} if line else {"none": True},
        "marker": marker if size else {"type": "none"},
    }


def _rulings(sheet: str, cells: ChartCells) -> list[dict[str, Any]]:
    """A two-point series for each ruled line, labelled with its own name, which is bound to a cell."""
    rulings = []
    for index in range(2 * RULINGS_PER_AXIS):
        row, left = cells.top + 1 + 2 * index, cells.rulings_left
        label = {"series_name": True, "position": "left" if index < RULINGS_PER_AXIS else "below", "font": _SMALL}
        rulings.append(
            {
                **_bound(sheet, row - 1, left + 1, 2),
                "name": [sheet, row, left],
                # See-through, since LibreOffice draws the first series on top.
                "line": {"color": "#000000", "transparency": 86, "width": 0.75},
                "marker": {"type": "none"},
                "data_labels": {**label, "custom": [None, {"delete": True}]},
            }
        )
    return rulings


def _axis(limits: tuple[float, float] | None, log: bool, number_format: str, paper: bool) -> dict[str, Any]:
    options: dict[str, Any] = {
        "num_font": _SMALL,
        "num_format": number_format,
        "line": {"color": "#999999"},
        "crossing": "min",
        "major_gridlines": {"visible": not paper, "line": {"color": "#E8E8E8"}},
    }
    if paper:
        options |= {"label_position": "none", "major_tick_mark": "none", "minor_tick_mark": "none"}
    if log:
        options["log_base"] = 10
    if limits:
        options["min"], options["max"] = (float(f"{limit:.15g}") for limit in limits)
    return options
