"""The help and options of `density`."""

from fishrp.analyses.shared.common_options import EquilibriumOptions
from fishrp.options import Choice, Command, Question, option, switch


class Options(EquilibriumOptions):
    effect: str | None = option(
        Choice(["year", "cohort"]),
        "[year|cohort]",
        "Whether fish respond to last year's density or to that of their birth year.",
        default_text="year, or the stock file's",
    )
    all_slopes: bool = switch("Apply the slopes as estimated, even if positive or not significant.")


COMMAND = Command(
    summary="Reference points when weight and maturity depend on density.",
    question=Question.BIOLOGY,
    examples=["icelandic-cod", "icelandic-cod --effect cohort --all-slopes --model ricker"],
    options=Options,
)
