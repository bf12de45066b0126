"""The stock file's schema. Each module holds the sections of one subject."""

from typing import Any, Literal

from pydantic import Field

from fishrp.stock.schema.advice import Advice
from fishrp.stock.schema.base import Sourced
from fishrp.stock.schema.biology import (
    Ages,
    AtAge,
    AtLength,
    Covariates,
    Index,
    LengthModel,
    Lengths,
    Settings,
    Units,
)
from fishrp.stock.schema.groups import Group
from fishrp.stock.schema.growth_rate import GrowthRate, LifeTable
from fishrp.stock.schema.management import Management
from fishrp.stock.schema.recruitment import StockRecruit
from fishrp.stock.schema.simulation import Simulation

FORMAT = 1


class StockFile(Sourced):
    """A fishrp stock file. A section is needed only by the commands that use it."""

    format: Literal[1] = Field(description="The version of this file's format.")
    name: str = Field("", max_length=500)
    units: Units = Field(default_factory=Units)
    ages: Ages | None = None
    at_age: AtAge | None = None
    groups: dict[str, Group] = Field({}, description="Sexes, morphs or areas, each with schedules of its own.")
    lengths: Lengths | None = None
    at_length: AtLength | None = None
    length_model: LengthModel | None = None
    indices: dict[str, Index] = {}
    covariates: Covariates | None = None
    stock_recruit: StockRecruit = Field(default_factory=StockRecruit)
    settings: Settings = Field(default_factory=Settings)
    management: Management = Field(default_factory=Management)
    advice: Advice = Field(default_factory=Advice)
    simulation: Simulation | None = None
    growth_rate: GrowthRate = Field(default_factory=GrowthRate)
    life_table: LifeTable | None = None


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | StockFile.model_json_schema()
