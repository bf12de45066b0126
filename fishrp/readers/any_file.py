"""The list of formats, and the choice of a file's reader by what the file holds."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from fishrp import limits
from fishrp.errors import InputError, some
from fishrp.readers.files import Files
from fishrp.readers.grid import UNNAMED, Assessment, Reported
from fishrp.readers.lowestoft.index import is_index, read_index
from fishrp.readers.lowestoft.matrix import Matrix, is_matrix, is_tuning, read_matrix
from fishrp.readers.series import Series, is_series, is_summary, read_series
from fishrp.readers.suffixes import R_SUFFIXES, is_model_output, is_r_data
from fishrp.readers.table import Table
from fishrp.readers.tables.delimited import read_delimited
from fishrp.readers.tables.frasyr import is_frasyr, read_frasyr
from fishrp.readers.tables.layouts import at_age_layout
from fishrp.readers.tables.sag import is_sag, one_assessment, read_sag
from fishrp.readers.tables.sheets import read_sheets
from fishrp.readers.tables.workbook import is_workbook, read_workbook
from fishrp.readers.text import decode
from fishrp.result import Notes


@dataclass(frozen=True)
class Source:
    """A file, and which part of it to read."""

    files: Files
    path: Path
    notes: Notes
    sheet: str | None = None
    object: str | None = None
    assessment_year: int | None = None
    decimal: str | None = None
    iteration: int | None = None

    @property
    def name(self) -> str:
        return str(self.path)

    def data(self) -> bytes:
        if is_model_output(self.name):
            return self.files.read(self.path, limits.UNPACKED_BYTES)
        return self.files.read(self.path, limits.R_FILE_BYTES if is_r_data(self.name) else limits.FILE_BYTES)

    @cached_property
    def text(self) -> str:
        return decode(self.data(), self.name)

    def format(self) -> "Format":
        return next(candidate for candidate in FORMATS if candidate.recognises(self))

    def at_age(self, axis: str = "age") -> Assessment:
        """Quantities by year and age (or length), from any format."""
        file_format = self.format()
        if self.iteration is not None and file_format is not R_FILE:
            raise InputError(f"{self.name} is not an R file, so it has no iteration to choose. Leave that out.")
        return file_format.read(self, axis)

    def series(self) -> Series:
        """A table with one row for each year."""
        tables = self.tables
        with_recruits = {sheet: table for sheet, table in tables.items() if is_series(table)}
        summaries = {sheet: table for sheet, table in tables.items() if is_summary(table)}
        table = one_assessment(self._only(with_recruits or summaries or tables), self.object, self.assessment_year)
        return read_sag(table, self.notes) if is_sag(table) else read_series(table)

    def reported(self) -> Reported:
        """An assessment's own yearly totals, from a summary table or from the fit itself."""
        reported = self.series().as_reported() if self.format().holds_series else self.at_age().reported
        if reported is None or not reported.columns:
            raise InputError(f"{self.name} gives no SSB, mean F or catch by year. Name a summary table or a fit.")
        return reported

    def table(self) -> Table:
        return self._only(self.tables)

    @cached_property
    def tables(self) -> dict[str, Table]:
        """A workbook's tables by sheet, or a text file's one table."""
        if is_workbook(self.data()):
            return read_workbook(self.data(), self.name, self.notes, sheet=self.sheet, decimal=self.decimal)
        if self.format() in (R_FILE, MODEL_OUTPUT):
            raise InputError(f"{self.name} is not a table. Name it as at_age.table, and the series is taken from it.")
        return {UNNAMED: read_delimited(self.text, self.name, self.notes, self.decimal)}

    def matrix(self) -> Matrix:
        """The file as a Lowestoft data file."""
        return read_matrix(self.text, self.name, self.notes, self.decimal)

    def _only(self, tables: dict[str, Table]) -> Table:
        if len(tables) > 1:
            raise InputError(
                f"{self.path} has the sheets {some(tables, 20)}. Choose one with {{file: ..., sheet: NAME}}."
            )
        return next(iter(tables.values()))


@dataclass(frozen=True)
class Format:
    """`init` opens the files of a folder that have one of the `suffixes`. `read` takes the axis: age or length."""

    suffixes: tuple[str, ...]
    recognises: Callable[[Source], bool]
    read: Callable[[Source, str], Assessment]
    # Whether a file of this format may be a table with one row for each year.
    holds_series: bool = False


def _read_model_output(source: Source, _axis: str) -> Assessment:
    from fishrp.readers.whole_model.reading import read_model_assessment

    return read_model_assessment(source.data(), source.name)


def _read_r_file(source: Source, axis: str) -> Assessment:
    from fishrp.readers.r.workspace import read_assessment

    return read_assessment(source.data(), source.name, name=source.object, iteration=source.iteration, axis=axis)


def _read_lowestoft_matrix(source: Source, _axis: str) -> Assessment:
    matrix = source.matrix()
    return Assessment({UNNAMED: matrix.grid}, title=matrix.title)


def _refuse_survey_fleets(source: Source, _axis: str) -> Assessment:
    raise InputError(f"{source.name} is a Lowestoft file of survey fleets, which fishrp has no use for. Leave it out.")


MODEL_OUTPUT = Format(
    suffixes=(),
    recognises=lambda source: is_model_output(source.name),
    read=_read_model_output,
)
R_FILE = Format(
    suffixes=R_SUFFIXES,
    recognises=lambda source: is_r_data(source.name),
    read=_read_r_file,
)
WORKBOOK = Format(
    suffixes=(".xlsx",),
    recognises=lambda source: is_workbook(source.data()),
    read=lambda source, axis: read_sheets(source.tables, axis),
    holds_series=True,
)
LOWESTOFT_MATRIX = Format(
    suffixes=(".dat", ".txt", ".low", ""),
    recognises=lambda source: is_matrix(source.text),
    read=_read_lowestoft_matrix,
)
LOWESTOFT_INDEX = Format(
    suffixes=LOWESTOFT_MATRIX.suffixes,
    recognises=lambda source: is_index(source.text),
    read=lambda source, _: read_index(source.files, source.path, source.notes, source.decimal),
)
LOWESTOFT_FLEETS = Format(
    suffixes=(),
    recognises=lambda source: is_tuning(source.text),
    read=_refuse_survey_fleets,
)
FRASYR = Format(
    suffixes=(".csv",),
    recognises=lambda source: is_frasyr(source.text),
    read=lambda source, _: read_frasyr(source.text, source.name, source.notes),
)
DELIMITED = Format(
    suffixes=(".csv", ".tsv", ".txt"),
    recognises=lambda _: True,
    read=lambda source, axis: at_age_layout(source.table(), axis),
    holds_series=True,
)

# A file is read by the first format that recognises it.
FORMATS = (MODEL_OUTPUT, R_FILE, WORKBOOK, LOWESTOFT_MATRIX, LOWESTOFT_INDEX, LOWESTOFT_FLEETS, FRASYR, DELIMITED)
