"""The mean age of parents in an unfished stock."""

import numpy as np

from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.by_length import LengthModel


def generation_time(model: AgeModel | GroupModel | LengthModel, index_position: int, first_age: int) -> float:
    """Age in years, weighted by each age's unfished spawning output per recruit. Goodyear (1995).

    A plus group stands for all its ages: with yearly survival s, its fish are s/(1 − s) years past its first.
    """
    output = model.output_at_age(0.0)[index_position]
    ages = first_age + np.arange(len(output), dtype=float)
    if output[-1] > 0:
        ages[-1] += _years_into_plus_group(model, index_position)
    return float(ages @ output / output.sum())


def _years_into_plus_group(model: AgeModel | GroupModel | LengthModel, index_position: int) -> float:
    if isinstance(model, AgeModel) and model.plus_group:
        return float(_mean_years(model.m[-1]))
    if isinstance(model, GroupModel) and model.plus_group:
        return float(np.average(_mean_years(model.m[-1]), weights=model.output_by_group(0.0)[index_position, -1]))
    if isinstance(model, LengthModel) and model.plus_group:
        # The fish still grow, which this leaves out: their M is that of their present lengths.
        spawners = model.life(np.zeros(1))[-1].spawners[0]
        return float(_mean_years(np.asarray(np.average(model.m, weights=spawners))))
    return 0.0


def _mean_years(m: Reals) -> Reals:
    return 1 / np.expm1(m)
