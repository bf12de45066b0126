"""Sections that describe the fish: units, ages, lengths, and the quantities over them."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from fishrp import limits
from fishrp.readers.units import COUNT, ENERGY, MASS
from fishrp.stock.schema.base import (
    Age,
    Count,
    FileRef,
    NotNegative,
    Positive,
    Repeated,
    Section,
    Sourced,
    Year,
    Years,
    unit_from,
)
from fishrp.stock.schema.quantities import Quantity


class Units(Section):
    numbers: Annotated[str, unit_from(COUNT)] = Field("thousands", description="Of fish and recruits.")
    weight: Annotated[str, unit_from(MASS)] = Field("kg", description="Of one fish.")
    biomass: Annotated[str, unit_from(MASS)] = Field("tonnes", description="Of SSB and yield.")
    eggs: Annotated[str, unit_from(COUNT)] = Field("billions", description="Of the stock's egg production.")
    energy: Annotated[str, unit_from(ENERGY)] = Field("GJ", description="Of the stock's lipid energy.")
    spawning_output: str = Field(
        "units of spawning output", min_length=1, max_length=60, description="The label for at_age.spawning_output."
    )


def _range_from_text(value: Any) -> Any:
    return value.replace("–", "-").replace(":", "-").split("-") if isinstance(value, str) else value


EXAMPLE_AGES = "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}"


class Ages(Section):
    first: Age
    last: Age
    plus_group: bool | None = Field(None, description="Whether the last age also holds all older fish.")
    form_plus_group: bool = Field(False, description="Merge the data's older ages into the last age.")
    fbar: Annotated[tuple[Age, Age], BeforeValidator(_range_from_text)] | None = Field(
        None, description="The first and last age of the mean F."
    )

    @property
    def has_plus_group(self) -> bool:
        return self.plus_group is not False

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first > self.last:
            raise ValueError(f"runs backwards: first ({self.first}) is above last ({self.last})")
        if self.form_plus_group and not self.has_plus_group:
            raise ValueError("has form_plus_group, so plus_group cannot be false. Set plus_group: true")
        if self.fbar and not self.first <= self.fbar[0] <= self.fbar[1] <= self.last:
            raise ValueError(f"has fbar {list(self.fbar)}, which must rise within {self.first} to {self.last}")
        return self


class Lengths(Section):
    """Length classes by their lower bounds, in cm."""

    first: NotNegative
    last: NotNegative
    step: Positive = 1.0

    @model_validator(mode="after")
    def _whole_steps(self) -> Self:
        steps = (self.last - self.first) / self.step
        if not 1 <= steps < limits.LENGTH_CLASSES or abs(steps - round(steps)) > 1e-6:
            raise ValueError(f"must span a whole number of steps, within the limit of {limits.LENGTH_CLASSES}")
        return self


class Biology(Sourced):
    """What can be given by age or by length."""

    table: FileRef | None = Field(None, description="A file that holds several quantities.")
    multiply: dict[str, Positive] = Field({}, description="Factors on quantities, for sensitivity runs.")
    if_empty: dict[str, NotNegative] = Field({}, description="What an empty cell stands for, by quantity.")
    ignore: Repeated[str] = Field([], description="Quantities of the table that are not to be read.")
    n: Quantity | None = Field(None, description="Numbers of fish.")
    stock_weight: Quantity | None = None
    maturity: Quantity | None = None
    female_fraction: Quantity | None = None
    female_maturity: Quantity | None = None
    fecundity: Quantity | None = Field(None, description="Eggs per mature female.")
    eggs_per_gram: Quantity | None = Field(None, description="Eggs per gram of mature female.")
    liver_index: Quantity | None = Field(None, description="Liver weight over body weight.")
    liver_energy: Quantity | None = Field(None, description="kJ per gram of liver.")
    catch_weight: Quantity | None = None
    landings_weight: Quantity | None = None
    landed_fraction: Quantity | None = Field(None, description="Landings over catch, in numbers.")


class AtAge(Biology):
    rebuild: bool = Field(False, description="When M is changed, rebuild numbers and F to give the same catches.")
    spawning_output: Quantity | None = Field(
        None, description="What one unit of numbers spawns, in place of maturity times stock weight."
    )
    f: Quantity | None = Field(None, description="Fishing mortality, per year.")
    m: Quantity | None = Field(None, description="Natural mortality, per year.")
    f_before_spawning: Quantity | None = None
    m_before_spawning: Quantity | None = None
    length: Quantity | None = Field(None, description="Mean length, in cm.")
    catch_n: Quantity | None = None
    landings_n: Quantity | None = None
    discards_n: Quantity | None = None
    discards_weight: Quantity | None = None
    bycatch_f: Quantity | None = Field(None, description="The part of f that does not scale with effort.")
    bycatch_weight: Quantity | None = Field(None, description="The yield from each fish that the bycatch kills.")


class AtLength(Biology):
    selectivity: Quantity | None = Field(None, description="Relative F at length.")
    key: FileRef | None = Field(None, description="How each age is spread over lengths: age, length, proportion.")


class Growth(Sourced):
    linf: Positive
    k: Positive
    beta: Positive = Field(description="The beta-binomial's second shape: lower spreads growth more.")
    largest_step: Annotated[Count, Field(le=100)] = Field(15, description="In length classes per time step.")


class Recruits(Sourced):
    length: Positive
    sd: Positive
    steps: list[Count] = Field([1], min_length=1, description="The steps at whose end equal shares recruit.")


class LengthModel(Sourced):
    """The seasonal age-length model, which gives per-recruit values from biology at length."""

    steps_per_year: Annotated[Count, Field(le=12)] = 4
    spawning_step: Count = Field(1, description="Spawning is at the start of this step.")
    m: Quantity = Field(description="Natural mortality per year, by length.")
    growth: Growth
    recruits: Recruits
    f_status_quo: Positive | None = Field(None, description="The present mean F.")
    reconstruct: bool = Field(False, description="Rebuild yearly numbers at length from recruits, F and SSB.")

    @model_validator(mode="after")
    def _steps_exist(self) -> Self:
        if max(self.spawning_step, *self.recruits.steps) > self.steps_per_year:
            raise ValueError(f"names a step beyond steps_per_year ({self.steps_per_year})")
        return self


class Index(Sourced):
    """An index of the stock's own: a built-in one, times a factor for each age or length."""

    of: Literal["SSB", "fSSB", "TEP", "mature_fish", "mature_females"]
    times: Quantity
    unit: Literal["", "eggs", "eggs/g", "kJ", "kJ/g"] = Field("", description="The unit of the factor.")
    by: Literal["age", "length"] | None = None


class Covariates(Sourced):
    table: FileRef | None = Field(None, description="A year column, and one column for each series.")
    egg_survey: str | None = Field(None, description="The column that is a survey of egg production.")
    reference_length: Positive | None = Field(None, description="The length, in cm, for predicted weight.")


class Settings(Section):
    biology_years: Years | None = Field(None, description="Years averaged for weights, maturity and M.")
    selectivity_years: Years | None = Field(None, description="Years averaged for F and the landed fraction.")
    yield_: Literal["landings", "catch"] = Field("landings", alias="yield")
    last_year: Year | None = Field(None, description="The last assessed year; later ones are a forecast.")
    benchmark: bool = Field(
        False, description="Where no years are chosen, take the schedules behind the model's own reference points."
    )


class Oddity(Section):
    """A warning that has been looked into. It is then listed as a note."""

    about: str = Field(min_length=10, description="Some words of the warning, which no other warning has.")
    reason: str = Field(min_length=1, description="Why the input is right as it is.")
