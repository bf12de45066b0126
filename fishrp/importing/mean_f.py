"""Finds the ages of the mean F from F at age and the mean F that an assessment reports."""

import numpy as np

from fishrp import limits
from fishrp.readers.grid import Grid, Reported
from fishrp.stock.census import spread
from fishrp.stock.checks.mismatch import columns_of_mean_f


def ages_of_mean_f(f: Grid, reported: Reported) -> tuple[int, int] | None:
    """The range of ages whose plain mean is the reported F, if there is one."""
    if f.years is None or "fbar" not in reported.columns:
        return None
    years, ages = np.arange(f.years.min(), f.years.max() + 1), np.unique(f.classes)
    if len(years) > limits.YEARS or len(ages) > limits.AGE:
        return None
    by_age = np.full((len(years), len(ages)), np.nan)
    by_age[f.years - years[0], np.searchsorted(ages, f.classes)] = f.values
    columns = columns_of_mean_f(by_age, spread(years, reported.years, reported.columns["fbar"]))
    return None if columns is None else (int(ages[columns[0]]), int(ages[columns[1]]))
