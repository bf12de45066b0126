"""The value of --f-grid."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from fishrp import limits
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.stock.schema.base import NotNegative, Positive, Section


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

    def values(self) -> NDArray[np.float64]:
        count = int((self.stop - self.start) / self.step + 1e-9) + 1
        return np.round(self.start + self.step * np.arange(count, dtype=np.float64), 12)
