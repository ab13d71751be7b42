import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from lifesim_xl.stats.monotone_cubic import monotone_cubic


@pytest.mark.parametrize("points", [2, 3, 4, 11])
def test_it_is_scipys_curve_and_runs_on_straight(points):
    random = np.random.default_rng(points)
    for _ in range(20):
        x, y = np.cumsum(random.uniform(0.1, 2, points)), np.cumsum(random.normal(1, 2, points).round())
        wanted = np.append(np.linspace(x[0] - 1, x[-1] + 1, 50), x)
        curve, within = PchipInterpolator(x, y), wanted.clip(x[0], x[-1])
        expected = curve(within) + curve(within, 1) * (wanted - within)
        np.testing.assert_allclose(monotone_cubic(wanted, x, y), expected, atol=1e-11)
