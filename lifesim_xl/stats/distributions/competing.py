"""Failure modes that compete: a unit fails by whichever comes first (Meeker and Escobar, 1998, chapter 15)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Floats, Values
from .life import Distribution, Life

# Together they narrow a bracket to under 1e-14 of its width.
_GRIDS, _GRID_POINTS = 7, 129


@dataclass(frozen=True, kw_only=True)
class CompetingModes(Distribution):
    """Its parameters are those of each mode in turn, named as in "0.shape". It is drawn on Weibull paper."""

    modes: tuple[Distribution, ...]

    def life(self, parameters: Mapping[str, Values]) -> "CompetingLife":
        lives = (
            mode.life({name: parameters[f"{number}.{name}"] for name in mode.parameter_names})
            for number, mode in enumerate(self.modes)
        )
        return CompetingLife(self, tuple(lives))

    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence[Life]:
        raise ValueError("competing modes are fitted one at a time, each to its own failures")


@dataclass(frozen=True)
class CompetingLife(Life):
    """Independent modes in series, whose hazards add. Each mode is one life, not a batch."""

    modes: tuple[Life, ...]

    @classmethod
    def of(cls, modes: Sequence[Life]) -> "CompetingLife":
        families = tuple(mode.distribution for mode in modes)
        parameters = tuple(
            replace(each, name=f"{number}.{each.name}")
            for number, family in enumerate(families)
            for each in family.parameters
        )
        logarithmic = families[0].logarithmic
        if any(each.logarithmic != logarithmic for each in families):
            raise ValueError("competing modes must all be logarithmic, or none")
        together = CompetingModes("competing", "Competing modes", parameters, logarithmic=logarithmic, modes=families)
        return cls(together, tuple(modes))

    def parameter(self, name: str) -> Values:
        number, own_name = name.split(".", 1)
        return self.modes[int(number)].parameter(own_name)

    def cumulative_hazard(self, time: Values) -> Values:
        return sum(mode.cumulative_hazard(time) for mode in self.modes)

    def log_pdf(self, time: Values) -> Values:
        return np.log(sum(mode.hazard(time) for mode in self.modes)) - self.cumulative_hazard(time)

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        found = [self._solve_for_x(each) for each in np.ravel(cumulative_hazard)]
        return np.reshape(found, np.shape(cumulative_hazard))

    def _solve_for_x(self, hazard: float) -> float:
        # No mode alone may have more than the whole hazard, and one of them must have at least its share.
        low, high = (min(mode.x_at_hazard(each) for mode in self.modes) for each in (hazard / len(self.modes), hazard))
        pad = 1e-6 * min(mode.spread() for mode in self.modes)
        if not self.hazard_at_x(low - pad) < hazard < self.hazard_at_x(high + pad):
            return float(high)  # the times are too small or too large to hold
        # A few grids close in on it as fast as SciPy's search would, and that is slow to import.
        low, high = low - pad, high + pad
        for _ in range(_GRIDS):
            x = np.linspace(low, high, _GRID_POINTS)
            past = max(1, int(np.argmax(self.hazard_at_x(x) >= hazard)))
            low, high = x[past - 1], x[past]
        return float(high)
