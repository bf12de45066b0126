"""An assessment model's schedules, curve and reference points, in fishrp's terms."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_measures import FMeasure
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.models.recruitment.equilibrium import equilibrium

Quantities = dict[str, Reals]


@dataclass(frozen=True)
class Group:
    """A sex, morph or area, by fishrp's names for quantities.

    `yearly` holds arrays of (years, ages), or of ages alone where every year is the same. `benchmark` holds the
    schedules behind the model's own reference points. It is empty if they are those of the last year.
    """

    name: str
    recruit_share: float
    yearly: Quantities
    benchmark: Quantities = field(default_factory=dict)

    def schedule(self, name: str) -> Reals | None:
        """A quantity by age, as the model's reference points take it."""
        if name in self.benchmark:
            return self.benchmark[name]
        return np.atleast_2d(self.yearly[name])[-1] if name in self.yearly else None


class Comparison(NamedTuple):
    """A value that the file reports, and the same value worked out from the schedules that were read."""

    name: str
    reported: float
    computed: float

    @property
    def difference(self) -> float:
        """As a share of the reported value. It is infinite if either is not a number."""
        if self.computed == self.reported:
            return 0.0
        is_comparable = self.reported and np.isfinite([self.reported, self.computed]).all()
        return abs(self.computed / self.reported - 1) if is_comparable else np.inf


@dataclass(frozen=True)
class ModelOutput:
    """Weights are in kg. `numbers_unit` is None if the file states no units.

    Spawning output is biomass, unless `spawning_unit` names another unit.
    """

    program: str
    years: Integers
    ages: Integers
    groups: list[Group]
    fbar: tuple[int, int]
    yield_kind: str
    numbers_unit: str | None
    # Tonnes in one unit of numbers, each fish weighing one kg.
    biomass_scale: float = 1.0
    spawning_unit: str | None = None
    title: str = ""
    f_measure: FMeasure | None = None
    curve: BevertonHolt | None = None
    recruitment_sd: float | None = None
    lag: int | None = None
    # The first year class that the model estimates freely. Earlier ones only repeat its curve, or nearly so.
    first_free_class: int | None = None
    # In words, the years that the model averaged for its benchmark, if the file names them.
    benchmark_years: str = ""
    # The yearly ssb, and any fbar or catch, that the file reports.
    series: Quantities = field(default_factory=dict)
    ssb_log_sd: float | None = None
    # Keys for the management section of the stock file.
    management: dict[str, str | float] = field(default_factory=dict)
    comparisons: list[Comparison] = field(default_factory=list)
    # Sentences for every run, sentences for `init` alone, and warnings.
    remarks: list[str] = field(default_factory=list)
    explanations: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    # Why the user must check a key of the stock file.
    guesses: dict[str, str] = field(default_factory=dict)

    def spawning_output(self, quantities: Quantities) -> Reals:
        """Of one unit of numbers."""
        if self.spawning_unit:
            return quantities["spawning_output"]
        return quantities["maturity"] * quantities["stock_weight"] * self.biomass_scale

    def per_recruit(self) -> GroupModel:
        """The model's own equilibrium, through the same sums that every command uses."""

        def stacked(name: str) -> Reals:
            schedules = [group.schedule(name) for group in self.groups]
            return np.nan_to_num(np.array([np.zeros(len(self.ages)) if row is None else row for row in schedules]).T)

        landed = stacked("landed_fraction") * stacked("landings_weight")
        spawning = {name: stacked(name) for name in ("spawning_output", "maturity", "stock_weight")}
        return GroupModel(
            shares=np.array([group.recruit_share for group in self.groups]),
            selectivity=stacked("f") - stacked("bycatch_f"),
            m=stacked("m"),
            yield_per_catch=(landed if self.yield_kind == "landings" else stacked("catch_weight")) * self.biomass_scale,
            output=self.spawning_output(spawning)[None],
            f_before_spawning=stacked("f_before_spawning"),
            m_before_spawning=stacked("m_before_spawning"),
            bycatch_f=stacked("bycatch_f"),
            yield_per_bycatch=stacked("bycatch_weight") * self.biomass_scale,
            plus_group=True,
            fbar=slice(self.fbar[0] - self.ages[0], self.fbar[1] - self.ages[0] + 1),
        )

    def unfished_spr(self) -> float:
        return spr_at(self.per_recruit(), 0, 0.0).item()

    def equilibrium_at(self, f: float) -> tuple[float, float]:
        """Spawning output and yield on the model's own curve, at a mean F. Both are NaN if it has no curve."""
        if self.curve is None:
            return np.nan, np.nan
        state = equilibrium(self.per_recruit(), 0, self.curve, np.array([f]))
        return state.spawners.item(), state.yields.item()

    def rebuilt_ssb(self) -> Reals:
        """Each year's spawning output, from the yearly tables."""
        total = np.zeros(len(self.years))
        for group in self.groups:
            table = group.yearly
            mortality = table["f"] * table["f_before_spawning"] + table["m"] * table["m_before_spawning"]
            total += (table["n"] * np.exp(-mortality) * self.spawning_output(table)).sum(axis=1)
        return total


def as_maturity_and_weight(mature_weight: Reals, weight: Reals) -> Quantities:
    """Spawning biomass per fish as a product, so that each part can be varied. The model's own factors, such as
    the share of females, go into the maturity. Growth before spawning can make the fish heavier than `weight`.
    """
    weight = np.fmax(weight, mature_weight)
    maturity = np.divide(mature_weight, weight, out=np.zeros(weight.shape), where=weight > 0)
    return {"maturity": maturity, "stock_weight": weight}
