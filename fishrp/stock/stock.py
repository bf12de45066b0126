"""A validated stock: its file, and the tables that the file names."""

from dataclasses import dataclass
from pathlib import Path
from textwrap import dedent, indent

from fishrp.errors import InputError, MissingInput
from fishrp.models import Array
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.series import Series
from fishrp.readers.yaml_file import Document
from fishrp.result import Notes, Result
from fishrp.stock.ages import AgeRange
from fishrp.stock.recruitment import Recruitment
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.advice import Advice
from fishrp.stock.schema.base import FileBlock
from fishrp.stock.schema.biology import Index, LengthModel, Units
from fishrp.stock.schema.growth_rate import GrowthRate, LifeTable
from fishrp.stock.schema.management import Management
from fishrp.stock.schema.quantities import NamedCurve
from fishrp.stock.schema.simulation import Simulation
from fishrp.stock.tables.at_age_table import AtAgeTable


@dataclass(frozen=True)
class Stock:
    """`notes` holds what loading found; each analysis adds to its own copy."""

    path: Path
    file: StockFile
    document: Document
    files: Files
    notes: Notes
    at_age: AtAgeTable | None = None
    at_length: AtAgeTable | None = None
    # The share of each age at each length, as (years of `at_age`, ages, lengths).
    key: Array | None = None
    series: Series | None = None
    covariates: Series | None = None

    @property
    def id(self) -> str:
        return self.path.stem

    @property
    def name(self) -> str:
        return self.file.name or self.id

    @property
    def units(self) -> Units:
        return self.file.units

    @property
    def yield_kind(self) -> str:
        return self.file.settings.yield_

    @property
    def own_indices(self) -> dict[str, Index]:
        return self.file.indices

    @property
    def length_model(self) -> LengthModel | None:
        return self.file.length_model

    @property
    def management(self) -> Management:
        return self.file.management

    @property
    def advice(self) -> Advice:
        return self.file.advice

    @property
    def simulation(self) -> Simulation | None:
        return self.file.simulation

    @property
    def growth_rate(self) -> GrowthRate:
        return self.file.growth_rate

    @property
    def life_table(self) -> LifeTable | None:
        return self.file.life_table

    @property
    def egg_survey(self) -> str | None:
        return self.file.covariates.egg_survey if self.file.covariates else None

    @property
    def reference_length(self) -> float | None:
        return self.file.covariates.reference_length if self.file.covariates else None

    @property
    def index_names(self) -> list[str]:
        return ["SSB", "fSSB", "TEP", "TLE", *self.file.indices]

    @property
    def maturity_curve(self) -> NamedCurve | None:
        maturity = self.file.at_age.maturity if self.file.at_age else None
        return maturity if isinstance(maturity, NamedCurve) else None

    @property
    def ages(self) -> AgeRange | None:
        ages = self.file.ages
        return None if ages is None else AgeRange(ages.first, ages.last, ages.plus_group is not False, ages.fbar)

    @property
    def recruitment(self) -> Recruitment:
        section = self.file.stock_recruit
        listed = self.series.recruit_age if self.series else None
        first = self.file.ages.first if self.file.ages else None
        age = next((age for age in (section.recruit_age, listed, first) if age is not None), None)
        lag = (age or 0) if section.lag is None else section.lag
        return Recruitment(age, lag, section.years, section.exclude, section.parameters, section.priors)

    def source(self, reference: str | FileBlock) -> Source:
        block = FileBlock(file=reference) if isinstance(reference, str) else reference
        path = self.path.parent / block.file.replace("\\", "/")
        return Source(self.files, path, self.notes, block.sheet, block.object, block.assessment_year, block.decimal)

    def error(self, key: str, text: str) -> InputError:
        """A problem with one key of the stock file, with its line."""
        return InputError(self.document.problem(key, text))

    def lacks(self, what: str, example: str) -> MissingInput:
        """An analysis needs something that the stock file does not give; `example` is YAML to paste."""
        lines = indent(dedent(example).strip("\n"), "  ")
        return MissingInput(f"{self.document.source}: this needs {what}. Add it, for example:\n{lines}")

    def result(self, command: str, tables: dict, notes: Notes, labels: dict[str, str]) -> Result:
        return Result(self.id, self.name, command, tables, notes, labels)
