"""The years of biology and selectivity from which a projection draws."""

from dataclasses import replace

import numpy as np

from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import age_model, ages_before_recruitment, has_plus_group, require_ages
from fishrp.models.projection.biology import Biology, Group
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale

USUAL_YEARS = 10


def resampled_biology(stock: Stock, index: Index, mean_biology: bool, mean_selectivity: bool, notes: Notes) -> Biology:
    """From the recruit age on, and per unit of numbers."""
    means = AveragingYears.of(stock, require_ages(stock, "advice"), notes, USUAL_YEARS)
    model = age_model(means, [index], has_plus_group(stock, notes))
    biology, fishery = replace(means, averaged=mean_biology), replace(means, averaged=mean_selectivity)
    recruited = slice(ages_before_recruitment(stock, notes), None)
    if len(model.m[recruited]) < 2:
        raise stock.error("ages", "must span at least two ages from recruitment for a projection. Raise last.")
    stock.list_default("settings.yield", notes)
    m = biology.values("m")
    if model.plus_group and m[:, -1].min() < 1e-4:
        raise stock.error("at_age.m", "is zero in the plus group in one of the biology years. Raise it.")
    scale = biomass_scale(stock.units)
    group = Group(
        output=np.array([biology.output(index)[:, recruited] * index.scale]),
        m=m[:, recruited],
        catch_weight=biology.catch_factors()[1][:, recruited] * scale,
        landings_weight=biology.landings_factors()[1][:, recruited] * scale,
        selectivity=fishery.selectivity()[:, recruited],
        landed_fraction=fishery.landings_factors()[0][:, recruited],
        f_before_spawning=model.f_before_spawning[recruited],
        m_before_spawning=model.m_before_spawning[recruited],
    )
    return Biology(groups=(group,), plus_group=model.plus_group, lag=stock.recruitment.lag)
