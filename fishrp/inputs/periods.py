"""Runs of years that an analysis compares with each other."""

from collections.abc import Sequence
from dataclasses import dataclass

from fishrp.errors import InputError, spans
from fishrp.inputs.years import YearChoice, in_years, years_outside
from fishrp.models import Integers
from fishrp.stock.stock import Stock


@dataclass(frozen=True)
class Period:
    years: Integers

    @property
    def name(self) -> str:
        """Such as 1993-1997."""
        return spans(self.years)


def chosen_periods(stock: Stock, covered: Integers, choices: Sequence[YearChoice]) -> list[Period]:
    """The period of each --years, which must lie within the `covered` years and differ from the others."""
    periods: list[Period] = []
    for choice in choices:
        outside = years_outside(choice, covered)
        if outside:
            raise InputError(
                f"{stock.document.source}: --years asks for {outside}, but the assessment covers {spans(covered)}. "
                "Choose within that."
            )
        period = Period(covered[in_years(covered, choice)])
        if period.name in (other.name for other in periods):
            raise InputError(f"--years gives {period.name} twice. Give different periods.")
        periods.append(period)
    return periods
