"""One sample's fit, step by step: the plotted points, then the regression or the likelihood behind the estimates."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from ...model.report import Results, Table
from ...model.words import typed_percent
from ...stats.arrays import Floats
from ...stats.distributions.life import SCALE, Distribution, Life
from ...stats.distributions.standard import NORMAL
from ...stats.fitting.estimators import Estimator
from ...stats.fitting.least_squares import Regression, regress
from ...stats.fitting.mle import log_likelihood_about
from ...stats.fitting.samples import Samples, recorded_time
from ...stats.limits import quantities
from ...stats.limits.bounds import interval
from ...stats.limits.fisher import FisherBounds


@dataclass(frozen=True)
class Plotted:
    """The points of one sample's plot."""

    time: Floats
    x: Floats
    rank: Floats
    level: Floats
    height: Floats

    @classmethod
    def of(
        cls, sample: Samples, estimator: Estimator, distribution: Distribution, most_likely: Life | None = None
    ) -> "Plotted":
        points = estimator.points(sample, distribution, most_likely)
        rows = points.plotted[:, 0] > 0
        x, rank, level, height = (each[rows, 0] for each in (sample.x, points.rank, points.level, points.height))
        return cls(recorded_time(x) if distribution.logarithmic else x, x, rank, level, height)


def points_table(title: str, plotted: Plotted, distribution: Distribution, hazard: bool, note: str) -> Table:
    normal = distribution.standard is NORMAL
    if hazard:
        middle = {
            "reverse_rank": ("Reverse rank", plotted.rank),
            "hazard": ("Hazard added", np.diff(plotted.level, prepend=0)),
            "cumulative_hazard": ("Cumulative hazard H", plotted.level),
            "y": ("y = normal score of 1 − exp(−H)" if normal else "y = ln H", plotted.height),
        }
    else:
        middle = {
            "rank": ("Rank", plotted.rank),
            "unreliability": ("F(t)", plotted.level),
            "inverse_reliability": ("1/(1 − F)", 1 / (1 - plotted.level)),
            "y": ("y = normal score of F" if normal else "y = ln(ln(1/(1 − F)))", plotted.height),
        }
    columns = {
        "time": ("Failure time", plotted.time),
        **middle,
        "x": ("x = ln(time)" if distribution.logarithmic else "x = time", plotted.x),
    }
    return Table.of_columns(title, columns, note)


def regression_of(plotted: Plotted, fitted: Life, estimator: Estimator, confidence: float) -> Regression:
    sigma = fitted.distribution.fixed_sigma
    if estimator.regression == "x-on-y":
        return regress(plotted.height, plotted.x, confidence, sigma)
    return regress(plotted.x, plotted.height, confidence, sigma and 1 / sigma)


def regression_results(line: Regression) -> dict[str, float]:
    return {
        "intercept": line.intercept.estimate,
        "intercept_se": line.intercept.standard_error,
        "slope": line.slope.estimate,
        "slope_se": line.slope.standard_error,
        "r_squared": line.r_squared,
        "f_statistic": line.f_statistic,
    }


def regression_tables(
    line: Regression, plotted: Plotted, estimator: Estimator, confidence: float, points_sheet: str, limits_sheet: str
) -> dict[str, Table]:
    """The layout of Excel's Regression tool. Its notes name the sheets with the points, and with sound limits."""
    response, predictor = ("x", "y") if estimator.regression == "x-on-y" else ("y", "x")
    count, freedom = len(line.residuals), line.residual_freedom
    statistics = [
        ("Multiple R", math.sqrt(line.r_squared) if line.r_squared >= 0 else None),
        ("R squared", line.r_squared),
        ("Adjusted R squared", line.adjusted_r_squared),
        ("Standard error", line.standard_error),
        ("Observations", count),
    ]
    explained = line.explained_squares
    anova = [
        ("Regression", count - 1 - freedom, explained, explained, line.f_statistic, line.f_p_value),
        ("Residual", freedom, line.residual_squares, line.standard_error**2, None, None),
        ("Total", count - 1, line.total_squares, None, None, None),
    ]
    return {
        "regression": Table(
            "Regression statistics",
            {"statistic": "Statistic", "value": "Value"},
            statistics,
            f"{response} on {predictor}, from the table on {points_sheet}.",
        ),
        "anova": Table(
            "Analysis of variance",
            {"source": "Source", "df": "df", "ss": "Sum of squares", "ms": "Mean square", "f": "F", "p": "p-value"},
            anova,
        ),
        "coefficients": Table(
            "Coefficients",
            _coefficient_headings(confidence),
            [("Intercept", *astuple(line.intercept)), (f"Slope on {predictor}", *astuple(line.slope))],
            f"Ranked points are not independent, so these limits are too narrow. Use the ranges on {limits_sheet}.",
        ),
        "residuals": Table.of_columns(
            "Residuals",
            {
                "observation": ("Observation", range(1, count + 1)),
                "time": ("Failure time", plotted.time),
                "predicted": (f"Predicted {response}", line.predicted),
                "residual": ("Residual", line.residuals),
            },
        ),
    }


def likelihood_tables(sample: Samples, fitted: Life, confidence: float) -> tuple[dict[str, Table], Results]:
    """The tables of a location-scale life's maximum likelihood fit, and its log-likelihood and standard errors."""
    likelihood = log_likelihood_about(sample, fitted)
    fisher = FisherBounds(likelihood)
    of_location_and_sigma = fisher.covariance([lambda life: life.transformed(SCALE), lambda life: life.spread()])
    (location_variance, covariance), (_, sigma_variance) = of_location_and_sigma
    rows, errors = [], {}
    for parameter in fitted.distribution.parameters:
        if not parameter.is_fixed:
            quantity, estimate = quantities.parameter(parameter), fitted.parameter(parameter.name)
            error = math.sqrt(fisher.covariance([quantity.transform])[0, 0])
            with np.errstate(all="ignore"):
                # The error of a logarithm is the relative error of the parameter.
                errors[parameter.name] = error * estimate if parameter.transform is np.log else error
            limits = interval(fisher, quantity, (1 - confidence) / 2)
            rows.append((parameter.label, estimate, errors[parameter.name], *limits))
    headings = _coefficient_headings(confidence)
    del headings["statistic"], headings["p"]
    statistics = [
        ("Log-likelihood", likelihood.maximum),
        ("Units", sample.failed.sum() + sample.suspended.sum()),
        ("Failures", sample.failed.sum()),
        ("Censored", sample.suspended.sum()),
    ]
    location, sigma = ("mu", "sigma") if "mu" in errors else ("ln scale", "1/shape")
    tables = {
        "likelihood": Table("Maximum likelihood fit", {"statistic": "Statistic", "value": "Value"}, statistics),
        "covariance": Table(
            "Covariance of the estimates",
            {"parameter": "Parameter", "location": location, "sigma": sigma},
            [(location, location_variance, covariance), (sigma, covariance, sigma_variance)],
            "The inverse of the observed information.",
        ),
        "standard_errors": Table(
            "Estimates and standard errors",
            headings,
            rows,
            "These Fisher limits are too narrow on small tests. Use the ranges on Statistics.",
        ),
    }
    return tables, {"log_likelihood": likelihood.maximum, "standard_errors": errors}


def _coefficient_headings(confidence: float) -> dict[str, str]:
    return {
        "term": "Term",
        "estimate": "Estimate",
        "standard_error": "Standard error",
        "statistic": "t statistic",
        "p": "p-value",
        "lower": f"Lower {typed_percent(confidence)}",
        "upper": f"Upper {typed_percent(confidence)}",
    }
