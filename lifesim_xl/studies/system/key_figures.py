"""What stands out at the head of Result."""

from dataclasses import replace

from ...model.report import KeyFigure, Report, plain
from ..common import key_figures as shown


def key_figures(report: Report) -> list[KeyFigure]:
    found, settings = plain(report.results), plain(report.settings)
    figures = (
        shown.reliability(found["reliability"], settings),
        shown.b_life(found["b_life"], settings),
        shown.time("Mean life", found["mean_life"], settings),
    )
    # The range comes from guesses, and is no confidence interval.
    return [replace(each, detail=each.detail.replace(" limits:", " of guesses:")) for each in figures]
