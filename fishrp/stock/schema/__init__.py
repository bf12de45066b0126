"""The stock file's schema. Each module holds the sections of one subject."""

from typing import Annotated, Any, Literal

from pydantic import Field, Tag

from fishrp.stock.schema.advice import Advice
from fishrp.stock.schema.base import FileBlock, Positive, Sourced, by_form, form_of
from fishrp.stock.schema.biology import (
    Ages,
    AtAge,
    AtLength,
    Covariates,
    Index,
    LengthModel,
    Lengths,
    Oddity,
    Settings,
    Units,
)
from fishrp.stock.schema.density import DensityDependence
from fishrp.stock.schema.egg_exponent import EggExponent
from fishrp.stock.schema.groups import Group
from fishrp.stock.schema.growth_rate import GrowthRate, LifeTable
from fishrp.stock.schema.management import Management
from fishrp.stock.schema.recruitment import StockRecruit
from fishrp.stock.schema.simulation import Simulation

FORMAT = 1

CrossCheck = Annotated[
    Annotated[str, Tag("<text>")] | Annotated[FileBlock, Tag("<block>")] | Annotated[Literal[False], Tag("<off>")],
    by_form(lambda value: "<off>" if value is False else form_of(value), "a file name, a file block, or false"),
]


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
    egg_exponent: EggExponent | None = Field(
        None, description="b in eggs = a·weight^b, as a number or a species. It adds the index REP."
    )
    covariates: Covariates | None = None
    stock_recruit: StockRecruit = Field(default_factory=StockRecruit)
    settings: Settings = Field(default_factory=Settings)
    cross_check: CrossCheck | None = Field(
        None, description="A summary table or a fit, whose totals every run is checked against; false for no check."
    )
    ssb_log_sd: Annotated[Positive, Field(le=3)] | None = Field(
        None, description="The assessment's standard deviation of ln SSB in its last year."
    )
    known_oddities: list[Oddity] = Field([], description="Warnings that have been looked into.")
    density_dependence: DensityDependence = Field(default_factory=DensityDependence)
    management: Management = Field(default_factory=Management)
    advice: Advice = Field(default_factory=Advice)
    simulation: Simulation | None = None
    growth_rate: GrowthRate = Field(default_factory=GrowthRate)
    life_table: LifeTable | None = None


def json_schema() -> dict[str, Any]:
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | StockFile.model_json_schema()
