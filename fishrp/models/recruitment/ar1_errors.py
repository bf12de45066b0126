"""AR(1) errors whose correlation, rho, is fitted together with the curve, for many resamples at once."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.recruitment.log_errors import Precision, log_likelihood
from fishrp.models.solvers import bracket_peak, find_peak

RHO_LIMIT = 0.99
RHO_GRID = np.linspace(-RHO_LIMIT, RHO_LIMIT, 13)


@dataclass(frozen=True)
class Ar1Errors:
    """`weights` is (resamples, years), as in `Precision`."""

    weights: Reals
    years: Integers

    def __len__(self) -> int:
        return len(self.weights)

    def rows(self, keep: Integers) -> "Ar1Errors":
        return Ar1Errors(self.weights[keep], self.years)

    def at(self, rho: Reals | float) -> Precision:
        return Precision.autocorrelated(self.weights, self.years, np.broadcast_to(rho, len(self)))

    def best_rho(self, loglik: Callable[[Reals], Reals], steps: int = 32) -> tuple[Reals, Reals]:
        """The rho at which each resample's `loglik` is highest, and that height."""
        on_grid = np.stack([loglik(np.full(len(self), rho)) for rho in RHO_GRID], axis=-1)
        return find_peak(loglik, *bracket_peak(on_grid, RHO_GRID), steps=steps)

    def loglik_of(self, residuals: Reals) -> Callable[[Reals], Reals]:
        """The log-likelihood of each resample's residuals as a function of rho, at their best mean and variance.

        The years are summed once, for each length of gap between them, so that trying a rho costs little.
        """
        residuals = residuals - residuals.mean(axis=1, keepdims=True)
        gaps = np.unique(np.diff(self.years))
        in_gap = (np.diff(self.years)[:, None] == gaps).astype(float)
        first, now, before = residuals[:, 0], residuals[:, 1:], residuals[:, :-1]
        first_weight, weights = self.weights[:, 0], self.weights[:, 1:]
        count, sum_now, sum_before, squares_now, products, squares_before = (
            (weights * term) @ in_gap for term in (1.0, now, before, now**2, now * before, before**2)
        )

        def loglik(rho: Reals) -> Reals:
            link = rho[:, None] ** gaps
            variance = 1 - link**2
            innovations = (squares_now - 2 * link * products + link**2 * squares_before) / variance
            squares = first_weight * first**2 + innovations.sum(axis=1)
            total = first_weight * first + np.sum((sum_now - link * sum_before) / (1 + link), axis=1)
            total_weight = first_weight + np.sum(count * (1 - link) / (1 + link), axis=1)
            about_mean = squares - total**2 / total_weight
            years = len(self.years)
            return log_likelihood(about_mean / years, years, np.sum(count * np.log(variance), axis=1))

        return loglik
