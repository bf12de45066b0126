"""Which curves give equilibrium points: those that the stock file gives, and those that can be fitted."""

from dataclasses import dataclass

from fishrp.analyses.shared.common_options import EquilibriumOptions
from fishrp.analyses.shared.estimates import (
    Estimate,
    Sample,
    fit,
    free_parameters,
    refuse_shared_breakpoint,
    refuse_unfittable,
    samples,
)
from fishrp.analyses.shared.per_recruit import PerRecruitInputs
from fishrp.errors import MissingInput
from fishrp.inputs.indices import Index
from fishrp.models.recruitment.curves import USUAL_CURVES
from fishrp.result import Notes
from fishrp.stock.given_curves import given_curve, given_parameters
from fishrp.stock.schema.recruitment import Parameters
from fishrp.stock.stock import Stock

_FIT_OPTIONS = ("ar1", "bias_correction", "breakpoint", "draws", "uncertainty", "years")


@dataclass(frozen=True)
class GivenCurve:
    """A curve whose parameters the stock file gives. Any sample serves only for Bloss and Floss."""

    index: Index
    model: str
    sample: Sample | None
    parameters: Parameters

    def estimate(self, stock: Stock, spr0: float, options: EquilibriumOptions, notes: Notes) -> Estimate:
        notes.method(f"The {self.model} curve uses the parameters given in the stock file; --refit fits it instead.")
        idle = [
            name for name in _FIT_OPTIONS if name in options.typed and getattr(options, name) not in ("none", False, [])
        ]
        if idle:
            flags = ", ".join(f"--{name.replace('_', '-')}" for name in idle)
            notes.warn(f"{flags} does nothing for a curve whose parameters are given. Add --refit to fit it.")
        return Estimate(self.index, given_curve(self.model, self.parameters, spr0), self.sample)


@dataclass(frozen=True)
class CurveToFit:
    index: Index
    model: str
    sample: Sample

    def estimate(self, stock: Stock, spr0: float, options: EquilibriumOptions, notes: Notes) -> Estimate:
        return fit(stock, self.sample, self.model, options, notes)


ChosenCurve = GivenCurve | CurveToFit


def choose_curves(
    stock: Stock, inputs: PerRecruitInputs, options: EquilibriumOptions, notes: Notes
) -> list[ChosenCurve]:
    indices = inputs.schedules.indices
    refuse_shared_breakpoint(options, indices)
    curves = []
    for index in indices:
        of_index = _curves_of_index(stock, inputs, index, options)
        if not of_index and (options.index or index == indices[0]):
            raise _needs_curve(stock, index, options)
        if not of_index:
            notes.warn(f"{index.name} has no series and no given curve, so it has per-recruit points only.")
        curves += of_index
    for curve in curves:
        if isinstance(curve, CurveToFit):
            refuse_unfittable(stock, curve.sample, curve.model, options)
    return curves


def _curves_of_index(
    stock: Stock, inputs: PerRecruitInputs, index: Index, options: EquilibriumOptions
) -> list[ChosenCurve]:
    given = {}
    if not options.refit:
        given = {model: values for (name, model), values in given_parameters(stock).items() if name == index.name}
    periods: list[Sample | None] = [None]
    if index.name in inputs.pairs:
        periods = list(samples(inputs.history, index, options.years))
    curves: list[ChosenCurve] = []
    for sample in periods:
        for model in dict.fromkeys(options.model or _usual_models(given, sample, options)):
            if model in given:
                curves.append(GivenCurve(index, model, sample, given[model]))
            elif sample:
                curves.append(CurveToFit(index, model, sample))
            else:
                raise _needs_curve(stock, index, options)
    return curves


def _usual_models(given: dict[str, Parameters], sample: Sample | None, options: EquilibriumOptions) -> list[str]:
    """The curves that are given, and those of the usual three that can be fitted beside them."""
    needed = max(free_parameters(model, options) for model in USUAL_CURVES) if given else 0
    fittable = sample is not None and len(sample.pairs) >= needed
    return [model for model in USUAL_CURVES if fittable or model in given] + list(given)


def _needs_curve(stock: Stock, index: Index, options: EquilibriumOptions) -> MissingInput:
    model = options.model[-1] if options.model else USUAL_CURVES[0]
    needed = f"a stock-recruit series for {index.name}"
    return stock.lacks(
        needed if options.refit else f"{needed}, or a curve's parameters",
        f"""
        stock_recruit:
          table: sr.csv            # year, ssb, recruits
          recruits_by: year_class  # or year
          # or, in place of a table:  parameters: {{{model}: {{a: 0.5, b: 0.001}}}}
        """,
    )
