"""The stock-recruit section."""

from typing import Annotated, Any, Literal, Self

from pydantic import AliasChoices, BeforeValidator, Field, Tag, model_validator

from fishrp.errors import suggest
from fishrp.models.recruitment.curves import CURVE_NAMES, GREATEST_EXPONENT, LEAST_EXPONENT, resolve_alias
from fishrp.stock.schema.base import (
    Age,
    FileRef,
    NotNegative,
    Number,
    Positive,
    Sourced,
    Years,
    by_form,
)


def curve_name(value: Any) -> str:
    name = resolve_alias(str(value))
    if name not in CURVE_NAMES:
        raise ValueError(f"has '{value}', which is not a curve. {suggest(name, CURVE_NAMES)}")
    return name


CurveName = Annotated[str, BeforeValidator(curve_name)]


class Parameters(Sourced):
    """A curve's a and b, or its steepness and unfished recruitment; the shepherd and depensatory curves also need c."""

    a: Positive | None = None
    b: NotNegative | None = None
    c: Annotated[Positive, Field(ge=LEAST_EXPONENT, le=GREATEST_EXPONENT)] | None = None
    steepness: Annotated[Number, Field(gt=0.2)] | None = Field(None, validation_alias=AliasChoices("steepness", "h"))
    r0: Positive | None = Field(None, validation_alias=AliasChoices("r0", "R0", "unfished_recruitment"))

    @model_validator(mode="after")
    def _one_pair(self) -> Self:
        given = {name for name in ("a", "b", "steepness", "r0") if getattr(self, name) is not None}
        if given not in ({"a", "b"}, {"steepness", "r0"}):
            raise ValueError("must give either a and b, or steepness and r0")
        return self


def _depth(value: Any) -> str | None:
    if not isinstance(value, dict):
        return "<curve>" if isinstance(value, Parameters) else None
    return "<by index>" if any(isinstance(item, dict | Parameters) for item in value.values()) else "<curve>"


Given = Annotated[
    Annotated[Parameters, Tag("<curve>")] | Annotated[dict[str, Parameters], Tag("<by index>")],
    by_form(_depth, "a curve's parameters, such as {a: 0.5, b: 0.001}, or the curves of one index"),
]


class Priors(Sourced):
    """ln a is normal, b and any c are uniform, and the precision tau is gamma."""

    log_a_mean: Number | None = None
    log_a_precision: Positive = 0.001
    b_min: NotNegative | None = None
    b_max: Positive | None = None
    c_min: Annotated[Positive, Field(ge=LEAST_EXPONENT)] = 0.2
    c_max: Annotated[Positive, Field(le=GREATEST_EXPONENT)] = 5.0
    tau_shape: Positive = 1.0
    tau_rate: Positive = 0.1

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.c_min >= self.c_max or (self.b_max is not None and (self.b_min or 0) >= self.b_max):
            raise ValueError("must have each lower bound below its upper bound")
        return self


class StockRecruit(Sourced):
    table: FileRef | None = Field(None, description="year, ssb, recruits; optionally fbar, landings, catch.")
    recruits_by: Literal["year_class", "year"] | None = Field(
        None, description="Whether a row's recruits were spawned in its year, or recruited in it."
    )
    recruit_age: Age | None = None
    lag: Age | None = Field(None, description="Years from spawning to recruitment, if not the recruit age.")
    spawners: Literal["table", "at_age"] = Field("table", description="Which SSB to use if both give one.")
    years: Years | None = Field(None, description="The spawning years to use.")
    exclude: Years | None = Field(None, description="Spawning years to leave out.")
    parameters: dict[str, Given] = Field({}, description="Curves that `brp` uses in place of a fit.")
    priors: dict[CurveName, Priors] = {}
