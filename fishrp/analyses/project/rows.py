"""The summary rows of one scenario, with the reasons for those that are weak."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fishrp.analyses.project.inputs import Inputs
from fishrp.analyses.project.scenarios import Scenario
from fishrp.analyses.shared import weak
from fishrp.analyses.shared.reporting import recruit_unit
from fishrp.models import Integers, Reals
from fishrp.models.projection.medium_term import ConstantF, Paths
from fishrp.result import PER_YEAR, Summary, join_notes

# A scenario is not met if its catch falls short in more of the replicates than this.
_RARELY = 0.05


@dataclass(frozen=True)
class Outlook:
    """One scenario's paths. Risks are by year, and NaN without a Blim."""

    inputs: Inputs
    scenario: Scenario
    paths: Paths

    @property
    def years(self) -> Integers:
        return self.inputs.first_year + np.arange(len(self.paths.f))

    @cached_property
    def variables(self) -> dict[str, Reals]:
        """Each as (years, replicates)."""
        paths, names = self.paths, [index.name for index in self.inputs.indices]
        by_index = dict(zip(names, paths.spawning, strict=True))
        return by_index | {"recruits": paths.recruits, "F": paths.f, "landings": paths.landings, "catch": paths.catch}

    @property
    def meaning(self) -> str:
        """The scenario's target in words, with the limits that may keep a year from it."""
        meaning, constraints = self.scenario.meaning, self.inputs.constraints
        if constraints.first_year is not None:
            meaning += f" after {self.inputs.first_year}"
        if constraints.max_change is not None:
            meaning += f", as far as a change in catch of {100 * constraints.max_change:g}% a year allows"
        return meaning

    def risk_below(self, limit: float) -> Reals:
        if np.isnan(limit):
            return np.full(len(self.years), np.nan)
        return np.mean(self.paths.spawning[0] < limit, axis=1)

    @cached_property
    def share_cut(self) -> float:
        """The share of replicates in which some year's catch could not be taken."""
        return float(self.paths.cut.any(axis=0).mean())

    @property
    def shortfall(self) -> str:
        if not self.share_cut:
            return ""
        first = self.years[self.paths.cut.any(axis=1)][0]
        how_often = "" if self.inputs.settings.deterministic else f" in {100 * self.share_cut:.3g}% of replicates"
        ceiling = self.inputs.settings.max_f
        return f"the catch cannot be taken{how_often}, first in {first}, and is cut to what an F of {ceiling:g} gives"

    @property
    def is_met(self) -> bool:
        return self.share_cut <= _RARELY

    def why_weak(self, year_count: int | None = None, *, counts_growth: bool = True) -> str:
        """For a result of the first `year_count` years. A risk does not rest on how large the stock grows."""
        inputs, target, first = self.inputs, self.scenario.target, self.inputs.constraints.first_year
        bycatch_f = inputs.biology.bycatch_f
        medians = np.median(self.paths.spawning[0, :year_count], axis=1)
        return join_notes(
            "" if self.is_met else self.shortfall,
            weak.below_bycatch("F", target.f, bycatch_f) if isinstance(target, ConstantF) else "",
            weak.below_bycatch("the first year's F", first.f, bycatch_f) if isinstance(first, ConstantF) else "",
            inputs.recruits.weak,
            inputs.biology.weak,
            self.scenario.weak,
            self._too_far("the lowest", medians.min()),
            self._too_far("the highest", medians.max()) if counts_growth else "",
        )

    def _too_far(self, which: str, size: float) -> str:
        name, spawners = self.inputs.indices[0].name, self.inputs.recruits.spawners
        observed = self.inputs.history.columns.get(name, np.zeros(0)) if spawners is None else spawners
        reason = weak.far_stock_size(f"{which} projected {name}", size, observed, name)
        return f"{reason} behind the year classes drawn" if reason and spawners is not None else reason


def add_points(inputs: Inputs, rows: Summary) -> None:
    """The points that the scenarios are judged by, or that they name."""
    biomass = inputs.biomass
    for name, point in (("Blim", biomass.blim), ("Bpa", biomass.bpa)):
        caveats = [] if point.declared else [biomass.caveat]
        note = point.how if np.isfinite(point.value) else ""
        rows.add(
            name,
            point.value,
            biomass.index.unit,
            note=note,
            weak=point.weak,
            caveats=caveats,
            undefined=biomass.blim.how,
        )
    for name, point in inputs.points.used_f.items():
        rows.add(name, point.value, PER_YEAR, note=point.how, weak=point.weak)


def add_scenario(outlook: Outlook, rows: Summary) -> None:
    _add_states(outlook, rows)
    _add_risks(outlook, rows)
    _add_recovery(outlook, rows, "recovery_year", 0.5)
    _add_recovery(outlook, rows, "recovery_year_95", 0.95)
    note = "the share of replicates in which some year's catch could not be taken"
    rows.add("catch_cut", outlook.share_cut, note=note, weak=outlook.why_weak(counts_growth=False))


def _add_states(outlook: Outlook, rows: Summary) -> None:
    inputs, years, reason = outlook.inputs, outlook.years, outlook.why_weak()
    biomass_unit = inputs.stock.units.biomass
    units = {index.name: index.unit for index in inputs.indices}
    units |= {"recruits": recruit_unit(inputs.stock), "F": PER_YEAR, "landings": biomass_unit, "catch": biomass_unit}

    def add(quantity: str, by_replicate: Reals, unit: str, when: str) -> None:
        lower, median, upper = np.quantile(by_replicate, (0.05, 0.5, 0.95))
        rows.add(
            quantity,
            median,
            unit,
            interval=(np.nan, np.nan) if inputs.settings.deterministic else (lower, upper),
            note=f"{when}; {outlook.meaning}",
            weak=reason,
            caveats=[outlook.shortfall if outlook.is_met else ""],
        )

    for name, values in outlook.variables.items():
        add(f"{name}_final", values[-1], units[name], f"in {years[-1]}")
    for name in ("landings", "catch"):
        add(f"mean_{name}", outlook.variables[name].mean(axis=0), biomass_unit, f"a year, over {years[0]}-{years[-1]}")


def _add_risks(outlook: Outlook, rows: Summary) -> None:
    biomass, years = outlook.inputs.biomass, outlook.years
    risks = outlook.risk_below(biomass.blim.value)
    without_chance = "without chance, it is 0 or 1" if outlook.inputs.settings.deterministic else ""
    highest = f"the highest yearly chance of being below Blim, in {years[np.argmax(risks)]}"
    for quantity, risk, note in (
        ("max_risk_Blim", risks.max(), highest if risks.max() > 0 else "no replicate is below Blim in any year"),
        ("final_risk_Blim", risks[-1], f"the chance of being below Blim in {years[-1]}"),
    ):
        rows.add(
            quantity,
            risk,
            note=join_notes(note, without_chance) if np.isfinite(risk) else "",
            weak=join_notes(outlook.why_weak(counts_growth=False), biomass.blim.weak),
            caveats=[biomass.caveat],
            undefined=biomass.blim.how,
        )


def _add_recovery(outlook: Outlook, rows: Summary, quantity: str, probability: float) -> None:
    biomass, years = outlook.inputs.biomass, outlook.years
    above = f"{biomass.index.name} is above Bpa"
    if not outlook.inputs.settings.deterministic:
        above += f" with {probability:.0%} probability"
    recovered = 1 - outlook.risk_below(biomass.bpa.value) >= probability - 1e-9
    caveats = [] if biomass.bpa.declared else [biomass.caveat]
    if not recovered.any():
        never = f"there is no year up to {years[-1]} in which {above}"
        shortfall = "" if outlook.is_met else outlook.shortfall
        reason = never if np.isfinite(biomass.bpa.value) else biomass.blim.how
        rows.add(quantity, np.nan, "year", undefined=reason, caveats=[shortfall, *caveats])
        return
    first = int(np.argmax(recovered))
    relapses = years[first:][~recovered[first:]]
    if len(relapses):
        caveats.insert(0, f"that no longer holds in {relapses[0]}")
    note = f"the first year in which {above}" if first else f"{above} from the start"
    rows.add(
        quantity,
        years[first],
        "year",
        note=note,
        weak=join_notes(outlook.why_weak(first + 1), biomass.bpa.weak),
        caveats=caveats,
    )
