"""The fast likelihood of a location-scale life: exact, suspended and interval data, with closed derivatives.

It is written in (shift, slope), with z = slope * x - shift, because in those it is concave (Burridge, 1981): there is
one maximum at most, and Newton's method reaches it from anywhere. Late entry divides a unit's term by R(entry), and
spoils that. x is measured from a reference life, so that the unit of time and the size of sigma drop out.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values, column_sums, take_columns
from ..distributions.location_scale import LocationScaleLife
from ..distributions.standard import Standard, Terms
from .condensing import gauss_points
from .newton import Derivatives
from .samples import MOST_CANCELLED, NARROW, Samples

# Stands in for minus infinity, so that a weight of zero times it is zero.
FAR_LEFT = -1e30
_FEW_ROWS, _BIN = 600, 0.5  # more rows are condensed, in bins so many sigmas wide


@dataclass(frozen=True)
class _Rows:
    """The rows that hold units of one kind."""

    weight: Floats
    x: Floats
    start: Floats | None = None

    @classmethod
    def holding(cls, weight: Floats, x: Floats, start: Floats | None = None) -> "_Rows | None":
        used = weight.any(axis=1)
        if not used.any():
            return None
        return cls(weight[used], x[used], None if start is None else start[used])

    def take(self, chosen: Values) -> "_Rows":
        if len(chosen) == self.x.shape[1] and (np.diff(chosen) == 1).all():
            return self
        start = None if self.start is None else take_columns(self.start, chosen)
        return _Rows(take_columns(self.weight, chosen), take_columns(self.x, chosen), start)

    def condensed(self) -> "_Rows":
        """Of one sample, with no intervals. Its weights have one sign."""
        if len(self.x) <= _FEW_ROWS:
            return self
        x, units = gauss_points(self.x[:, 0], np.abs(self.weight[:, 0]), _BIN)[:, :, None]
        return _Rows(np.copysign(units, self.weight[0]), x)


class LocationScaleLikelihood:
    """The log-likelihood of each sample in a batch. Shift 0 and slope 1 are the reference life."""

    def __init__(self, samples: Samples, reference: LocationScaleLife) -> None:
        self._standard: Standard = reference.distribution.standard
        samples.refuse_covariates()
        self.is_concave = samples.x_entry is None
        x = (samples.x - reference.location) / reference.sigma
        exact, exact_x, self._intervals = samples.failed, x, None
        jacobian = -samples.x * reference.distribution.logarithmic - np.log(reference.sigma)
        if samples.x_start is not None:
            width = (samples.x - samples.x_start) / reference.sigma
            narrow = width < NARROW
            exact, exact_x = samples.failed * narrow, x - np.where(narrow, width / 2, 0)
            jacobian = np.where(width > 0, np.log(width.clip(1e-300, NARROW)), jacobian)
            start = np.where(narrow, FAR_LEFT, np.maximum(x - width, FAR_LEFT))
            self._intervals = _Rows.holding(samples.failed - exact, x, start)
        self._exact = _Rows.holding(exact, exact_x)
        self._suspended = _Rows.holding(samples.suspended, x)
        self._exact_count = np.broadcast_to(exact.sum(axis=0), samples.count)
        self._constant = column_sums(exact, jacobian)
        self._entered = None
        if samples.x_entry is not None:
            # Dividing by R(entry) is a suspension at entry with a negative weight.
            entry = np.where(np.isfinite(samples.x_entry), (samples.x_entry - reference.location) / reference.sigma, 0)
            self._entered = _Rows.holding(-samples.entered_late(), np.broadcast_to(entry, x.shape))

    @property
    def rows(self) -> int:
        return sum(len(each.x) for each in (self._exact, self._suspended, self._entered, self._intervals) if each)

    def condense(self) -> None:
        """Put Gauss points in place of one long sample's rows. The reference life must be near those to be tried."""
        self._exact, self._suspended, self._entered = (
            rows and rows.condensed() for rows in (self._exact, self._suspended, self._entered)
        )

    def derivatives(self, point: Floats, chosen: Values) -> Derivatives:
        """At points of shape (2, chosen), or (1, chosen) if sigma is known and only the shift is free."""
        free = len(point)
        found = self.at(point[0], point[1] if free == 2 else np.ones(len(chosen)), chosen)
        return Derivatives(found.value, found.gradient[:free], found.information[:free, :free])

    def at(self, shift: Floats, slope: Floats, chosen: Values) -> Derivatives:
        """Derivatives in (shift, slope) for the samples at the `chosen` indices. All three have shape (chosen,)."""
        count = self._exact_count[chosen]
        # value; d/d shift; d/d slope; then the second derivatives: shift twice, both, slope twice
        sums = np.zeros((6, len(chosen)))
        sums[0] = self._constant[chosen] + count * np.log(slope)
        sums[2] = count / slope
        sums[5] = -count / slope**2
        for rows, terms in (
            (self._exact, self._standard.density_terms),
            (self._suspended, self._standard.survival_terms),
        ):
            if rows is not None:
                rows = rows.take(chosen)
                sums += _point_sums(rows, terms(rows.x * slope - shift))
        if self._entered is not None:
            rows = self._entered.take(chosen)
            entered = _point_sums(rows, self._standard.survival_terms(rows.x * slope - shift))
            sums += entered
            sums[0, entered[0] > MOST_CANCELLED] = -np.inf
        if self._intervals is not None:
            sums += self._interval_sums(self._intervals.take(chosen), shift, slope)
        return Derivatives(sums[0], sums[1:3], -sums[[[3, 4], [4, 5]]])

    def _interval_sums(self, rows: _Rows, shift: Floats, slope: Floats) -> Floats:
        assert rows.start is not None
        weight, start, end = rows.weight, rows.start, rows.x
        terms = self._standard.interval_terms(start * slope - shift, end * slope - shift)
        # The derivatives of the probability, over the probability, in z and in slope.
        start_part, end_part = terms.start_ratio * start, terms.end_ratio * end
        by_z, by_slope = terms.end_ratio - terms.start_ratio, end_part - start_part
        start_part *= terms.start_score
        end_part *= terms.end_score
        twice_by_z = terms.end_ratio * terms.end_score - terms.start_ratio * terms.start_score
        return np.array(
            [
                column_sums(weight, terms.value),
                -column_sums(weight, by_z),
                column_sums(weight, by_slope),
                column_sums(weight, twice_by_z - by_z * by_z),
                column_sums(weight, by_z * by_slope - end_part + start_part),
                column_sums(weight, end_part * end - start_part * start - by_slope * by_slope),
            ]
        )


def _point_sums(rows: _Rows, terms: Terms) -> Floats:
    slope, curvature = rows.weight * terms.slope, rows.weight * terms.curvature
    curvature_x = curvature * rows.x
    return np.array(
        [
            column_sums(rows.weight, terms.value),
            -slope.sum(axis=0),
            column_sums(slope, rows.x),
            curvature.sum(axis=0),
            -curvature_x.sum(axis=0),
            column_sums(curvature_x, rows.x),
        ]
    )
