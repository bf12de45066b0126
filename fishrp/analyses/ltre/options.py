"""The help and options of `ltre`."""

from fishrp.analyses.shared.common_options import draws_option
from fishrp.options import Command, CommandOptions, Kind, Question, choice, option


class Options(CommandOptions):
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
    examples=["plaice", "dover-sole --inputs reconstructed --structure table-2"],
    options=Options,
)
