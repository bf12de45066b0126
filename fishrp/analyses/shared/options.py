"""Options that several commands share."""

from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, Field, model_validator

from fishrp import limits
from fishrp.models import Array
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.stock.schema.base import Count, NotNegative, Positive, Repeated, Section, Years
from fishrp.stock.schema.recruitment import CurveName


def _within_draws(count: int) -> int:
    if count > limits.DRAWS:
        raise ValueError(f"is {count}, past the limit of {limits.DRAWS}")
    return count


Percents = Repeated[Annotated[Positive, Field(lt=100)]]
Draws = Annotated[int, Field(ge=1), AfterValidator(_within_draws)]
Resamples = Annotated[int, Field(ge=2), AfterValidator(_within_draws)]


class FGrid(Section):
    """Evenly spaced values of F, written START:STOP:STEP."""

    start: NotNegative
    stop: Annotated[Positive, Field(le=F_LIMIT)]
    step: Positive

    @model_validator(mode="before")
    @classmethod
    def _from_text(cls, value: Any) -> Any:
        if isinstance(value, str):
            if value.count(":") != 2:
                raise ValueError("must be START:STOP:STEP, such as 0:1.5:0.01")
            return dict(zip(("start", "stop", "step"), value.split(":"), strict=True))
        return value

    @model_validator(mode="after")
    def _sensible(self) -> Self:
        if not 1 <= (self.stop - self.start) / self.step + 1e-9 < limits.GRID_POINTS:
            raise ValueError(f"must rise, through two points or more, up to the limit of {limits.GRID_POINTS}")
        return self

    def values(self) -> Array:
        count = int((self.stop - self.start) / self.step + 1e-9) + 1
        return np.round(self.start + self.step * np.arange(count), 12)


class BaseOptions(Section):
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 1
    jobs: Count = Field(1, exclude=True)


class IndexOptions(BaseOptions):
    index: Repeated[str] = []


class FitOptions(IndexOptions):
    model: Repeated[CurveName] = []
    uncertainty: Literal["none", "bootstrap", "bayes"] = "bootstrap"
    draws: Resamples = 1000
    years: Repeated[Years] = []
    ar1: bool = False
    bias_correction: bool = False
    breakpoint: Positive | None = None
    exponent: Annotated[Positive, Field(ge=0.05, le=20)] | None = None

    @model_validator(mode="after")
    def _compatible(self) -> Self:
        if self.uncertainty == "bayes" and (self.ar1 or self.breakpoint or self.exponent):
            raise ValueError("--uncertainty bayes takes no --ar1, --breakpoint or --exponent. Use bootstrap, or priors")
        if self.exponent and "shepherd" not in self.model:
            raise ValueError("--exponent fixes Shepherd's c, so add --model shepherd")
        if self.breakpoint and self.model and "hockey-stick" not in self.model:
            raise ValueError("--breakpoint fixes the hockey stick's b, so add --model hockey-stick")
        return self
