"""Stock-recruit curves for a stock, fitted or given, with their draws and any doubts about them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from fishrp.analyses.shared.common_options import FitOptions
from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.analyses.shared.weak import boundary, far_stock_size, few_years, other_fish, pressed_prior, suspect_units
from fishrp.errors import InputError, spans
from fishrp.inputs.history import History
from fishrp.inputs.indices import Index
from fishrp.models import Reals
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import USUAL_CURVES, curve_class
from fishrp.models.recruitment.fit import Fit, Pairs, bootstrap_curve, fit_curve
from fishrp.models.recruitment.posterior import Posterior, Prior, sample_posterior
from fishrp.result import Notes, Summary, join_notes
from fishrp.stock.census import spread
from fishrp.stock.indices import REP
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.schema.recruitment import Priors
from fishrp.stock.stock import Stock

_C_BOUNDS = {"c_min", "c_max"}


@dataclass(frozen=True)
class Sample:
    """The pairs of one index in one run of years, its Bloss, and the highest mean F observed (+inf if none is).

    `listed_ratio` is the usual ratio of a listed series to the one that the numbers at age give.
    """

    scenario: str
    index: Index
    pairs: Pairs
    lowest: float
    highest_f: float
    listed_ratio: float = 1.0

    def mismatch(self, spr0: float) -> str:
        """Why a curve fitted to these pairs does not go with per-recruit values whose unfished SPR is `spr0`."""
        name = self.index.name
        return suspect_units(self.pairs, spr0, name) or other_fish(self.listed_ratio, name)


@dataclass(frozen=True)
class Estimate:
    """`curve` is the maximum-likelihood or given curve, and `draws` the bootstrap or posterior ones.

    Both carry any bias correction; `best` and `drawn` are the fits behind them.
    """

    index: Index
    curve: Curve
    sample: Sample | None
    best: Fit | None = None
    drawn: Fit | None = None
    draws: Curve | None = None
    posterior: Posterior | None = None
    free_parameters: int = 0
    weak: str = ""
    # Why the curve and the per-recruit values may not go together. The curve's own parameters are not in doubt.
    mismatch: str = ""

    @property
    def weak_at_equilibrium(self) -> str:
        """The doubts about anything that joins this curve to the per-recruit values."""
        return join_notes(self.weak, self.mismatch)

    @property
    def keys(self) -> dict[str, str]:
        scenario = self.sample.scenario if self.sample else ""
        return {"scenario": scenario, "index": self.index.name, "model": self.curve.name}

    @property
    def central_draws(self) -> Curve:
        """The curves whose median stands for the estimate: the best one, or enough posterior draws to plot it."""
        return self.draws.part(slice(500)) if self.posterior and self.draws else self.curve

    def central(self, on_best_curve: Reals, in_draws: Reals | None) -> float:
        """The value that stands for a quantity: that on the best curve, or the median of a posterior."""
        if self.posterior and in_draws is not None:
            return float(ranked_quantiles(in_draws, [0.5])[0])
        return float(on_best_curve[0])

    def rows_of(self, summary: Summary) -> Summary:
        return summary.within(**self.keys)

    def far_stock_size(self, name: str, size: float) -> str:
        """Why a stock size on this curve is weak, judged by the observed series if there is one."""
        return far_stock_size(name, size, self.sample.pairs.spawners, self.index.name) if self.sample else ""


@dataclass(frozen=True)
class FittedEstimate(Estimate):
    """An estimate that was fitted, and so has a sample and a best fit."""

    sample: Sample
    best: Fit


def chosen_models(names: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(names or USUAL_CURVES))


def samples(history: History, index: Index, periods: Sequence[list[int] | YearSpan]) -> list[Sample]:
    """One sample for each run of years asked for, named after the years it holds; else one of all years."""
    observed_f = history.observed("fbar")
    highest_f = float(np.nanmax(observed_f)) if np.isfinite(observed_f).any() else np.inf
    by_name = {}
    chosen: Sequence[list[int] | YearSpan | None] = list(periods) or [None]
    for period in chosen:
        pairs = history.pairs(index.name, period)
        name = ""
        if period is not None:
            name = spans(pairs.years) if isinstance(period, list) else spans_of(pairs)
        by_name[name] = Sample(
            scenario=name,
            index=index,
            pairs=pairs,
            lowest=history.lowest(index.name, period),
            highest_f=highest_f,
            listed_ratio=_listed_ratio(history, index, pairs),
        )
    return list(by_name.values())


def series_mismatch(history: History, index: Index, pairs: Pairs, spr0: float) -> str:
    """`Sample.mismatch`, for a result that sets the pairs against per-recruit values without fitting a curve."""
    return suspect_units(pairs, spr0, index.name) or other_fish(_listed_ratio(history, index, pairs), index.name)


def _listed_ratio(history: History, index: Index, pairs: Pairs) -> float:
    stock, census = history.stock, history.census
    if stock.series is None or stock.at_age is None or census is None or stock.missing_for(index.name):
        return 1.0
    computed = spread(pairs.years, census.years, census.output(index).sum(axis=1))
    known = computed > 0
    return float(np.median(pairs.spawners[known] / computed[known])) if known.any() else 1.0


def series_example(index_name: str) -> list[str]:
    """The lines of a stock file that give an index its series."""
    if index_name == REP:
        # Its unit is fishrp's own, so no table can list it.
        return ["at_age:", "  n: n.csv                 # numbers by year and age"]
    columns = "year, ssb, recruits" if index_name == "SSB" else f"year, ssb, recruits, {index_name}"
    return ["stock_recruit:", f"  table: sr.csv            # {columns}", "  recruits_by: year_class  # or year"]


def spans_of(pairs: Pairs) -> str:
    return f"{pairs.years[0]}-{pairs.years[-1]}"


def fixed_parameter(model: str, options: FitOptions) -> float | None:
    return curve_class(model).fixed_value(breakpoint=options.breakpoint, exponent=options.exponent)


def free_parameters(model: str, options: FitOptions) -> int:
    """The curve's parameters, σ, and any ρ."""
    count = len(curve_class(model).parameters) + 1
    if fixed_parameter(model, options) is not None:
        count -= 1
    if options.ar1:
        count += 1
    return count


def can_fit(sample: Sample, model: str, options: FitOptions) -> bool:
    return len(sample.pairs) >= free_parameters(model, options) and spawners_vary(sample.pairs)


def spawners_vary(pairs: Pairs) -> bool:
    return bool(np.ptp(np.log(pairs.spawners)) >= 1e-5)


def refuse_unfittable(stock: Stock, sample: Sample, model: str, options: FitOptions) -> None:
    pairs, needed = sample.pairs, free_parameters(model, options)
    if len(pairs) < needed:
        raise InputError(
            f"{stock.document.source}: a {model} fit needs at least {needed} years with both {sample.index.name} "
            f"and recruits, and there are {len(pairs)} ({spans(pairs.years)}). Add years, or widen the range."
        )
    if not spawners_vary(pairs):
        raise InputError(
            f"{stock.document.source}: {sample.index.name} is the same in every year, so no curve can be fitted. "
            "Check the series, or give the curve in stock_recruit.parameters and run brp without --refit."
        )
    if np.ptp(np.log(pairs.spawners)) > np.log(1e8) or np.ptp(np.log(pairs.recruits)) > np.log(1e12):
        raise InputError(
            f"{stock.document.source}: {sample.index.name} runs from {pairs.spawners.min():g} to "
            f"{pairs.spawners.max():g} and recruits from {pairs.recruits.min():g} to {pairs.recruits.max():g}, "
            "which no stock does. Look for a mistyped value."
        )


def refuse_shared_breakpoint(options: FitOptions, indices: list[Index]) -> None:
    if options.breakpoint and len(indices) > 1:
        raise InputError("--breakpoint is in the unit of one index. Choose it with --index.")


def name_unused_fit_inputs(stock: Stock, models: list[str], options: FitOptions, notes: Notes) -> None:
    """Says which options and priors have no effect on fits of these curves."""
    if options.uncertainty == "none" and "draws" in options.typed:
        notes.warn("--draws does nothing with --uncertainty none.")
    for model, priors in stock.recruitment.priors.items():
        key = f"stock_recruit.priors.{model}"
        if options.uncertainty != "bayes":
            notes.method("stock_recruit.priors is not used: it is for --uncertainty bayes.")
        elif model not in models:
            notes.method(f"{key} is not used, as that curve is not fitted.")
        elif "c" not in curve_class(model).parameters and priors.model_fields_set & _C_BOUNDS:
            notes.warn(stock.document.problem(key, f"bounds c, which {model} does not have. The bounds are not used."))


def fit(stock: Stock, sample: Sample, model: str, options: FitOptions, notes: Notes) -> FittedEstimate:
    kind, pairs, fixed = curve_class(model), sample.pairs, fixed_parameter(model, options)
    best = fit_curve(kind, pairs, ar1=options.ar1, fixed=fixed)
    weak = boundary(best, pairs, is_fixed=fixed is not None)
    if fixed is not None and kind.fixable == "b":
        weak = join_notes(weak, far_stock_size("the fixed breakpoint", fixed, pairs.spawners, sample.index.name))
    drawn, posterior = None, None
    # Every curve and index starts from the same seed, so a result does not depend on what else was asked for.
    rng = np.random.default_rng(options.seed)
    if options.uncertainty == "bootstrap":
        drawn = bootstrap_curve(kind, pairs, options.draws, rng, ar1=options.ar1, fixed=fixed)
    elif options.uncertainty == "bayes":
        posterior = sample_posterior(kind, pairs, _prior(stock, sample, kind, notes), options.draws, rng)
        drawn, weak = posterior.draws, pressed_prior(posterior.pressed)
    _note_method(options, notes)

    def curve_of(one: Fit) -> Curve:
        return one.mean_curve() if options.bias_correction else one.curve

    return FittedEstimate(
        index=sample.index,
        curve=curve_of(best),
        sample=sample,
        best=best,
        drawn=drawn,
        draws=curve_of(drawn) if drawn else None,
        posterior=posterior,
        free_parameters=free_parameters(model, options),
        weak=join_notes(few_years(len(pairs)), weak),
    )


def _prior(stock: Stock, sample: Sample, kind: type[Curve], notes: Notes) -> Prior:
    given, pairs = stock.recruitment.priors.get(kind.name, Priors()), sample.pairs
    usual_min, usual_max = kind.usual_b_range(pairs.spawners)
    b_min = usual_min if given.b_min is None else given.b_min
    b_max = usual_max if given.b_max is None else given.b_max
    if b_min >= b_max:
        raise stock.error(
            f"stock_recruit.priors.{kind.name}", f"leaves b no range ({b_min:g} to {b_max:g}). Give both ends."
        )
    centre = kind.usual_log_a(pairs.spawners, pairs.recruits) if given.log_a_mean is None else given.log_a_mean
    parts = [
        f"ln a normal(mean {centre:.4g}, precision {given.log_a_precision:g})",
        f"b uniform({b_min:.4g}, {b_max:.4g})",
    ]
    if "c" in kind.parameters:
        parts.append(f"c uniform({given.c_min:g}, {given.c_max:g})")
    parts.append(f"tau gamma({given.tau_shape:g}, {given.tau_rate:g})")
    data = f"{sample.index.name} {sample.scenario}".strip()
    record = notes.method if given.model_fields_set else notes.default
    record(f"priors for {kind.name} on {data}: {', '.join(parts)}")
    return Prior(
        log_a_mean=centre,
        log_a_precision=given.log_a_precision,
        b=(b_min, b_max),
        c=(given.c_min, given.c_max),
        tau_shape=given.tau_shape,
        tau_rate=given.tau_rate,
    )


def _note_method(options: FitOptions, notes: Notes) -> None:
    errors = "AR(1)" if options.ar1 else "independent"
    correction = "bias-corrected to the mean" if options.bias_correction else "no bias correction"
    spread = {
        "none": "maximum likelihood, no intervals",
        "bootstrap": f"maximum likelihood, with 90% intervals from {options.draws} bootstrap resamples",
        "bayes": f"posterior medians and 90% intervals from {options.draws} draws",
    }[options.uncertainty]
    notes.method(f"Fits: {errors} lognormal errors, {correction}; {spread}.")
