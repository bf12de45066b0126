"""Building blocks of the schema: sections, numbers, years and file references."""

import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import Annotated, Any, Literal, Self, TypeVar, get_args, get_origin

from pydantic import BaseModel, BeforeValidator, ConfigDict, Discriminator, Field, Tag, model_validator

from fishrp import limits
from fishrp.errors import suggest
from fishrp.readers.units import unit_named


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not yes or no")
    return value


def _as_list(value: Any) -> Any:
    return list(value) if isinstance(value, list | tuple) else [value]


Item = TypeVar("Item")
Repeated = Annotated[list[Item], BeforeValidator(_as_list)]

NUMERIC = BeforeValidator(_not_a_switch)

Number = Annotated[float, Field(gt=-limits.NUMBER, lt=limits.NUMBER), NUMERIC]
Positive = Annotated[float, Field(gt=0, lt=limits.NUMBER), NUMERIC]
NotNegative = Annotated[float, Field(ge=0, lt=limits.NUMBER), NUMERIC]
Share = Annotated[float, Field(ge=0, le=1), NUMERIC]
Count = Annotated[int, Field(ge=1), NUMERIC]
Age = Annotated[int, Field(ge=0, le=limits.AGE), NUMERIC]
Year = Annotated[int, Field(ge=0, le=limits.LAST_YEAR), NUMERIC]


class Section(BaseModel):
    """A block of keys. An unknown key is an error, a key with no value counts as left out, and a choice
    may be written in any letter case.
    """

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        choices = _choices_by_key(cls)
        return {key: _as_spelt(value, choices.get(key, {})) for key, value in data.items() if value is not None}


@cache
def _choices_by_key(section: type[Section]) -> dict[str, dict[str, str]]:
    """For each key, the words that it may take, by their lower case."""
    return {
        field.alias or name: {word.lower(): word for word in _choices_in(field.annotation)}
        for name, field in section.model_fields.items()
    }


def _choices_in(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [word for word in get_args(annotation) if isinstance(word, str)]
    return [word for part in get_args(annotation) for word in _choices_in(part)]


def _as_spelt(value: Any, choices: dict[str, str]) -> Any:
    if choices and isinstance(value, list):
        return [_as_spelt(item, choices) for item in value]
    return choices.get(value.lower(), value) if isinstance(value, str) else value


class Sourced(Section):
    source: str = Field("", description="Where these numbers come from.")
    basis: Literal["printed", "reconstructed", "calibrated"] | None = Field(
        None, description="Whether they were copied from the source, worked out from it, or fitted to a target."
    )


def unit_from(known: Iterable[str]) -> BeforeValidator:
    """Accepts any usual spelling of one of these units."""

    def standard(value: Any) -> str:
        name = unit_named(f"{value:.0f}" if isinstance(value, float) else str(value))
        if name is None or name not in known:
            raise ValueError(f"is '{value}', which is not a unit it can have. {suggest(str(value), known)}")
        return name

    return BeforeValidator(standard)


def by_form(tell: Callable[[Any], str | None], expected: str) -> Discriminator:
    """Picks a union's member by the value's form, so that an error speaks of that member alone."""
    return Discriminator(tell, custom_error_type="form", custom_error_message=f"must be {expected}")


def form_of(value: Any) -> str:
    """Tags are in angle brackets, which keeps them out of the keys that messages name."""
    if isinstance(value, dict | BaseModel):
        return "<block>"
    if isinstance(value, list | tuple):
        return "<list>"
    return "<text>" if isinstance(value, str) else "<number>"


class FileBlock(Sourced):
    """A file, and which part of it to read."""

    file: str = Field(description="A path relative to the stock file.")
    sheet: str | None = Field(None, description="The sheet of a workbook.")
    object: str | None = Field(None, description="One stock out of an R file or a SAG table.")
    assessment_year: Year | None = Field(None, description="One assessment out of a SAG table.")
    iteration: Count | None = Field(None, description="One iteration of an FLStock, in place of the median.")
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark, where it is ambiguous.")


FileRef = Annotated[
    Annotated[str, Tag("<text>")] | Annotated[FileBlock, Tag("<block>")],
    by_form(form_of, "a file name, or a block such as {file: data.xlsx, sheet: n}"),
]


class YearSpan(Section):
    """The last few years, or the years from one to another."""

    last: Count | None = None
    first: Year | None = Field(None, alias="from")
    to: Year | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if (self.last is None) == (self.first is None and self.to is None):
            raise ValueError("must give either last, or from and to")
        if self.first is not None and self.to is not None and self.first > self.to:
            raise ValueError("runs backwards: from must not be after to")
        return self


def span_from_text(value: Any) -> Any:
    match = re.fullmatch(r"(\d{1,4})? ?[-:–] ?(\d{1,4})?", value) if isinstance(value, str) else None
    if match:
        return {"from": match[1], "to": match[2]}
    return [value] if isinstance(value, int) or (isinstance(value, str) and value.isdigit()) else value


Years = Annotated[
    Annotated[list[Year], Field(min_length=1), Tag("<list>")] | Annotated[YearSpan, Tag("<block>")],
    by_form(form_of, "a list of years, {last: 3}, or {from: 2015, to: 2017}"),
    BeforeValidator(span_from_text),
]
