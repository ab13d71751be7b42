"""Three lives that bend on Weibull paper: a threshold, two populations, and a weak share.

See Meeker and Escobar (1998), chapters 5 and 11. `stats.bent` fits them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ..arrays import Floats, Values, unlog
from .life import SCALE, SHAPE, Distribution, Life, Parameter


class Bent(Distribution):
    def starts(self, location: Floats, sigma: Floats, fraction_failed: Floats) -> Sequence[Life]:
        raise ValueError("the highest point of this likelihood may be no estimate, so it has a search of its own")


def _hazard(time: Values, shape: Values, scale: Values) -> Values:
    with np.errstate(all="ignore"):
        return (np.maximum(time, 0) / scale) ** shape


def _log_pdf(time: Values, shape: Values, scale: Values) -> Values:
    with np.errstate(all="ignore"):
        height = shape * np.log(time / scale)
        return np.where(time > 0, np.log(shape / time) + height - np.exp(height), -np.inf)


def _mean(shape: Values, scale: Values) -> Values:
    return unlog(np.log(scale) + special.gammaln(1 + 1 / shape))


def _mixed_hazard(share: Values, first: Values, second: Values) -> Values:
    """From the cumulative hazards of two parts. Each form keeps the digits of its own tail."""
    with np.errstate(all="ignore"):
        failed = -share * np.expm1(-first) - (1 - share) * np.expm1(-second)
        late = -np.logaddexp(np.log(share) - first, np.log1p(-share) - second)
        return np.where(failed < 0.5, -np.log1p(-failed), late)


class Threshold(Bent):
    def life(self, parameters: Mapping[str, Values]) -> "ThresholdLife":
        return ThresholdLife(self, parameters["shape"], parameters["scale"], parameters["threshold"])


@dataclass(frozen=True)
class ThresholdLife(Life):
    """No unit fails before the threshold. The time past it is Weibull."""

    shape: Values
    scale: Values
    threshold: Values

    def cumulative_hazard(self, time: Values) -> Values:
        return _hazard(time - self.threshold, self.shape, self.scale)

    def log_pdf(self, time: Values) -> Values:
        return _log_pdf(time - self.threshold, self.shape, self.scale)

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        with np.errstate(all="ignore"):
            return np.log(self.threshold + self.scale * np.power(cumulative_hazard, 1 / self.shape))

    def standardized(self, time: Values) -> Values:
        return _log(self.cumulative_hazard(time))

    def mean(self) -> Values:
        return self.threshold + _mean(self.shape, self.scale)


class WeakShare(Bent):
    def life(self, parameters: Mapping[str, Values]) -> "WeakShareLife":
        return WeakShareLife(self, parameters["shape"], parameters["scale"], parameters["share"])


@dataclass(frozen=True)
class WeakShareLife(Life):
    """A share of the units has a Weibull life, and the rest never fail."""

    shape: Values
    scale: Values
    share: Values

    def cumulative_hazard(self, time: Values) -> Values:
        return _mixed_hazard(self.share, _hazard(time, self.shape, self.scale), 0.0)

    def log_pdf(self, time: Values) -> Values:
        return np.log(self.share) + _log_pdf(time, self.shape, self.scale)

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        with np.errstate(all="ignore"):
            of_the_weak = np.minimum(-np.expm1(-cumulative_hazard) / self.share, 1)
            return np.log(self.scale) + np.log(-np.log1p(-of_the_weak)) / self.shape

    def mean(self) -> Values:
        return np.where(self.share < 1, np.inf, _mean(self.shape, self.scale))

    def x_of_burn_in(self, escape_fraction: float) -> Values:
        """ln of the age at which this fraction of all units is still to fail. Minus infinity if fewer are weak."""
        with np.errstate(all="ignore"):
            return np.log(self.scale) + np.log(np.maximum(np.log(self.share / escape_fraction), 0)) / self.shape


class Mixture(Bent):
    def life(self, parameters: Mapping[str, Values]) -> "MixtureLife":
        """The part with the smaller scale becomes the early one."""
        one, other = ([parameters[f"{part}.{name}"] for name in ("shape", "scale")] for part in ("early", "late"))
        share, in_order = parameters["share"], one[1] <= other[1]
        pairs = zip([*one, *other, share], [*other, *one, 1 - share], strict=True)
        return MixtureLife(self, *(np.where(in_order, kept, swapped)[()] for kept, swapped in pairs))


@dataclass(frozen=True)
class MixtureLife(Life):
    """Each unit is of one of two Weibull populations. `share` is that of the early one."""

    early_shape: Values
    early_scale: Values
    late_shape: Values
    late_scale: Values
    share: Values

    def parameter(self, name: str) -> Values:
        return getattr(self, name.replace(".", "_"))

    def cumulative_hazard(self, time: Values) -> Values:
        early, late = _hazard(time, self.early_shape, self.early_scale), _hazard(time, self.late_shape, self.late_scale)
        return _mixed_hazard(self.share, early, late)

    def log_pdf(self, time: Values) -> Values:
        with np.errstate(all="ignore"):
            return np.logaddexp(
                np.log(self.share) + _log_pdf(time, self.early_shape, self.early_scale),
                np.log1p(-self.share) + _log_pdf(time, self.late_shape, self.late_scale),
            )

    def x_at_hazard(self, cumulative_hazard: Values) -> Values:
        """By Newton's method on ln H, kept between the two parts' own answers."""
        with np.errstate(all="ignore"):
            height = np.log(cumulative_hazard)
            early = np.log(self.early_scale) + height / self.early_shape
            late = np.log(self.late_scale) + height / self.late_shape
            low, high = np.minimum(early, late).clip(-700, 700), np.maximum(early, late).clip(-700, 700)
            x = (low + high) / 2
            for turn in range(100):
                hazard = self.hazard_at_x(x)
                miss = np.log(hazard) - height
                low, high = np.where(miss < 0, x, low), np.where(miss < 0, high, x)
                following = x - miss * hazard / np.exp(self.log_pdf_of_x(x) + hazard)
                # Newton's steps can cycle about a bend, so later on every other one is a halving.
                is_useful = (following >= low) & (following <= high) & (turn < 10 or turn % 2 == 0 or abs(miss) < 1e-9)
                x, last = np.where(is_useful, following, (low + high) / 2), x
                if not (np.abs(x - last) > 1e-11).any():
                    break
        return x

    def mean(self) -> Values:
        early, late = _mean(self.early_shape, self.early_scale), _mean(self.late_shape, self.late_scale)
        return self.share * early + (1 - self.share) * late


def _log(value: Values) -> Values:
    with np.errstate(divide="ignore"):
        return np.log(value)


def _of_part(part: str) -> tuple[Parameter, ...]:
    return tuple(
        replace(each, name=f"{part}.{each.name}", label=f"{part.capitalize()} {each.name}") for each in (SHAPE, SCALE)
    )


_SHARE = Parameter("share", "Weak share", special.logit, special.expit)
THRESHOLD = Threshold(
    "weibull-threshold",
    "Weibull with a threshold",
    (SHAPE, SCALE, Parameter("threshold", "Threshold", _log, is_time=True)),
)
MIXTURE = Mixture(
    "weibull-mixture",
    "Two Weibull populations",
    (*_of_part("early"), *_of_part("late"), replace(_SHARE, label="Early share")),
)
WEAK_SHARE = WeakShare("weibull-weak-share", "Weibull in a weak share", (SHAPE, SCALE, _SHARE))
BENT_LIVES: dict[str, Bent] = {each.name: each for each in (THRESHOLD, MIXTURE, WEAK_SHARE)}
