"""Kim and Chung, "Life Testing Simulation for Reliability Prediction": its figures, from its ten failure times."""

import numpy as np
import pandas as pd
import pytest

from lifesim_xl import run_study
from lifesim_xl.stats.fitting.samples import Samples
from lifesim_xl.stats.simulation.sampling import LifeTest

TIMES = [31.2049, 42.5226, 48.7151, 49.3418, 57.4755, 59.0052, 89.8550, 103.4282, 104.7779, 120.3266]


@pytest.fixture
def tables(monkeypatch):
    """The whole study, with every replication drawing the paper's first one."""
    monkeypatch.setattr(LifeTest, "draw", lambda self, random, count: Samples.of(TIMES).take(np.zeros(count, int)))
    return run_study("simulation", {"replications": 5}).tables


@pytest.fixture(scope="module")
def own_tables():
    """The life-data study, given the same ten times."""
    return run_study("life-data", {"method": "probability"}, data=pd.DataFrame({"time": TIMES})).tables


@pytest.mark.parametrize("key", ["regression", "anova", "coefficients", "residuals"])
def test_life_data_gives_figure_10_too(tables, own_tables, key):
    pd.testing.assert_frame_equal(own_tables[key], tables[key])


def test_life_data_gives_figure_14_too(tables, own_tables):
    found = own_tables["time_by_reliability"]
    pd.testing.assert_frame_equal(
        found[["reliability", "time"]], tables["time_by_reliability"][["reliability", "time"]]
    )
    assert ((found["lower"] < found["time"]) & (found["time"] < found["upper"])).all()


def test_figure_9(tables):
    table = tables["curve_fitting"]
    printed = {
        "time": TIMES,
        "rank": range(1, 11),
        "unreliability": [0.0673, 0.1635, 0.2596, 0.3558, 0.4519, 0.5481, 0.6442, 0.7404, 0.8365, 0.9327],
        "inverse_reliability": [1.0722, 1.1954, 1.3506, 1.5522, 1.8246, 2.2128, 2.8108, 3.8519, 6.1176, 14.8571],
        "y": [-2.6638, -1.7233, -1.2020, -0.8217, -0.5086, -0.2304, 0.0329, 0.2990, 0.5940, 0.9927],
        "x": [3.4406, 3.7500, 3.8860, 3.8988, 4.0514, 4.0776, 4.4982, 4.6389, 4.6518, 4.7902],
    }
    assert list(table.columns) == list(printed)
    for column, expected in printed.items():
        np.testing.assert_allclose(table[column], expected, atol=6e-5)


def test_figure_10(tables):
    def close(found, printed, tolerance=1e-5):
        np.testing.assert_allclose(np.array(found, dtype=float), printed, rtol=tolerance)

    close(tables["regression"]["value"], [0.962912948, 0.927201346, 0.918101514, 0.319099322, 10])
    anova, coefficients = tables["anova"], tables["coefficients"]
    close(anova["df"], [1, 8, 9])
    close(anova["ss"], [10.37510389, 0.814595019, 11.18969891])
    close([*anova["ms"][:2], anova["f"][0]], [10.3751, 0.101824, 101.8921])
    close(anova["p"][0], 7.9142e-06, 1e-4)
    columns = ["estimate", "standard_error", "statistic", "lower", "upper"]
    close(coefficients.loc[0, columns], [-10.44920923, 0.988513869, -10.5706, -12.7287263, -8.16969])
    close(coefficients.loc[1, columns], [2.381301867, 0.235908781, 10.09416, 1.837295242, 2.925308])
    close(coefficients["p"], [5.6e-06, 7.91e-06], 1e-2)
    close(tables["shown_estimates"]["estimate"][:2], [2.381301867, 80.4812136])
    # The seventh predicted value is printed as 0.263255; with its residual and figure 9's 0.0329 it is 0.262355.
    predicted = [
        -2.256162,
        -1.519242,
        -1.195496,
        -1.165055,
        -0.801700,
        -0.739152,
        0.262355,
        0.597360,
        0.628233,
        0.957727,
    ]
    residuals = [
        -0.407681,
        -0.204022,
        -0.006528,
        0.343389,
        0.293105,
        0.508787,
        -0.229430,
        -0.298327,
        -0.034256,
        0.034962,
    ]
    np.testing.assert_allclose(tables["residuals"][["predicted", "residual"]].T, [predicted, residuals], atol=1e-5)


FIGURE_13 = [
    *(0.9987, 0.9931, 0.9819, 0.9643, 0.9401, 0.9090, 0.8714, 0.8276, 0.7784, 0.7248, 0.6677, 0.6084),
    *(0.5481, 0.4881, 0.4294, 0.3731, 0.3202, 0.2712, 0.2267, 0.1869, 0.1520, 0.1219, 0.0964, 0.0751),
]


def test_figure_13(tables, monkeypatch):
    on_our_grid = tables["reliability_by_time"][:12]
    assert list(on_our_grid["time"]) == list(range(10, 121, 10))
    np.testing.assert_allclose(on_our_grid["reliability"], FIGURE_13[1::2], atol=6e-5)
    monkeypatch.setattr("lifesim_xl.studies.simulation.curves.time_grid", lambda life: np.arange(5.0, 121, 5))
    on_its_grid = run_study("simulation", {"replications": 5}).tables["reliability_by_time"]
    np.testing.assert_allclose(on_its_grid["reliability"], FIGURE_13, atol=6e-5)
    np.testing.assert_allclose(1 - on_its_grid["unreliability"], FIGURE_13, atol=6e-5)


def test_figure_14(tables):
    printed = {
        **{0.01: 152.8328886, 0.1: 114.235945, 0.2: 98.28448191, 0.3: 87.00586955, 0.4: 77.58019025},
        **{0.5: 69.00030681, 0.6: 60.6997667, 0.7: 52.20073372, 0.8: 42.86867823, 0.9: 31.28091671, 0.99: 11.66093848},
    }
    table = tables["time_by_reliability"]
    assert dict(zip(table["reliability"], table["time"], strict=True)) == pytest.approx(printed, rel=1e-5)


def test_equation_7(tables):
    # 0.7248 ± 1.96 * sqrt(0.7248 * 0.2752 / 5) = 0.7248 ± 0.3915, cut at 1
    row = tables["equation_7"].iloc[0]
    assert (row["equation_7_lower"], row["equation_7_upper"]) == pytest.approx((0.3333, 1), abs=1e-4)
