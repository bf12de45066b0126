"""Estimates how weight and maturity have followed density. Tables are (consecutive years, ages), NaN where unknown."""

from dataclasses import dataclass

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.statistics import effective_size, residuals_of, straight_line, varies

FEWEST_YEARS = 10
# Ages that are nearly all immature, or nearly all mature, say little, and their log odds are mostly noise.
PARTLY_MATURE = (0.05, 0.95)
_MATURITY_LIMITS = (0.01, 0.99)


def weight_anomalies(weights: Reals) -> Reals:
    """ln weight less its age's mean. Zero weights, and ages whose weight never varies, give NaN."""
    return _less_age_means(np.log(np.where(weights > 0, weights, np.nan)))


def maturity_anomalies(maturity: Reals) -> Reals:
    """The log odds of maturity less its age's mean, for the partly mature ages that vary."""
    means = _known_mean(maturity, axis=0)
    partly_mature = (means >= PARTLY_MATURE[0]) & (means <= PARTLY_MATURE[1])
    shares = np.clip(maturity, *_MATURITY_LIMITS)
    return _less_age_means(np.where(partly_mature, np.log(shares / (1 - shares)), np.nan))


def _less_age_means(values: Reals) -> Reals:
    varying = np.array([varies(column[np.isfinite(column)]) for column in values.T], dtype=bool)
    return np.where(varying, values - _known_mean(values, axis=0), np.nan)


def _known_mean(values: Reals, axis: int) -> Reals:
    count = np.isfinite(values).sum(axis=axis)
    return np.nansum(values, axis=axis) / np.where(count > 0, count, np.nan)


def by_acting_year(anomalies: Reals, delays: Integers) -> Reals:
    """For each year, the mean anomaly of the cells that feel its density, `delays` years later at each age.

    A year is NaN unless it has at least half of the ages that have any anomaly.
    """
    aligned = np.full(anomalies.shape, np.nan)
    for column, delay in enumerate(delays):
        later = anomalies[delay:, column]
        aligned[: len(later), column] = later
    ages = np.isfinite(anomalies).any(axis=0).sum()
    enough = np.isfinite(aligned).sum(axis=1) >= ages / 2
    return np.where(enough, _known_mean(aligned, axis=1), np.nan)


@dataclass(frozen=True)
class SlopeFit:
    """A straight line of yearly anomalies on x = ln density.

    `standard_error` and `p` rest on `effective_years`, and are NaN if those are two or fewer.
    `slope_beside_trend` is the slope when a straight line in time is fitted too.
    """

    years: Integers
    log_density: Reals
    anomalies: Reals
    slope: float
    intercept: float
    standard_error: float
    p: float
    effective_years: float
    slope_beside_trend: float

    @property
    def freedom(self) -> float:
        return self.effective_years - 2

    @property
    def may_be_a_trend(self) -> bool:
        """Whether allowing for a trend in time halves the slope or turns its sign."""
        return not self.slope_beside_trend * np.sign(self.slope) > abs(self.slope) / 2

    def interval(self, level: float = 0.9) -> tuple[float, float]:
        from scipy.special import stdtrit

        half = float(stdtrit(self.freedom, (1 + level) / 2)) * self.standard_error
        return self.slope - half, self.slope + half


def fit_slope(years: Integers, log_density: Reals, anomalies: Reals) -> SlopeFit | None:
    """Least squares, with the effective number of years of Pyper and Peterman (1998).

    None if fewer than `FEWEST_YEARS` have both values, or if either never varies.
    """
    known = np.isfinite(log_density + anomalies)
    years, x, y = years[known], log_density[known], anomalies[known]
    if len(years) < FEWEST_YEARS or not (varies(x) and varies(y)):
        return None
    line = straight_line(x, y)
    effective_years = effective_size(x, y, years)
    standard_error = np.nan
    if effective_years > 2:
        standard_error = y.std() / x.std() * np.sqrt(max(1 - line.r**2, 0.0) / (effective_years - 2))
    time = years.astype(float)
    x_left, y_left = residuals_of(x, time), residuals_of(y, time)
    apart_from_time = x_left.std() > 1e-9 * x.std()
    return SlopeFit(
        years=years,
        log_density=x,
        anomalies=y,
        slope=float(line.slope),
        intercept=float(line.intercept),
        standard_error=float(standard_error),
        p=line.p(effective_years),
        effective_years=effective_years,
        slope_beside_trend=float(x_left @ y_left / (x_left @ x_left)) if apart_from_time else np.nan,
    )
