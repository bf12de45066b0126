"""Where a projection's recruitment comes from: curves fitted to the stock's series, or curves that its file gives."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.analyses.shared import weak
from fishrp.analyses.shared.common_options import FitOptions
from fishrp.analyses.shared.estimates import Sample, chosen_models, refuse_unfittable, samples
from fishrp.analyses.shared.given import example_curve, given_for
from fishrp.analyses.shared.projection.model_average import Replicates, best_fitting, in_equal_shares
from fishrp.analyses.shared.projection.options import ProjectionOptions
from fishrp.errors import MissingInput, spans
from fishrp.inputs.history import history, needs_series
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import schedules
from fishrp.inputs.years import YearChoice, in_years, warn_if_meant_as_range
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import PerRecruit
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.fit import fit_curve
from fishrp.models.recruitment.log_errors import resample_weights
from fishrp.result import Notes, join_notes
from fishrp.stock.given_curves import given_curve, given_parameters
from fishrp.stock.schema.recruitment import Parameters
from fishrp.stock.stock import Stock

# With more replicates than this on curves that never level off, the upper quantiles of yield mean nothing.
_MOST_UNBOUNDED = 0.25


@dataclass(frozen=True)
class FittedCurves:
    """Each replicate resamples the pairs, and keeps the model that fits them best.

    `mismatch` is why the pairs and the stock's biology may not go together.
    """

    settings: ProjectionOptions
    sample: Sample
    models: list[str]
    mismatch: str

    def replicates(self, breakpoint: float | None) -> Replicates:
        pairs, settings = self.sample.pairs, self.settings
        weights = resample_weights(len(pairs), settings.draws, np.random.default_rng(settings.seed))
        return _with_chosen_rho(best_fitting(pairs, self.models, weights, breakpoint), settings)

    def best(self, breakpoint: float | None) -> Replicates:
        """The one curve that fits the pairs themselves best."""
        pairs = self.sample.pairs
        return best_fitting(pairs, self.models, np.ones((1, len(pairs))), breakpoint)

    def why_weak(self, replicates: Replicates, breakpoint: float | None) -> str:
        pairs, name = self.sample.pairs, self.sample.index.name
        return join_notes(
            self.mismatch,
            weak.few_years(len(pairs)),
            self._boundary(replicates, breakpoint),
            weak.far_stock_size("the fixed breakpoint", breakpoint, pairs.spawners, name) if breakpoint else "",
        )

    def _boundary(self, replicates: Replicates, breakpoint: float | None) -> str:
        """The average is a boundary fit if the models that are one win most of the replicates."""
        pairs = self.sample.pairs
        unbounded = replicates.of_winners(curve.unbounded() for curve in replicates.curves).mean()
        if unbounded > _MOST_UNBOUNDED:
            return f"{weak.NO_PLATEAU}, in {unbounded:.0%} of replicates"
        reasons, share = [], 0.0
        for model, weight in zip(self.models, replicates.weights(), strict=True):
            kind = curve_class(model)
            fixed = kind.fixed_value(breakpoint=breakpoint)
            reason = weak.boundary(fit_curve(kind, pairs, fixed=fixed), pairs, is_fixed=fixed is not None)
            if reason and weight > 0:
                reasons.append(reason)
                share += weight
        return join_notes(*reasons) if share > 0.5 else ""

    def describe(self, breakpoint: float | None) -> str:
        names = [curve_class(model).label for model in self.models]
        if breakpoint is not None:
            names[self.models.index("hockey-stick")] += f" broken at {breakpoint:.6g}"
        return f"{', '.join(names)}, fitted to year classes {spans(self.sample.pairs.years)}"


@dataclass(frozen=True)
class GivenCurves:
    """The stock file's curves, without uncertainty in their parameters. Any series gives their errors."""

    settings: ProjectionOptions
    sample: Sample | None
    curves: list[Curve]
    mismatch: str

    @property
    def models(self) -> list[str]:
        return [curve.name for curve in self.curves]

    def replicates(self, breakpoint: float | None) -> Replicates:
        settings = self.settings
        replicates = in_equal_shares(self.curves, settings.draws, self.sample.pairs if self.sample else None)
        if settings.recruitment_sd is not None:
            replicates = replace(replicates, sigma=np.full(settings.draws, settings.recruitment_sd))
        return _with_chosen_rho(replicates, settings)

    def best(self, breakpoint: float | None) -> Replicates:
        """The first of the curves."""
        return in_equal_shares(self.curves[:1], 1, None)

    def why_weak(self, replicates: Replicates, breakpoint: float | None) -> str:
        if self.sample is None:
            return self.mismatch
        pairs = self.sample.pairs
        errors_are_estimated = self.settings.recruitment_sd is None and replicates.sigma.any()
        return join_notes(
            self.mismatch,
            weak.few_years(len(pairs)) if errors_are_estimated else "",
            *(weak.far_from_recruits(curve, pairs) for curve in replicates.curves),
        )

    def describe(self, breakpoint: float | None) -> str:
        return f"{', '.join(curve.label for curve in self.curves)}, as given in the stock file"


Curves = FittedCurves | GivenCurves


def _with_chosen_rho(replicates: Replicates, settings: ProjectionOptions) -> Replicates:
    rho = 0.0 if settings.no_autocorrelation else settings.rho
    return replicates if rho is None else replace(replicates, rho=np.full(len(replicates.rho), rho))


def describe_errors(settings: ProjectionOptions) -> str:
    if settings.no_autocorrelation or settings.rho == 0:
        return "independent recruitment with no bias correction"
    if settings.rho is None:
        return "autocorrelated recruitment with no bias correction"
    return f"recruitment with autocorrelation {settings.rho:g} and no bias correction"


def describe_weights(replicates: Replicates) -> str:
    weights = replicates.weights()
    return f" (weights {', '.join(f'{weight:.0%}' for weight in weights)})" if len(weights) > 1 else ""


def sample_of(stock: Stock, index: Index, years: YearChoice | None, key: str, notes: Notes) -> Sample | None:
    """The pairs of the year classes that the setting `key` picks, or else of the stock file's own choice.

    None if the stock has no series.
    """
    stock_history = history(stock, notes)
    if not stock_history.has_pairs(index.name):
        if years is not None:
            notes.warn(f"{key} is not used, as there is no series of {index.name} and recruits.")
        return None
    if years is None:
        return samples(stock_history, index, [])[0]
    every_year = history(replace(stock, recruitment=replace(stock.recruitment, years=None)), notes)
    known = every_year.years[np.isfinite(every_year.columns[index.name] + every_year.columns["recruits"])]
    if not in_years(known, years).any():
        raise stock.error(key, f"picks none of the year classes {spans(known)}. Choose within those.")
    warn_if_meant_as_range(stock, key, years, notes)
    return samples(every_year, index, [years])[0]


def per_recruit_model(stock: Stock, index: Index, notes: Notes) -> PerRecruit:
    """The model that `brp` uses. Its default years are not the projection's, so only its warnings are passed on."""
    remarks = Notes()
    model = schedules(stock, [index], remarks).recruited
    notes.take_warnings(remarks)
    return model


def _unfished_spr(stock: Stock, index: Index) -> float:
    return float(per_recruit_model(stock, index, Notes()).at(np.zeros(())).spawning[0])


def projection_curves(
    stock: Stock,
    index: Index,
    settings: ProjectionOptions,
    notes: Notes,
    *,
    prefer_given: bool = False,
    years_option: str = "years",
) -> Curves:
    """With `prefer_given`, the stock file's curves are used wherever they serve, without being asked for."""
    sample = sample_of(stock, index, settings.years, settings.name_of(years_option), notes)
    parameters = {}
    if settings.given_curves or (prefer_given and not settings.refit and not settings.fixes_breakpoint):
        parameters = _given_parameters(stock, index, settings, notes)
    if parameters:
        curves = [given_curve(model, values, _unfished_spr(stock, index)) for model, values in parameters.items()]
        return GivenCurves(settings, sample, curves, weak.former_m(stock.is_rebuilt))
    if sample is None:
        if given_parameters(stock) and not settings.given_curves and not settings.refit:
            raise MissingInput(
                f"{stock.document.source} has no series of {index.name} and recruits to fit curves to. "
                "Add a stock_recruit table, or use the stock file's own curves with --given-curves.",
                need="a stock-recruit series, or --given-curves",
            )
        raise needs_series(stock)
    if settings.recruitment_sd is not None:
        settings.name_as_unused("recruitment_sd", "it is for given curves, and fitted ones bring their own", notes)
    models = chosen_models(settings.model)
    for model in models:
        refuse_unfittable(stock, sample, model, FitOptions())
    return FittedCurves(settings, sample, models, sample.mismatch(_unfished_spr(stock, index)))


def require_errors(stock: Stock, curves: Curves, notes: Notes) -> None:
    """A stochastic projection on given curves needs the size of the errors about them."""
    settings = curves.settings
    if isinstance(curves, FittedCurves):
        return
    if settings.recruitment_sd is None:
        if curves.sample is None or len(curves.sample.pairs) < 3:
            raise stock.lacks(
                "the SD of ln recruitment about the given curves (--recruitment-sd)", "advice:\n  recruitment_sd: 0.6"
            )
        notes.default("--recruitment-sd: the root mean square of the log residuals about each given curve")
    if curves.sample is None and settings.rho is None and not settings.no_autocorrelation:
        notes.default("--rho: 0, as there is no series to estimate it from")


def _given_parameters(stock: Stock, index: Index, settings: ProjectionOptions, notes: Notes) -> dict[str, Parameters]:
    """The parameters of the chosen models, or nothing if the stock file lacks any of them."""
    given = given_for(stock, index)
    missing = [model for model in settings.model if model not in given]
    if given and not missing:
        return {model: given[model] for model in settings.model or given}
    if settings.given_curves:
        lacking = f"{' or '.join(missing)} curve for {index.name}".strip()
        insists = "given_curves" in settings.typed and (settings.index or missing)
        if insists or not given_parameters(stock):
            raise stock.lacks(f"a given {lacking}, since given curves were asked for", _example(index, missing))
        notes.warn(f"The stock file gives no {lacking}, so the curves for it are fitted.")
    return {}


def _example(index: Index, models: list[str]) -> str:
    lines = ["stock_recruit:", "  parameters:", f"    {index.name}:"]
    lines += [f"      {example_curve(model)}" for model in models or ["beverton-holt"]]
    return "\n".join(lines)


def start_recruits(stock: Stock, index: Index, curves: Curves, replicates: Replicates) -> tuple[Reals, float]:
    """The yearly recruits from which each long-term replicate starts, and a typical value of them.

    That is the mean of the series. Without one, it is the curve's unfished recruitment. So it is under
    depensation too, where a start at the mean could collapse at an F that a larger stock would bear.
    """
    observed = np.full(len(replicates.winners), curves.sample.pairs.recruits.mean() if curves.sample else 0.0)
    if curves.sample and not any(curve.has_threshold for curve in replicates.curves):
        return observed, float(observed[0])
    unfished_spr = np.array(_unfished_spr(stock, index))
    unfished = replicates.of_winners(curve.equilibrium(unfished_spr) / unfished_spr for curve in replicates.curves)
    if curves.sample:
        collapses = replicates.of_winners(curve.collapse_spawners(unfished_spr) > 0 for curve in replicates.curves)
        highest = curves.sample.pairs.recruits.max()
        return np.where(collapses, np.clip(unfished, observed, highest), observed), float(observed[0])
    if not unfished.max() > 0:
        raise stock.error("stock_recruit.parameters", "give a stock that cannot replace itself even unfished.")
    return np.full(len(unfished), unfished.max()), float(unfished.max())
