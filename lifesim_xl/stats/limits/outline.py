"""The edge of a two-parameter likelihood region, traced once for the limits on any number of quantities."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Values
from ..distributions.life import Life
from ..fitting.log_likelihood import LogLikelihood
from .outward_search import first_root
from .quantities import Transform

_RAYS, _POINTS = (32, 64, 128), 512
_ROUGHNESS = 2e-7  # the most that a fast wave may add to the ln of the edge's distance
_FARTHEST = 5  # times the distance that Fisher's limits would give


@dataclass(frozen=True)
class Outline:
    lives: Life  # a batch, at even angles around the fit

    @classmethod
    def of(cls, likelihood: LogLikelihood, radius: float) -> "Outline | None":
        """Where the log-likelihood has dropped by radius**2 / 2. None unless that is a smooth, closed curve.

        Rays from the peak find the edge, and a Fourier series joins their ends.
        """
        distances = np.full(_RAYS[0], radius)
        for rays in _RAYS:
            new = slice(None) if rays == _RAYS[0] else slice(1, None, 2)
            distances = _between(distances, rays)
            distances[new] = _to_the_edge(likelihood, radius, _directions(likelihood, rays)[:, new], distances[new])
            if not np.isfinite(distances).all():
                break
            if np.abs(np.fft.rfft(np.log(distances))[-3:]).max() / rays < _ROUGHNESS:
                offsets = _directions(likelihood, _POINTS) * _between(distances, _POINTS)
                return cls(likelihood.life_at(likelihood.peak[:, None] + offsets))
        return None

    def extremes(self, transform: Transform) -> tuple[float, float] | None:
        """None if the quantity is not finite all the way round."""
        values = np.broadcast_to(transform(self.lives), _POINTS)
        return (-top_of(-values), top_of(values)) if np.isfinite(values).all() else None


def _directions(likelihood: LogLikelihood, count: int) -> Values:
    angles = 2 * np.pi * np.arange(count) / count
    return likelihood.axes @ np.array([np.cos(angles), np.sin(angles)])


def _between(distances: Floats, count: int) -> Floats:
    waves = np.fft.rfft(np.log(distances)) * count / len(distances)
    waves[-1] /= 1 + (count > len(distances))
    return np.exp(np.fft.irfft(waves, count))


def _to_the_edge(likelihood: LogLikelihood, radius: float, directions: Floats, guesses: Floats) -> Floats:
    def beyond(distances: Floats, chosen: Values) -> Values:
        points = likelihood.peak[:, None] + directions[:, chosen] * distances
        drops = likelihood.maximum - likelihood.values(points)
        # The search ends at a fixed error, which this factor makes small enough.
        return 10 * (np.sqrt(2 * drops.clip(0)) - radius)

    count, farthest = len(guesses), np.full(len(guesses), _FARTHEST * radius)
    for slope in likelihood.slopes:
        farthest = np.minimum(farthest, 0.98 * likelihood.peak[slope] / np.maximum(-directions[slope], 1e-12))
    return first_root(beyond, np.zeros(count), np.full(count, -10 * radius), guesses, farthest)


def top_of(values: Floats) -> float:
    """Of the parabola through the highest point and its neighbours."""
    before, highest, after = values.take(values.argmax() + np.array([-1, 0, 1]), mode="wrap")
    bend = 2 * highest - before - after
    return float(highest + (after - before) ** 2 / (8 * bend) if bend > 0 else highest)
