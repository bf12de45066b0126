"""A stock's biology and fishery as projections take them: the years that are drawn from, or their means."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.analyses.shared import density
from fishrp.analyses.shared.projection.options import ProjectionOptions
from fishrp.errors import MissingInput
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.groups import group_model, group_years, groups_of
from fishrp.inputs.indices import Index
from fishrp.inputs.requirements import LOWEST_M, needs_group_model
from fishrp.inputs.schedules import age_model, ages_before_recruitment, young_spawners_doubt
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel, survivorship
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.models.projection.biology import Biology, DensityDependence, EffortScale, Group
from fishrp.result import Notes, join_notes
from fishrp.stock.stock import Stock
from fishrp.stock.units import biomass_scale


@dataclass(frozen=True)
class Averaging:
    """How many of the last years serve unless others are chosen, and whether their means replace a draw."""

    usual_years: int
    biology: bool
    selectivity: bool


@dataclass(frozen=True)
class ProjectedBiology:
    """`bycatch_f` is the mean F of the bycatch alone, and `doubt` is why the schedules make results weak."""

    schedules: Biology
    f_status_quo: float
    doubt: str
    bycatch_f: float = 0.0
    dependence: density.DensityDependence | None = None

    @property
    def weak(self) -> str:
        return join_notes(self.doubt, self.dependence.weak if self.dependence else "")

    def with_drawn_slopes(self, count: int, seed: int) -> Biology:
        """The schedules, with any response to density as uncertain among the replicates as its estimate is."""
        if self.dependence is None or self.schedules.density is None:
            return self.schedules
        response = self.dependence.drawn(count, seed)
        return replace(self.schedules, density=replace(self.schedules.density, response=response))


def projected_biology(
    stock: Stock, indices: list[Index], settings: ProjectionOptions, averaging: Averaging, notes: Notes
) -> ProjectedBiology:
    """From the recruit age on, and per unit of numbers. Recruitment depends on the first index."""
    skipped = ages_before_recruitment(stock, notes)
    if len(stock.tables[0].classes) - skipped < 2:
        raise stock.error("ages", "must span at least two ages from recruitment for a projection. Raise last.")
    stock.list_default("ages.plus_group", notes)
    stock.list_default("settings.yield", notes)
    if needs_group_model(stock):
        if settings.density_dependence:
            raise MissingInput(
                f"{stock.document.source}: density dependence cannot yet be used with groups or a bycatch_f. "
                "Leave out --density-dependence, and advice.density_dependence."
            )
        return _of_groups(stock, indices, averaging, skipped, notes)
    means = AveragingYears.of(stock, stock.tables[0], notes, averaging.usual_years)
    model = age_model(means, indices)
    biology = ProjectedBiology(
        schedules=_joined(stock, [_group(means, indices, averaging, skipped)], model, skipped),
        f_status_quo=model.present_f,
        doubt=young_spawners_doubt(stock, model, skipped, notes),
    )
    if settings.density_dependence:
        return _responding_to_density(biology, means, indices, averaging, skipped)
    if stock.density_dependence.model_fields_set:
        notes.method("The density_dependence section is not used without --density-dependence.")
    return biology


def _group(means: AveragingYears, indices: list[Index], averaging: Averaging, skipped: int) -> Group:
    schedule, scale = means.schedule(indices), biomass_scale(means.stock.units)
    biology, fishery = replace(means, averaged=averaging.biology), replace(means, averaged=averaging.selectivity)
    m = biology.values("m")
    output = np.array([np.broadcast_to(biology.output(index), m.shape) * index.scale for index in indices])
    none = np.zeros(m.shape[1] - skipped)
    return Group(
        output=output[:, :, skipped:],
        m=m[:, skipped:],
        catch_weight=biology.catch_factors()[1][:, skipped:] * scale,
        landings_weight=biology.landings_factors()[1][:, skipped:] * scale,
        selectivity=fishery.selectivity()[:, skipped:],
        landed_fraction=fishery.landings_factors()[0][:, skipped:],
        f_before_spawning=schedule.f_before_spawning[skipped:],
        m_before_spawning=schedule.m_before_spawning[skipped:],
        bycatch_f=none,
        bycatch_weight=none,
    )


def _joined(stock: Stock, groups: list[Group], model: AgeModel | GroupModel, skipped: int) -> Biology:
    if model.plus_group and min(group.m[:, -1].min() for group in groups) < LOWEST_M:
        raise stock.error("at_age.m", "is zero in the plus group in one of the biology years. Raise it.")
    young_output = np.asarray(model.without_youngest(skipped).young_output)
    return Biology(
        groups=tuple(groups),
        plus_group=model.plus_group,
        lag=stock.recruitment.lag,
        young_output=young_output if young_output.any() else None,
    )


def _of_groups(
    stock: Stock, indices: list[Index], averaging: Averaging, skipped: int, notes: Notes
) -> ProjectedBiology:
    """One effort scales every group, as in the per-recruit model, which also says what mean F an effort gives."""
    model = group_model(stock, indices, notes, averaging.usual_years)
    years = [group_years(group.stock, notes, averaging.usual_years) for group in groups_of(stock)]
    averaging = _for_all_groups(averaging, years, notes)
    shares = _shares_at_recruitment(model, skipped)
    groups = []
    for position, means in enumerate(years):
        group = _group(means, indices, averaging, skipped)
        bycatch_f = model.bycatch_f[skipped:, position]
        # Each year's pattern of directed F is scaled to have the model's mean at every age.
        pattern = np.maximum(group.selectivity * means.fbar().mean() - bycatch_f, 0.0)
        mean_pattern = pattern.mean(axis=0)
        relative = np.divide(pattern, mean_pattern, out=np.ones_like(pattern), where=mean_pattern > 0)
        groups.append(
            replace(
                group,
                selectivity=relative * model.selectivity[skipped:, position],
                bycatch_f=bycatch_f,
                bycatch_weight=model.yield_per_bycatch[skipped:, position],
                recruit_share=float(shares[position]),
            )
        )
    mean_f = np.union1d([0.0, model.lowest_f], np.geomspace(1e-4, F_LIMIT, 300))
    effort = EffortScale(mean_f, *model.effort_for(mean_f))
    return ProjectedBiology(
        schedules=replace(_joined(stock, groups, model, skipped), effort=effort),
        f_status_quo=model.present_f,
        doubt=young_spawners_doubt(stock, model, skipped, notes),
        bycatch_f=model.lowest_f,
    )


def _for_all_groups(averaging: Averaging, years: list[AveragingYears], notes: Notes) -> Averaging:
    """One year is drawn for all the groups, which needs them to have the same years."""
    if not averaging.biology and any(not np.array_equal(each.biology, years[0].biology) for each in years):
        notes.warn("The groups do not have the same biology years, so biology is averaged and not resampled.")
        averaging = replace(averaging, biology=True)
    if not averaging.selectivity and any(not np.array_equal(each.fishery, years[0].fishery) for each in years):
        notes.warn("The groups do not have the same selectivity years, so selectivity is averaged and not resampled.")
        averaging = replace(averaging, selectivity=True)
    return averaging


def _shares_at_recruitment(model: GroupModel, skipped: int) -> Reals:
    """Younger fish are taken to have met today's fishing."""
    survivors = model.shares * survivorship(model.m + model.selectivity + model.bycatch_f, False)[skipped]
    return survivors / survivors.sum()


def _responding_to_density(
    biology: ProjectedBiology, means: AveragingYears, indices: list[Index], averaging: Averaging, skipped: int
) -> ProjectedBiology:
    """Each year that can be drawn is first taken back to the reference density, to which the means belong already."""
    dependence, notes = density.density_dependence(means), means.notes
    notes.method(" ".join(dependence.verdicts()))
    response = dependence.response
    if not response.acts:
        notes.warn("--density-dependence changes nothing, as no slope applies. `fishrp density` shows the evidence.")
        return biology
    (group,) = biology.schedules.groups
    years = replace(means, averaged=averaging.biology)
    maturity = np.ones(group.output.shape)
    for position, index in enumerate(indices):
        name = density.maturity_name(index)
        if name in years.factors(index):
            maturity[position] = years.factors(index)[name][:, skipped:]
    powers = np.array([index.weight_power for index in indices], dtype=float)
    back = np.zeros(1) if averaging.biology else -dependence.departures
    maturity_factor = response.maturity_factor(maturity, back)
    at_reference = replace(
        group,
        output=group.output * maturity_factor * response.weight_factor(powers[:, None, None] * back),
        catch_weight=group.catch_weight * response.weight_factor(back),
        landings_weight=group.landings_weight * response.weight_factor(back),
    )
    crowding = DensityDependence(
        response=response,
        weights=dependence.density_weights,
        delays=dependence.delays,
        maturity=maturity * maturity_factor,
        weight_powers=powers,
    )
    schedules = replace(biology.schedules, groups=(at_reference,), density=crowding)
    return replace(biology, schedules=schedules, dependence=dependence)
