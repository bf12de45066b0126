"""A stock's response to density: the slopes that its tables show or its file gives, and which of them apply."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.errors import spans
from fishrp.inputs.age_schedule import AgeSchedule
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.requirements import needs_group_model
from fishrp.models import Integers, Reals
from fishrp.models.density.response import Response, felt_log_density
from fishrp.models.density.slopes import (
    FEWEST_YEARS,
    PARTLY_MATURE,
    SlopeFit,
    by_acting_year,
    fit_slope,
    maturity_anomalies,
    weight_anomalies,
)
from fishrp.result import Notes, join_notes
from fishrp.stock.indices import Index
from fishrp.stock.schema.density import STEEPEST
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable, product
from fishrp.stock.units import biomass_scale

SIGNIFICANT = 0.05
_MATURITIES = ("maturity", "female_maturity")
_NO_VARIATION = {
    "weight": "no weight at age varies from year to year",
    "maturity": f"no age that is {PARTLY_MATURE[0]:.0%} to {PARTLY_MATURE[1]:.0%} mature varies from year to year",
}


@dataclass(frozen=True, kw_only=True)
class Slope:
    """The slope of one trait, weight or maturity. Where there is no `fit`, `why_no_fit` gives the reason."""

    trait: str
    fit: SlopeFit | None
    why_no_fit: str
    given: float | None
    given_error: float | None
    all_slopes: bool

    @property
    def is_evidence(self) -> bool:
        """A positive slope is no density dependence: good years raise both the stock and its condition."""
        return self.fit is not None and self.fit.slope < 0 and self.fit.p < SIGNIFICANT

    @property
    def applied_fit(self) -> SlopeFit | None:
        return self.fit if self.given is None and (self.is_evidence or self.all_slopes) else None

    @property
    def applied(self) -> float:
        if self.given is not None:
            return self.given
        return self.applied_fit.slope if self.applied_fit else 0.0

    @property
    def is_uncertain(self) -> bool:
        return bool(self.given_error) or (self.applied_fit is not None and self.applied_fit.standard_error > 0)

    @property
    def doubt(self) -> str:
        """Why the estimated slope is weak."""
        if self.fit is None:
            return ""
        if np.isnan(self.fit.p):
            return f"density and {self.trait} change so slowly that the years are worth two or fewer"
        if self.fit.may_be_a_trend:
            return f"the effect of density on {self.trait} cannot be told from a trend in time"
        return ""

    def draws(self, count: int, rng: np.random.Generator) -> Reals:
        """Student's t about an estimate, and normal about a given slope."""
        errors = np.zeros(count)
        if self.given_error:
            errors = self.given_error * rng.standard_normal(count)
        elif self.applied_fit and self.is_uncertain:
            errors = self.applied_fit.standard_error * rng.standard_t(self.applied_fit.freedom, count)
        steepest = max(STEEPEST[self.trait], abs(self.applied))
        return np.clip(self.applied + errors, -steepest, steepest)

    def verdict(self) -> str:
        """A sentence on what was found, and whether it is applied."""
        trait = self.trait
        if self.given is not None:
            return f"The {trait} slope of {self.given:g} is given in the stock file."
        if self.fit is None:
            return f"No response of {trait} can be estimated: {self.why_no_fit}."
        test = f"P = {self.fit.p:.2g}" if np.isfinite(self.fit.p) else "no P value"
        numbers = f"slope {self.fit.slope:.2g}, {test}"
        if self.is_evidence:
            subject = "Weight falls" if trait == "weight" else "The odds of maturity fall"
            doubt = f", but {self.doubt}" if self.doubt else ""
            return f"{subject} by {1 - 2**self.fit.slope:.0%} when density doubles ({numbers}){doubt}."
        outcome = "--all-slopes applies the slope all the same" if self.all_slopes else "the slope is not applied"
        if self.fit.p < SIGNIFICANT:
            return f"{trait.capitalize()} rises with density ({numbers}), which is no density dependence; {outcome}."
        return f"There is no evidence that {trait} depends on density ({numbers}); {outcome}."


@dataclass(frozen=True, kw_only=True)
class DensityDependence:
    """Arrays by age run from the recruit age, because younger fish are no part of the density.

    `density_weights` turn numbers into density in the biomass unit. `log_density` runs over `years`, NaN where
    unknown. A fish responds to the density of `delays` years ago. `departures` is the δ felt by each (biology year,
    age), or zero if that is unknown: `response` with a negated δ takes a year's biology back to the reference.
    """

    effect: str
    weight: Slope
    maturity: Slope
    response: Response
    years: Integers
    log_density: Reals
    density_weights: Reals
    delays: Integers
    departures: Reals

    @property
    def slopes(self) -> tuple[Slope, Slope]:
        return self.weight, self.maturity

    @property
    def weak(self) -> str:
        """Why results that rest on the response are weak."""
        return join_notes(*(slope.doubt for slope in self.slopes if slope.applied_fit))

    def verdicts(self) -> list[str]:
        return [slope.verdict() for slope in self.slopes]

    def drawn(self, count: int, seed: int) -> Response:
        """The response with a draw of the slopes for each draw of a curve. The two slopes err independently."""
        for_weight, for_maturity = np.random.default_rng([seed, 1]).spawn(2)
        return replace(
            self.response,
            weight_slope=self.weight.draws(count, for_weight),
            maturity_slope=self.maturity.draws(count, for_maturity),
        )


def maturity_name(index: Index) -> str | None:
    """The factor of an index that responds as maturity does, if it has one."""
    return next((name for name in index.factors if name in _MATURITIES), None)


def maturity_in(schedule: AgeSchedule, index: Index) -> Reals:
    """The share mature at each age behind an index; all ones if no maturity by age enters it."""
    return schedule.factors[index.name].get(maturity_name(index) or "", np.ones(len(schedule.m)))


def require_density(stock: Stock, command: str) -> AtAgeTable:
    """The stock's table by age, once it is clear that it shows the stock's abundance year by year."""
    if needs_group_model(stock):
        raise stock.cannot_take_groups(command)
    table = stock.at_age
    if table is None or not table.has_by_year("n") or "stock_weight" not in table:
        raise stock.lacks(
            f"numbers by year and age, and weights at age, for {command}",
            """
            at_age:
              table: at_age.csv  # year, age, n, f, m, stock_weight, maturity
            """,
        )
    return table


def density_dependence(
    years: AveragingYears, *, effect: str | None = None, all_slopes: bool = False
) -> DensityDependence:
    """The response about the biology of these years. `effect` outranks the stock file's."""
    stock, notes, section = years.as_assessed or years.stock, years.notes, years.stock.density_dependence
    table = require_density(stock, "density dependence")
    effect = effect or section.effect or "year"
    recruited = table.classes >= (stock.recruitment.age or 0)
    if not recruited.any():
        raise stock.error("stock_recruit.recruit_age", "is not one of the stock's ages. Choose one of them.")
    ages = table.classes[recruited].astype(int)
    delays = ages if effect == "cohort" else np.ones_like(ages)

    density_weights = years.values("stock_weight", matters=False).mean(axis=0)[recruited] * biomass_scale(stock.units)
    log_density = _log_density(stock, table, product(_numbers(stock, table)[:, recruited], density_weights), notes)
    true_age = ~stock.plus_group_cells[:, recruited]
    felt = felt_log_density(log_density, delays)[years.biology]
    felt_at_true_ages = felt[true_age[years.biology] & np.isfinite(felt)]
    if not len(felt_at_true_ages):
        raise stock.error(
            "settings.biology_years",
            f"picks {spans(table.years[years.biology])}, and the density that those fish felt is not known. "
            "Choose later years, or fill in the numbers at age.",
        )

    def slope(trait: str, quantity: str, given: float | None, given_error: float | None) -> Slope:
        values = np.full(true_age.shape, np.nan)
        if quantity in table:
            observed = true_age & table.fields[quantity].observed[:, recruited]
            values[observed] = table[quantity][:, recruited][observed]
        anomalies = weight_anomalies(values) if trait == "weight" else maturity_anomalies(values)
        yearly = by_acting_year(anomalies, delays)
        return Slope(
            trait=trait,
            fit=fit_slope(table.years, log_density, yearly),
            why_no_fit=_why_no_fit(trait, anomalies, yearly + log_density),
            given=given,
            given_error=given_error,
            all_slopes=all_slopes,
        )

    weight = slope("weight", "stock_weight", section.weight_slope, section.weight_slope_se)
    maturity = slope("maturity", "maturity", section.maturity_slope, section.maturity_slope_se)
    response = Response(
        weight_slope=np.array([weight.applied]),
        maturity_slope=np.array([maturity.applied]),
        reference=float(felt_at_true_ages.mean()),
        lowest=float(np.nanmin(log_density)),
        highest=float(np.nanmax(log_density)),
        extrapolate=section.extrapolate,
    )
    if years.as_assessed and stock.biology_years is None:
        notes.method("The benchmark's biology is taken to belong to the density that fish felt in the last year.")
    acting = "the density of their birth year" if effect == "cohort" else "last year's density"
    beyond = "goes on" if section.extrapolate else "stops"
    notes.method(f"Fish respond to {acting}. The response {beyond} beyond the observed densities.")
    return DensityDependence(
        effect=effect,
        weight=weight,
        maturity=maturity,
        response=response,
        years=table.years,
        log_density=log_density,
        density_weights=density_weights,
        delays=delays,
        departures=np.nan_to_num(response.departure(felt)),
    )


def _numbers(stock: Stock, table: AtAgeTable) -> Reals:
    """Numbers at age, with a year's lowered plus group shared among the older ages as in the other years.

    Left at its first age it would seem too light, and the stock less dense than it was.
    """
    numbers, in_plus_group = table["n"].copy(), stock.plus_group_cells
    lowered = in_plus_group.sum(axis=1) > 1
    usual = np.nansum(numbers[~lowered], axis=0)
    for row in np.flatnonzero(lowered):
        ages = in_plus_group[row]
        if usual[ages].any():
            numbers[row, ages] = numbers[row, ages].sum() * usual[ages] / usual[ages].sum()
    return numbers


def _log_density(stock: Stock, table: AtAgeTable, biomass_at_age: Reals, notes: Notes) -> Reals:
    density = biomass_at_age.sum(axis=1)
    known = density > 0
    if not known.any():
        raise stock.error("at_age", "has no year with numbers and weights at every age, so no density. Fill them in.")
    if not known.all():
        notes.warn(
            f"{table.fields['n'].source}: n is not complete in {spans(table.years[~known])}, "
            "so that density is left out of the slopes."
        )
    return np.log(np.where(known, density, np.nan))


def _why_no_fit(trait: str, anomalies: Reals, paired: Reals) -> str:
    if np.isnan(anomalies).all():
        return _NO_VARIATION[trait]
    count = int(np.isfinite(paired).sum())
    if count < FEWEST_YEARS:
        return f"it needs {FEWEST_YEARS} years with both density and {trait}, and the stock has {count}"
    return f"density or mean {trait} is the same in every year"
