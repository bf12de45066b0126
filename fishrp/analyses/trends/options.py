"""The help and options of `trends`."""

from typing import TYPE_CHECKING

from fishrp.analyses.shared.common_options import IndexOptions, percent_option, refit_option
from fishrp.models.recruitment.curves import CURVE_NAMES
from fishrp.options import Command, Kind, Number, Question, option

if TYPE_CHECKING:
    from fishrp.stock.schema.base import Years

USUAL_GAP = 20


class Options(IndexOptions):
    window: int = option(
        Number(at_least=1, whole=True), "N", "Years of biology and selectivity behind each year's points.", default=5
    )
    years: "list[Years]" = option(
        Kind.YEARS,
        "FROM-TO",
        "The two periods to compare. A single one is compared with the latest window.",
        default_text=f"the latest window, and that of {USUAL_GAP} years before",
        repeats=True,
    )
    model: list[str] = option(
        Kind.CURVE,
        "NAME",
        f"The stock-recruit curve: {', '.join(CURVE_NAMES)}.",
        default_text="the stock file's, or the best fit",
        repeats=True,
    )
    percent: list[float] = percent_option()
    refit: bool = refit_option()

    def check(self) -> None:
        super().check()
        if len(self.years) > 2:
            raise ValueError("--years names the two periods to compare. Give it at most twice")


COMMAND = Command(
    summary="Reference points through time, and why they changed.",
    question=Question.BIOLOGY,
    examples=["icelandic-cod", "icelandic-cod --years 1990-1994 --years 2010-2014 --model ricker"],
    options=Options,
)
