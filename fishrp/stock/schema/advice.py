"""The advice section: biomass points that the working group has declared."""

from typing import Annotated

from pydantic import Field

from fishrp.stock.schema.base import NotNegative, Positive, Sourced

StockType = Annotated[int, Field(ge=1, le=6)]
LogSd = Annotated[NotNegative, Field(le=2)]


class Advice(Sourced):
    """Biomass points that the working group has declared. The command's options outrank them."""

    index: str = Field("SSB", description="The index that they are in.")
    blim: Positive | None = None
    blim_type: StockType | None = None
    bpa: Positive | None = None
    btrigger: Positive | None = None
    sigma: LogSd | None = None
