"""The help and options of `spr`."""

from fishrp.analyses.shared.common_options import PerRecruitOptions
from fishrp.options import Command, Question


class Options(PerRecruitOptions):
    pass


COMMAND = Command(
    summary="Yield and spawning output per recruit, and their reference points.",
    question=Question.POINTS,
    examples=["sole --percent 25 --set at_age.m=0.15"],
    options=Options,
)
