"""Each group's tables by year, and the schedules behind the benchmarks."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.ss3.fleets import AgeSelex, Fleet, Removals, catch_quantities, summed
from fishrp.readers.ss3.morphs import Morph, Morphs
from fishrp.readers.whole_model.output import Quantities, as_maturity_and_weight

# Numbers are printed to six digits, so the Z that follows from them is known to about this much.
_ROUNDING = 1e-4


@dataclass(frozen=True)
class ScheduleReader:
    """Arrays run over all ages from 0. `female_factor` multiplies the spawning output of some one-sex models."""

    morphs: Morphs
    selex: AgeSelex
    fleets: list[Fleet]
    spawning_time: float
    is_biomass: bool = True
    female_factor: float = 1.0
    bycatch_is_yield: bool = True
    uses_combined_rows: bool = False

    def yearly(self, morph: Morph) -> Quantities:
        years = self.morphs.years
        directed, fixed = self._removals(morph, years, uses_combined_rows=False)
        table = self._quantities(morph, years, directed, fixed)
        table["n"] = self.morphs.numbers(morph, years)
        self._take_mortality_from_numbers(morph, table)
        # A year's recruits arrive after its spawning.
        table["maturity" if self.is_biomass else "spawning_output"][:, 0] = 0.0
        return table

    def benchmark(self, morph: Morph) -> Quantities:
        years = [self.morphs.benchmark_year]
        table = self._quantities(morph, years, *self._removals(morph, years, self.uses_combined_rows))
        return {name: np.atleast_2d(values)[0] for name, values in table.items()}

    def bycatch_weight(self, morph: Morph) -> Reals:
        """The benchmark weight of a fish that the fixed fleets kill, whether or not it counts as yield."""
        years = [self.morphs.benchmark_year]
        _, fixed = self._removals(morph, years, self.uses_combined_rows)
        return catch_quantities(fixed, self.morphs.weights(morph, years))["catch_weight"][0]

    def sum_of_full_f(self, morph: Morph, is_fixed: bool) -> float:
        """Over the directed or the fixed fleets, in the benchmark year."""
        years = [self.morphs.benchmark_year]
        fleets = [fleet for fleet in self.fleets if fleet.is_fixed == is_fixed]
        return sum(self.selex.full_f(fleet, years, morph.number).item() for fleet in fleets)

    def _removals(self, morph: Morph, years: list[int], uses_combined_rows: bool) -> tuple[Removals, Removals]:
        """Of the directed fleets in the morph's area, and of those with a fixed F."""
        read = self.selex.combined_removals if uses_combined_rows else self.selex.removals
        fleets = [fleet for fleet in self.fleets if fleet.area == morph.area]
        shape = (len(years), self.selex.age_count)
        return (
            summed([read(fleet, years, morph.number) for fleet in fleets if not fleet.is_fixed], shape),
            summed([read(fleet, years, morph.number) for fleet in fleets if fleet.is_fixed], shape),
        )

    def _quantities(self, morph: Morph, years: list[int], directed: Removals, fixed: Removals) -> Quantities:
        weight = self.morphs.weights(morph, years)
        table = {
            "f": directed.dead + fixed.dead,
            "m": self.morphs.m(morph, years),
            "f_before_spawning": np.full(self.selex.age_count, self.spawning_time),
            "m_before_spawning": np.full(self.selex.age_count, self.spawning_time),
            **catch_quantities(directed, weight),
        }
        # Only females have these rows, and maturity is already in them.
        output = self.selex.rows("Fecund", "NA", years, morph.number) * self.female_factor
        if self.is_biomass:
            table |= as_maturity_and_weight(output, weight)
        else:
            table |= {"spawning_output": output, "stock_weight": weight, **self._maturity(morph)}
        if any(fleet.is_fixed for fleet in self.fleets):
            table["bycatch_f"] = fixed.dead
            if self.bycatch_is_yield:
                table["bycatch_weight"] = catch_quantities(fixed, weight)["catch_weight"]
        return table

    def _maturity(self, morph: Morph) -> Quantities:
        """That of the last year, for the indices other than the model's own. Some models have none to print."""
        biology = self.morphs.report.block("Biology_at_age_in_endyr", "Seas Morph")
        if biology is None or "Mat_F_Natage" not in biology:
            return {}
        females = biology.where("Sex", 1)
        mature = females.numbers("Mat_F_Natage")
        if not ((mature >= 0) & (mature <= 1.001)).all() or np.allclose(mature, females.numbers("Mat*Fecund")):
            return {}
        maturity = np.zeros(self.selex.age_count)
        if morph.is_female:
            maturity = np.minimum(females.where("Morph", morph.number).numbers("Mat_F_Natage"), 1.0)
        if len(maturity) != self.selex.age_count:
            raise InputError(f"{biology.place} does not have a row for each age. Run the model again.")
        return {"maturity": maturity}

    def _take_mortality_from_numbers(self, morph: Morph, table: Quantities) -> None:
        """The fall in numbers to mid-year gives the true Z, also where retention has changed over the years.

        Older reports have no M by year. What F does not explain is then M, unless discards may explain it.
        """
        years = self.morphs.years
        z = 2 * np.log(table["n"] / self.morphs.numbers(morph, years, time="M"))
        excess = np.nan_to_num(z - table["f"] - table["m"], posinf=0.0, neginf=0.0)
        excess[np.abs(excess) < _ROUNDING] = 0.0
        caught = sum(
            self.selex.rows("F", fleet.number, years, morph.number) for fleet in self.fleets if fleet.area == morph.area
        )
        if (
            not self.morphs.has_yearly_m
            and np.allclose(caught, table["f"])
            and (table["landed_fraction"] > 0.999).all()
        ):
            table["m"] = np.maximum(table["m"] + excess, 0.0)
            return
        table["f"] = np.where(caught > 0, np.maximum(table["f"] + excess, 0.0), 0.0)
        if "bycatch_f" in table:
            table["bycatch_f"] = np.minimum(table["bycatch_f"], table["f"])
