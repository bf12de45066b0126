"""Which years a setting picks."""

import numpy as np

from fishrp.errors import spans
from fishrp.models import Integers, Mask
from fishrp.result import Notes
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock

YearChoice = list[int] | YearSpan


def in_years(years: Integers, choice: YearChoice) -> Mask:
    """A mask of the rising `years` that a choice includes."""
    if isinstance(choice, list):
        return np.isin(years, choice)
    if choice.last is not None:
        return np.arange(len(years)) >= len(years) - choice.last
    return (years >= (choice.first or 0)) & (years <= (9999 if choice.to is None else choice.to))


def averaging_years(
    stock: Stock, years: Integers, *, key: str, choice: YearChoice | None, usual: int, notes: Notes
) -> Mask:
    """A mask of the years that a setting picks, or of the last `usual` years if it is left out."""
    if not len(years):
        return np.ones(1, dtype=bool)
    if choice is None:
        chosen = in_years(years, YearSpan(last=usual))
        notes.default(f"{key}: the last {chosen.sum()} years, {spans(years[chosen])}")
        return chosen
    named = choice if isinstance(choice, list) else [end for end in (choice.first, choice.to) if end is not None]
    absent = [year for year in named if year not in years]
    too_many = choice.last if isinstance(choice, YearSpan) and (choice.last or 0) > len(years) else None
    if absent or too_many:
        asked = spans(absent) if absent else f"{too_many} years"
        raise stock.error(key, f"asks for {asked}, but the assessment covers {spans(years)}. Choose within that.")
    warn_if_meant_as_range(stock, key, choice, notes)
    chosen = in_years(years, choice)
    notes.method(f"{key}: {spans(years[chosen])}.")
    return chosen


def warn_if_meant_as_range(stock: Stock, key: str, choice: YearChoice | None, notes: Notes) -> None:
    """EqSim reads a pair of years as a range, and its users may do so from habit."""
    if isinstance(choice, list) and len(choice) == 2 and choice[1] - choice[0] > 1:
        text = f"lists just the two years {choice[0]} and {choice[1]}. For a range write {{from: ..., to: ...}}."
        notes.warn(stock.document.problem(key, text))
