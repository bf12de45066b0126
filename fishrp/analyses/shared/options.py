"""Options that several commands share."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from fishrp import limits
from fishrp.analyses.shared.f_grid import FGrid as FGrid
from fishrp.stock.schema.base import Count, Positive, Repeated, Section, Years
from fishrp.stock.schema.recruitment import CurveName


def _within_draws(count: int) -> int:
    if count > limits.DRAWS:
        raise ValueError(f"is {count}, past the limit of {limits.DRAWS}")
    return count


Percents = Repeated[Annotated[Positive, Field(lt=100)]]
Draws = Annotated[int, Field(ge=1), AfterValidator(_within_draws)]
Resamples = Annotated[int, Field(ge=2), AfterValidator(_within_draws)]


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
