"""The help and options of `brp`."""

from fishrp.analyses.shared.common_options import ManagementOptions
from fishrp.options import Command, Question


class Options(ManagementOptions):
    pass


COMMAND = Command(
    summary="All equilibrium reference points, with intervals.",
    question=Question.POINTS,
    examples=["cod", "hake --refit --uncertainty bayes --model ricker"],
    options=Options,
)
