"""What an unfished recruit goes through, as `rm` needs it: given in the stock file, or from its schedules."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import MissingInput
from fishrp.inputs.requirements import require_schedules
from fishrp.inputs.schedules import schedules
from fishrp.models import TINY, Reals
from fishrp.models.demography.lifetime import Lifetime, mean_age_at_maturity
from fishrp.models.per_recruit.by_age import AgeModel, PerRecruit
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.models.per_recruit.life_history import half_mature_age
from fishrp.result import Notes
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock

_EXAMPLE = """
growth_rate:
  age_at_maturity: 4
  m: 0.2      # of adults
  spr0: 11.5  # unfished SSB per recruit, in units.weight
"""
# The positions of the two indices that the schedules are asked for.
_OUTPUT, _MATURE = 0, 1


@dataclass(frozen=True, kw_only=True)
class Unfished:
    """`spr0` is per unit of recruits in the index's unit, and NaN if it is not known.

    `lifetime` is None without schedules. `is_given` says that the stock file states the age or the survival.
    `doubt` is why `spr0` is weak, if it is.
    """

    age_at_maturity: float
    adult_survival: float
    spr0: float
    lifetime: Lifetime | None
    is_given: bool
    doubt: str


def unfished(stock: Stock, index: Index, notes: Notes, *, needs_spr0: bool, as_in_paper: bool) -> Unfished:
    section = stock.growth_rate
    age = section.age_at_maturity
    survival = section.adult_survival if section.m is None else float(np.exp(-section.m))
    spr0 = section.spr0 * index.scale if section.spr0 and index.name == "SSB" else None
    is_given, lifetime, doubt = age is not None or survival is not None, None, ""
    if _has_schedules(stock):
        models = schedules(stock, [index, stock.recipes["mature_fish"]], notes)
        lifetime, ogive = _from_schedules(stock, models.model)
        if age is None:
            age = _age_at_maturity(lifetime.ages, ogive, notes, as_in_paper=as_in_paper)
        if survival is None:
            survival = _adult_survival(lifetime, notes, as_in_paper=as_in_paper)
        if spr0 is None:
            spr0, doubt = float(models.recruited.at(np.zeros(())).spawning[_OUTPUT]), models.doubt
    if age is None or survival is None or (needs_spr0 and spr0 is None):
        needed = {"age_at_maturity": age, "m or adult_survival": survival} | ({"spr0": spr0} if needs_spr0 else {})
        missing = [name for name, value in needed.items() if value is None]
        raise stock.lacks(f"{', '.join(missing)} in the growth_rate section, or schedules by age", _EXAMPLE)
    return Unfished(
        age_at_maturity=age,
        adult_survival=survival,
        spr0=spr0 or np.nan,
        lifetime=lifetime,
        is_given=is_given,
        doubt=doubt,
    )


def _has_schedules(stock: Stock) -> bool:
    try:
        require_schedules(stock)
    except MissingInput:
        return False
    return True


def _age_at_maturity(ages: Reals, ogive: Reals, notes: Notes, *, as_in_paper: bool) -> float:
    if as_in_paper:
        age, how = half_mature_age(ages, ogive), "where half the fish are mature"
    else:
        age, how = mean_age_at_maturity(ages, ogive), "the mean age at first spawning"
    age = max(age, 1.0)
    notes.default(f"growth_rate.age_at_maturity: {age:.3g}, {how} (and at least 1)")
    return age


def _adult_survival(lifetime: Lifetime, notes: Notes, *, as_in_paper: bool) -> float:
    if as_in_paper:
        survival, how = float(np.exp(-lifetime.mean_m)), "from M weighted by unfished spawning output"
    else:
        survival, how = lifetime.adult_survival, "the chance that an unfished spawner lives to spawn in the next year"
    notes.default(f"growth_rate.adult_survival: {survival:.3g}, {how}")
    return min(survival, 1 - 1e-9)


def _from_schedules(stock: Stock, model: PerRecruit) -> tuple[Lifetime, Reals]:
    """The life of a fish from the first age, which may spawn before it recruits, and its maturity ogive."""
    ages, recruitment = require_schedules(stock), stock.recruitment
    output, m, maturity = _by_age_and_group(model)
    # Where the lag differs from the recruit age (winter rings), it gives the true age.
    true_ages = np.arange(ages.first, ages.last + 1.0) - (recruitment.age or 0) + recruitment.lag
    lifetime = Lifetime(ages=true_ages, output=output, m=m, plus_group=ages.plus_group)
    return lifetime, maturity @ output.sum(axis=0) / output.sum()


def _by_age_and_group(model: PerRecruit) -> tuple[Reals, Reals, Reals]:
    """Unfished spawning output per recruit, M and maturity, each as (ages, groups)."""
    if isinstance(model, GroupModel):
        return model.output_by_group(0.0)[_OUTPUT], model.m, model.output[_MATURE]
    if isinstance(model, AgeModel):
        output, m, maturity = model.output_at_age(0.0)[_OUTPUT], model.m, model.output[_MATURE]
    elif isinstance(model, LengthModel):
        at_length = np.concatenate([year.spawners for year in model.life(np.zeros(1))])
        shares = at_length / np.maximum(at_length.sum(axis=1, keepdims=True), TINY)
        output, m, maturity = at_length @ model.output[_OUTPUT], shares @ model.m, shares @ model.output[_MATURE]
    else:
        raise TypeError(f"{type(model).__name__} has no schedule by age")
    return output[:, None], m[:, None], maturity[:, None]
