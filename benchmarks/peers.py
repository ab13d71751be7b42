"""Other tools' maximum likelihood fits, each in a loop over the same samples."""

import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


class Tests(NamedTuple):
    """Samples, one to a row. Each unit was last seen working at `before`, and found failed at `after` or never."""

    distribution: str  # "weibull" or "lognormal"
    before: Array
    after: Array
    is_inspected: bool


# The seconds taken, and each sample's sigma, which for a Weibull is 1 / shape.
Peer = Callable[[Tests], tuple[float, Array]]

_R_LOOP = """
library(survival)
given <- commandArgs(TRUE); times <- as.matrix(read.csv(given[1], header = FALSE)); units <- seq_len(ncol(times) / 2)
exact <- function(t) Surv(t[units], is.finite(t[-units]))
inspected <- function(t) { t[t == 0 | !is.finite(t)] <- NA; Surv(t[units], t[-units], type = "interval2") }
recorded <- if (given[3] == "True") inspected else exact
sigma_of <- function(t) survreg(recorded(t) ~ 1, dist = given[2])$scale
for (i in 1:5) sigma_of(times[i, ])
began <- Sys.time(); sigmas <- apply(times, 1, sigma_of)
cat(as.numeric(Sys.time() - began, units = "secs"), sigmas)
"""


def _survreg(tests: Tests) -> tuple[float, Array]:
    with tempfile.TemporaryDirectory() as folder:
        script, data = Path(folder, "loop.R"), Path(folder, "lives.csv")
        script.write_text(_R_LOOP, encoding="ascii")
        np.savetxt(data, np.hstack([tests.before, tests.after]), delimiter=",")
        run = ["Rscript", str(script), str(data), tests.distribution, str(tests.is_inspected)]
        seconds, *sigmas = subprocess.check_output(run, text=True).split()
    return float(seconds), np.array(sigmas, dtype=float)


def _surpyval(tests: Tests, before: Array, after: Array) -> float:
    import surpyval

    suspended = np.isinf(after)
    if tests.is_inspected:
        kind = np.select([suspended, before == 0], [1, -1], 2)
        ends = np.column_stack([np.where(before == 0, after, before), np.where(suspended, before, after)])
        return 1 / surpyval.Weibull.fit(x=ends, c=kind).params[1]
    if tests.distribution == "lognormal":
        return surpyval.LogNormal.fit(x=before, c=suspended.astype(int)).params[1]
    return 1 / surpyval.Weibull.fit(x=before, c=suspended.astype(int)).params[1]


def _reliability(tests: Tests, before: Array, after: Array) -> float:
    from reliability.Fitters import Fit_Lognormal_2P, Fit_Weibull_2P

    data, quietly = (
        (after[after < np.inf], before[after == np.inf]),
        {"show_probability_plot": False, "print_results": False},
    )
    if tests.distribution == "lognormal":
        return Fit_Lognormal_2P(*data, **quietly).sigma
    return 1 / Fit_Weibull_2P(*data, **quietly).beta


def _lifelines(tests: Tests, before: Array, after: Array) -> float:
    from lifelines import LogNormalFitter, WeibullFitter

    if tests.is_inspected:
        return 1 / WeibullFitter().fit_interval_censoring(before, after).rho_
    if tests.distribution == "lognormal":
        return LogNormalFitter().fit(before, after < np.inf).sigma_
    return 1 / WeibullFitter().fit(before, after < np.inf).rho_


def _scipy(tests: Tests, before: Array, after: Array) -> float:
    from scipy import stats

    data = stats.CensoredData.interval_censored(before, after)
    if tests.distribution == "lognormal":
        return stats.lognorm.fit(data, floc=0)[0]
    return 1 / stats.weibull_min.fit(data, floc=0)[0]


def _looped(sigma_of: Callable[[Tests, Array, Array], float], tests: Tests) -> tuple[float, Array]:
    with warnings.catch_warnings(action="ignore"):
        sigma_of(tests, tests.before[0], tests.after[0])  # so that imports are not timed
        began = time.perf_counter()
        sigmas = [sigma_of(tests, *sample) for sample in zip(tests.before, tests.after, strict=True)]
    return time.perf_counter() - began, np.array(sigmas)


def installed_peers(tests: Tests) -> dict[str, Peer]:
    """Those that can fit these tests. The reliability package takes no intervals."""
    in_python = (_surpyval, _lifelines, _scipy, *([] if tests.is_inspected else [_reliability]))
    peers: dict[str, Peer] = {each.__name__[1:]: partial(_looped, each) for each in in_python}
    if shutil.which("Rscript"):
        return {"R survreg": _survreg, **peers}
    print("R is not installed, so survreg is left out. It is usually the fastest peer.", file=sys.stderr)
    return peers
