"""The curve of SciPy's PchipInterpolator, which takes longer to import than a life-data study takes to compute."""

import numpy as np

from .arrays import Floats


def monotone_cubic(wanted: Floats, x: Floats, y: Floats) -> Floats:
    """Through two or more points at rising x, with no overshoot between them. Past either end it runs on straight."""
    widths, within = np.diff(x), wanted.clip(x[0], x[-1])
    chords = np.diff(y) / widths
    slopes = _slopes(widths, chords)
    piece = np.searchsorted(x[1:-1], within, side="right")
    along, chord, first, last = (within - x[piece]) / widths[piece], chords[piece], slopes[piece], slopes[piece + 1]
    bow = (1 - along) * ((first - chord) * (1 - along) - (last - chord) * along)
    beyond = (wanted - within) * np.where(wanted < within, slopes[0], slopes[-1])
    curve: Floats = y[piece] + (within - x[piece]) * (chord + bow) + beyond
    return curve


def _slopes(widths: Floats, chords: Floats) -> Floats:
    """A weighted harmonic mean of the chords either side of each point, or 0 where the curve turns."""
    if len(chords) == 1:
        return chords.repeat(2)
    before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    with np.errstate(divide="ignore", invalid="ignore"):
        inner = np.where(
            chords[:-1] * chords[1:] > 0, (before + after) / (before / chords[:-1] + after / chords[1:]), 0
        )
    return np.array([_end_slope(widths, chords), *inner, _end_slope(widths[::-1], chords[::-1])])


def _end_slope(widths: Floats, chords: Floats) -> float:
    """That of the parabola through the first three points, held to between 0 and three times the first chord."""
    slope = chords[0] + widths[0] * (chords[0] - chords[1]) / (widths[0] + widths[1])
    return float(np.clip(slope, min(0, 3 * chords[0]), max(0, 3 * chords[0])))
