"""The test of a slope keeps its level when both series are autocorrelated."""

import numpy as np
import pytest

from fishrp.models.density.slopes import fit_slope


def autocorrelated(rho, rng, count=1500, years=45):
    series = rng.standard_normal((years, count))
    for year in range(1, years):
        series[year] = rho * series[year - 1] + np.sqrt(1 - rho**2) * series[year]
    return series.T


def test_unrelated_series_raise_false_alarms_at_about_the_stated_level():
    """Taken as independent years, such series would raise an alarm four times in ten."""
    rng, years = np.random.default_rng(1), np.arange(1970, 2015)
    pairs = zip(autocorrelated(0.9, rng), autocorrelated(0.8, rng), strict=True)
    alarms = np.mean([fit_slope(years, density, weight).p < 0.05 for density, weight in pairs])
    assert alarms == pytest.approx(0.05, abs=3 * np.sqrt(0.05 * 0.95 / 1500))
