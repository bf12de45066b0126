"""The help and options of `indices`."""

from typing import TYPE_CHECKING

from fishrp.analyses.shared.common_options import (
    IndexOptions,
    model_option,
)
from fishrp.options import Command, Kind, Question, option

if TYPE_CHECKING:
    from fishrp.stock.schema.base import Years


class Options(IndexOptions):
    model: list[str] = model_option()
    years: "Years | None" = option(Kind.YEARS, "FROM-TO", "The year classes on which to judge the indices.")


COMMAND = Command(
    summary="Reproductive potential through time, and how well each index explains recruitment.",
    question=Question.BIOLOGY,
    examples=["icelandic-cod", "hake"],
    options=Options,
)
