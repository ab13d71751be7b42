"""Crow's projection: the failure rate once the delayed fixes are in.

A modes are never fixed, BC modes are fixed during the test, and BD modes after it.

Crow (1983), "Reliability growth projection from delayed fixes", and Crow (2004), "An extended reliability growth model
for managing and assessing corrective actions", both in Proceedings of the Annual Reliability and Maintainability
Symposium.
"""

import math
from dataclasses import dataclass

from ..arrays import Floats, unlog
from .power_law import History, PowerLaw


@dataclass(frozen=True)
class Projection:
    """The first five are failure rates."""

    demonstrated: float  # at the end of the test, before the delayed fixes
    growth_potential: float  # if every BD mode were found and fixed
    projected: float  # once the BD modes seen so far are fixed
    from_unfixed_modes: float  # the same, from the failures of the A and BD modes alone
    unseen_modes: float  # of the BD modes not yet seen
    beta: float  # of the BD modes' first occurrences
    scale: float  # their lambda
    beta_is_assumed: bool
    fixed_during_test: bool  # whether any BC mode was seen


def project(
    fit: PowerLaw,
    first_occurrences: History,
    failures: Floats,
    credits: Floats,
    *,
    unfixed_rate: float,
    fixed_during_test: bool,
    unbiased: bool,
) -> Projection:
    """Projected rate = demonstrated - sum(credit * failures) / T + mean(credit) * rate of unseen BD modes (Crow, 2004).

    `fit` is of all the failures, in a test of length T. `failures` and `credits`, the fix effectiveness factors, have
    shape (BD modes,). `unfixed_rate` is the number of A and BD failures over T.
    """
    end = first_occurrences.end
    # With no fix during the test, the failure rate did not change, and its plain average is the best estimate.
    demonstrated = 1 / fit.mtbf(end, instantaneous=fixed_during_test)
    fitted_beta = PowerLaw.fit(first_occurrences, unbiased).beta if len(credits) > 1 else math.nan
    # With nothing to show that new modes are getting rarer, they are taken to keep coming at the same rate.
    beta = 1 if math.isnan(fitted_beta) else fitted_beta
    unseen = beta * len(credits) / end
    potential = demonstrated - float(credits @ failures) / end
    projected = potential + float(credits.mean()) * unseen
    return Projection(
        demonstrated=demonstrated,
        growth_potential=potential,
        projected=projected,
        from_unfixed_modes=projected - demonstrated + unfixed_rate,
        unseen_modes=unseen,
        beta=beta,
        scale=len(credits) * float(unlog(-beta * math.log(end))),
        beta_is_assumed=math.isnan(fitted_beta),
        fixed_during_test=fixed_during_test,
    )
