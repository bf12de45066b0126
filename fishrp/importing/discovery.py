"""Looks through a user's files, and works out which quantities they hold and which file holds each."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from fishrp.errors import InputError, some
from fishrp.readers import lowestoft
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.grid import UNNAMED, Assessment, Grid
from fishrp.readers.names import at_age_header
from fishrp.readers.r.flstock import is_r_data
from fishrp.readers.series import Series, is_series
from fishrp.readers.text import decode
from fishrp.result import Notes

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".low", ".xlsx", ".rdata", ".rda", ".rds", "")
_MOST_FILES = 300


@dataclass
class Discovery:
    """`table` is the file with the most quantities, and `singles` the files that supply the rest, one each."""

    grids: dict[str, Grid] = field(default_factory=dict)
    table: Path | None = None
    singles: dict[str, Path] = field(default_factory=dict)
    about: list[Assessment] = field(default_factory=list)
    series: tuple[Path, Series] | None = None
    remarks: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def discover(path: Path, chosen: str | None) -> Discovery:
    """`chosen` names one stock, for the files that hold several."""
    files, found = Files(), Discovery()
    paths, several, failures = _candidates(path), {}, []
    singles: dict[Path, tuple[str | None, Assessment]] = {}
    for file in paths:
        source = Source(files, file, Notes(), object=chosen)
        try:
            held = _at_age(source, found)
        except InputError as error:
            failures.append((file, error))
            continue
        if held and UNNAMED in held.grids:
            singles[file] = (at_age_header(file.stem).name, held)
        elif held and held.grids:
            several[file] = held
    if several:
        found.table = max(several, key=lambda file: len(several[file].grids))
        found.grids, found.about = dict(several[found.table].grids), [several[found.table]]
        for other in several.keys() - {found.table}:
            found.doubts.append(f"{other.name} also holds tables by age, and is not used: {found.table.name} is.")
    _add_singles(found, singles, files)
    if not found.grids and not found.series:
        raise _nothing_found(path, failures)
    for file, failure in failures:
        if at_age_header(file.stem).name:
            found.doubts.append(f"{file.name} is not used: {failure.args[0]}")
        else:
            found.remarks.append(f"{file.name} is not used.")
    return found


def _candidates(path: Path) -> list[Path]:
    if not path.is_dir():
        Files().read(path)
        return [path]
    # ICES's TAF keeps inputs in data/ and results in output/.
    inside = [*path.iterdir(), *(file for folder in ("data", "output") for file in (path / folder).glob("*"))]
    paths = sorted(
        file for file in inside if file.is_file() and file.suffix.lower() in _SUFFIXES and file.name[0] not in ".~"
    )
    if len(paths) > _MOST_FILES:
        raise InputError(f"{path} holds more than {_MOST_FILES} data files. Name the folder of one assessment.")
    return paths


def _at_age(source: Source, found: Discovery) -> Assessment | None:
    """A file's tables by age. A series of recruits in it goes to `found`."""
    series = None
    if not is_r_data(source.path.name):
        try:
            has_series = any(is_series(table) for table in source.tables().values())
        except InputError:
            has_series = False
        series = source.series() if has_series else None
        if series and found.series is None:
            found.series = source.path, series
    try:
        return source.at_age()
    except InputError:
        if series is None:
            raise
        return None


def _add_singles(found: Discovery, singles: dict[Path, tuple[str | None, Assessment]], files: Files) -> None:
    texts = {file: decode(files.read(file), str(file)) for file in singles if file.suffix.lower() != ".xlsx"}
    matrices = {
        str(file): lowestoft.read_matrix(text, str(file), Notes())
        for file, text in texts.items()
        if lowestoft.is_matrix(text)
    }
    by_header, used = lowestoft.quantities(matrices), {grid.source for grid in found.grids.values()}
    for file, (by_name, held) in singles.items():
        matrix, grid = matrices.get(str(file)), held.grids[UNNAMED]
        name = by_header.get(str(file)) if matrix else by_name
        if name is None or name in ("year", "age", "data", "slot", "selectivity"):
            found.remarks.append(f"{file.name} is not used: neither its name nor its header says what it holds.")
            continue
        if name not in found.grids:
            found.singles[name], found.grids[name] = file, grid
            found.about.append(replace(held, title=""))
        elif grid.source not in used:
            found.doubts.append(
                f"{file.name} also holds {name}, and is not used: {Path(found.grids[name].source).name} is."
            )
        if matrix and found.grids[name].source == grid.source:
            found.grids[name] = replace(grid, unit=matrix.unit_in_title())


def _nothing_found(path: Path, failures: list[tuple[Path, InputError]]) -> InputError:
    # A file that holds several stocks says so itself, and how to choose.
    telling = [
        error for _, error in failures if not path.is_dir() or "--object" in str(error) or "Did you" in str(error)
    ]
    if telling:
        return telling[0]
    unread = f" These could not be read: {some(file.name for file, _ in failures)}." * bool(failures)
    return InputError(
        f"{path} holds no table by age that says which quantity it is, and no series of recruits.{unread} "
        "Name files after their quantities (n.csv, f.csv, m.csv, stock_weight.csv, maturity.csv), "
        "or start from a template with: fishrp init"
    )
