"""What an unfished recruit goes through, as `rm` needs it: given in the stock file, or from its schedules."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import MissingInput
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.indices import Index, recipe
from fishrp.inputs.schedules import require_schedules, schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.models.per_recruit.life_history import half_mature_age
from fishrp.result import Notes
from fishrp.stock.stock import Stock

_EXAMPLE = """
growth_rate:
  age_at_maturity: 4
  m: 0.2      # of adults
  spr0: 11.5  # unfished SSB per recruit, in units.weight
"""


@dataclass(frozen=True)
class Lifetime:
    """`output` is by age from recruitment, per unit of recruits. `tail_survival` is 0 without a plus group."""

    output: Reals
    tail_survival: float
    age_at_maturity: float
    adult_survival: float


@dataclass(frozen=True)
class Unfished:
    """`spr0` is per unit of recruits in the index's unit, and NaN if it is not known."""

    age_at_maturity: float
    adult_survival: float
    spr0: float
    lifetime: Lifetime | None


def unfished(stock: Stock, index: Index, notes: Notes, *, needs_spr0: bool) -> Unfished:
    section, lifetime = stock.growth_rate, _lifetime(stock, index, notes)
    age = section.age_at_maturity
    survival = section.adult_survival if section.m is None else float(np.exp(-section.m))
    spr0 = section.spr0 * index.scale if section.spr0 and index.name == "SSB" else None
    if lifetime is None:
        if age is None or survival is None or (needs_spr0 and spr0 is None):
            needed = {"age_at_maturity": age, "m or adult_survival": survival} | ({"spr0": spr0} if needs_spr0 else {})
            missing = [name for name, value in needed.items() if value is None]
            raise stock.lacks(f"{', '.join(missing)} in the growth_rate section, or schedules by age", _EXAMPLE)
        return Unfished(age, survival, spr0 or np.nan, lifetime=None)
    if age is None:
        age = max(lifetime.age_at_maturity, 1.0)
        notes.default(f"growth_rate.age_at_maturity: {age:.3g}, where half the fish are mature (and at least 1)")
    if survival is None:
        survival = lifetime.adult_survival
        notes.default(f"growth_rate.adult_survival: {survival:.3g}, from M weighted by unfished spawning output")
    return Unfished(age, survival, spr0 or float(lifetime.output.sum()), lifetime)


def _lifetime(stock: Stock, index: Index, notes: Notes) -> Lifetime | None:
    """None if the stock has no schedules."""
    try:
        ages = require_schedules(stock)
    except MissingInput:
        return None
    model, mature_fish = schedules(stock, [index], notes).recruited, recipe(stock, "mature_fish")
    if isinstance(model, LengthModel) and stock.at_length:
        fish = np.concatenate([year.spawners for year in model.life(np.zeros(1))])
        mature = AveragingYears.of(stock, stock.at_length, notes).output(mature_fish)[0]
        alive = np.maximum(fish.sum(axis=1), np.finfo(float).tiny)
        output, maturity, m = fish @ model.output[0], fish @ mature / alive, fish @ model.m / alive
    elif isinstance(model, AgeModel) and stock.at_age:
        output, m = model.output_at_age(0.0)[0], model.m
        maturity = AveragingYears.of(stock, stock.at_age, notes).output(mature_fish)[0]
    else:
        return None
    # Where the lag differs from the recruit age (winter rings), it gives the true age.
    true_ages = np.arange(len(maturity)) - (len(maturity) - len(output)) + stock.recruitment.lag
    return Lifetime(
        output=output,
        tail_survival=float(np.exp(-m[-1])) if ages.plus_group else 0.0,
        age_at_maturity=half_mature_age(true_ages.astype(float), maturity),
        adult_survival=min(float(np.exp(-(m @ output) / output.sum())), 1 - 1e-9),
    )
