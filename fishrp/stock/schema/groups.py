"""The groups of a stock: sexes, morphs, or areas between which fish do not move."""

from typing import Annotated

from pydantic import Field

from fishrp.stock.schema.base import Positive, Sourced
from fishrp.stock.schema.biology import AtAge


class Group(Sourced):
    recruit_share: Annotated[Positive, Field(le=1)] | None = Field(
        None, description="This group's share of the recruits; by default its mean share of n at the first age."
    )
    at_age: AtAge | None = Field(None, description="What differs from the stock's own at_age section.")
