"""Whether one of fishrp's yearly totals agrees with an assessment's own, and the likely cause if it does not."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.errors import spans
from fishrp.models import Mask, Reals
from fishrp.stock.checks.totals import summed, yearly_totals
from fishrp.stock.stock import Stock

# Published tables are rounded, and F to as few as two decimals.
_TOLERANCE = 0.02
_ROUNDING_OF_F = 0.0051
# An observed catch differs from the model's, and from its own sum of products, so only a typical year is judged.
YIELDS = ("catch", "landings")
# An FLStock's total biomass is often from before a last change of the plus group.
_WIDER_TOLERANCES = {"catch": 0.1, "landings": 0.1, "biomass": 0.05}
_FEWEST_YEARS = 5
_MOST_FORECAST_YEARS = 3


@dataclass(frozen=True)
class Comparison:
    """One total in each of the stock's years, as the tables by age give it and as the assessment reports it."""

    name: str
    computed: Reals
    reported: Reals

    @property
    def is_known(self) -> Mask:
        return np.isfinite(self.computed) & (self.reported > 0)

    @property
    def ratios(self) -> Reals:
        return self.computed / np.where(self.is_known, self.reported, np.nan)

    @property
    def differs(self) -> Mask:
        tolerance = _WIDER_TOLERANCES.get(self.name, _TOLERANCE)
        rounding = _ROUNDING_OF_F if self.name == "fbar" and _has_two_decimals(self.reported) else 0.0
        return (np.abs(self.ratios - 1) > tolerance) & (np.abs(self.computed - self.reported) > rounding)

    @property
    def typical_error(self) -> float:
        """The median relative difference."""
        return float(np.median(np.abs(self.ratios[self.is_known] - 1))) if self.is_known.any() else np.inf

    @property
    def error(self) -> float:
        """The relative difference that is judged: the largest, or for catches the typical one."""
        return self.typical_error if self.name in YIELDS else float(np.nanmax(np.abs(self.ratios - 1)))

    @property
    def agrees(self) -> bool:
        if not self.is_known.any():
            return False
        return self.error <= _WIDER_TOLERANCES[self.name] if self.name in YIELDS else not self.differs.any()

    def would_agree(self, computed: Reals) -> bool:
        return replace(self, computed=computed).agrees


def _has_two_decimals(values: Reals) -> bool:
    return bool(np.allclose(values, values.round(2), rtol=0, atol=1e-9, equal_nan=True))


def likely_cause(stock: Stock, comparison: Comparison) -> str:
    """The simplest change that would reconcile the two, in whole sentences. It is empty if there is none."""
    causes = {
        "ssb": (_other_unit, _shifted_years, _last_years, _spawning_time, _other_spawners, _rough_spawning_time),
        "fbar": (_other_ages, _shifted_years, _last_years),
        "recruits": (_other_unit, _shifted_years, _last_years),
        "biomass": (_other_unit, _shifted_years, _last_years),
        "catch": (_other_unit, _discards),
        "landings": (_other_unit, _discards),
    }
    found = (cause(stock, comparison) for cause in causes[comparison.name])
    return next((sentence for sentence in found if sentence), "")


def _other_unit(stock: Stock, comparison: Comparison) -> str:
    ratio = np.nanmedian(comparison.ratios)
    factor = 1000.0 ** np.round(np.log10(ratio) / 3) if ratio > 0 else 1.0
    lowest, highest = np.nanquantile(comparison.ratios / factor, [0.1, 0.9])
    if factor == 1 or lowest < 0.5 or highest > 2:
        return ""
    units = stock.units
    return (
        f"A factor near {factor:g} points to the units. The stock file has numbers in {units.numbers}, weights in "
        f"{units.weight} and biomass in {units.biomass}: check each under units."
    )


def _shifted_years(_stock: Stock, comparison: Comparison) -> str:
    gap = [np.nan]
    earlier, later = np.append(comparison.computed[1:], gap), np.append(gap, comparison.computed[:-1])
    for words, computed in (("earlier", earlier), ("later", later)):
        if comparison.is_known.sum() >= _FEWEST_YEARS and comparison.would_agree(computed):
            return f"They agree if the tables by age are moved one year {words}, so check the years of both."
    return ""


def _last_years(stock: Stock, comparison: Comparison) -> str:
    years = stock.tables[0].years
    first = years[comparison.differs][0]
    agreeing = years[comparison.is_known & (years < first)]
    if years[-1] - first >= _MOST_FORECAST_YEARS or len(agreeing) < _FEWEST_YEARS:
        return ""
    return (
        f"They agree in {spans(agreeing)}, so the two come from different runs, or the last years are a forecast. "
        f"To leave those out, set settings.last_year: {first - 1}."
    )


def _spawning_time(stock: Stock, comparison: Comparison) -> str:
    """One share of the year for both F and M is tried first, and then a share for each."""
    for count in (1, 2):
        shares, retimed = _best_spawning_time(stock, comparison, count)
        if retimed.agrees and comparison.is_known.sum() >= _FEWEST_YEARS:
            when = f"at {shares[0]:g} of the year" if count == 1 else "later for one of F and M than for the other"
            return (
                f"The likely cause is the time of spawning: they agree if it is {when}. If that is right, set "
                f"at_age.f_before_spawning: {shares[0]:g} and at_age.m_before_spawning: {shares[-1]:g}."
            )
    return ""


def _rough_spawning_time(stock: Stock, comparison: Comparison) -> str:
    shares, retimed = _best_spawning_time(stock, comparison, 1)
    if not retimed.typical_error < comparison.typical_error / 3 or comparison.is_known.sum() < _FEWEST_YEARS:
        return ""
    return (
        f"The likely cause is the time of spawning: {shares[0]:.2f} of the year brings a typical year within "
        f"{retimed.typical_error:.0%}, but no one time fits all years. Give the assessment's own "
        "at_age.f_before_spawning and at_age.m_before_spawning, which may differ by age."
    )


def _best_spawning_time(stock: Stock, comparison: Comparison, count: int) -> tuple[Reals, Comparison]:
    """The shares of F and M before spawning that come nearest to the reported SSB: one for both, or one for each."""
    from scipy.optimize import least_squares

    def retimed(shares: Reals) -> Comparison:
        ssb = summed(stock, "spawners", "stock_weight", "maturity", before_spawning=(shares[0], shares[-1]))
        return replace(comparison, computed=ssb)

    def errors(shares: Reals) -> Reals:
        return np.nan_to_num(np.log(retimed(shares).ratios), posinf=0, neginf=0)

    shares = least_squares(errors, np.full(count, 0.5), bounds=(0, 1)).x.round(4)
    return shares, retimed(shares)


def _other_spawners(stock: Stock, comparison: Comparison) -> str:
    if comparison.would_agree(comparison.computed / 2):
        return "The assessment seems to count only females. To do the same, halve at_age.maturity."
    if comparison.would_agree(summed(stock, "spawners", "catch_weight", "maturity")):
        return "They agree if the spawners have the catch weights. Give those as at_age.stock_weight."
    if comparison.would_agree(summed(stock, "n", "stock_weight")):
        return "The reported values are the total biomass, with the immature fish."
    return ""


def _other_ages(stock: Stock, comparison: Comparison) -> str:
    at_age = stock.tables[0]
    columns = columns_of_mean_f(at_age["f"], comparison.reported)
    if columns:
        first, last = at_age.classes[list(columns)]
        return f"The reported F is that of ages {first:g}-{last:g}. To use those, set ages.fbar: [{first:g}, {last:g}]."
    if comparison.would_agree(at_age["f"].max(axis=1)):
        return "The reported F is the highest at any age, and fishrp's reference points are means over ages.fbar."
    ages = stock.ages.fbar_columns if stock.ages else slice(None)
    f, numbers = at_age["f"][:, ages], at_age["n"][:, ages]
    if comparison.would_agree((f * numbers).sum(axis=1) / numbers.sum(axis=1)):
        return "The reported F is weighted by numbers, and fishrp's reference points are plain means over ages.fbar."
    return ""


def columns_of_mean_f(f: Reals, reported: Reals) -> tuple[int, int] | None:
    """The first and last column of F, as (years, ages), whose plain mean is the reported F.

    Of ranges that give the same F, as those on a flat top do, it is the widest. It is None if no range gives it.
    """
    is_known = (reported > 0) & np.isfinite(f).any(axis=1)
    if is_known.sum() < _FEWEST_YEARS:
        return None
    f, reported = np.nan_to_num(f[is_known]), reported[is_known]
    errors = {}
    for first in range(f.shape[1]):
        means = f[:, first:].cumsum(axis=1) / np.arange(1, f.shape[1] - first + 1)
        for extra, error in enumerate(np.quantile(np.abs(means - reported[:, None]), 0.9, axis=0)):
            errors[first, first + extra] = error
    least = min(errors.values())
    if least > min(_ROUNDING_OF_F, _TOLERANCE * np.median(reported)):
        return None
    return max((ends for ends in errors if errors[ends] <= least + 1e-9), key=lambda ends: ends[1] - ends[0])


def _discards(stock: Stock, comparison: Comparison) -> str:
    other = "landings" if comparison.name == "catch" else "catch"
    if any(comparison.would_agree(total) for total in yearly_totals(stock, other)):
        return f"The reported values match fishrp's {other}, so check the discards and at_age.landed_fraction."
    return ""
