"""The sum of two independent lives, by quadrature.

Lives are held as curves on Weibull paper, where both tails are nearly straight, so a rare failure keeps its digits.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Values
from ..distributions.location_scale import LocationScaleLife

# The heights at which the integral is cut into panels: from a chance of failure of 1e-61 to one of survival of 1e-87.
_HEIGHTS = np.array([*-np.geomspace(140, 10, 10), -7, -5, -3.5, -2.2, -1.1, -0.2, *np.linspace(0.5, 5.3, 9)])
# It is also cut at these values of ln(first life / second life). Beyond them, the shorter life adds nothing.
_SPLITS = np.array([-25, -17, -11, -7.5, -5, -3.2, -1.9, -0.9, 0, 0.9, 1.9, 3.2, 5, 7.5, 11, 17, 25])
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)
# A piece is halved while its middle is further than this from the cubic. The error left is about a sixteenth of it.
_HEIGHT_TOLERANCE = 1e-5
_MOST_HALVINGS, _MOST_KNOTS = 30, 3000
_TINY = 1e-300


@dataclass(frozen=True)
class PaperCurve:
    """ln hazard against ln t, as a cubic between knots and straight beyond them. The arrays have shape (knots,)."""

    x: Floats
    heights: Floats
    slopes: Floats

    @classmethod
    def of(cls, life: LocationScaleLife) -> "PaperCurve":
        ends = life.x_at_hazard(np.exp(_HEIGHTS[[0, -1]]))
        x = np.linspace(ends[0], ends[1], 400 if life.distribution.name == "lognormal" else 2)
        hazard = life.hazard_at_x(x)
        return cls(x, np.log(hazard), np.exp(life.log_pdf_of_x(x) + hazard) / hazard)

    @cached_property
    def _pieces(self) -> Floats:
        """Each piece's start and its four coefficients, with a straight piece at each end. Shape (5, knots + 1)."""
        widths = np.diff(self.x)
        chords, first, last = np.diff(self.heights) / widths, self.slopes[:-1], self.slopes[1:]
        bends = (3 * chords - 2 * first - last) / widths, (first + last - 2 * chords) / widths**2
        starts = (np.append(each[0], each) for each in (self.x, self.heights, self.slopes))
        return np.array([*starts, *(np.concatenate([[0], each, [0]]) for each in bends)])

    def at(self, x: Floats) -> tuple[Floats, Floats]:
        """The height and the slope."""
        start, height, slope, square, cube = self._pieces.take(self.x.searchsorted(x), axis=1)
        along = x - start
        cube *= along
        square += cube
        return height + along * (slope + along * square), slope + along * (2 * square + cube)

    def hazard(self, x: Floats) -> Values:
        return np.exp(self.at(x)[0].clip(-690, 690))

    def chances(self, x: Floats) -> tuple[Floats, Floats, Floats]:
        """Of failure and of survival, and the density of ln t."""
        height, slope = self.at(x)
        hazard = np.exp(height.clip(-300, 5.8))  # so that no product of two is a slow, subnormal number
        surviving = np.exp(-hazard)
        return -np.expm1(-hazard), surviving, np.maximum(slope, 0) * hazard * surviving

    def x_at(self, heights: Floats) -> Floats:
        """Roughly."""
        return np.interp(heights, self.heights, self.x)

    @cached_property
    def cuts(self) -> Floats:
        """The ln t between which the density is smooth: those of the usual heights, and more where the slope turns."""
        x = np.union1d(self.x, self.x_at(_HEIGHTS))
        turns = np.abs(np.diff(np.log(np.interp(x, self.x, self.slopes)), prepend=np.log(self.slopes[0]))).cumsum()
        steps = np.interp(np.interp(x, self.x, self.heights), _HEIGHTS, np.arange(len(_HEIGHTS))) + turns
        return np.interp(np.linspace(0, steps[-1], round(steps[-1]) + 1), steps, x)


def hazard_of_sum(first: PaperCurve, second: PaperCurve, x: float, shifts: Floats) -> Values:
    """At one x, with each of `shifts` added to the second ln life."""
    return np.exp(_points_of_sum(first, second, np.full(len(shifts), x), shifts)[1])


def curve_of_sum(first: PaperCurve, second: PaperCurve) -> PaperCurve:
    x = np.unique(np.logaddexp(first.x_at(_HEIGHTS), second.x_at(_HEIGHTS)))
    knots = _points_of_sum(first, second, x)
    untried = np.arange(len(x) - 1)
    for _ in range(_MOST_HALVINGS):
        curve = PaperCurve(*knots)
        middles = _points_of_sum(first, second, (curve.x[untried] + curve.x[untried + 1]) / 2)
        # The far tails need fewer digits.
        allowed = _HEIGHT_TOLERANCE * (1 + (middles[1] / np.where(middles[1] < 0, 12, 2.5)) ** 4)
        is_rough = np.abs(curve.at(middles[0])[0] - middles[1]) > allowed
        is_rough |= np.abs(curve.at(middles[0])[1] - middles[2]) * np.diff(curve.x)[untried] > 10 * allowed
        knots = np.insert(knots, untried + 1, middles, axis=1)
        rough = (untried + np.arange(len(untried)))[is_rough & (np.diff(curve.x)[untried] > 1e-9)]
        untried = np.column_stack([rough, rough + 1]).ravel()
        if not len(untried) or knots.shape[1] > _MOST_KNOTS:
            break
    return PaperCurve(*knots[:, (knots[1] > 1.2 * _HEIGHTS[0]) & (knots[1] < 5.6)])


def _points_of_sum(first: PaperCurve, second: PaperCurve, x: Floats, shifts: Values = 0.0) -> Floats:
    """x, and the sum's height and slope there. Shape (3, times).

    The integral runs over the split u = ln(a / b) of the time t = a + b between the two lives, by Gauss and Legendre's
    rule in panels that follow both of them.
    """
    both = ((first, x), (second, x - shifts))
    with np.errstate(divide="ignore"):
        of_first, of_second = (np.log(np.expm1((at[:, None] - each.cuts).clip(0, 50))) for each, at in both)
    fixed = np.broadcast_to(_SPLITS, (len(x), len(_SPLITS)))
    ends = np.sort(np.hstack([-of_first, of_second, fixed]).clip(_SPLITS[0], _SPLITS[-1]))
    time, panel = np.nonzero(np.diff(ends))
    start, half_width = ends[time, panel], (ends[time, panel + 1] - ends[time, panel]) / 2
    split = start + half_width * (1 + _NODES[:, None])
    ratio = np.exp(split)
    log_share = -np.log1p(ratio)  # of the second life in the time
    chances = np.array(second.chances((x - shifts)[time] + log_share))
    chances[:2] /= 1 + ratio
    first_density = first.chances(x[time] + log_share + split)[2]
    in_panels = np.einsum("n,np,knp->kp", _WEIGHTS, first_density, chances) * half_width
    failed, surviving, density = (np.bincount(time, each, len(x)).astype(float) for each in in_panels)

    # Where one life is too short to matter, the other is the sum.
    first_alone, second_alone = (each.chances(at) for each, at in both)
    first_nothing, second_nothing = (each.chances(at + _SPLITS[0])[0] for each, at in both)
    failed += first_nothing * second_alone[0]
    surviving += first_nothing * second_alone[1] + first_alone[1]
    density += first_nothing * second_alone[2] + second_nothing * first_alone[2]

    surviving = surviving.clip(_TINY)
    hazard = np.where(failed < 0.5, -np.log1p(-failed.clip(_TINY, 0.5)), -np.log(surviving))
    return np.array([x, np.log(hazard), (density / hazard / surviving).clip(_TINY)])
