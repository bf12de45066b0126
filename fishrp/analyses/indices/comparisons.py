"""Three ways to judge an index: against an egg survey, in place of SSB, and beside it. Marshall et al. (2003).

Each comparison uses the years that the index shares with SSB and recruits, and gives SSB's score on the same years.
"""

from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from fishrp.analyses.shared.weak import boundary, few_years
from fishrp.models import Integers, Reals
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import curve_class
from fishrp.models.recruitment.fit import Pairs, fit_curve
from fishrp.models.recruitment.log_errors import aicc
from fishrp.models.statistics import Line, effective_size, gamma_regression, residuals_of, straight_line, varies
from fishrp.result import Summary, join_notes

FEWEST_YEARS = 5
_NO_LINE = Line(np.nan, np.nan, np.nan)


def why_not_comparable(*series: Reals) -> str:
    """The reason that these paired series cannot be compared; empty if they can."""
    if len(series[0]) < FEWEST_YEARS:
        return f"it needs {FEWEST_YEARS} shared years, and there are {len(series[0])}"
    return "" if all(varies(values) for values in series) else "one of the series does not vary"


def add_correlation(rows: Summary, x: Reals, y: Reals, years: Integers, *, prefix: str, note: str) -> None:
    """r, r², and P for both the plain and the effective number of years."""
    reason = why_not_comparable(x, y)
    if reason:
        line, effective_years, effective_note = _NO_LINE, np.nan, ""
    else:
        line, effective_years = straight_line(x, y), effective_size(x, y, years)
        effective_note = f"for an effective {effective_years:.3g} years, allowing for autocorrelation"
    add = partial(rows.add, weak=few_years(len(x)), undefined=reason or "too few effective years")
    add(f"{prefix}r", line.r, note=note)
    add(f"{prefix}r2", line.r**2, note=note)
    add(f"{prefix}P", line.p(len(x)), note=f"for {len(x)} independent years")
    add(f"{prefix}P_effective", line.p(effective_years), note=effective_note)


class ScoredCurve(NamedTuple):
    aicc: float
    curve: Curve
    weak: str


@dataclass(frozen=True)
class Comparison:
    """One index's `values` beside the baseline's pairs, in the years they share."""

    values: Reals
    pairs: Pairs
    baseline: str
    models: list[str]

    def add_in_place(self, rows: Summary, *, additive: bool) -> dict[str, Reals] | None:
        """Judge the index in place of the baseline. Gives the columns of the fitted GLM and its band, if any."""
        pairs, for_baseline = self.pairs, f"for {self.baseline} in the same years"
        rows.add("n", len(pairs), "count", note="years with recruits")
        add_correlation(rows, self.values, pairs.recruits, pairs.years, prefix="", note="with recruits")
        reason = why_not_comparable(self.values, pairs.recruits, pairs.spawners)
        if reason:
            rows.add("PED", np.nan, undefined=reason)
            return None
        fit = gamma_regression(self.values, pairs.recruits)
        add = partial(rows.add, weak=few_years(len(pairs)))
        add("r2_baseline", straight_line(pairs.spawners, pairs.recruits).r ** 2, note=for_baseline)
        add("PED", fit.explained, note="the share of deviance that R = exp(a + b*index) explains")
        add("PED_baseline", gamma_regression(pairs.spawners, pairs.recruits).explained, note=for_baseline)
        note = f"gamma GLM, on 1 and {len(pairs) - 2} degrees of freedom"
        for quantity, value in (("glm_a", fit.a), ("glm_b", fit.b), ("glm_F", fit.f), ("glm_P", fit.p)):
            add(quantity, value, note=note, undefined="the fit is perfect")
        if additive and (self.values > 0).all():
            self._add_curves(rows, for_baseline)
        grid = np.linspace(self.values.min(), self.values.max(), 60)
        recruits, lower, upper = fit.band(grid)
        return {"value": grid, "recruits": recruits, "lower": lower, "upper": upper}

    def _add_curves(self, rows: Summary, for_baseline: str) -> None:
        curves = self._scored_curves(replace(self.pairs, spawners=self.values))
        too_few = f"{len(self.pairs)} years are too few for AICc"
        for model, scored in curves.items():
            rows.within(model=model).add("AICc", scored.aicc, weak=scored.weak, undefined=too_few)
        best, rival = min(curves.values(), key=lambda scored: scored.aicc), self._best_baseline_curve
        difference = best.aicc - rival.aicc if np.isfinite(best.aicc) else np.nan
        note = f"best curve, less the best {for_baseline}; below 0 is better"
        rows.add("delta_AICc", difference, note=note, weak=join_notes(best.weak, rival.weak), undefined=too_few)

    def add_beside(self, rows: Summary) -> Reals | None:
        """Judge what the index adds to the baseline. Gives the residuals of the baseline's best curve, if any."""
        pairs = self.pairs
        reason = why_not_comparable(pairs.spawners, pairs.recruits, self.values)
        if reason:
            rows.add("residual_r", np.nan, undefined=reason)
            return None
        curve = self._best_baseline_curve.curve
        residuals = pairs.residuals(curve)[0]
        note = f"with the residuals of the {curve.name} curve on {self.baseline}"
        add_correlation(rows, self.values, residuals, pairs.years, prefix="residual_", note=note)
        self._add_added_term(rows)
        return residuals

    def _add_added_term(self, rows: Summary) -> None:
        """By Frisch and Waugh, an added term's coefficient is the slope between what S leaves of each side."""
        pairs = self.pairs
        x = residuals_of(self.values, pairs.spawners)
        y = residuals_of(np.log(pairs.recruits / pairs.spawners), pairs.spawners)
        line = straight_line(x, y) if x.std() > 1e-8 * self.values.std() else _NO_LINE
        note, reason = "of the index as an added term in a Ricker fit", f"it is a straight line in {self.baseline}"
        add = partial(rows.add, weak=few_years(len(pairs)))
        add("added_term", line.slope, note=f"the coefficient {note}", undefined=reason)
        add("added_term_P", line.p(len(x) - 1), note=note, undefined=reason)
        effective_p = np.nan
        if np.isfinite(line.r):
            effective_p, reason = line.p(effective_size(x, y, pairs.years) - 1), "too few effective years"
        add("added_term_P_effective", effective_p, note=note, undefined=reason)

    def baseline_curve(self) -> dict[str, Reals | str]:
        """The columns of the curve that the residuals are from."""
        curve, spawners = self._best_baseline_curve.curve, np.linspace(0, self.pairs.spawners.max(), 61)[1:]
        return {"model": curve.name, "spawners": spawners, "recruits": curve.recruits(spawners)}

    @cached_property
    def _best_baseline_curve(self) -> ScoredCurve:
        return min(self._scored_curves(self.pairs).values(), key=lambda scored: scored.aicc)

    def _scored_curves(self, pairs: Pairs) -> dict[str, ScoredCurve]:
        scored = {}
        for model in self.models:
            fit = fit_curve(curve_class(model), pairs)
            score = aicc(fit.loglik[0], len(fit.curve.parameters) + 1, len(pairs))
            scored[model] = ScoredCurve(score, fit.curve, weak=join_notes(few_years(len(pairs)), boundary(fit, pairs)))
        return scored
