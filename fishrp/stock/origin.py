"""Where a stock came from, so that a message can name the file and the line."""

from dataclasses import dataclass, field
from pathlib import Path
from textwrap import dedent, indent

from fishrp.errors import InputError, MissingInput
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.grid import Assessment
from fishrp.readers.yaml_file import Document
from fishrp.result import Notes
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.base import FileBlock


@dataclass(frozen=True, kw_only=True)
class Origin:
    """`notes` holds what loading found; each analysis adds to its own copy."""

    path: Path
    document: Document
    files: Files
    notes: Notes

    def error(self, key: str, text: str) -> InputError:
        """A problem with one key of the stock file, with its line."""
        return InputError(self.document.problem(key, text))

    def lacks(self, what: str, example: str) -> MissingInput:
        """An analysis needs something that the stock file does not give; `example` is YAML to paste."""
        lines = indent(dedent(example).strip("\n"), "  ")
        return MissingInput(f"{self.document.source}: this needs {what}. Add it, for example:\n{lines}", need=what)


@dataclass(frozen=True, kw_only=True)
class Loading(Origin):
    """A stock file whose keys are valid, while the tables that it names are being read."""

    sections: StockFile
    # The group whose tables are being read, in a stock that has several.
    group: str | None = None
    already_read: dict[tuple, Assessment] = field(default_factory=dict)

    def assessment(self, reference: str | FileBlock, axis: str = "age") -> Assessment:
        """A file is parsed once, however many quantities and groups come from it."""
        block = FileBlock(file=reference) if isinstance(reference, str) else reference
        key = (axis, *(getattr(block, name) for name in FileBlock.model_fields))
        if key not in self.already_read:
            self.already_read[key] = self.source(block).at_age(axis)
        return self.already_read[key]

    def source(self, reference: str | FileBlock) -> Source:
        block = FileBlock(file=reference) if isinstance(reference, str) else reference
        return Source(
            files=self.files,
            path=self.path.parent / block.file.replace("\\", "/"),
            notes=self.notes,
            sheet=block.sheet,
            object=block.object,
            assessment_year=block.assessment_year,
            decimal=block.decimal,
            iteration=block.iteration,
        )
