"""The section that gives a stock's response to density, in place of estimating it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fishrp.stock.schema.base import NotNegative, Number, Sourced

# Far beyond any fish: doubling the stock would quarter each weight, or cut the odds of maturity a millionfold.
STEEPEST = {"weight": 2.0, "maturity": 20.0}


class DensityDependence(Sourced):
    """Slopes are per unit of ln density. One that is left out is estimated from the stock's tables."""

    effect: Literal["year", "cohort"] | None = Field(
        None, description="Whether fish respond to last year's density (the default) or to that of their birth year."
    )
    weight_slope: Annotated[Number, Field(ge=-STEEPEST["weight"], le=STEEPEST["weight"])] | None = Field(
        None, description="The change in ln weight."
    )
    weight_slope_se: Annotated[NotNegative, Field(le=STEEPEST["weight"])] | None = Field(
        None, description="Its standard error, for intervals."
    )
    maturity_slope: Annotated[Number, Field(ge=-STEEPEST["maturity"], le=STEEPEST["maturity"])] | None = Field(
        None, description="The change in the log odds of maturity."
    )
    maturity_slope_se: Annotated[NotNegative, Field(le=STEEPEST["maturity"])] | None = Field(
        None, description="Its standard error, for intervals."
    )
    extrapolate: bool = Field(False, description="Let the response go on beyond the observed densities.")

    @model_validator(mode="after")
    def _errors_have_slopes(self) -> Self:
        for trait in STEEPEST:
            if getattr(self, f"{trait}_slope_se") is not None and getattr(self, f"{trait}_slope") is None:
                raise ValueError(f"gives {trait}_slope_se without {trait}_slope. Give the slope too, or neither")
        return self
