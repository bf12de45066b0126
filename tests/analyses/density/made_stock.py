"""A made-up stock whose fish respond to density by known slopes, run forward year by year."""

import numpy as np
import pandas as pd

WEIGHT, MATURITY = np.array([0.2, 0.6, 1.1, 1.7, 2.4]), np.array([0, 0.3, 0.8, 1, 1])
PATTERN, M = np.array([0.2, 0.7, 1, 1, 1]) / 0.9, 0.2
AGES = np.arange(1, 6)


def ricker(ssb):
    return 3 * ssb * np.exp(-ssb / 900)


def responding(weight, maturity, departure, weight_slope, maturity_slope):
    odds_factor = np.exp(maturity_slope * departure)
    return weight * np.exp(weight_slope * departure), maturity * odds_factor / (1 - maturity + maturity * odds_factor)


def next_year(n, f, recruits):
    left = n * np.exp(-f - M)
    return np.array([recruits, *left[:3], left[3:].sum()])


def planted(weight_slope=0.0, maturity_slope=0.0, effect="year", noise=0.02, years=60, seed=1):
    """A tidy table from 1960, after a run-in."""
    rng, n, rows = np.random.default_rng(seed), 1000 * np.exp(-0.5 * np.arange(5)), []
    log_densities = [np.log(n @ WEIGHT)] * 5
    for year in range(1940, 1960 + years):
        felt = np.array([log_densities[-age if effect == "cohort" else -1] for age in AGES])
        weight, maturity = responding(WEIGHT, MATURITY, felt - np.log(2000), weight_slope, maturity_slope)
        weight = weight * np.exp(rng.normal(0, noise))
        f = PATTERN * (0.5 + 0.3 * np.sin(year / 3))
        rows += zip([year] * 5, AGES, n, f, [M] * 5, weight, maturity, strict=True)
        log_densities.append(np.log(n @ WEIGHT))
        n = next_year(n, f, ricker(n @ (weight * maturity)) * np.exp(rng.normal(0, 0.4)))
    table = pd.DataFrame(rows, columns=["year", "age", "n", "f", "m", "stock_weight", "maturity"])
    return table[table["year"] >= 1960]


def with_plus_group_lowered(table, years):
    """Ages 4 and 5 become one in these years, and age 5 is left empty."""
    table = table.set_index(["year", "age"])
    for year in years:
        older = table.loc[year].loc[4:]
        table.loc[(year, 4), ["n", "stock_weight"]] = (
            older["n"].sum(),
            np.average(older["stock_weight"], weights=older["n"]),
        )
        table.loc[(year, 5)] = np.nan
    return table.reset_index()
