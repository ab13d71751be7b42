"""How a test is analysed: the choice among the fitting methods, and their conventions."""

from dataclasses import dataclass

from ..distributions.life import Distribution, Life
from ..distributions.location_scale import LocationScale, LocationSpread
from .mle import fit_mle
from .rank_regression import Points, fit_line, fit_quantiles, hazard_points, probability_points, with_unwatched
from .samples import Samples


@dataclass(frozen=True)
class Estimator:
    method: str = "probability"
    regression: str = "y-on-x"
    plotting_position: str = "benard"

    def points(self, samples: Samples, distribution: Distribution, most_likely: Life | None = None) -> Points:
        """The points of the plot. Maximum likelihood is drawn on probability paper, though not fitted to it.

        Ranks cannot show what failed at ages when no unit was watched, so the maximum likelihood fit supplies that.
        """
        standard, is_hazard_plot = distribution.standard, self.method == "hazard"
        if is_hazard_plot:
            points = hazard_points(samples, standard)
        else:
            points = probability_points(samples, standard, self.plotting_position)
        if samples.x_entry is None or not (risk_sets := samples.risk_sets()).ends_a_gap.any():
            return points
        unwatched = risk_sets.unwatched_hazard(fit_mle(samples, distribution) if most_likely is None else most_likely)
        return with_unwatched(points, unwatched, standard, is_hazard_plot)

    def fit(self, samples: Samples, distribution: Distribution) -> Life:
        """The life of each sample, as a batch. NaN where there is no finite estimate.

        The points of a plot fix a location and a spread. A life with other parameters has no estimate from them.
        """
        if self.method == "mle":
            return fit_mle(samples, distribution)
        if isinstance(distribution, LocationScale):
            return fit_line(samples, self.points(samples, distribution), distribution, self.regression)
        if isinstance(distribution, LocationSpread):
            return fit_quantiles(samples, self.points(samples, distribution), distribution)
        return distribution.no_fit((samples.count,))
