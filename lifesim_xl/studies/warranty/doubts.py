"""Signs that the records stop short: in their last period, or at the end of a warranty that was not given."""

import math
from collections.abc import Iterator

import numpy as np

from ...model.doubts import Doubt
from ...model.words import figure, typed
from ...stats.warranty.forecast import forecast
from .analysis import Analysis
from .checks import Replay

# The chance of doubting a whole period, and the share of the forecast that a doubted one is below.
_RISK, _SHORT = 0.005, 0.75
# So many returns, expected where there are none, are no chance.
_TELLING = 7


def doubts_of(analysis: Analysis) -> Iterator[Doubt]:
    if analysis.settings["last_period"] == "auto" and analysis.history > 2:
        yield from _last_period(analysis)
    if not analysis.settings["warranty_period"] and analysis.fleet.failures:
        yield from _end_of_warranty(analysis)


def _last_period(analysis: Analysis) -> Iterator[Doubt]:
    replay = Replay.of(analysis, 1, 1 if analysis.records.shipped_at else analysis.period)
    if replay is None:
        return
    actual, expected = replay.actual[0], replay.cohorts.expected(replay.fit.life, replay.dates)[0]
    if (
        actual < _SHORT * expected
        and actual < forecast(replay.cohorts, replay.fit.plausible, replay.dates).lower(_RISK)[0]
    ):
        yield Doubt(
            f"The last period ({analysis.name_of(0)}) may be incomplete: its returns are {typed(actual)}, where the "
            f"earlier ones point to {figure(expected)}.",
            "Set last_period to incomplete to leave it out, or to complete to keep it.",
            {"last_period": "incomplete"},
        )


def _end_of_warranty(analysis: Analysis) -> Iterator[Doubt]:
    """Past the oldest return, the rate of the older half of the ages would have given many more."""
    data = analysis.fit.data
    last, units = data.last_failure, data.failed + data.suspended
    entry = 0 if data.entry is None else data.entry

    def exposure(start: float, end: float) -> float:
        return float(units @ (data.time.clip(start, end) - np.clip(entry, start, end)))

    rate = data.failed[data.time > last / 2].sum() / exposure(last / 2, last)
    if rate * exposure(last, 1.5 * last) >= _TELLING * (1 + 3 / data.failed[data.time > last / 2].sum()):
        age = float(math.floor(last)) if analysis.records.shipped_at == "mid-period" and last > 1 else last
        yield Doubt(
            f"No return is older than {figure(last)} {analysis.unit}, though many units are. They were taken as free "
            "of failures, but the warranty may end there.",
            "Set warranty_period. If failures at every age are recorded, set it beyond the oldest unit's age.",
            {"warranty_period": age},
        )
