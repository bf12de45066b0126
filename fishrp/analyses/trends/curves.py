"""The curve that is fitted to all years, and the regimes of recruitment about it."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishrp.analyses.shared.common_options import EquilibriumOptions
from fishrp.analyses.shared.curve_choice import ChosenCurve, CurveToFit
from fishrp.analyses.shared.estimates import Estimate, FittedEstimate, can_fit
from fishrp.analyses.shared.regimes import RecruitmentRegimes, recruitment_regimes
from fishrp.analyses.shared.reporting import stack
from fishrp.analyses.trends.options import Options
from fishrp.errors import in_words
from fishrp.inputs.periods import Period
from fishrp.models.recruitment.log_errors import aicc
from fishrp.result import Notes, Summary, join_notes
from fishrp.stock.stock import Stock

_NO_SERIES = "there is no stock-recruit series"
_NOT_FITTED = "no curve is fitted, as management.fit_curves is false"


@dataclass(frozen=True)
class ShiftingCurve:
    """`regimes` is None for a given curve with no series."""

    estimate: Estimate
    regimes: RecruitmentRegimes | None

    @classmethod
    def about(cls, estimate: Estimate, seed: int) -> "ShiftingCurve":
        sample = estimate.sample
        return cls(estimate, recruitment_regimes(sample.pairs, estimate.curve, seed) if sample else None)

    def multiplier(self, period: Period) -> float:
        return self.regimes.multiplier(period.years) if self.regimes else 1.0

    def why_weak(self, period: Period) -> str:
        return self.regimes.why_weak(period.years[0], period.years[-1]) if self.regimes else ""

    def verdict(self) -> str:
        """A sentence on the regimes."""
        if self.regimes is None or not self.regimes.shifted:
            return f"No regime is applied: {self.regimes.why_no_shift if self.regimes else _NO_SERIES}."
        levels = [f"{each.multiplier:.2g} in {each.first_year}-{each.last_year}" for each in self.regimes.regimes]
        return f"Recruitment has shifted, and the curve is multiplied by {in_words(levels)}."


def fit_options(options: Options) -> EquilibriumOptions:
    """Those of `brp` that give its curves, without intervals."""
    return EquilibriumOptions(index=options.index, model=options.model, refit=options.refit, uncertainty="none")


def with_managers_model(stock: Stock, curves: list[ChosenCurve], options: Options) -> list[ChosenCurve]:
    """Adds management.model, which need not be a usual curve, for each index whose curves are fitted."""
    model = stock.management.model
    if model is None or options.model:
        return curves
    fitted = {curve.index: curve for curve in curves if isinstance(curve, CurveToFit)}
    served = {curve.index for curve in curves if curve.model == model}
    return curves + [
        replace(curve, model=model)
        for index, curve in fitted.items()
        if index not in served and can_fit(curve.sample, model, fit_options(options))
    ]


def preferred(stock: Stock, estimates: list[Estimate], notes: Notes) -> list[Estimate]:
    """For each index one curve: the managers', else a given one, else the best by AICc, a sound fit before a weak."""

    def rank(estimate: Estimate) -> tuple[bool, bool, bool, float]:
        is_not_the_managers = estimate.curve.name != stock.management.model
        if not isinstance(estimate, FittedEstimate):
            return is_not_the_managers, False, False, 0.0
        criterion = aicc(estimate.best.loglik[0], estimate.free_parameters, len(estimate.sample.pairs))
        return is_not_the_managers, True, bool(estimate.weak), criterion

    chosen = []
    for index in dict.fromkeys(estimate.index for estimate in estimates):
        chosen.append(min((estimate for estimate in estimates if estimate.index == index), key=rank))
        model = chosen[-1].curve.name
        notes.default(f"--model: {model} for {index.name}")
        if stock.management.model not in (None, model):
            notes.warn(
                f"management.model is {stock.management.model}, but no such curve is given or fitted for "
                f"{index.name}, so {model} is used."
            )
    return chosen


def add_regime_rows(curves: list[ShiftingCurve], summary: Summary, *, has_series: bool) -> None:
    """Each regime's multiplier, and the start and P value of each but the first."""
    if not curves:
        summary.add("regime_start", np.nan, "year", undefined=_NOT_FITTED if has_series else _NO_SERIES)
    for curve in curves:
        rows, regimes, weak = curve.estimate.rows_of(summary), curve.regimes, curve.estimate.weak
        if regimes is None or not regimes.shifted:
            rows.add("regime_start", np.nan, "year", undefined=regimes.why_no_shift if regimes else _NO_SERIES)
            continue
        for regime in regimes.regimes:
            rows = rows.within(scenario=f"regime {regime.first_year}-{regime.last_year}")
            too_short = regimes.why_weak(regime.first_year, regime.last_year)
            rows.add("regime_multiplier", regime.multiplier, "of the curve", weak=join_notes(weak, too_short))
            if regime is not regimes.regimes[0]:
                rows.add("regime_start", regime.first_year, "year", note="its first year class", weak=weak)
                rows.add("regime_P", regime.p, note="of so clear a shift in autocorrelated noise", weak=weak)


def residuals_table(curves: list[ShiftingCurve]) -> pd.DataFrame:
    """Each year class's log residual, and the mean of its regime, which is zero without a shift."""
    blocks = []
    for curve in curves:
        regimes = curve.regimes
        if regimes is not None:
            blocks.append(
                {
                    "index": curve.estimate.index.name,
                    "model": curve.estimate.curve.name,
                    "year_class": regimes.years,
                    "residual": regimes.residuals,
                    "regime_mean": np.log([regimes.multiplier(year) for year in regimes.years[:, None]]),
                }
            )
    return stack(blocks)
