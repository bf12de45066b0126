"""Sections about the population's growth rate: at low density (`rm`), and by period (`ltre`)."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from fishrp import limits
from fishrp.stock.schema.base import Age, NotNegative, Number, Positive, Section, Share, Sourced, by_form, form_of
from fishrp.stock.schema.simulation import PowerOfLength


def _a_survival(value: float) -> float:
    if value > 1:
        raise ValueError(f"is {value:g}, but is a survival, which cannot be above 1")
    return value


Survival = Annotated[Positive, AfterValidator(_a_survival)]
MaturityAge = Annotated[Positive, Field(ge=1, le=limits.AGE)]
Mortality = Annotated[NotNegative, Field(le=20)]
Mortalities = Annotated[
    Annotated[Mortality, Tag("<number>")] | Annotated[list[Mortality], Tag("<list>")],
    by_form(form_of, "a number or a list of numbers"),
]
Spread = Annotated[NotNegative, Field(le=2)]


class Slope(Sourced):
    value: Positive = Field(description="Spawners per spawner at low density.")
    meaning: Literal["lifetime", "annual"]


class GrowthRate(Sourced):
    """What `rm` needs. Whatever is left out comes from the stock's schedules."""

    age_at_maturity: MaturityAge | None = None
    adult_survival: Annotated[NotNegative, Field(lt=1)] | None = Field(None, description="Per year, unfished.")
    m: Annotated[Positive, Field(ge=1e-4)] | None = Field(None, description="Adult M, in place of adult_survival.")
    spr0: Positive | None = Field(None, description="Unfished SSB per recruit, in units.weight.")
    slope: Slope | None = None
    group: str = Field("", description="Regressions across stocks are by group and overall.")
    covariates: dict[str, Number] = Field({}, description="Such as {temperature: 8.6}.")

    @model_validator(mode="after")
    def _one_survival(self) -> Self:
        if self.m is not None and self.adult_survival is not None:
            raise ValueError("gives both m and adult_survival. Keep one")
        return self


class Uncertainty(Section):
    """Coefficients of variation. One error scales all the lengths, and one all the mortalities."""

    p0: Spread = 0.0
    p1: Spread = 0.0
    age_at_maturity: Spread = 0.0
    a: Spread = 0.0
    b: Annotated[NotNegative, Field(le=0.2)] = 0.0
    lengths: Annotated[NotNegative, Field(le=0.5)] = 0.0
    z: Spread = 0.0
    lambda_: Annotated[NotNegative, Field(le=0.5)] = Field(0.0, alias="lambda")


class Observed(Sourced):
    PS: Share | None = None
    PRS: Share | None = None


class Period(Sourced):
    p0: Survival | None = Field(None, description="Survival from egg to recruit.")
    lambda_: Annotated[Positive, Field(ge=0.05, le=20)] | None = Field(
        None, alias="lambda", description="The observed growth rate, from which p0 is solved."
    )
    p1: Survival = Field(description="Yearly survival from recruitment to maturity.")
    age_at_maturity: MaturityAge
    fecundity: PowerOfLength
    lengths: list[Annotated[Positive, Field(le=3000)]] = Field(
        min_length=1, max_length=limits.AGE, description="In cm, for each year from maturity; one if fish spawn once."
    )
    z: Mortalities | None = Field(None, description="Total mortality per year, from each of those years to the next.")
    cv: Uncertainty | None = None
    observed: Observed = Field(default_factory=Observed)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.p0 is None) == (self.lambda_ is None):
            raise ValueError("must give either p0, or the lambda from which to solve it")
        if self.z is None and len(self.lengths) > 1:
            raise ValueError("needs z, the total mortality per year between its lengths. Give a number or a list")
        if isinstance(self.z, list) and len(self.z) != len(self.lengths) - 1:
            raise ValueError(
                f"has {len(self.lengths)} lengths and {len(self.z)} values of z, which do not pair up. "
                f"Give {len(self.lengths) - 1} values of z, one between each two lengths, or a single number"
            )
        if self.cv and (self.cv.p0 if self.p0 is None else self.cv.lambda_):
            raise ValueError("has a cv for p0 or lambda, whichever is solved from the other. Remove it")
        return self


class Alternative(Sourced):
    periods: dict[str, dict[str, Any]] = Field(description="The keys that differ, by period.")


class LifeTable(Sourced):
    """A stage-structured life table for each period, in order."""

    recruit_age: Age
    periods: dict[str, Period] = Field(min_length=1, max_length=100)
    alternatives: dict[str, Alternative] = Field({}, description="Other sets of inputs, for --inputs.")
