"""What a projection runs on, gathered from the stock, its advice section and the options."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp import limits
from fishrp.analyses.project import recruits
from fishrp.analyses.project.options import Options
from fishrp.analyses.project.points import Points
from fishrp.analyses.project.scenarios import Scenario, first_year_target, rule_index_names, scenarios
from fishrp.analyses.project.start import first_projected_year, last_catch, starting_stock
from fishrp.analyses.shared.projection.biology import Averaging, ProjectedBiology, projected_biology
from fishrp.analyses.shared.projection.biomass_points import BiomassPoints, assessment_sigma, biomass_points
from fishrp.analyses.shared.projection.recruitment import Curves, choose_curves, require_errors, sample_of
from fishrp.analyses.shared.projection.settings import settings_for
from fishrp.errors import InputError
from fishrp.inputs.history import History, history, needs_series
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.requirements import require_ages
from fishrp.models.projection.chance import Errors, draw_chance
from fishrp.models.projection.medium_term import Constraints, MediumTerm
from fishrp.result import Notes
from fishrp.stock.stock import Stock

_USUAL_YEARS = 3
# Every year is kept, and in double precision.
_MOST_PROJECTED_YEARS = limits.PROJECTED_YEARS // 4
_YEARS_OF_ADVICE = ("biology_years", "selectivity_years")
_IDLE_IF_DETERMINISTIC = ("draws", "rho", "recruitment_sd")


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Recruitment, Blim and Bpa go by the first of the `indices`. `start_sd` is the SD of ln numbers at the start."""

    stock: Stock
    settings: Options
    indices: list[Index]
    history: History
    first_year: int
    points: Points
    biology: ProjectedBiology
    recruits: recruits.Recruits
    start_sd: float
    scenarios: list[Scenario]
    model: MediumTerm

    @property
    def biomass(self) -> BiomassPoints:
        return self.points.biomass


def gather(stock: Stock, options: Options, notes: Notes) -> Inputs:
    require_ages(stock, "project", takes_groups=True)
    first_year, indices = first_projected_year(stock), _indices(stock, options)
    settings, stock_history = settings_for(stock, indices[0].name, options, notes), history(stock, notes)
    _check(settings, notes)
    _name_keys_of_advice_alone(stock, notes)
    averaging = Averaging(_USUAL_YEARS, biology=not settings.resample, selectivity=not settings.resample)
    biology = projected_biology(stock, indices, settings, averaging, notes)
    curves = choose_curves(stock, indices[0], settings, notes, prefer_given=True)
    biomass = biomass_points(stock, indices[0], curves, notes)
    points = Points(stock, options, settings, curves, biomass, biology.f_status_quo, notes)
    recruitment = _recruits(stock, settings, curves, biomass, notes)
    start_sd = 0.0 if settings.deterministic else assessment_sigma(stock, settings, notes)
    count = recruitment.factors.shape[1]
    schedules = biology.schedules if settings.deterministic else biology.with_drawn_slopes(count, settings.seed)
    chance = draw_chance(schedules, Errors(np.zeros(count), 0.0), settings.horizon, settings.seed)
    model = MediumTerm(
        biology=schedules,
        recruitment=recruitment.curve,
        chance=replace(chance, recruitment=recruitment.factors),
        start=starting_stock(stock_history, indices[0], biology, notes),
        start_factors=np.exp(start_sd * np.random.default_rng([settings.seed, 3]).standard_normal(count)),
        constraints=_constraints(stock, settings, points),
    )
    return Inputs(
        stock=stock,
        settings=settings,
        indices=indices,
        history=stock_history,
        first_year=first_year,
        points=points,
        biology=biology,
        recruits=recruitment,
        start_sd=start_sd,
        scenarios=scenarios(settings, indices, points),
        model=model,
    )


def _indices(stock: Stock, options: Options) -> list[Index]:
    """Those asked for, then SSB and any other that a rule follows."""
    available = supported_indices(stock)
    asked = [index.name for index in chosen_indices(stock, options.index, available)]
    return chosen_indices(stock, [*asked, "SSB", *rule_index_names(options)], available)


def _check(settings: Options, notes: Notes) -> None:
    if not settings.deterministic and settings.draws * settings.horizon > _MOST_PROJECTED_YEARS:
        raise InputError(f"--draws times --horizon passes the limit of {_MOST_PROJECTED_YEARS}. Lower one of them.")
    idle = [settings.name_of(name) for name in _IDLE_IF_DETERMINISTIC if name in settings.typed]
    if settings.deterministic and idle:
        notes.warn(f"{', '.join(idle)} does nothing with --deterministic.")


def _name_keys_of_advice_alone(stock: Stock, notes: Notes) -> None:
    keys = [f"advice.{name}" for name in _YEARS_OF_ADVICE if name in stock.advice.model_fields_set]
    if keys:
        notes.method(f"Not used: {' and '.join(keys)}. A projection from today takes its years from settings.")


def _recruits(
    stock: Stock, settings: Options, curves: Curves, biomass: BiomassPoints, notes: Notes
) -> recruits.Recruits:
    if settings.recruitment_years is not None:
        sample = sample_of(stock, biomass.index, settings.recruitment_years, "--recruitment-years", notes)
        if sample is None:
            raise needs_series(stock)
        return recruits.from_year_classes(sample.pairs, settings)
    if not settings.deterministic:
        require_errors(stock, curves, notes)
    first_class = first_projected_year(stock) - stock.recruitment.lag
    return recruits.on_curves(curves, biomass.breakpoint(settings.breakpoint), settings, first_class)


def _constraints(stock: Stock, settings: Options, points: Points) -> Constraints:
    first_year = first_year_target(settings, points)
    limits_first_change = settings.max_change is not None and first_year is None
    return Constraints(
        max_f=settings.max_f,
        max_change=settings.max_change,
        catch_before=last_catch(stock) if limits_first_change else 0.0,
        first_year=first_year,
    )
