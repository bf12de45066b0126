"""The summary rows of `simulate`: each scenario's ranges and state, and the classical values beside them."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.analyses.shared.reporting import ranked_quantiles, recruit_unit
from fishrp.analyses.simulate.population import Simulated
from fishrp.analyses.spr.command import BEYOND_LIMIT, REPLACEMENT_LEVELS, replacement_slopes, why_no_replacement
from fishrp.models import Array
from fishrp.models.per_recruit.by_age import PerRecruit
from fishrp.models.per_recruit.f_points import f_at_spr, spr_at
from fishrp.models.simulation.cohort_ranges import falls_to, nearest_on_grid, rounded_inward
from fishrp.models.simulation.run_digest import Digest
from fishrp.result import Summary
from fishrp.stock.stock import Stock
from fishrp.stock.units import PER_YEAR

CLASSICAL = "classical"
_ENDS = ("lowest cohort", "median cohort", "highest cohort")
# A stock that ends this many times from its mean recruitment has left the range that the model describes.
_RUNAWAY = 1000.0
_NO_SLOPES = "it needs a stock-recruit series, or simulation.slopes"
_BETWEEN = "lower and upper hold 90% of replicates"


@dataclass(frozen=True)
class Reading:
    """How reference points are read from the curves of cohort SPR against the multipliers of F."""

    stock: Stock
    inputs: Simulated
    multipliers: Array
    percents: list[float]
    round_to_grid: bool

    @property
    def f(self) -> Array:
        return self.multipliers * self.inputs.schedules.f_status_quo

    @property
    def spr_unit(self) -> str:
        return self.inputs.schedules.indices[0].per_recruit_unit

    def replacement(self) -> tuple[PerRecruit, Array]:
        """The classical model that the slopes apply to, and the SPR in its units that each one asks for."""
        schedules, given, pairs = self.inputs.schedules, self.inputs.section.slopes, self.inputs.pairs
        if given:
            return schedules.model, schedules.indices[0].scale / np.array([given.low, given.median, given.high])
        if pairs is None:
            return schedules.recruited, np.zeros(0)
        return schedules.recruited, 1 / replacement_slopes(pairs)

    def points(self, curves: Array) -> dict[str, Array]:
        """Each point as (ends, replicates), from the lowest, median and highest SPR as (ends, replicates, F)."""
        schedules, f = self.inputs.schedules, self.f
        points = {"VSPR": curves[..., 0], "CSPR": curves[..., np.argmin(np.abs(self.multipliers - 1))]}
        model, targets = self.replacement()
        # Where the series counts recruits at a later age, SPR is rescaled to a recruit of that age.
        rescaled = curves * schedules.indices[0].scale * spr_at(model, 0, f) / spr_at(schedules.model, 0, f)
        for name, target in zip(REPLACEMENT_LEVELS, targets, strict=False):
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


def trouble(inputs: Simulated, name: str, found: Digest) -> tuple[str, bool]:
    """In words, how one scenario's population is not regulated, and whether it ran away altogether."""
    if not inputs.hypotheses[name].density_dependence:
        return "", False
    ratios = inputs.population.replacement_ratios(inputs.sets[name])
    level, trend = np.median(found.mean_level), np.median(found.trend)
    size = np.median(found.mean_recruits * np.sqrt(found.trend)) / inputs.population.mean_recruits
    runaway = not (1 / _RUNAWAY < size < _RUNAWAY and 1 / _RUNAWAY < trend < _RUNAWAY)
    if (trend < 1 and (ratios[2] < 1 or level == 3)) or (runaway and size < 1):
        return f"the population dies out: a recruit leaves {ratios[2]:.3g} recruits even at low abundance", runaway
    if (trend > 1 and (ratios[0] > 1 or level == 1)) or runaway:
        words = f"the population grows without bound: a recruit leaves {ratios[0]:.3g} recruits even at high abundance"
        return words, runaway
    return "", False


def add_scenario(reading: Reading, name: str, found: Digest, summary: Summary) -> list[dict[str, Any]]:
    """Add one scenario's rows, and give the spread of each end of each range between replicates."""
    inputs, rows = reading.inputs, summary.within(scenario=name, index="SSB")
    weak, runaway = trouble(inputs, name, found)

    def add_spread(quantity: str, values: Array, unit: str, centre: float, undefined: str) -> None:
        lower, upper = ranked_quantiles(values, (0.05, 0.95))
        value = np.nan if runaway and quantity != "mean_level" else centre
        rows.add(quantity, value, unit, interval=(lower, upper), note=_BETWEEN * bool(np.isfinite(value)),
                 weak=weak, undefined=weak if runaway else undefined)  # fmt: skip

    add_spread("mean_level", found.mean_level, "", found.mean_level.mean(), "")
    spreads = []
    for quantity, ends in reading.points(found.spr[::2].swapaxes(1, 2)).items():
        unit = reading.spr_unit if quantity.endswith("SPR") else PER_YEAR
        if runaway:
            rows.add(quantity, np.nan, unit, undefined=weak)
            continue
        quantiles = np.array([ranked_quantiles(end, (0.05, 0.5, 0.95)) for end in ends])
        _add_range(rows, quantity, quantiles[:, 1], unit, weak, reading.f[-1])
        spreads += [
            {"scenario": name, "quantity": quantity, "end": end, "unit": unit}
            | dict(zip(("p05", "p50", "p95"), np.maximum(values, 0.0), strict=True))
            for end, values in zip(_ENDS, quantiles, strict=True)
        ]
    if not len(reading.replacement()[1]):
        for quantity in REPLACEMENT_LEVELS:
            rows.add(quantity, np.nan, PER_YEAR, undefined=_NO_SLOPES)
    add_spread("mean_recruits", found.mean_recruits, recruit_unit(reading.stock), found.mean_recruits.mean(), "")
    for quantity, values, unit, reason in (
        ("cohort_slope", found.slope, "", "recruitment does not vary"),
        ("cycle_years", found.cycle, "years", "recruitment does not cycle in most replicates"),
    ):
        centre = np.nanmedian(values) if np.isfinite(values).mean() >= 0.5 else np.nan
        add_spread(quantity, values, unit, centre, reason)
    for level, ratio in enumerate(inputs.population.replacement_ratios(inputs.sets[name]), start=1):
        rows.add(f"replacement_ratio_{level}", ratio, "recruits per recruit")
    return spreads


def _add_range(rows: Summary, quantity: str, ends: Array, unit: str, weak: str, largest_f: float) -> None:
    lower, value, upper = ends
    beyond = f"beyond the grid, which ends at F = {largest_f:.3g}"
    if value < 0:
        reason = "the median cohort cannot replace itself even unfished"
        note = f"the range reaches up to {upper:.3g}" * bool(np.isfinite(upper))
    elif value == np.inf:
        reason, note = f"it lies {beyond}", f"the range starts at {lower:.3g}" * bool(np.isfinite(lower))
    else:
        unfished = "the lowest cohorts cannot replace themselves even unfished" * bool(lower < 0)
        reason, note = "", unfished or f"the upper end lies {beyond}" * bool(upper == np.inf)
    rows.add(quantity, value, unit, interval=(max(lower, 0.0), upper), note=note, weak=weak, undefined=reason)


def add_classical(reading: Reading, summary: Summary) -> None:
    """What `spr` gives: the traits of low abundance, whatever the abundance."""
    schedules, rows = reading.inputs.schedules, summary.within(scenario=CLASSICAL, index="SSB")
    unfished, present = spr_at(schedules.model, 0, np.array([0.0, schedules.f_status_quo]))
    rows.add("VSPR", unfished / schedules.indices[0].scale, reading.spr_unit)
    rows.add("CSPR", present / schedules.indices[0].scale, reading.spr_unit)
    model, targets = reading.replacement()
    slopes = reading.inputs.section.slopes
    basis = f"from {slopes.basis} slopes" if slopes and slopes.basis else ""
    for name, f in zip(REPLACEMENT_LEVELS, f_at_spr(model, 0, targets) if len(targets) else [np.nan] * 3, strict=True):
        rows.add(name, f, PER_YEAR, note=basis, undefined=_NO_SLOPES if np.isnan(f) else why_no_replacement(f))
    for percent in reading.percents:
        f = float(f_at_spr(schedules.model, 0, np.array([unfished * percent / 100]))[0])
        rows.add(f"F{percent:g}%", f, PER_YEAR, undefined=f"more than that is left even at {BEYOND_LIMIT}")
    summary.add("Fsq", schedules.f_status_quo, PER_YEAR)
    unit = recruit_unit(reading.stock).replace("recruits", "fish")
    for name, threshold in zip(("threshold_low", "threshold_high"), reading.inputs.population.thresholds, strict=True):
        summary.add(name, threshold, unit)
