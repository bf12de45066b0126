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
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.base import FileBlock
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
