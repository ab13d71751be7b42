"""A bent fit's parameters and its standing against one Weibull, as tables and for the JSON."""

import math

from ....model.places import Cell
from ....model.report import Results, Table
from ....model.words import digits_between, figure, typed_percent
from ....stats.distributions.bent import THRESHOLD
from ...common.limits import Estimate, estimates_table
from .standing import Standing

# Each keeps its row on Comparison whichever life is fitted.
PARAMETER_ROWS = ("threshold", "share", "burn_in", "late_shape", "late_scale")
STANDING_ROWS = ("gain_over_weibull", "beats_weibull", "limits_shown_to_hold", "own_warranty", "weibull_warranty")
MOST_FURTHER_PARAMETERS = 3
_ROOM_FOR_DIGITS = 14  # of both limits, in one cell


def bent_results(standing: Standing | None) -> Results:
    if standing is None:
        return {}
    return {
        "against_weibull": {
            "gain": standing.gain,
            "is_real": standing.is_real,
            "limits_shown_to_hold": standing.limits_hold,
            "own_warranty": standing.own_warranty,
            "weibull_warranty": standing.plain_warranty,
        }
    }


def warranty_note(standing: Standing | None) -> str:
    """In place of the usual note, where the warranty is not plainly this life's own lower limit."""
    if standing is None:
        return ""
    if standing.figures.estimates["warranty"].lower < standing.own_warranty:
        if standing.distribution is THRESHOLD:
            return "Held to the plain Weibull's warranty."
        return "Held to the longest time seen."
    return "" if standing.limits_hold else "Its confidence has not been shown to hold."


def bent_tables(standing: Standing | None) -> dict[str, Table]:
    if standing is None:
        return {}
    analysis, unit = standing.analysis, standing.analysis.settings["time_unit"]
    labels = {
        "threshold": f"Threshold ({unit})",
        "share": "Early or weak share",
        "burn_in": f"{_burn_in_label(standing)} ({unit})",
        "late.shape": "Late shape",
        "late.scale": f"Late scale ({unit})",
    }
    facts: list[tuple[str, Cell]] = [
        ("Gain in log-likelihood", standing.gain),
        ("Is that more than chance?", standing.is_real),
        ("Are its limits shown to hold?", standing.limits_hold),
        (f"Warranty on this life ({unit})", standing.own_warranty),
        (f"Warranty on one Weibull ({unit})", standing.plain_warranty),
    ]
    note = "As on Result, in cells for your own formulas. A blank row belongs to another life."
    return {
        "further_parameters": _beside_the_estimates(standing),
        "bent_parameters": estimates_table(
            analysis.distribution.label, analysis.confidence, labels, standing.figures.estimates, note
        ),
        "against_weibull": Table.of_pairs("Against one Weibull", facts, "Result gives the warranty to go by."),
    }


def _beside_the_estimates(standing: Standing) -> Table:
    """Result has three columns to spare, so the two limits share one."""
    settings, estimates = standing.analysis.settings, standing.figures.estimates
    labels = {each.name: each.label for each in standing.distribution.parameters[2:]}
    note = f"Times are in {settings['time_unit']}."
    if escape := settings["escape_fraction"]:
        labels["burn_in"] = _burn_in_label(standing)
        note = f"{note} The burn-in leaves {typed_percent(escape)} to fail."
    rows = [(label, estimates[key].estimate, _limits_in_words(estimates[key])) for key, label in labels.items()]
    headings = {"quantity": "Quantity", "estimate": "Estimate", "limits": standing.analysis.confidence.name}
    return Table("The rest of this life", headings, rows, note)


def _burn_in_label(standing: Standing) -> str:
    return "Burn-in" if standing.analysis.settings["acceleration_factor"] == 1 else "Burn-in, in use"


def _limits_in_words(estimate: Estimate) -> str:
    digits = digits_between(estimate.lower, estimate.upper)
    lower, upper = (figure(each, digits) if math.isfinite(each) else "" for each in (estimate.lower, estimate.upper))
    if lower and upper:
        fits = len(lower + upper) <= _ROOM_FOR_DIGITS
        return f"{lower} to {upper}" if fits else f"{estimate.lower:.2g} to {estimate.upper:.2g}"
    if lower or upper:
        return f"at least {lower}" if lower else f"at most {upper}"
    return "none"
