"""The help and options of `fit-sr`."""

from fishrp.analyses.shared.common_options import FitOptions
from fishrp.options import Command, Question


class Options(FitOptions):
    pass


COMMAND = Command(
    summary="Stock-recruit curves.",
    question=Question.POINTS,
    examples=["cod --model ricker --years 1963-1986 --years 1987-2000"],
    options=Options,
)
