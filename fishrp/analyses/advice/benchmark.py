"""What the ICES sequence runs on for one index, gathered from the stock, its advice section and the options."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.analyses.advice.options import Options
from fishrp.analyses.shared.projection.biology import Averaging, ProjectedBiology, projected_biology
from fishrp.analyses.shared.projection.biomass_points import BiomassPoints, biomass_points
from fishrp.analyses.shared.projection.recruitment import Curves, projection_curves, require_errors
from fishrp.analyses.shared.projection.settings import settings_for, typed_stock_sizes
from fishrp.errors import InputError, MissingInput
from fishrp.inputs.history import History, history, needs_series
from fishrp.inputs.indices import Index, chosen_indices, supported_indices
from fishrp.inputs.requirements import require_ages
from fishrp.inputs.years import ADVICE_YEARS, YearChoice, averaging_years
from fishrp.result import Notes
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.stock import Stock

_YEAR_SETTINGS = ("biology_years", "selectivity_years")


@dataclass(frozen=True)
class Step:
    """The stock as one step of the sequence simulates it."""

    settings: Options
    curves: Curves
    biology: ProjectedBiology


@dataclass(frozen=True)
class Benchmark:
    """`flim_step` is None where Flim is found on the same stock as the other points."""

    stock: Stock
    index: Index
    history: History
    main_step: Step
    flim_step: Step | None
    biomass: BiomassPoints

    @property
    def settings(self) -> Options:
        return self.main_step.settings

    @property
    def length_is_fixed(self) -> bool:
        return "projection_years" in self.settings.typed or self.stock.advice.projection_years is not None


def gather(stock: Stock, options: Options, notes: Notes) -> list[Benchmark]:
    require_ages(stock, "advice", takes_groups=True)
    stock_history = history(stock, notes)
    indices = _indices(stock, stock_history, options, notes)
    return [_benchmark(stock, index, stock_history, options, notes) for index in indices]


def _indices(stock: Stock, stock_history: History, options: Options, notes: Notes) -> list[Index]:
    with_curves = {index for index, _ in given_parameters(stock)}
    available = [name for name in supported_indices(stock) if stock_history.has_pairs(name) or name in with_curves]
    if not available:
        raise needs_series(stock)
    if not options.index:
        # An index that has only a given curve is run where that curve will be used, or where nothing else can be.
        wants_given = options.given_curves or (stock.advice.given_curves and not options.refit)
        available = [name for name in available if wants_given or stock_history.has_pairs(name)] or available
    indices = chosen_indices(stock, options.index, available)
    if "index" in stock.advice.model_fields_set:
        chosen_indices(stock, [stock.advice.index], available + supported_indices(stock))
    sizes = typed_stock_sizes(options)
    if len(indices) > 1 and sizes:
        if options.index:
            raise InputError(f"{' and '.join(sizes)} can be in the unit of only one index. Give one --index.")
        notes.default(f"--index: {indices[0].name} alone, as the declared biomass points are taken to be in its unit")
        if options.egg_exponent is not None:
            notes.warn(f"--egg-exponent does nothing, as {indices[0].name} alone is run. For REP, give --index REP.")
        return indices[:1]
    return indices


def _benchmark(stock: Stock, index: Index, stock_history: History, options: Options, notes: Notes) -> Benchmark:
    settings = settings_for(stock, index.name, options, notes)
    _check(settings)
    main_step, flim_step = _step(stock, index, settings, "", notes), None
    if vars(settings.for_flim()) != vars(settings):
        flim_step = _step(stock, index, settings.for_flim(), "flim_", notes)
    biomass = biomass_points(stock, index, main_step.curves, notes)
    if not np.isfinite(biomass.blim.value):
        remedy = "Give --blim, --blim-b0 or --blim-bmsy."
        raise MissingInput(f"{stock.document.source}: {biomass.blim.how}. {remedy}", need="a Blim")
    if stock.recruitment.parameters and not settings.given_curves and not settings.refit:
        notes.warn("advice fits its own curves, so stock_recruit.parameters is not used. --given-curves uses it.")
    if ("sigma_f" in options.typed or stock.advice.sigma_f is not None) and not settings.fpa_from_flim:
        settings.name_as_unused("sigma_f", "it is for --fpa-from-flim", notes)
    return Benchmark(
        stock=stock, index=index, history=stock_history, main_step=main_step, flim_step=flim_step, biomass=biomass
    )


def _check(settings: Options) -> None:
    """These can be judged only once the options and the stock file's section are joined."""
    if settings.keep_years >= settings.projection_years:
        raise InputError("--keep-years must be below --projection-years, to leave the stock time to settle.")
    if settings.draws * settings.projection_years > limits.PROJECTED_YEARS:
        raise InputError(f"--draws times --projection-years passes the limit of {limits.PROJECTED_YEARS}.")
    flim_models = settings.for_flim().model
    if settings.flim_breakpoint not in (None, "free") and flim_models and "hockey-stick" not in flim_models:
        raise InputError("--flim-breakpoint fixes the hockey stick's b, so add --flim-model hockey-stick.")


def _step(stock: Stock, index: Index, settings: Options, prefix: str, notes: Notes) -> Step:
    """`prefix` marks the options that are this step's own, so that a message can name the right one."""

    def option_behind(name: str) -> str:
        return prefix + name if getattr(settings, prefix + name) else name

    curves = projection_curves(stock, index, settings, notes, years_option=option_behind("years"))
    require_errors(stock, curves, notes)
    keys = {name: settings.name_of(option_behind(name)) for name in _YEAR_SETTINGS if getattr(settings, name)}
    for name, key in keys.items():
        stock = _with_years(stock, name, getattr(settings, name), key)
    averaging = Averaging(ADVICE_YEARS, biology=settings.average_biology, selectivity=settings.average_selectivity)
    try:
        return Step(settings, curves, projected_biology(stock, [index], settings, averaging, notes))
    except InputError as error:
        for name, key in keys.items():
            if f"settings.{name}" in str(error):
                raise InputError(f"{error}\nHere {key} takes the place of settings.{name}, so change that.") from None
        raise


def _with_years(stock: Stock, setting: str, years: YearChoice, key: str) -> Stock:
    """The stock with these years in place of one of its settings. A fault in them is laid to `key`."""
    averaging_years(stock, stock.tables[0].years, key=key, choice=years, usual=ADVICE_YEARS, notes=Notes())
    change: dict[str, Any] = {setting: years}
    groups = tuple(group._replace(stock=replace(group.stock, **change)) for group in stock.groups)
    return replace(stock, groups=groups, **change)
