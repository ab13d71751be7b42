"""The data that a test would give on average, were its fitted life true. Sums over them are expectations.

Everything is on the fitted life's own scale of z. Units leave unfailed as Kaplan-Meier says with the roles swapped.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Flags, Floats, Values, take_columns
from ..distributions.location_scale import LocationScaleLife
from ..distributions.standard import Standard
from ..fitting.location_scale_likelihood import FAR_LEFT
from ..fitting.samples import Samples
from .watch import WatchGroups

# Past this cumulative hazard no unit is left to count.
_LAST_HAZARD = 20.0
_MOST_GROUPS = 32
_NODES, _NODE_WEIGHTS = (each[:, None, None] for each in np.polynomial.legendre.leggauss(16))
_NODES, _NODE_WEIGHTS = (_NODES + 1) / 2, _NODE_WEIGHTS / 2


@dataclass(frozen=True)
class ExpectedData:
    """Arrays of shape (rows, samples): rows of failures, and then rows of suspensions."""

    standard: Standard
    weight: Floats
    failure_z: Floats
    start_z: Floats | None  # where the failures are found at inspections, those before
    suspension_z: Floats
    entry_z: Floats | None = None  # of every row, where units enter late

    def scores(self, shift: Floats, slope: Floats, chosen: Values) -> Floats:
        """Each row's log-likelihood, and its derivatives in shift and slope. Shape (3, rows, chosen)."""
        end, left = take_columns(self.failure_z, chosen), take_columns(self.suspension_z, chosen)
        if self.start_z is None:
            exact = self.standard.density_terms(end * slope - shift)
            failed = (exact.value + np.log(slope), -exact.slope, exact.slope * end + 1 / slope)
        else:
            start = take_columns(self.start_z, chosen)
            found = self.standard.interval_terms(start * slope - shift, end * slope - shift)
            by_slope = found.end_ratio * end - found.start_ratio * start
            failed = (found.value, found.start_ratio - found.end_ratio, by_slope)
        running = self.standard.survival_terms(left * slope - shift)
        scores = np.concatenate([failed, (running.value, -running.slope, running.slope * left)], axis=1)
        if self.entry_z is not None:
            entry = take_columns(self.entry_z, chosen)
            entered = self.standard.survival_terms(entry * slope - shift)
            scores -= (entered.value, -entered.slope, entered.slope * entry)
        return scores


class MixedData:
    """`ExpectedData` for a batch whose tests were not all watched alike. Sample i is in `parts[part[i]]`."""

    def __init__(self, parts: dict[int, ExpectedData], part: Values) -> None:
        self._parts, self._part = parts, part
        self._place = np.empty(len(part), dtype=np.intp)
        self.weight = np.zeros((max(len(each.weight) for each in parts.values()), len(part)))
        for number, each in parts.items():
            self._place[part == number] = np.arange(each.weight.shape[1])
            self.weight[: len(each.weight), part == number] = each.weight

    def scores(self, shift: Floats, slope: Floats, chosen: Values) -> Floats:
        scores = np.zeros((3, len(self.weight), len(chosen)))
        for number in np.unique(self._part[chosen]):
            each, own = self._parts[number], self._part[chosen] == number
            scores[:, : len(each.weight), own] = each.scores(shift[own], slope[own], self._place[chosen[own]])
        return scores


def expected_data(samples: Samples, fitted: LocationScaleLife, levels: int = 1) -> ExpectedData | MixedData:
    """Each test has so many `levels`, side by side, and is treated as it would be alone.

    Inspections that follow no common schedule are taken as if the failures had been timed.
    """
    if samples.x_entry is not None:
        return _with_late_entry(samples, fitted)
    standard = fitted.distribution.standard
    z = (samples.x - fitted.location) / fitted.sigma
    failed, suspended = (np.broadcast_to(each, z.shape) for each in (samples.failed, samples.suspended))
    if samples.x_start is None:
        return _timed(standard, failed, suspended, z, z)
    start = np.where(failed > 0, (samples.x_start - fitted.location) / fitted.sigma, z)

    def in_whole_test(holds: Flags) -> Values:
        return np.repeat(holds.all(axis=0).reshape(-1, levels).all(axis=1), levels)

    is_seen_once = in_whole_test(np.isneginf(start) | (failed == 0))
    is_inspected = in_whole_test(((start < z) | (failed == 0)) & ~_overlaps(start, z))
    part, ways = np.select([is_seen_once, is_inspected], [0, 1], 2), (_seen_once, _inspected, _timed)
    parts = {
        number: ways[number](standard, *(each[:, part == number] for each in (failed, suspended, start, z)))
        for number in np.unique(part)
    }
    return parts[part[0]] if len(parts) == 1 else MixedData(parts, part)


def _leaving(failed: Floats, suspended: Floats) -> tuple[Floats, Floats]:
    """How many units would leave at each row if none failed, and how many would never leave."""
    at_risk = np.cumsum((failed + suspended)[::-1], axis=0)[::-1]
    kept = at_risk[0] * np.cumprod(1 - suspended / (at_risk - failed).clip(1e-9), axis=0)
    return -np.diff(kept, axis=0, prepend=at_risk[:1]), kept[-1]


def _overlaps(start: Floats, z: Floats) -> Flags:
    """Whether an earlier row's time, or another interval's start, falls inside each row's interval."""
    is_new = np.diff(z, axis=0, prepend=-np.inf) > 0
    before = np.maximum.accumulate(np.where(is_new, np.vstack([np.full_like(z[:1], -np.inf), z[:-1]]), -np.inf), axis=0)
    overlaps: Flags = start < before - 1e-9
    overlaps[1:] |= ~is_new[1:] & (start[1:] < z[1:]) & (start[1:] != start[:-1])
    return overlaps


def _timed(standard: Standard, failed: Floats, suspended: Floats, _start: Floats, z: Floats) -> ExpectedData:
    leaving_at = np.vstack([standard.cumulative_hazard(z), np.full_like(z[:1], np.inf)])
    return _timed_groups(
        standard, *_groups(np.vstack(_leaving(failed, suspended)), np.minimum(leaving_at, _LAST_HAZARD))
    )


def _timed_groups(standard: Standard, units: Floats, last: Floats, entered: Floats | None = None) -> ExpectedData:
    """Groups of units that meet the cumulative hazard `last` under watch, having `entered` at another."""
    # The fourth power crowds the nodes towards H = 0, where ln H is steep.
    hazard = last * _NODES**4
    failing = 4 * units * _NODE_WEIGHTS * _NODES**3 * last * np.exp(-hazard)
    weight = np.vstack([failing.reshape(-1, units.shape[1]), units * np.exp(-last)])
    entry_z = None
    if entered is not None:
        hazard, last, entry_z = (
            entered + hazard,
            entered + last,
            np.tile(_z_at(standard, entered), (len(_NODES) + 1, 1)),
        )
    failure_z = standard.from_hazard(hazard.reshape(-1, units.shape[1]))
    return ExpectedData(standard, weight, failure_z, None, standard.from_hazard(last), entry_z)


def _with_late_entry(samples: Samples, fitted: LocationScaleLife) -> ExpectedData | MixedData:
    """Each unit enters when it did, and is known to have lived until then."""
    standard = fitted.distribution.standard
    watches = [WatchGroups.of(samples.take([each]), fitted[each], _LAST_HAZARD) for each in range(samples.count)]
    part, parts = np.array([each.inspections is not None for each in watches], dtype=np.intp), {}
    for number in np.unique(part):
        own = [watches[each] for each in np.flatnonzero(part == number)]
        units, entered = (
            _side_by_side([each.units for each in own], 0),
            _side_by_side([each.entered for each in own], 0),
        )
        last = _side_by_side([each.exposure for each in own], 1)
        if number:
            inspections = _side_by_side([each.inspections for each in own], np.inf)
            parts[number] = _inspected_groups(standard, units, last, entered, inspections)
        else:
            parts[number] = _timed_groups(standard, units, last, entered)
    return parts[part[0]] if len(parts) == 1 else MixedData(parts, part)


def _inspected_groups(standard: Standard, units: Floats, last: Floats, entered: Floats, looks: Floats) -> ExpectedData:
    """As `_timed_groups`, with inspections at the cumulative hazards `looks`, and on leaving."""
    edges = np.concatenate([[entered], looks[:, None].clip(entered, entered + last), [entered + last]])
    before, after = edges[:-1], edges[1:]
    found = units * np.exp(entered - before) * -np.expm1(before - after)
    cells = (found, _z_at(standard, before), _z_at(standard, after), _z_at(standard, entered + 0 * found))
    found, start, end, entry, width = (each.reshape(-1, units.shape[1]) for each in (*cells, 1 - before / after))
    found, start, end, entry = _used(found, (start, -1.0), (end, 0.0), (entry, FAR_LEFT), is_used=width > 1e-9)
    weight, entry = np.vstack([found, units * np.exp(-last)]), np.vstack([entry, _z_at(standard, entered)])
    return ExpectedData(standard, weight, end, start, standard.from_hazard(entered + last), entry)


def _z_at(standard: Standard, hazard: Floats) -> Floats:
    z: Floats = np.maximum(standard.from_hazard(hazard), FAR_LEFT)
    return z


def _side_by_side(columns: list[Values], filler: float) -> Floats:
    rows = max(map(len, columns))
    return np.column_stack([np.append(each, np.full(rows - len(each), filler)) for each in columns])


def _seen_once(standard: Standard, failed: Floats, suspended: Floats, _start: Floats, z: Floats) -> ExpectedData:
    units, hazard = _groups(failed + suspended, np.minimum(standard.cumulative_hazard(z), _LAST_HAZARD))
    seen = standard.from_hazard(hazard)
    weight = np.vstack([-units * np.expm1(-hazard), units * np.exp(-hazard)])
    return ExpectedData(standard, weight, seen, np.full_like(seen, FAR_LEFT), seen)


def _inspected(standard: Standard, failed: Floats, suspended: Floats, start: Floats, z: Floats) -> ExpectedData:
    """A cell between each two times that the data name. Units that would never leave do so at the last."""
    leaving, staying = _leaving(failed, suspended)
    leaving = np.vstack([leaving[:-1], leaving[-1] + staying])
    watched = np.cumsum(leaving[::-1], axis=0)[::-1]
    edges = np.maximum.accumulate(np.stack([start, z], axis=1).reshape(-1, z.shape[1]).clip(FAR_LEFT), axis=0)
    before = np.vstack([np.full_like(edges[:1], FAR_LEFT), edges[:-1]])
    surviving_to = np.exp(-standard.cumulative_hazard(before))
    failing = -np.expm1(standard.cumulative_hazard(before) - standard.cumulative_hazard(edges))
    found = np.repeat(watched, 2, axis=0) * surviving_to * failing
    found, before, edges = _used(found, (before, -1.0), (edges, 0.0), is_used=edges - before > 1e-9)
    running, left = _used(leaving * np.exp(-standard.cumulative_hazard(z)), (z, 0.0))
    return ExpectedData(standard, np.vstack([found, running]), edges, before, left)


def _used(weight: Floats, *others: tuple[Floats, float], is_used: Flags | bool = True) -> list[Floats]:
    """The rows that have weight, moved to the top of each column. Each of `others` comes with a harmless filler."""
    used = (weight > 0) & is_used
    order = np.argsort(~used, axis=0, kind="stable")[: max(1, used.sum(axis=0).max())]
    return [np.take_along_axis(np.where(used, each, filler), order, axis=0) for each, filler in ((weight, 0), *others)]


def _groups(units: Floats, hazard: Floats) -> list[Floats]:
    """Units, and the cumulative hazard at which they leave. Many groups are merged into fewer, of like failures."""
    hazard = hazard.clip(1e-280)
    units, hazard = _merged(units, hazard, np.cumsum(np.diff(hazard, axis=0, prepend=hazard[:1]) > 0, axis=0))
    if len(units) <= _MOST_GROUPS:
        return [units, hazard]
    failures = -units * np.expm1(-hazard)
    share = (np.cumsum(failures, axis=0) - failures / 2) / failures.sum(axis=0)
    group = np.where(units[_MOST_GROUPS] > 0, (share * _MOST_GROUPS).astype(np.intp), np.arange(len(units))[:, None])
    return _merged(units, hazard, group.clip(0, _MOST_GROUPS - 1))


def _merged(units: Floats, hazard: Floats, group: Values) -> list[Floats]:
    """The units of each group that has any, and their mean hazard."""
    groups, count = group.max() + 1, units.shape[1]
    cell = (group * count + np.arange(count)).ravel()
    merged, exposure = (
        np.bincount(cell, each.ravel(), groups * count).reshape(groups, count).astype(float)
        for each in (units, units * hazard)
    )
    return _used(merged, (exposure / merged.clip(1e-300), 1.0))
