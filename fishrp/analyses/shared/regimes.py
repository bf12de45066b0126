"""Recruitment regimes: runs of year classes that stayed above or below a stock-recruit curve."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.shared.weak import few_years
from fishrp.models import Integers, Reals
from fishrp.models.change.regimes import SHORTEST_REGIME, Regime, find_regimes
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.fit import Pairs


@dataclass(frozen=True)
class RecruitmentRegimes:
    """The log residuals of one curve by year class, and their regimes in order. With no shift there is one."""

    years: Integers
    residuals: Reals
    regimes: list[Regime]

    @property
    def shifted(self) -> bool:
        return len(self.regimes) > 1

    @property
    def latest(self) -> Regime:
        return self.regimes[-1]

    @property
    def why_no_shift(self) -> str:
        if self.shifted:
            return ""
        if len(self.years) < 2 * SHORTEST_REGIME:
            return f"{len(self.years)} year classes are too few for two regimes of {SHORTEST_REGIME}"
        return "recruitment shows no shift beyond what its autocorrelation explains"

    def multiplier(self, years: Integers) -> float:
        """What the curve is multiplied by over these year classes: the geometric mean of their regimes.

        The first and last regimes reach beyond the series. With no shift, the curve stands as it is.
        """
        if not self.shifted:
            return 1.0
        means = np.array([regime.mean for regime in self.regimes])
        return float(np.exp(means[self._positions(years)].mean()))

    def why_weak(self, first_year: int, last_year: int) -> str:
        """Why the multiplier of these year classes is weak, if it is."""
        if not self.shifted:
            return ""
        first, last = self._positions(np.array([first_year, last_year]))
        too_few = few_years(int(np.bincount(self._positions(self.years))[first : last + 1].min()))
        return f"its recruitment regime is short: {too_few}" if too_few else ""

    def _positions(self, years: Integers) -> Integers:
        """The regime that each year class belongs to."""
        return np.searchsorted([regime.first_year for regime in self.regimes[1:]], years, side="right")


def recruitment_regimes(pairs: Pairs, curve: Curve, seed: int) -> RecruitmentRegimes:
    """The regimes about one curve, which should give median recruitment: a fit without bias correction."""
    residuals = pairs.residuals(curve)[0]
    return RecruitmentRegimes(pairs.years, residuals, find_regimes(pairs.years, residuals, np.random.default_rng(seed)))
