"""The test for regimes keeps its level, and Shapley's values are the mean over every order."""

from itertools import permutations

import numpy as np
import pytest
from pytest import approx

from fishrp.models.change.regimes import find_regimes
from fishrp.models.change.shapley import mixtures, shapley_values

YEARS = np.arange(1975, 2020)


def noise(rho, rng):
    values = rng.standard_normal(len(YEARS))
    for year in range(1, len(YEARS)):
        values[year] = rho * values[year - 1] + np.sqrt(1 - rho**2) * values[year]
    return 0.4 * values


def test_autocorrelated_noise_raises_false_alarms_at_about_the_stated_level():
    rng = np.random.default_rng(1)
    alarms = np.mean([len(find_regimes(YEARS, noise(0.5, rng), rng)) > 1 for _ in range(200)])
    assert 0.015 < alarms < 0.1


def test_most_halvings_are_found():
    rng = np.random.default_rng(1)
    halved = np.where(YEARS >= 1998, np.log(0.5), 0)
    found = [find_regimes(YEARS, noise(0.3, rng) + halved, rng) for _ in range(40)]
    starts = [regimes[1].first_year for regimes in found if len(regimes) > 1]
    assert len(starts) > 0.7 * 40 and np.median(starts) == 1998


@pytest.mark.parametrize("means", [(2.0, 0.0, -1.0), (0.0, -1.5, 0.0)])
def test_one_shift_does_not_hide_another_and_a_gap_hides_neither(means):
    rng, known = np.random.default_rng(1), ~np.isin(YEARS, [1980, 1981])
    levels = np.select([YEARS < 1990, YEARS < 2005], means[:2], means[2])
    regimes = find_regimes(YEARS[known], (levels + 0.5 * noise(0, rng))[known], rng)
    assert [regime.first_year for regime in regimes] == [1975, 1990, 2005]


def test_shapley_values_are_the_mean_over_every_order():
    def outcome(switched):
        a, b, c, d = np.where(switched, [2.0, 5.0, 0.5, 1.0], 1.0)
        return a * b + np.sqrt(b * c) * d

    added = np.zeros(4)
    for order in permutations(range(4)):
        switched = np.zeros(4, dtype=bool)
        for cause in order:
            before = outcome(switched)
            switched[cause] = True
            added[cause] += (outcome(switched) - before) / 24
    assert shapley_values(np.array([outcome(switched) for switched in mixtures(4)])) == approx(added)
