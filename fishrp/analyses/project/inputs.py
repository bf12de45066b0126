"""What a projection runs on, gathered from the stock, its advice section and the options."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from fishrp import limits
from fishrp.analyses.project.options import Options
from fishrp.analyses.project.points import Points
from fishrp.analyses.project.recruits import Recruits, from_year_classes, on_curves
from fishrp.analyses.project.scenarios import Scenario, first_year_target, rule_index_names, scenarios
from fishrp.analyses.project.start import first_projected_year, last_catch, starting_stock
from fishrp.analyses.shared.projection.biology import Averaging, ProjectedBiology, projected_biology
from fishrp.analyses.shared.projection.biomass_points import BiomassPoints, assessment_sigma, biomass_points
from fishrp.analyses.shared.projection.recruitment import projection_curves, require_errors, sample_of
from fishrp.analyses.shared.projection.settings import settings_for
from fishrp.errors import InputError
from fishrp.inputs.history import History, history, needs_series
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.requirements import require_ages
from fishrp.inputs.years import USUAL_YEARS
from fishrp.models.projection.chance import Errors, draw_chance
from fishrp.models.projection.medium_term import Constraints, MediumTerm, Start
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes
from fishrp.stock.stock import Stock

_FISHERY_VARIABLES = ("F", "landings", "catch")
# Every year is kept, and in double precision.
_MOST_PROJECTED_YEARS = limits.PROJECTED_YEARS // 4
_YEARS_OF_ADVICE = ("biology_years", "selectivity_years")
_IDLE_IF_DETERMINISTIC = ("draws", "rho", "recruitment_sd")


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Recruitment, Blim and Bpa go by the first of the `indices`. `start_sd` is the SD of ln numbers at the start.

    Recruits are drawn from `year_classes` if there are any, and otherwise follow the curves.
    """

    stock: Stock
    settings: Options
    indices: list[Index]
    history: History
    first_year: int
    start: Start
    start_sd: float
    biology: ProjectedBiology
    year_classes: Pairs | None
    points: Points
    constraints: Constraints
    scenarios: list[Scenario]

    @property
    def biomass(self) -> BiomassPoints:
        return self.points.biomass

    @cached_property
    def recruits(self) -> Recruits:
        if self.year_classes is not None:
            return from_year_classes(self.year_classes, self.settings)
        breakpoint = self.biomass.breakpoint(self.settings.breakpoint)
        return on_curves(self.points.curves, breakpoint, self.settings, self.first_year - self.stock.recruitment.lag)

    def model(self) -> MediumTerm:
        settings, count = self.settings, self.recruits.factors.shape[1]
        biology = self.biology.schedules
        if not settings.deterministic:
            biology = self.biology.with_drawn_slopes(count, settings.seed)
        drawn_years = draw_chance(biology, Errors(np.zeros(count), 0.0), settings.horizon, settings.seed)
        return MediumTerm(
            biology=biology,
            recruitment=self.recruits.curve,
            chance=replace(drawn_years, recruitment=self.recruits.factors),
            start=self.start,
            start_factors=np.exp(self.start_sd * np.random.default_rng([settings.seed, 3]).standard_normal(count)),
            constraints=self.constraints,
        )


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    require_ages(stock, "project", takes_groups=True)
    first_year, indices = first_projected_year(stock), _indices(stock, options)
    settings, stock_history = settings_for(stock, indices[0].name, options, notes), history(stock, notes)
    _check(settings)
    _name_keys_of_advice_alone(stock, notes)
    averaging = Averaging(USUAL_YEARS, biology=not settings.resample, selectivity=not settings.resample)
    biology = projected_biology(stock, indices, settings, averaging, notes)
    curves = projection_curves(stock, indices[0], settings, notes, prefer_given=True)
    if settings.recruitment_years is None and not settings.deterministic:
        require_errors(stock, curves, notes)
    points = Points(
        stock=stock,
        options=options,
        settings=settings,
        curves=curves,
        biomass=biomass_points(stock, indices[0], curves, notes),
        f_status_quo=biology.f_status_quo,
        notes=notes,
    )
    inputs = Inputs(
        stock=stock,
        settings=settings,
        indices=indices,
        history=stock_history,
        first_year=first_year,
        start=starting_stock(stock_history, indices[0], biology, notes),
        start_sd=0.0 if settings.deterministic else assessment_sigma(stock, settings, notes),
        biology=biology,
        year_classes=_year_classes(stock, indices[0], settings, notes),
        points=points,
        constraints=_constraints(stock, settings, points),
        scenarios=scenarios(settings, indices, points),
    )
    if settings.deterministic:
        _name_idle_without_chance(points, notes)
    return inputs


def _indices(stock: Stock, options: Options) -> list[Index]:
    """Those asked for, then SSB and any other that a rule follows."""
    available = supported_indices(stock)
    asked = [index.name for index in chosen_indices(stock, options.index, available)]
    indices = chosen_indices(stock, [*asked, "SSB", *rule_index_names(options)], available)
    for index in indices:
        if index.name in _FISHERY_VARIABLES:
            raise stock.error(f"indices.{index.name}", "has the name of another result of project. Rename it.")
    return indices


def _check(settings: Options) -> None:
    if not settings.deterministic and settings.draws * settings.horizon > _MOST_PROJECTED_YEARS:
        raise InputError(f"--draws times --horizon passes the limit of {_MOST_PROJECTED_YEARS}. Lower one of them.")


def _name_idle_without_chance(points: Points, notes: Notes) -> None:
    typed = points.settings.typed - {"draws"} if points.uses_replicates else points.settings.typed
    idle = [points.settings.name_of(name) for name in _IDLE_IF_DETERMINISTIC if name in typed]
    if idle:
        notes.warn(f"{', '.join(idle)} does nothing with --deterministic.")


def _name_keys_of_advice_alone(stock: Stock, notes: Notes) -> None:
    keys = [f"advice.{name}" for name in _YEARS_OF_ADVICE if name in stock.advice.model_fields_set]
    if keys:
        notes.method(f"Not used: {' and '.join(keys)}. A projection from today takes its years from settings.")


def _year_classes(stock: Stock, index: Index, settings: Options, notes: Notes) -> Pairs | None:
    if settings.recruitment_years is None:
        return None
    sample = sample_of(stock, index, settings.recruitment_years, "--recruitment-years", notes)
    if sample is None:
        raise needs_series(stock)
    return sample.pairs


def _constraints(stock: Stock, settings: Options, points: Points) -> Constraints:
    first_year = first_year_target(settings, points)
    limits_first_change = settings.max_change is not None and first_year is None
    return Constraints(
        max_f=settings.max_f,
        max_change=settings.max_change,
        catch_before=last_catch(stock) if limits_first_change else 0.0,
        first_year=first_year,
    )
