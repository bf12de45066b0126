"""The help and options of `ltre`."""

from typing import TYPE_CHECKING

from fishrp.analyses.shared.common_options import draws_option
from fishrp.options import Command, CommandOptions, Kind, Question, choice, option

if TYPE_CHECKING:
    from fishrp.stock.schema.base import Years


class Options(CommandOptions):
    years: "list[Years]" = option(
        Kind.YEARS,
        "FROM-TO",
        "A period of the assessment.",
        default_text="the stock file's life tables, or the two halves of the assessment",
        repeats=True,
        omit_if_unset=True,
    )
    inputs: str | None = option(Kind.TEXT, "NAME", "One of the stock file's alternative sets of inputs.")
    structure: str = choice(["equation-3", "table-2"], "The formula for PS and PRS.", default="equation-3")
    midpoint: str = choice(["plain", "re-split"], "How age at maturity is averaged.", default="plain")
    first: str | None = option(
        Kind.TEXT, "PERIOD", "The period to start from.", default_text="each but the last", key="from"
    )
    to: str | None = option(Kind.TEXT, "PERIOD", "The period to compare it with.", default_text="the next")
    draws: int = draws_option("Draws, where a period gives uncertainty.")


COMMAND = Command(
    summary="Population growth rate by period, and what changed it.",
    question=Question.GROWTH,
    examples=[
        "icelandic-cod --years 1980-1994 --years 1995-2009",
        "plaice",
        "dover-sole --inputs reconstructed --structure table-2",
    ],
    options=Options,
)
