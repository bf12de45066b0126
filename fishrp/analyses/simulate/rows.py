"""The summary rows of `simulate`: each scenario's ranges and state, and the classical values beside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT, REPLACEMENT_LEVELS, replacement_slopes, why_no_replacement
from fishrp.analyses.shared.reporting import ranked_quantiles, recruit_unit
from fishrp.analyses.simulate.population import SimulatedStock
from fishrp.analyses.simulate.regulation import Regulation
from fishrp.analyses.simulate.scenarios import Scenario
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import PerRecruit
from fishrp.models.per_recruit.f_points import f_at_spr, spr_at
from fishrp.models.simulation.cohort_ranges import falls_to, nearest_on_grid, rounded_inward
from fishrp.models.simulation.run_digest import Digest
from fishrp.result import PER_YEAR, Summary, join_notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import count_label

CLASSICAL = "classical"
_COHORTS = ("lowest cohort", "median cohort", "highest cohort")
_NO_SLOPES = "it needs a stock-recruit series, or simulation.slopes"


@dataclass(frozen=True)
class Reading:
    """How reference points are read from the curves of cohort SPR against the multipliers of F."""

    stock: Stock
    inputs: SimulatedStock
    multipliers: Reals
    percents: list[float]
    round_to_grid: bool

    @property
    def f(self) -> Reals:
        return self.multipliers * self.inputs.schedules.f_status_quo

    @property
    def spr_unit(self) -> str:
        return self.inputs.schedules.indices[0].per_recruit_unit

    @property
    def weak_slopes(self) -> str:
        """Why Flow, Fmed and Fhigh are weak, where their slopes come from the series."""
        return "" if self.inputs.section.slopes else self.inputs.weak_pairs

    def replacement(self) -> tuple[PerRecruit, dict[str, float]]:
        """The classical model that the slopes apply to, and the SPR in its units that each point asks for."""
        schedules, slopes, pairs = self.inputs.schedules, self.inputs.section.slopes, self.inputs.pairs
        if slopes:
            targets = schedules.indices[0].scale / np.array([slopes.low, slopes.median, slopes.high])
            return schedules.model, dict(zip(REPLACEMENT_LEVELS, targets, strict=True))
        if pairs is None:
            return schedules.recruited, {}
        return schedules.recruited, dict(zip(REPLACEMENT_LEVELS, 1 / replacement_slopes(pairs), strict=True))

    def points(self, curves: Reals) -> dict[str, Reals]:
        """Each point as (cohorts, replicates), from the lowest, median and highest SPR as (cohorts, replicates, F)."""
        schedules, f = self.inputs.schedules, self.f
        points = {"VSPR": curves[..., 0], "CSPR": curves[..., np.argmin(np.abs(self.multipliers - 1))]}
        model, targets = self.replacement()
        # Where the series counts recruits at a later age, SPR is rescaled to a recruit of that age.
        rescaled = curves * schedules.indices[0].scale * spr_at(model, 0, f) / spr_at(schedules.model, 0, f)
        for name, target in targets.items():
            low, middle, high = falls_to(rescaled, target, f)
            if self.round_to_grid:
                low, high = rounded_inward(low, high, f)
                middle = np.clip(nearest_on_grid(middle, f), low, high)
            points[name] = np.array([low, middle, high])
        for percent in self.percents:
            ends = falls_to(curves, curves[..., 0] * percent / 100, f)
            if self.round_to_grid:
                ends = nearest_on_grid(ends, f)
                ends[1] = np.clip(ends[1], *np.sort(ends[::2], axis=0))
            points[f"F{percent:g}%"] = np.array([ends.min(axis=0), ends[1], ends.max(axis=0)])
        return points


def add_scenario(
    reading: Reading, scenario: Scenario, runs: Digest, state: Regulation, summary: Summary
) -> list[dict[str, Any]]:
    """Add one scenario's rows, and give the spread of each end of each range between replicates."""
    rows = summary.within(scenario=scenario.name, index="SSB")

    def add_over_replicates(quantity: str, centre: float, values: Reals, unit: str = "", undefined: str = "") -> None:
        if state.ran_away and quantity != "mean_level":
            centre, undefined = np.nan, state.failure
        lower, upper = ranked_quantiles(values, (0.05, 0.95))
        note = "lower and upper hold 90% of replicates" if np.isfinite(centre) else ""
        rows.add(quantity, centre, unit, interval=(lower, upper), note=note, weak=state.failure, undefined=undefined)

    add_over_replicates("mean_level", runs.mean_level.mean(), runs.mean_level)
    spreads = _add_ranges(reading, runs, state, rows)
    add_over_replicates("mean_recruits", runs.mean_recruits.mean(), runs.mean_recruits, recruit_unit(reading.stock))
    add_over_replicates("cohort_slope", _median_if_usual(runs.slope), runs.slope, undefined="recruitment does not vary")
    no_cycle = "recruitment does not cycle in most replicates"
    add_over_replicates("cycle_years", _median_if_usual(runs.cycle), runs.cycle, "years", undefined=no_cycle)
    for level, ratio in enumerate(reading.inputs.population.replacement_ratios(scenario.parameters), start=1):
        rows.add(f"replacement_ratio_{level}", ratio, "recruits per recruit")
    return spreads


def _median_if_usual(values: Reals) -> float:
    """The median of the replicates that have a value, if at least half do."""
    return float(np.nanmedian(values)) if np.isfinite(values).mean() >= 0.5 else np.nan


def _add_ranges(reading: Reading, runs: Digest, state: Regulation, rows: Summary) -> list[dict[str, Any]]:
    lowest_median_highest = runs.spr[::2].swapaxes(1, 2)
    points, spreads = reading.points(lowest_median_highest), []
    for quantity, cohorts in points.items():
        unit = reading.spr_unit if quantity in ("VSPR", "CSPR") else PER_YEAR
        if state.ran_away:
            rows.add(quantity, np.nan, unit, undefined=state.failure)
            continue
        quantiles = np.array([ranked_quantiles(replicates, (0.05, 0.5, 0.95)) for replicates in cohorts])
        weak = join_notes(state.failure, reading.weak_slopes if quantity in REPLACEMENT_LEVELS else "")
        _add_range(rows, quantity, quantiles[:, 1], unit, weak=weak, largest_f=reading.f[-1])
        for end, (p05, p50, p95) in zip(_COHORTS, np.maximum(quantiles, 0.0), strict=True):
            about = {"scenario": rows.scenario, "quantity": quantity, "end": end, "unit": unit}
            spreads.append(about | {"p05": p05, "p50": p50, "p95": p95})
    for quantity in REPLACEMENT_LEVELS:
        if quantity not in points:
            rows.add(quantity, np.nan, PER_YEAR, undefined=_NO_SLOPES)
    return spreads


def _add_range(rows: Summary, quantity: str, cohorts: Reals, unit: str, *, weak: str, largest_f: float) -> None:
    """An F of −inf means that the cohort cannot replace itself, and +inf that it lies beyond the grid."""
    lower, value, upper = cohorts
    beyond = f"beyond the grid, which ends at F = {largest_f:.3g}"
    reason = note = ""
    if value < 0:
        reason = "the median cohort cannot replace itself even unfished"
        if np.isfinite(upper):
            note = f"the range reaches up to {upper:.3g}"
    elif value == np.inf:
        reason = f"it lies {beyond}"
        if np.isfinite(lower):
            note = f"the range starts at {lower:.3g}"
    elif lower < 0:
        note = "the lowest cohorts cannot replace themselves even unfished"
    elif upper == np.inf:
        note = f"the upper end lies {beyond}"
    rows.add(quantity, value, unit, interval=(max(lower, 0.0), upper), note=note, weak=weak, undefined=reason)


def add_classical(reading: Reading, summary: Summary) -> None:
    """What `spr` gives: the traits of low abundance, whatever the abundance."""
    schedules, rows = reading.inputs.schedules, summary.within(scenario=CLASSICAL, index="SSB")
    unfished, present = spr_at(schedules.model, 0, np.array([0.0, schedules.f_status_quo]))
    rows.add("VSPR", unfished / schedules.indices[0].scale, reading.spr_unit)
    rows.add("CSPR", present / schedules.indices[0].scale, reading.spr_unit)
    _add_classical_replacement(reading, rows)
    for percent in reading.percents:
        f = float(f_at_spr(schedules.model, 0, np.array([unfished * percent / 100]))[0])
        rows.add(f"F{percent:g}%", f, PER_YEAR, undefined=f"more than that is left even at {BEYOND_LIMIT}")
    summary.add("Fsq", schedules.f_status_quo, PER_YEAR)
    low, high = reading.inputs.population.thresholds
    unit = count_label(reading.stock.units.numbers, "fish")
    summary.add("threshold_low", low, unit)
    summary.add("threshold_high", high, unit)


def _add_classical_replacement(reading: Reading, rows: Summary) -> None:
    model, targets = reading.replacement()
    if not targets:
        for name in REPLACEMENT_LEVELS:
            rows.add(name, np.nan, PER_YEAR, undefined=_NO_SLOPES)
        return
    slopes = reading.inputs.section.slopes
    basis = f"from {slopes.basis} slopes" if slopes and slopes.basis else ""
    for name, f in zip(targets, f_at_spr(model, 0, np.array(list(targets.values()))), strict=True):
        rows.add(name, f, PER_YEAR, note=basis, weak=reading.weak_slopes, undefined=why_no_replacement(f))
