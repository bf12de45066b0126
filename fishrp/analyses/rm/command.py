"""`rm`: the maximum growth rate of the population, and how long recovery would take at that rate."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from fishrp.analyses.rm.across_stocks import COMPARED, compare
from fishrp.analyses.rm.slopes import Slope, slopes_from_curves, slopes_from_series
from fishrp.analyses.rm.unfished import Unfished, unfished
from fishrp.analyses.shared.options import BaseOptions, Resamples
from fishrp.analyses.shared.reporting import Spread, axis_labels, pairs_block, recruit_unit, stack
from fishrp.inputs.history import history
from fishrp.inputs.indices import Index, index_names, recipe
from fishrp.inputs.schedules import recruit_age, recruitment_lag
from fishrp.models import Array
from fishrp.models.demography.growth_rate import age_structured_rate, euler_lotka, years_to_grow
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes, Result, Summary
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.schema.base import Positive
from fishrp.stock.stock import Stock
from fishrp.stock.units import PER_YEAR

__all__ = ["COMPARED", "Options", "compare", "gather", "run"]

Meaning = Literal["lifetime", "annual"]
Depletion = Annotated[Positive, Field(le=1)]
_OPTIMISTIC = "optimistic: no fishing, no density dependence"


class Options(BaseOptions):
    slope: Positive | None = None
    slope_meaning: Meaning | None = None
    discount_to_maturity: bool = False
    paper: bool = False
    depletion: Depletion = 0.1
    target: Depletion = 0.5
    draws: Resamples = 1000

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.slope and not (self.slope_meaning or self.paper):
            raise ValueError("--slope needs --slope-meaning lifetime or annual, as the two give different rates")
        if self.paper and self.slope_meaning == "lifetime":
            raise ValueError("--paper takes slopes as annual. Leave out --slope-meaning")
        if self.depletion >= self.target:
            raise ValueError("--depletion must be below --target")
        return self

    @property
    def discounts(self) -> bool:
        return self.paper or self.discount_to_maturity


@dataclass(frozen=True)
class Inputs:
    index: Index
    life: Unfished
    pairs: Pairs | None
    slopes: list[Slope]


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    past, curves, section = history(stock, notes), given_parameters(stock), stock.file.growth_rate
    known = [name for name in index_names(stock) if past.has_pairs(name) or any(name == key[0] for key in curves)]
    given = options.slope or (section.slope and section.slope.value)
    if not known and not given:
        raise stock.lacks(
            "a stock-recruit series, or a slope at the origin",
            "growth_rate:\n  slope: {value: 12, meaning: lifetime}  # spawners per spawner",
        )
    index = recipe(stock, known[0] if known else "SSB")
    life = unfished(stock, index, needs_spr0=not given, notes=notes)
    if options.discounts and (recruit_age(stock) is None or life.adult_survival == 0):
        raise stock.lacks(
            "the age of the recruits and an adult survival above zero", "stock_recruit:\n  recruit_age: 1"
        )
    pairs = past.pairs(index.name) if past.has_pairs(index.name) else None
    slopes = []
    if given:
        # With a slope typed in, --slope-meaning speaks of that slope alone.
        meaning = options.slope_meaning or (section.slope.meaning if section.slope else "annual")
        slopes.append(Slope("given", np.array([given]), meaning=meaning))
    if np.isfinite(life.spr0):
        meaning = (not options.slope and options.slope_meaning) or "lifetime"
        own = {model: parameters for (name, model), parameters in curves.items() if name == index.name}
        slopes += slopes_from_series(pairs, life.spr0, meaning, options.draws, options.seed) if pairs else []
        slopes += slopes_from_curves(own, life.spr0, meaning)
    elif known:
        notes.warn("The series gives no slope without growth_rate.spr0, so only the given slope is used.")
    return Inputs(index, life, pairs, slopes)


def run(stock: Stock, options: Options) -> Result:
    notes, summary, spread = stock.notes.copy(), Summary(stock.id), Spread()
    inputs = gather(stock, options, notes)
    life, index = inputs.life, inputs.index
    for slope in inputs.slopes:
        _add_rates(stock, inputs, slope, options, summary.within(index=index.name, model=slope.model), spread, notes)
    summary.add("age_at_maturity", life.age_at_maturity, "years")
    summary.add("adult_survival", life.adult_survival, "share per year")
    if np.isfinite(life.spr0):
        summary.within(index=index.name).add("SPR0", life.spr0 / index.scale, index.per_recruit_unit)
    section = stock.file.growth_rate
    names, values = ["", *section.covariates], [np.nan, *section.covariates.values()]
    tables = {
        "summary": summary.table(),
        "covariates": pd.DataFrame(
            {"stock": stock.id, "name": stock.name, "group": section.group, "covariate": names, "value": values}
        ).tail(len(section.covariates) or 1),
        "euler_lotka": _euler_lotka_table(),
    }
    if inputs.pairs and np.isfinite(life.spr0):
        tables["stock_recruit"] = pd.DataFrame(pairs_block(inputs.pairs))
        tables["lines"] = _lines_table(inputs, inputs.pairs)
    notes.method(
        f"Times are {_OPTIMISTIC}. Recovery is from {options.depletion:.0%} to {options.target:.0%} of unfished. "
        f"90% intervals are from {options.draws} bootstrap resamples."
    )
    labels = axis_labels(stock, [index]) | {
        "index": index.name,
        "headline": "alpha_tilde rm rm_simple rm_age_structured doubling_time recovery_time age_at_maturity "
        "adult_survival SPR0",
        "brief": "alpha_tilde rm doubling_time",
        "brief_model": inputs.slopes[0].model,
    }
    return stock.result("rm", tables | spread.tables(), notes, labels)


def _add_rates(
    stock: Stock, inputs: Inputs, slope: Slope, options: Options, rows: Summary, spread: Spread, notes: Notes
) -> None:
    life, meaning = inputs.life, "annual" if options.paper else slope.meaning
    age, survival = life.age_at_maturity, life.adult_survival
    known = np.isfinite(slope.spawners)
    scaled = np.where(known, slope.spawners, 1.0)
    factor = 1 - survival if meaning == "lifetime" else 1.0
    if options.discounts:
        factor *= survival ** (age - (recruit_age(stock) or 0))
    reading = f"slope taken as {meaning}" + ", discounted to maturity" * options.discounts
    _note_reading(
        reading, meaning == slope.meaning and (meaning == "lifetime" or slope.model == "given"), options, notes
    )

    def add(quantity: str, values: Array, unit: str, note: str, undefined: str = "", floor: float = 0.0) -> None:
        values = np.where(known, values, np.nan)
        draws = values[1:] if len(values) > 1 else None
        reason = slope.undefined or undefined
        spread.add(rows, quantity, values[0], draws, unit, note=note, weak=slope.weak, undefined=reason, floor=floor)

    rate = euler_lotka(scaled * factor, age, survival)
    add("alpha_tilde", scaled, "spawners per spawner", slope.how)
    add("rm", rate, PER_YEAR, reading)
    add("rm_simple", np.log(scaled) / age, PER_YEAR, "ln(alpha_tilde) over age at maturity")
    if life.lifetime:
        lifetime = scaled / (1 - survival) if slope.model == "given" and slope.meaning == "annual" else scaled
        own = life.lifetime
        structured = age_structured_rate(lifetime / life.spr0, own.output, recruitment_lag(stock), own.tail_survival)
        reason = "fish that spawn in the year of their birth leave the equation without a root"
        add(
            "rm_age_structured",
            structured,
            PER_YEAR,
            "Euler-Lotka over all ages, on the lifetime slope",
            reason,
            np.nan,
        )
    for quantity, growth in (("doubling_time", 2.0), ("recovery_time", options.target / options.depletion)):
        add(quantity, years_to_grow(rate, growth), "years", f"{reading}; {_OPTIMISTIC}", "the stock does not grow")
    if slope.model != "given":
        add("alpha", scaled / life.spr0, f"{recruit_unit(stock)} per {inputs.index.unit}", slope.how)


def _note_reading(reading: str, consistent: bool, options: Options, notes: Notes) -> None:
    if options.paper:
        notes.method(f"r_m as in Myers et al.'s Table 1: {reading}. That overstates it; leave out --paper for advice.")
    else:
        notes.method(f"r_m: {reading}" + ("." if consistent and not options.discounts else ", as asked."))


def _euler_lotka_table() -> pd.DataFrame:
    """r against the annual slope, for the paper's Figure 1."""
    annual = np.geomspace(1, 120, 40)
    return stack(
        {
            "age_at_maturity": age,
            "adult_survival": survival,
            "annual_slope": annual,
            "rm": euler_lotka(annual, age, survival),
        }
        for age in (2.0, 4.0, 7.0)
        for survival in (0.0, 0.4, 0.8)
    )


def _lines_table(inputs: Inputs, pairs: Pairs) -> pd.DataFrame:
    spawners = np.linspace(0, 1.05 * pairs.spawners.max(), 106)
    lines = [
        {"model": slope.model, "spawners": spawners}
        | {"recruits": slope.spawners[0] / inputs.life.spr0 * spawners * np.exp(-slope.decay * spawners)}
        for slope in inputs.slopes
        if slope.model in ("ricker", "median", "origin")
    ]
    return stack([*lines, {"model": "replacement", "spawners": spawners, "recruits": spawners / inputs.life.spr0}])
