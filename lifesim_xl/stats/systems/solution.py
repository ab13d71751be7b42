"""Every block's results, with the range that the guesses give and the error that simulation leaves."""

import math
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats
from ..distributions.families import WEIBULL
from ..distributions.location_scale import LocationScaleLife
from ..parallel import Progress
from .blocks import Block
from .curves import HazardCurve, tabulate
from .importance import Importance, importances
from .logic import unreliability
from .model import SystemModel

_BATCHES = 20
_MEASURES = ("reliability", "mean_life", "b_life")
FITTED_FRACTIONS = np.arange(1, 100) / 100


@dataclass(frozen=True)
class SolverOptions:
    """`fraction_failed` is that of the B-life, and `confidence` the share of the guesses within a range.

    `replications` lives are simulated for a standby group, and the guessed rates are drawn `draws` times.
    """

    mission_time: float
    fraction_failed: float
    confidence: float
    replications: int
    draws: int
    seed: int


@dataclass(frozen=True)
class MeasureEstimate:
    """A reliability, mean life or B-life, with NaN for what does not apply.

    The estimate is at the likely rates. The range and the average are over the guesses.
    """

    estimate: float
    lower: float = math.nan
    upper: float = math.nan
    average: float = math.nan
    monte_carlo_error: float = math.nan


@dataclass(frozen=True)
class EquivalentWeibull:
    """The Weibull nearest to the system, and the most by which its fraction failed is out.

    `times` are the system's own quantiles at FITTED_FRACTIONS.
    """

    life: LocationScaleLife
    times: Floats
    largest_gap: float


@dataclass(frozen=True)
class SystemSolution:
    model: SystemModel
    drawn: SystemModel  # with a row for each draw of the guessed rates
    figures: dict[Block, dict[str, MeasureEstimate]]
    mission_failure: float  # the system's chance of failing within the mission
    importance: dict[Block, Importance]
    weibull: EquivalentWeibull

    def reliability(self, block: Block, times: Floats) -> Floats:
        """R(t) of one copy of the block, at the likely rates. Both it and `times` have shape (times,)."""
        return np.exp(-self.model.hazard(block, np.log(times))).ravel()

    def band(self, times: Floats, confidence: float) -> Floats:
        """The central range of the system's R(t) over the guesses. Shape (2, times)."""
        return _central_range(np.exp(-self.drawn.hazard(self.model.root, np.log(times))), confidence)


def _central_range(values: Floats, confidence: float) -> Floats:
    return np.quantile(values, [(1 - confidence) / 2, (1 + confidence) / 2], axis=0, method="hazen")


def solve(root: Block, options: SolverOptions, progress: Progress) -> SystemSolution:
    """Every group's mission reliability, mean life and B-life, each part's importance, and the nearest Weibull."""
    mission_x, blocks = math.log(options.mission_time), root.groups or [root]
    model = SystemModel.of(root, options.replications, options.seed)
    drawn, batches = model.with_drawn_rates(options.draws, options.seed), model.in_batches(_BATCHES)
    figures = {}
    for done, block in enumerate(blocks):
        progress(0.8 * done / len(blocks))
        figures[block] = _figures(block, options, model, drawn, batches)
    system = tabulate(model, root, FITTED_FRACTIONS.tolist(), mission_x)
    failure = float(unreliability(model.hazard(root, np.array([mission_x]))[0, 0]))
    return SystemSolution(
        model,
        drawn,
        figures,
        failure * (failure > 1e-270),
        importances(model, drawn, system, mission_x),
        _equivalent_weibull(system),
    )


def _figures(
    block: Block, options: SolverOptions, model: SystemModel, drawn: SystemModel, batches: SystemModel
) -> dict[str, MeasureEstimate]:
    """The block's measures by key. The Monte Carlo error is the standard error of the mean of the batches."""

    def measured(model: SystemModel) -> Floats:
        """Shape (rows, measures)."""
        curve = tabulate(model, block, [options.fraction_failed])
        reliability = np.exp(-model.hazard(block, np.log([options.mission_time]))[:, 0])
        return np.column_stack([reliability, curve.mean(), np.exp(curve.x_at(options.fraction_failed))])

    lower = upper = average = error = np.full(len(_MEASURES), np.nan)
    if block.has_guess:
        draws = measured(drawn)
        (lower, upper), average = _central_range(draws, options.confidence), draws.mean(axis=0)
    if block.simulated_groups:
        error = measured(batches).std(axis=0, ddof=1) / math.sqrt(_BATCHES)
        # Where no simulated life ends within the mission, the batches agree, yet the reliability's error is not 0.
        error[0] = max(error[0], min(block.simulated_groups / options.replications, 0.5))
    elif any(each.is_convolved for each in block.groups):
        error = np.zeros(len(_MEASURES))  # a number, for the formulas and scripts that expect one of such a group
    rows = np.column_stack([measured(model)[0], lower, upper, average, error]).tolist()
    return {key: MeasureEstimate(*row) for key, row in zip(_MEASURES, rows, strict=True)}


def _equivalent_weibull(system: HazardCurve) -> EquivalentWeibull:
    """The least-squares line on Weibull paper, y on x, through the system's 1st to 99th percentiles."""
    x = system.x_at(FITTED_FRACTIONS)[0]
    shape, height = np.polyfit(x - x.mean(), WEIBULL.standard.quantile(FITTED_FRACTIONS), 1)
    life = WEIBULL.at(x.mean() - height / shape, 1 / shape)
    return EquivalentWeibull(
        life, np.exp(x), np.abs(unreliability(life.hazard_at_x(system.x)) - unreliability(system.hazard[0])).max()
    )
