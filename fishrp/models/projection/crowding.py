"""The densities that a projected stock has had, and what they do to its weights and maturity."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.projection.biology import DensityDependence


class Crowding:
    """Arrays are those of `Population`: (ages, groups, scenarios, replicates) at age."""

    def __init__(self, density: DensityDependence, precision: np.dtype) -> None:
        response = density.response
        self._response = replace(
            response,
            weight_slope=response.weight_slope.astype(precision),
            maturity_slope=response.maturity_slope.astype(precision),
        )
        self._precision = precision
        self._weights = density.weights.astype(precision)[:, None, None, None]
        self._weight_powers = density.weight_powers.astype(precision)[:, None, None, None, None]
        self._maturity = np.moveaxis(density.maturity, 1, -1).astype(precision)[:, :, None, None, :]
        # Where every age responds to the same year, one row serves them all.
        self._delays = density.delays[:1] if np.ptp(density.delays) == 0 else density.delays
        self._departures: dict[int, Reals] = {}

    def start(self, numbers: Reals, log_density: Mapping[int, float]) -> None:
        """`log_density` holds the years before the start. One that it lacks had the density of `numbers`."""
        for year in range(-self._delays.max(), 0):
            if year in log_density:
                self._departures[year] = self._departure(np.full(numbers.shape[2:], log_density[year]))
            else:
                self.count(year, numbers)

    def count(self, year: int, numbers: Reals) -> None:
        """Record the density of a year's numbers at age."""
        density = (numbers * self._weights).sum(axis=(0, 1))
        self._departures[year] = self._departure(np.log(np.maximum(density, 1e-30)))
        self._departures.pop(year - self._delays.max() - 1, None)

    def factors(self, year: int, biology_years: Integers) -> tuple[Reals, Reals]:
        """What this year's weights at age are multiplied by, and what each index's output at age is."""
        departure = np.stack([self._departures[year - delay] for delay in self._delays])[:, None]
        output_factor = self._response.weight_factor(self._weight_powers * departure)
        if self._response.maturity_slope.any():
            maturity = self._maturity.take(biology_years, axis=-1)
            output_factor = output_factor * self._response.maturity_factor(maturity, departure)
        return self._response.weight_factor(departure), output_factor

    def _departure(self, log_density: Reals) -> Reals:
        return self._response.departure(log_density).astype(self._precision)
