"""From one slope at the origin to the rows of the summary: growth rates, and the times that follow from them."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.rm.options import Options
from fishrp.analyses.rm.slopes import GIVEN, Slope
from fishrp.analyses.rm.unfished import Unfished
from fishrp.analyses.shared.reporting import Spread
from fishrp.analyses.shared.weak import far_stock_size
from fishrp.models import Reals
from fishrp.models.demography.growth_rate import euler_lotka, years_to_grow
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import PER_YEAR, Notes, Summary, join_notes

OPTIMISTIC = "optimistic: no fishing, no density dependence"
_EXACT = "Euler-Lotka over all ages, on the lifetime slope"
_NO_ROOT = "fish that spawn in the year of their birth leave the equation without a root"
# Beyond this share of the exact rate, the two-parameter equation does not describe the stock.
_CLOSE_TO_EXACT = 0.1


@dataclass(frozen=True, kw_only=True)
class Rates:
    """`alpha_unit` is that of recruits per spawner.

    `recruit_age`, from which a slope is discounted, counts the years since spawning, as the age at maturity does.
    """

    slope: Slope
    life: Unfished
    options: Options
    pairs: Pairs | None
    recruit_age: int
    alpha_unit: str

    @property
    def meaning(self) -> str:
        return "annual" if self.options.paper else self.slope.meaning

    @property
    def is_reinterpreted(self) -> bool:
        """Whether the user asked for a reading of the slope that its source does not bear out."""
        return self.options.discounts or (self.meaning == "annual" and self.slope.model != GIVEN)

    @property
    def rm_is_exact(self) -> bool:
        """Schedules give the rate itself. The paper's equation 8 stands in for them, or is used when asked for."""
        return self.life.lifetime is not None and not self.life.is_given and not self.is_reinterpreted

    @property
    def reading(self) -> str:
        """In words, how the slope enters the equation."""
        reading = f"slope taken as {self.meaning}"
        return f"{reading}, discounted to maturity" if self.options.discounts else reading

    def note_method(self, notes: Notes) -> None:
        if self.options.paper:
            advice = "That overstates it; leave out --paper for advice."
            notes.method(f"r_m as in Myers et al.'s Table 1: {self.reading}. {advice}")
        elif self.rm_is_exact:
            notes.method(f"r_m: the exact Euler-Lotka rate from the stock's schedules, {self.reading}.")
        elif self.is_reinterpreted:
            notes.method(f"r_m: {self.reading}, as asked.")
        else:
            notes.method(f"r_m: {self.reading}.")

    def add_rows(self, rows: Summary, spread: Spread) -> None:
        slope, life, options = self.slope, self.life, self.options
        known = np.isfinite(slope.spawners) & (slope.spawners > 0)
        spawners = np.where(known, slope.spawners, 1.0)

        def add(quantity: str, values: Reals, unit: str, note: str, *, weak: str = "", undefined: str = "") -> None:
            values = np.where(known, values, np.nan)
            draws = values[1:] if len(values) > 1 else None
            weak, undefined = join_notes(slope.weak, weak), slope.undefined or undefined
            spread.add(rows, quantity, values[0], draws, unit, note=note, weak=weak, undefined=undefined, floor=np.nan)

        rate, exact = self._two_parameter_rate(spawners), self._exact_rate(spawners)
        rate_for_times, how_times, doubt = rate, self.reading, ""
        if exact is not None and not options.paper:
            rate_for_times, how_times = exact, "at the exact Euler-Lotka rate"
            if self.rm_is_exact:
                rate = exact
            elif abs(rate[0] - exact[0]) > _CLOSE_TO_EXACT * abs(exact[0]) + 1e-6:
                doubt = "it is over 10% from rm_age_structured, the exact rate under the stock's schedules"

        add("alpha_tilde", spawners, "spawners per spawner", slope.how)
        add("rm", rate, PER_YEAR, self.reading, weak=doubt, undefined=_NO_ROOT)
        add("rm_simple", np.log(spawners) / life.age_at_maturity, PER_YEAR, "ln(alpha_tilde) over age at maturity")
        if exact is not None:
            add("rm_age_structured", exact, PER_YEAR, _EXACT, undefined=_NO_ROOT)
        note = f"{how_times}; {OPTIMISTIC}"
        no_time = _NO_ROOT if rate_for_times[0] == np.inf else "the stock does not grow"
        add("doubling_time", years_to_grow(rate_for_times, 2.0), "years", note, undefined=no_time)
        recovery = years_to_grow(rate_for_times, options.target / options.depletion)
        add("recovery_time", recovery, "years", note, weak=self._far_start(rows.index), undefined=no_time)
        if slope.model != GIVEN:
            add("alpha", spawners / life.spr0, self.alpha_unit, slope.how)

    def _two_parameter_rate(self, spawners: Reals) -> Reals:
        age, survival = self.life.age_at_maturity, self.life.adult_survival
        to_annual = 1 - survival if self.meaning == "lifetime" else 1.0
        if self.options.discounts:
            to_annual *= survival ** (age - self.recruit_age)
        return euler_lotka(spawners * to_annual, age, survival)

    def _exact_rate(self, spawners: Reals) -> Reals | None:
        if self.life.lifetime is None:
            return None
        if self.slope.model == GIVEN and self.slope.meaning == "annual":
            spawners = spawners / (1 - self.life.adult_survival)
        return self.life.lifetime.growth_rate(spawners)

    def _far_start(self, index_name: str) -> str:
        """Only the Ricker fit gives an unfished stock size, from which to tell where recovery starts."""
        if self.pairs is None or not self.slope.decay > 0:
            return ""
        unfished_size = np.log(self.slope.spawners[0]) / self.slope.decay
        start = self.options.depletion * unfished_size
        return far_stock_size("the stock size at which it starts", start, self.pairs.spawners, index_name)
