"""Stock T as the projections take it: ages 1, 2 and 3+, M 0.2, weights 1, 2 and 3, and equal F at all ages."""

import numpy as np

from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.projection.biology import Biology, Group
from fishrp.models.projection.chance import Errors, draw_chance
from fishrp.models.projection.long_term import LongTerm
from fishrp.models.recruitment.equilibrium import equilibrium

ONES, WEIGHT = np.ones(3), np.array([1.0, 2, 3])


def group_t(maturity=(0, 1, 1), before_spawning=0.0):
    return Group(
        output=(WEIGHT * maturity)[None, None],
        m=0.2 * ONES[None],
        catch_weight=WEIGHT[None],
        landings_weight=WEIGHT[None],
        selectivity=ONES[None],
        landed_fraction=ONES[None],
        f_before_spawning=before_spawning * ONES,
        m_before_spawning=before_spawning * ONES,
        bycatch_f=0 * ONES,
        bycatch_weight=0 * ONES,
    )


def without_noise(biology, curve, start_recruits, years, kept_years):
    chance = draw_chance(biology, Errors(recruitment_sd=np.zeros(1), recruitment_rho=0.0), years, seed=1)
    return LongTerm(biology, curve.projection_form(), chance, np.array([start_recruits]), start_recruits, kept_years)


def stock_t(curve, lag, start, years=200, plus_group=True, keep=None, **schedules):
    """The per-recruit model, and a projection without noise that starts from the equilibrium recruits of an F."""
    group = group_t(**schedules)
    model = AgeModel(
        selectivity=ONES,
        m=group.m[0],
        yield_per_catch=WEIGHT,
        output=group.output[0],
        f_before_spawning=group.f_before_spawning,
        m_before_spawning=group.m_before_spawning,
        plus_group=plus_group,
    )
    recruits = equilibrium(model, 0, curve, np.array(start)).recruits[0]
    return model, without_noise(Biology((group,), plus_group, lag), curve, recruits, years, keep or years)
