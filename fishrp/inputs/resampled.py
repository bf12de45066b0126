"""The years of biology and selectivity from which a projection draws."""

from dataclasses import replace

from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import age_model, ages_before_recruitment, has_plus_group, recruitment_lag, require_ages
from fishrp.models import Array
from fishrp.models.projection.population import Biology
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale

USUAL_YEARS = 10


def resampled_biology(stock: Stock, index: Index, mean_biology: bool, mean_selectivity: bool, notes: Notes) -> Biology:
    """From the recruit age on, and per unit of numbers."""
    means = AveragingYears.of(stock, require_ages(stock, "advice"), notes, USUAL_YEARS)
    model = age_model(means, [index], has_plus_group(stock, notes))
    biology, fishery = replace(means, averaged=mean_biology), replace(means, averaged=mean_selectivity)
    skipped, scale = ages_before_recruitment(stock, notes), biomass_scale(stock.file.units)
    if len(model.m) - skipped < 2:
        raise stock.error("ages", "must span at least two ages from recruitment for a projection. Raise last.")
    if "yield_" not in stock.file.settings.model_fields_set:
        notes.default("settings.yield: landings")

    def recruited(values: Array) -> Array:
        return values[..., skipped:]

    m = biology.values("m")
    if model.plus_group and m[:, -1].min() < 1e-4:
        raise stock.error("at_age.m", "is zero in the plus group in one of the biology years. Raise it.")
    arrays = (
        m,
        biology.output(index) * index.scale,
        biology.catch_factors()[1] * scale,
        biology.landings_factors()[1] * scale,
        fishery.selectivity(),
        fishery.landings_factors()[0],
        model.f_before_spawning,
        model.m_before_spawning,
    )
    m, output, catch_weight, landings_weight, selectivity, landed, f_before, m_before = map(recruited, arrays)
    return Biology(
        m, output, catch_weight, landings_weight, selectivity, landed, f_before, m_before,
        model.plus_group, recruitment_lag(stock),
    )  # fmt: skip
