"""The help and options of `sensitivity`."""

from fishrp.analyses.shared.common_options import draws_option
from fishrp.options import Command, CommandOptions, Kind, Question, option, switch


class Options(CommandOptions):
    advice: bool = switch("Vary the ICES points of advice, in place of the equilibrium points of brp.")
    model: str | None = option(
        Kind.CURVE, "NAME", "The stock-recruit curve of the base.", default_text="the stock's own, or the best fit"
    )
    draws: int = draws_option("Bootstrap resamples for the sampling interval, or replicates of advice.")


COMMAND = Command(
    summary="Which assumption moves the reference points most.",
    question=Question.BIOLOGY,
    examples=["icelandic-cod", "icelandic-cod --advice"],
    options=Options,
    always_reports=True,
)
