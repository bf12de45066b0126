"""Three ways to judge an index: against an egg survey, in place of SSB, and beside it. Marshall et al. (2003).

Each comparison uses the years that the index shares with SSB and recruits, and gives SSB's score on the same years.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from fishrp.models import Array
from fishrp.models.recruitment.fit import Pairs, fit_curve
from fishrp.models.recruitment.log_errors import aicc
from fishrp.models.recruitment.stock_recruit import CURVES, Curve
from fishrp.models.statistics import effective_size, gamma_regression, residuals_of, straight_line, varies
from fishrp.result import Summary

FEWEST_YEARS = 5


def why_not(*series: Array) -> str:
    """The reason that these paired series cannot be compared; empty if they can."""
    if len(series[0]) < FEWEST_YEARS:
        return f"it needs {FEWEST_YEARS} shared years, and there are {len(series[0])}"
    return "" if all(varies(values) for values in series) else "one of the series does not vary"


def add_correlation(prefix: str, x: Array, y: Array, years: Array, rows: Summary, what: str) -> None:
    """r, r², and P for both the plain and the effective number of years."""
    reason = why_not(x, y)
    line = straight_line(x, y) if not reason else straight_line(x[:0], y[:0])
    effective = np.nan if reason else effective_size(x, y, years)
    rows.add(f"{prefix}r", line.r, note=what, undefined=reason)
    rows.add(f"{prefix}r2", line.r**2, note=what, undefined=reason)
    rows.add(f"{prefix}P", line.p(len(x)), note=f"for {len(x)} independent years", undefined=reason)
    note = "" if reason else f"for an effective {effective:.3g} years, allowing for autocorrelation"
    rows.add(f"{prefix}P_effective", line.p(effective), note=note, undefined=reason or "too few effective years")


@dataclass(frozen=True)
class Case:
    """One index beside the baseline's pairs, in the years they share."""

    values: Array
    pairs: Pairs
    baseline: str
    models: list[str]

    def add_in_place(self, additive: bool, rows: Summary) -> dict[str, Any] | None:
        """Gives the columns of the fitted GLM and its band, if there is one."""
        pairs, same = self.pairs, f"for {self.baseline} in the same years"
        rows.add("n", len(pairs), "count", note="years with recruits")
        add_correlation("", self.values, pairs.recruits, pairs.years, rows, "with recruits")
        if reason := why_not(self.values, pairs.recruits, pairs.spawners):
            rows.add("PED", np.nan, undefined=reason)
            return None
        fit, rival = (gamma_regression(x, pairs.recruits) for x in (self.values, pairs.spawners))
        rows.add("r2_baseline", straight_line(pairs.spawners, pairs.recruits).r ** 2, note=same)
        rows.add("PED", fit.explained, note="the share of deviance that R = exp(a + b*index) explains")
        rows.add("PED_baseline", rival.explained, note=same)
        for quantity, value in (("glm_a", fit.a), ("glm_b", fit.b), ("glm_F", fit.f), ("glm_P", fit.p)):
            note = f"gamma GLM, on 1 and {len(pairs) - 2} degrees of freedom"
            rows.add(quantity, value, note=note, undefined="the fit is perfect")
        if additive and (self.values > 0).all():
            own, rivals = self._criteria(replace(pairs, spawners=self.values)), self._baseline_criteria
            few = f"{len(pairs)} years are too few for AICc"
            for model, (criterion, _) in own.items():
                rows.within(model=model).add("AICc", criterion, undefined=few)
            best, best_rival = (min(criterion for criterion, _ in found.values()) for found in (own, rivals))
            difference = best - best_rival if np.isfinite(best) else np.nan
            rows.add(
                "delta_AICc", difference, note=f"best curve, less the best {same}; below 0 is better", undefined=few
            )
        at = np.linspace(self.values.min(), self.values.max(), 60)
        return {"value": at} | dict(zip(("recruits", "lower", "upper"), fit.band(at), strict=True))

    def add_beside(self, rows: Summary) -> Array | None:
        """Gives the residuals of the baseline's best curve, if it has one."""
        pairs = self.pairs
        if reason := why_not(pairs.spawners, pairs.recruits, self.values):
            rows.add("residual_r", np.nan, undefined=reason)
            return None
        _, curve = min(self._baseline_criteria.values(), key=lambda found: found[0])
        residuals = pairs.residuals(curve)[0]
        what = f"with the residuals of the {curve.name} curve on {self.baseline}"
        add_correlation("residual_", self.values, residuals, pairs.years, rows, what)
        # By Frisch and Waugh, an added term's coefficient is the slope between what S leaves of each side.
        x, y = (residuals_of(own, pairs.spawners) for own in (self.values, np.log(pairs.recruits / pairs.spawners)))
        line = straight_line(x, y) if x.std() > 1e-8 * self.values.std() else straight_line(x[:0], y[:0])
        note, reason = "of the index as an added term in a Ricker fit", f"it is a straight line in {self.baseline}"
        rows.add("added_term", line.slope, note=f"the coefficient {note}", undefined=reason)
        rows.add("added_term_P", line.p(len(x) - 1), note=note, undefined=reason)
        effective = line.p(effective_size(x, y, pairs.years) - 1) if np.isfinite(line.r) else np.nan
        too_few = "too few effective years" if np.isfinite(line.r) else reason
        rows.add("added_term_P_effective", effective, note=note, undefined=too_few)
        return residuals

    @cached_property
    def _baseline_criteria(self) -> dict[str, tuple[float, Curve]]:
        return self._criteria(self.pairs)

    def _criteria(self, pairs: Pairs) -> dict[str, tuple[float, Curve]]:
        fits = {model: fit_curve(CURVES[model], pairs) for model in self.models}
        return {
            model: (aicc(fit.loglik[0], len(fit.curve.parameters) + 1, len(pairs)), fit.curve)
            for model, fit in fits.items()
        }
