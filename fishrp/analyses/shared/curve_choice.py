"""Which curves give equilibrium points: those that the stock file gives, and those that can be fitted."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from fishrp.analyses.shared import weak
from fishrp.analyses.shared.common_options import EquilibriumOptions
from fishrp.analyses.shared.estimates import (
    Estimate,
    Sample,
    can_fit,
    fit,
    name_unused_fit_inputs,
    refuse_shared_breakpoint,
    refuse_unfittable,
    samples,
    series_example,
)
from fishrp.analyses.shared.given import example_curve, given_for
from fishrp.analyses.shared.per_recruit import PerRecruitInputs
from fishrp.errors import MissingInput
from fishrp.inputs.indices import Index
from fishrp.models.recruitment.curves import USUAL_CURVES, curve_class
from fishrp.options import flag
from fishrp.result import Notes, join_notes
from fishrp.stock.given_curves import given_curve, given_parameters
from fishrp.stock.schema.recruitment import Parameters
from fishrp.stock.stock import Stock

_FIT_OPTIONS = ("ar1", "bias_correction", "draws", "uncertainty", "years")
_OFF: tuple[object, ...] = (None, "none", False, [])
_FIXING_OPTIONS = {"b": "breakpoint", "c": "exponent"}


@dataclass(frozen=True)
class GivenCurve:
    """A curve whose parameters the stock file gives. Any sample serves only for Bloss and Floss."""

    index: Index
    model: str
    sample: Sample | None
    parameters: Parameters
    # Why the per-recruit values are weak beside any curve.
    doubt: str = ""

    def estimate(self, stock: Stock, spr0: float, options: EquilibriumOptions, notes: Notes) -> Estimate:
        notes.method(f"The {self.model} curve uses the parameters given in the stock file; --refit fits it instead.")
        idle = _options_given(options, [*_FIT_OPTIONS, _FIXING_OPTIONS.get(curve_class(self.model).fixable, "")])
        if idle:
            notes.warn(f"{idle} does nothing for a curve whose parameters are given. Add --refit to fit it.")
        curve = given_curve(self.model, self.parameters, spr0)
        return Estimate(
            index=self.index,
            curve=curve,
            sample=self.sample,
            weak=weak.far_from_recruits(curve, self.sample.pairs) if self.sample else "",
            mismatch=join_notes(weak.former_m(stock.is_rebuilt), self.doubt),
        )


@dataclass(frozen=True)
class CurveToFit:
    index: Index
    model: str
    sample: Sample
    doubt: str = ""

    def estimate(self, stock: Stock, spr0: float, options: EquilibriumOptions, notes: Notes) -> Estimate:
        mismatch = join_notes(self.sample.mismatch(spr0), self.doubt)
        return replace(fit(stock, self.sample, self.model, options, notes), mismatch=mismatch)


ChosenCurve = GivenCurve | CurveToFit


def choose_curves(
    stock: Stock, inputs: PerRecruitInputs, options: EquilibriumOptions, notes: Notes, *, required: bool = True
) -> list[ChosenCurve]:
    """Unless a curve is `required`, a stock that can have none gives an empty list."""
    indices = inputs.schedules.indices
    refuse_shared_breakpoint(options, indices)
    curves = []
    for index in indices:
        of_index = _curves_of_index(stock, inputs, index, options)
        if not of_index and _fits_usual_curves(stock, options):
            if required and (options.index or index == indices[0]):
                raise _needs_curve(stock, index, options, USUAL_CURVES[:1])
            notes.warn(f"{index.name} has no series and no given curve, so it has per-recruit points only.")
        elif not of_index:
            notes.method(
                f"{index.name} has no given curve and management.fit_curves is false, so it has only the points "
                "that need no curve. Add --refit to fit curves."
            )
        curves += of_index
    for curve in curves:
        if isinstance(curve, CurveToFit):
            refuse_unfittable(stock, curve.sample, curve.model, options)
    _name_unused(stock, indices, curves, options, notes)
    return curves


def _curves_of_index(
    stock: Stock, inputs: PerRecruitInputs, index: Index, options: EquilibriumOptions
) -> list[ChosenCurve]:
    given = {} if options.refit else given_for(stock, index)
    periods: list[Sample | None] = [None]
    if index.name in inputs.pairs:
        periods = list(samples(inputs.history, index, options.years))
    curves: list[ChosenCurve] = []
    for sample in periods:
        usual = _usual_models(given, sample, options) if _fits_usual_curves(stock, options) else given
        models = list(dict.fromkeys(options.model or usual))
        for model in models:
            if model in given:
                curves.append(GivenCurve(index, model, sample, given[model], inputs.schedules.doubt))
            elif sample:
                curves.append(CurveToFit(index, model, sample, inputs.schedules.doubt))
            else:
                raise _needs_curve(stock, index, options, [name for name in models if name not in given])
    return curves


def _fits_usual_curves(stock: Stock, options: EquilibriumOptions) -> bool:
    return stock.management.fit_curves or options.refit or bool(options.model)


def _usual_models(given: dict[str, Parameters], sample: Sample | None, options: EquilibriumOptions) -> list[str]:
    """The curves that are given, and the usual ones if they can be fitted beside them."""
    fitted = sample is not None and (not given or all(can_fit(sample, model, options) for model in USUAL_CURVES))
    return [model for model in USUAL_CURVES if fitted or model in given] + list(given)


def _name_unused(
    stock: Stock, indices: list[Index], curves: list[ChosenCurve], options: EquilibriumOptions, notes: Notes
) -> None:
    fitted = [curve.model for curve in curves if isinstance(curve, CurveToFit)]
    if fitted:
        name_unused_fit_inputs(stock, fitted, options, notes)
    elif not curves:
        idle = _options_given(options, [*_FIT_OPTIONS, *_FIXING_OPTIONS.values()])
        if idle:
            notes.warn(f"{idle} does nothing, as no curve is fitted.")
    if options.breakpoint and curves and not any(curve_class(curve.model).fixable == "b" for curve in curves):
        notes.warn("--breakpoint does nothing, as no curve with a breakpoint is fitted.")
    if stock.recruitment.priors and not fitted:
        notes.method("stock_recruit.priors is not used, as no curve is fitted.")
    if not options.index:
        for index, model in given_parameters(stock):
            if index not in [each.name for each in indices]:
                notes.warn(
                    f"The {model} curve given for {index} is not used: the stock's biology does not give {index}."
                )


def _options_given(options: EquilibriumOptions, names: list[str]) -> str:
    """Those of these options that the user switched on, as flags."""
    typed = [name for name in sorted(names) if name in options.typed and getattr(options, name) not in _OFF]
    return ", ".join(flag(name) for name in typed)


def _needs_curve(stock: Stock, index: Index, options: EquilibriumOptions, models: Sequence[str]) -> MissingInput:
    needed = f"a stock-recruit series for {index.name}"
    lines = series_example(index.name)
    if not options.refit:
        needed += ", or a curve's parameters"
        curves = ", ".join(example_curve(model) for model in models)
        if index.name != "SSB":
            curves = f"{index.name}: {{{curves}}}"
        lines.append(f"# or, in place of a series:  stock_recruit: {{parameters: {{{curves}}}}}")
    return stock.lacks(needed, "\n".join(lines))
