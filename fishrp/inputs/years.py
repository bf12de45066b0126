"""Which years a setting picks."""

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, spans
from fishrp.models import Integers, Mask, Reals
from fishrp.result import Notes
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable

YearChoice = list[int] | YearSpan
# How many of the last years stand for biology and selectivity: usually, and in the long runs of `advice`.
USUAL_YEARS, ADVICE_YEARS = 3, 10


def in_years(years: Integers, choice: YearChoice) -> Mask:
    """A mask of the rising `years` that a choice includes."""
    if isinstance(choice, list):
        return np.isin(years, choice)
    if choice.last is not None:
        return np.arange(len(years)) >= len(years) - choice.last
    return (years >= (choice.first or 0)) & (years <= (limits.LAST_YEAR if choice.to is None else choice.to))


def as_setting(years: Integers) -> str:
    """Years as they are written in a stock file."""
    if len(years) > 1 and years[-1] - years[0] == len(years) - 1:
        return f"{{from: {years[0]}, to: {years[-1]}}}"
    return str(years.tolist())


def biology_years(stock: Stock, table: AtAgeTable, usual: int, notes: Notes) -> Mask:
    """A mask of the years from which weights, maturity and M are averaged."""
    if stock.benchmark is not None and stock.biology_years is None:
        notes.default("settings.biology_years: the biology behind the assessment model's own reference points")
        return _last_row(table)
    usable = np.ones(len(table.years), dtype=bool)
    if table.has_by_year("catch_weight"):
        weight = table.fields["catch_weight"]
        usable = table.has_catch_data | (weight.observed & (weight.values > 0)).any(axis=1)
    return averaging_years(
        stock,
        table.years,
        key="settings.biology_years",
        choice=stock.biology_years,
        usual=usual,
        notes=notes,
        usable=usable,
    )


def selectivity_years(stock: Stock, table: AtAgeTable, usual: int, notes: Notes) -> Mask:
    """A mask of the years from which F and the landed fraction are averaged. Closed years are passed over."""
    key, choice = "settings.selectivity_years", stock.selectivity_years
    if stock.benchmark is not None and choice is None:
        notes.default(f"{key}: the fishery behind the assessment model's own reference points")
        return _last_row(table)
    closed = fishing_level(stock, table) == 0
    if not len(table.years) or closed.all():
        return averaging_years(stock, table.years, key=key, choice=choice, usual=usual, notes=notes)
    usable = table.has_catch_data & ~closed
    chosen = averaging_years(stock, table.years, key=key, choice=choice, usual=usual, notes=notes, usable=usable)
    if not (chosen & ~closed).any():
        raise stock.error(
            key,
            f"has only closed years ({spans(table.years[chosen])}), which have no selectivity. "
            f"Choose years with fishing, such as {key}: {as_setting(table.years[usable][-usual:])}.",
        )
    passed_over = closed & chosen
    if _counts_back(choice):
        passed_over = closed & (table.years > table.years[chosen][0])
    if passed_over.any():
        notes.warn(
            f"{stock.document.source}: the fishery was closed in {spans(table.years[passed_over])}, so the "
            f"selectivity and the present F (Fsq) are those of {spans(table.years[chosen & ~closed])}."
        )
    return chosen & ~closed


def fishing_level(stock: Stock, table: AtAgeTable) -> Reals:
    """Each year's mean F, to which its selectivity is relative. It is zero in a closed year, and NaN if unknown."""
    if "f" not in table or stock.ages is None or stock.ages.fbar is None:
        return np.ones(table.shape[0])
    if stock.fishing_of_all_groups is None:
        return table.fishing_level(stock.ages.fbar_columns)
    if stock.benchmark is not None and stock.selectivity_years is None:
        # The benchmark's F is no year's, and has a selectivity even if the last year was closed.
        return np.where(stock.fishing_of_all_groups > 0, stock.fishing_of_all_groups, 1.0)
    return stock.fishing_of_all_groups


def no_selectivity(stock: Stock, table: AtAgeTable, years: Mask) -> InputError:
    """For when F is zero at the fbar ages in all of these years."""
    f = table.fields["f"]
    if f.by_year and (fishing_level(stock, table) > 0).any():
        return InputError(
            f"{f.source}: the fishery was closed in {spans(table.years[years])}, so there is no selectivity. "
            "Choose years with fishing."
        )
    directed = f.values - table["bycatch_f"] if "bycatch_f" in table else f.values
    fished_ages = table.classes[(directed > 0).any(axis=0)]
    remedy = "Give an assessment in which the stock was fished." if "n" in table else "Give the pattern of F."
    if len(fished_ages):
        remedy = f"Set ages.fbar within the ages that are fished, {spans(fished_ages)}."
    return InputError(f"{f.source}: there is no directed fishing at the fbar ages, so no selectivity. {remedy}")


def averaging_years(
    stock: Stock,
    years: Integers,
    *,
    key: str,
    choice: YearChoice | None,
    usual: int,
    notes: Notes,
    usable: Mask | None = None,
) -> Mask:
    """A mask of the years that a setting picks, or of the last `usual` if it is left out.

    The last few years are counted among those that are `usable`.
    """
    if not len(years):
        return np.ones(1, dtype=bool)
    candidates = years[usable] if usable is not None and usable.any() else years
    if choice is None:
        chosen = np.isin(years, candidates[-usual:])
        notes.default(f"{key}: the last {chosen.sum()} years, {spans(years[chosen])}")
        return chosen
    outside = years_outside(choice, years)
    if outside:
        raise stock.error(key, f"asks for {outside}, but the assessment covers {spans(years)}. Choose within that.")
    warn_if_meant_as_range(stock, key, choice, notes)
    chosen = in_years(years, choice)
    if _counts_back(choice):
        chosen = np.isin(years, candidates[in_years(candidates, choice)])
    notes.method(f"{key}: {spans(years[chosen])}.")
    return chosen


def named_years(choice: YearChoice) -> list[int]:
    """The years of a list, or the ends of a range."""
    return choice if isinstance(choice, list) else [end for end in (choice.first, choice.to) if end is not None]


def years_outside(choice: YearChoice, covered: Integers) -> str:
    """What a choice asks for beyond the `covered` years, such as '1950' or '80 years'; empty if nothing."""
    if isinstance(choice, YearSpan) and choice.last is not None:
        return f"{choice.last} years" if choice.last > len(covered) else ""
    return spans(year for year in named_years(choice) if year not in covered)


def warn_if_meant_as_range(stock: Stock, key: str, choice: YearChoice | None, notes: Notes) -> None:
    """EqSim reads a pair of years as a range, and its users may do so from habit."""
    if isinstance(choice, list) and len(choice) == 2 and choice[1] - choice[0] > 1:
        text = f"lists just the two years {choice[0]} and {choice[1]}. For a range write {{from: ..., to: ...}}."
        notes.warn(stock.document.problem(key, text))


def _counts_back(choice: YearChoice | None) -> bool:
    return choice is None or (isinstance(choice, YearSpan) and choice.last is not None)


def _last_row(table: AtAgeTable) -> Mask:
    return np.arange(table.shape[0]) == table.shape[0] - 1
