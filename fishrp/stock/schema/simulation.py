"""The simulation section: density dependence and early life, after Rochet (2000)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fishrp.stock.schema.base import NotNegative, Number, Positive, Sourced

Pair = tuple[Positive, Positive]


class PowerOfLength(Sourced):
    """a·L^b, with L in cm."""

    a: Positive
    b: Annotated[Positive, Field(ge=0.1, le=10)]


class EarlyLife(Sourced):
    """Survival from egg to recruit. Rates are per day at a weight of 1 mg."""

    incubation_days: NotNegative | None = Field(None, description="I")
    m: Annotated[Number, Field(ge=-20, le=20)] | None = Field(None, description="The exponent of weight in both rates.")
    r: Positive | None = Field(None, description="Growth rate.")
    q: Positive | None = Field(None, description="Mortality rate; --calibrate can solve it.")
    p: Positive | None = Field(None, description="Larval weight over egg weight.")


class LevelEffects(Sourced):
    """Each trait at medium and at low abundance, against high abundance. The defaults are Rochet's Table 1."""

    age_at_maturity: Pair = (0.94, 0.77)
    egg_weight: Pair = (0.73, 0.63)
    length_at_maturity: Pair = (1.05, 1.09)
    fecundity_at_maturity: Pair = Field((0.25, 0.26), description="Applied as fecundity_reading says.")
    fecundity_exponent: tuple[Number, Number] = Field((0.14, 0.49), description="Added to b.")


class Slopes(Sourced):
    """Recruits of the first age per unit weight of SSB, for Flow, Fmed and Fhigh."""

    low: Positive
    median: Positive
    high: Positive


class Hypotheses(Sourced):
    """What a scenario can change."""

    early_life: EarlyLife = Field(default_factory=EarlyLife)
    effect: Literal["cohort", "year"] = Field("cohort", description="Whose abundance level sets a fish's traits.")
    variability: bool = Field(True, description="Whether recruit weight varies between years.")
    density_dependence: bool = True
    density_dependent_growth: bool = False
    fecundity_reading: Literal["divide", "multiply", "one-plus", "exponential", "constant"] = "divide"


class Simulation(Hypotheses):
    """The stock's own biology is taken as that of low abundance."""

    fecundity: PowerOfLength = Field(description="Eggs per mature fish.")
    length_weight: PowerOfLength = Field(description="Weight in grams.")
    egg_weight: Positive = Field(description="In units.weight.")
    recruit_weight_sd: NotNegative = Field(description="In units.weight.")
    age_at_maturity: Positive | None = None
    mean_recruits: Positive | None = Field(None, description="At the first age, in units.numbers.")
    thresholds: Pair | None = Field(None, description="Total numbers that divide low, medium and high abundance.")
    threshold_multipliers: Pair | None = Field(None, description="Multipliers of F whose equilibria give them.")
    level_effects: LevelEffects = Field(default_factory=LevelEffects)
    slopes: Slopes | None = None
    percent: Annotated[Positive, Field(lt=100)] = Field(30, description="The x of Fx%.")
    largest_multiplier: Annotated[Positive, Field(ge=1, le=10)] = 2.0
    scenarios: dict[str, Hypotheses] = {}
    default: str | None = Field(None, description="The scenario to run if none is asked for.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.thresholds and self.thresholds[0] >= self.thresholds[1]:
            raise ValueError("has thresholds that do not rise. Give the lower one first")
        if self.default is not None and self.default not in self.scenarios:
            raise ValueError(f"has the default '{self.default}', which is not one of its scenarios")
        taken = {"all", "classical", ""} & self.scenarios.keys()
        if taken:
            raise ValueError(f"has a scenario named '{taken.pop()}', which fishrp uses itself. Rename it")
        return self
