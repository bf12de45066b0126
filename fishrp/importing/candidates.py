"""Opens the files of one stage of an assessment, and sorts them by what they hold."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from fishrp import limits
from fishrp.errors import InputError
from fishrp.importing.folders import Stage
from fishrp.readers.any_file import DELIMITED, FORMATS, FRASYR, LOWESTOFT_INDEX, LOWESTOFT_MATRIX, WORKBOOK, Source
from fishrp.readers.grid import UNNAMED, Assessment, Grid, NoSuchStock
from fishrp.readers.lowestoft.contents import quantities
from fishrp.readers.lowestoft.matrix import Matrix
from fishrp.readers.names import at_age_header
from fishrp.readers.series import Series, is_summary
from fishrp.readers.suffixes import is_r_data
from fishrp.readers.tables.sag import names_stocks

_NOT_QUANTITIES = {UNNAMED, "year", "age", "data", "slot", "selectivity"}
_OPENING_CHARACTERS = 2_000
SUFFIXES = {suffix for file_format in FORMATS for suffix in file_format.suffixes}


@dataclass(frozen=True)
class Candidate:
    """A file with tables by age. `is_single` means that it holds one quantity, and does not itself say which."""

    source: Source
    stage: Stage
    assessment: Assessment
    is_single: bool = False

    @property
    def path(self) -> Path:
        return self.source.path

    @property
    def grids(self) -> dict[str, Grid]:
        return self.assessment.grids

    @property
    def has_results(self) -> bool:
        return "n" in self.grids or "f" in self.grids

    @property
    def leading(self) -> Grid:
        return leading_grid(self.grids)

    @property
    def last_year(self) -> int:
        years = self.leading.years
        return 0 if years is None else int(years.max())


@dataclass(frozen=True)
class Summary:
    """A file with SSB, recruits or mean F by year."""

    source: Source
    stage: Stage
    series: Series


@dataclass
class Opened:
    candidates: list[Candidate] = field(default_factory=list)
    summaries: list[Summary] = field(default_factory=list)
    failures: dict[Path, InputError] = field(default_factory=dict)
    # Summaries that could not be read, such as a table of many stocks. Each says itself what to do.
    refused_summaries: list[Path] = field(default_factory=list)
    # The failures that seem to hold a fit, and those that seem to be tables of numbers or F.
    unread_fits: list[Path] = field(default_factory=list)
    unread_results: list[Path] = field(default_factory=list)


def leading_grid(grids: dict[str, Grid]) -> Grid:
    """The quantity that sets the stock's ages and years."""
    return grids.get("n") or grids.get("f") or grids.get("catch_n") or next(iter(grids.values()))


def open_files(opened: Opened, sources: list[Source], stage: Stage) -> None:
    unnamed: list[Candidate] = []
    for source in sources:
        try:
            assessment = _read(opened, source, stage)
            if assessment and any(grid.classes.max() > limits.AGE for grid in assessment.grids.values()):
                raise InputError(f"{source.name} has ages past the limit of {limits.AGE}. Check its headers.")
        except InputError as error:
            _add_failure(opened, source, error)
            continue
        if assessment and list(assessment.grids) == [UNNAMED]:
            unnamed.append(Candidate(source, stage, assessment, is_single=True))
        elif assessment and assessment.grids.keys() - _NOT_QUANTITIES:
            grids = {name: grid for name, grid in assessment.grids.items() if name not in _NOT_QUANTITIES}
            opened.candidates.append(Candidate(source, stage, replace(assessment, grids=grids)))
    for folder in dict.fromkeys(single.path.parent for single in unnamed):
        opened.candidates += _named([single for single in unnamed if single.path.parent == folder])


def _add_failure(opened: Opened, source: Source, error: InputError) -> None:
    opened.failures[source.path] = error
    if isinstance(error, NoSuchStock):
        # Most R files in a folder simply hold something else.
        return
    # A file that is not even text has only its name to go by.
    is_fit, names_results = is_r_data(source.name), at_age_header(source.path.stem).name in ("n", "f")
    with suppress(InputError):
        is_fit = is_fit or source.format() is FRASYR
        names_results = names_results or _names_results(source)
    if is_fit:
        opened.unread_fits.append(source.path)
    elif names_results:
        opened.unread_results.append(source.path)


def _names_results(source: Source) -> bool:
    """Whether the sheets or headers of a damaged file speak of numbers or F at age. An index may list both."""
    if source.format() is WORKBOOK:
        if any(at_age_header(sheet).name in ("n", "f") for sheet in source.tables):
            return True
        labels = [header for table in source.tables.values() for header in table.headers]
    elif source.format() is DELIMITED:
        labels = re.split(r'[,;\t|"\n]', source.text[:_OPENING_CHARACTERS])
    else:
        return source.format() is LOWESTOFT_INDEX
    names = {at_age_header(label).name for label in labels}
    return "age" in names and bool(names & {"n", "f", "slot"})


def _read(opened: Opened, source: Source, stage: Stage) -> Assessment | None:
    """A file's tables by age. Any summary in it is added to `opened`."""
    if not (source.format().holds_series and any(is_summary(table) for table in source.tables.values())):
        return source.at_age()
    if source.object and not any(names_stocks(table) for table in source.tables.values()):
        source = replace(source, object=None)
    try:
        opened.summaries.append(Summary(source, stage, source.series()))
        refusal = None
    except InputError as error:
        refusal = error
    try:
        return source.at_age()
    except InputError:
        if refusal is None:
            return None
        opened.refused_summaries.append(source.path)
        raise refusal from None


def _named(singles: list[Candidate]) -> list[Candidate]:
    """The files of one folder whose name or Lowestoft header says what they hold."""
    matrices: dict[str, Matrix] = {
        single.source.name: single.source.matrix() for single in singles if single.source.format() is LOWESTOFT_MATRIX
    }
    lowestoft_contents, _ = quantities(matrices)
    named = []
    for single in singles:
        header = at_age_header(single.path.stem)
        name = lowestoft_contents.get(single.source.name) if single.source.name in matrices else header.name
        if name and name not in _NOT_QUANTITIES:
            grid = single.grids[UNNAMED]
            grid = replace(grid, unit_hint=header.unit or grid.unit_hint)
            named.append(replace(single, assessment=replace(single.assessment, grids={name: grid}, title="")))
    return named
