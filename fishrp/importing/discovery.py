"""Looks through a user's files, and works out which quantities they hold and which file holds each."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from fishrp.errors import InputError, some
from fishrp.readers.any_file import FORMATS, LOWESTOFT_MATRIX, R_FILE, Source
from fishrp.readers.files import Files
from fishrp.readers.grid import UNNAMED, Assessment, Grid
from fishrp.readers.lowestoft.contents import quantities
from fishrp.readers.names import at_age_header
from fishrp.readers.series import Series, is_series
from fishrp.result import Notes

_MOST_FILES = 300
_NOT_QUANTITIES = ("year", "age", "data", "slot", "selectivity")


@dataclass
class Discovery:
    """`table` is the file with the most quantities, and `singles` the files that supply the rest, one each."""

    grids: dict[str, Grid] = field(default_factory=dict)
    table: Path | None = None
    singles: dict[str, Path] = field(default_factory=dict)
    assessments: list[Assessment] = field(default_factory=list)
    series_file: Path | None = None
    series: Series | None = None
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def discover(path: Path, chosen: str | None) -> Discovery:
    """`chosen` names one stock, for the files that hold several."""
    files, discovery = Files(), Discovery()
    tables: dict[Path, Assessment] = {}
    singles: list[tuple[Source, Assessment]] = []
    failures: dict[Path, InputError] = {}
    for file in _candidates(path):
        source = Source(files, file, Notes(), object=chosen)
        try:
            assessment = _read(source, discovery)
        except InputError as error:
            failures[file] = error
            continue
        if assessment and UNNAMED in assessment.grids:
            singles.append((source, assessment))
        elif assessment and assessment.grids:
            tables[file] = assessment
    _take_fullest(discovery, tables)
    _add_singles(discovery, singles)
    if not discovery.grids and not discovery.series:
        raise _nothing_found(path, failures)
    for file, failure in failures.items():
        if at_age_header(file.stem).name:
            discovery.doubts.append(f"{file.name} is not used: {failure.args[0]}")
        else:
            discovery.remarks.append(f"{file.name} is not used.")
    return discovery


def _candidates(path: Path) -> list[Path]:
    if not path.is_dir():
        Files().read(path)
        return [path]
    suffixes = {suffix for file_format in FORMATS for suffix in file_format.suffixes}
    # ICES's TAF keeps inputs in data/ and results in output/.
    inside = [*path.iterdir(), *(path / "data").glob("*"), *(path / "output").glob("*")]
    paths = sorted(
        file for file in inside if file.is_file() and file.suffix.lower() in suffixes and file.name[0] not in ".~"
    )
    if len(paths) > _MOST_FILES:
        raise InputError(f"{path} holds more than {_MOST_FILES} data files. Name the folder of one assessment.")
    return paths


def _read(source: Source, discovery: Discovery) -> Assessment | None:
    """A file's tables by age. The first series of recruits that is met goes to `discovery`."""
    if not _has_series(source):
        return source.at_age()
    series = source.series()
    if discovery.series is None:
        discovery.series_file, discovery.series = source.path, series
    try:
        return source.at_age()
    except InputError:
        return None


def _has_series(source: Source) -> bool:
    try:
        return source.format() is not R_FILE and any(is_series(table) for table in source.tables().values())
    except InputError:
        return False


def _take_fullest(discovery: Discovery, tables: dict[Path, Assessment]) -> None:
    if not tables:
        return
    fullest = max(tables, key=lambda file: len(tables[file].grids))
    discovery.table = fullest
    discovery.grids = dict(tables[fullest].grids)
    discovery.assessments = [tables[fullest]]
    for other in tables:
        if other != fullest:
            discovery.doubts.append(f"{other.name} also holds tables by age, and is not used: {fullest.name} is.")


def _add_singles(discovery: Discovery, singles: list[tuple[Source, Assessment]]) -> None:
    matrices = {source.name: source.matrix() for source, _ in singles if source.format() is LOWESTOFT_MATRIX}
    lowestoft_contents = quantities(matrices)
    read_through_index = {grid.source for grid in discovery.grids.values()}
    for source, assessment in singles:
        file, grid, matrix = source.path, assessment.grids[UNNAMED], matrices.get(source.name)
        name = lowestoft_contents.get(source.name) if matrix else at_age_header(file.stem).name
        if name is None or name in _NOT_QUANTITIES:
            discovery.remarks.append(f"{file.name} is not used: neither its name nor its header says what it holds.")
            continue
        if name not in discovery.grids:
            discovery.singles[name] = file
            discovery.grids[name] = grid
            discovery.assessments.append(replace(assessment, title=""))
        elif grid.source not in read_through_index:
            used = Path(discovery.grids[name].source).name
            discovery.doubts.append(f"{file.name} also holds {name}, and is not used: {used} is.")
        if matrix and discovery.grids[name].source == grid.source:
            discovery.grids[name] = replace(grid, unit=matrix.unit_in_title())


def _nothing_found(path: Path, failures: dict[Path, InputError]) -> InputError:
    for error in failures.values():
        # A file that holds several stocks says so itself, and how to choose.
        if not path.is_dir() or "--object" in str(error) or "Did you" in str(error):
            return error
    problem = f"{path} holds no table by age that says which quantity it is, and no series of recruits."
    if failures:
        problem += f" These could not be read: {some(file.name for file in failures)}."
    return InputError(
        f"{problem} Name files after their quantities (n.csv, f.csv, m.csv, stock_weight.csv, maturity.csv), "
        "or start from a template with: fishrp init"
    )
