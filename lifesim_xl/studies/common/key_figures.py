"""The figures that stand out at the head of Result, in the forms that several studies share."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ...model.report import KeyFigure
from ...model.words import chance, digits_between, figure, percent, typed, typed_percent

# As `plain` gives them, with None for a figure that is undefined.
Figures = Mapping[str, Any]


def in_time(value: float, settings: Figures, down: bool = False, up: bool = False) -> str:
    return f"{figure(value, down=down, up=up)} {settings['time_unit']}"


def b_life(found: Figures, settings: Figures) -> KeyFigure:
    return time(f"B{typed(settings['b_life'])} life", found, settings)


def time(name: str, found: Figures, settings: Figures) -> KeyFigure:
    digits = digits_between(found.get("lower") or 0, found.get("upper") or 0)
    return _with_limits(name, found, settings, partial(figure, digits=digits), f" {settings['time_unit']}")


def reliability(found: Figures, settings: Figures) -> KeyFigure:
    name = f"Reliability at {typed(settings['mission_time'])} {settings['time_unit']}"
    return _with_limits(name, found, settings, _chance)


def number(name: str, found: Figures, settings: Figures) -> KeyFigure:
    return _with_limits(name, found, settings, figure)


def warranty(supported: float | None, settings: Figures, name: str = "Warranty") -> KeyFigure:
    promise = (
        f"{typed_percent(settings['confidence'])} sure that at most {typed_percent(settings['warranty_fraction'])} fail"
    )
    if not supported or supported < 0:
        return KeyFigure("None", name, "None is supported")
    return KeyFigure(in_time(supported, settings, down=True), name, promise)


def life_in_brief(found: Figures, settings: Figures, supported: float | None) -> list[KeyFigure]:
    """The B-life, the reliability or else the mean life, and the warranty."""
    second = (
        reliability(found["reliability"], settings)
        if settings.get("mission_time")
        else time("Mean life", found["mean_life"], settings)
    )
    return [b_life(found["b_life"], settings), second, warranty(supported, settings)]


def _chance(fraction: float, down: bool = False) -> str:
    return percent(fraction, down=True) if down else chance(fraction).replace("nearly ", "≈ ")


def _with_limits(name: str, found: Figures, settings: Figures, show: Callable[..., str], unit: str = "") -> KeyFigure:
    estimate, lower, upper = (found.get(key) for key in ("estimate", "lower", "upper"))
    level = typed_percent(settings["confidence"])
    if estimate is None:
        if lower is None:
            return KeyFigure("Unknown", name, "The data give no estimate")
        return KeyFigure(f"≥ {show(lower, down=True)}{unit}", name, f"With {level} confidence")
    if lower is not None and upper is not None:
        limits = f"{level} limits: {show(lower)} to {show(upper)}" if lower < upper else ""
    elif lower is not None:
        limits = f"{level} lower limit: {show(lower, down=True)}"
    else:
        limits = "" if upper is None else f"{level} upper limit: {show(upper)}"
    return KeyFigure(f"{show(estimate)}{unit}", name, limits)
