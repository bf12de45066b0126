"""A result folder belongs to the stock file that it came from, though another may have the same name."""

import os
from pathlib import Path

from fishrp.errors import InputError
from fishrp.output.saved import Record, holds
from fishrp.paths import relative_path


def claim(folder: Path, stock_file: Path, *, force: bool) -> list[str]:
    """Refuse to replace another stock file's results unasked. Where they may be replaced, give a warning."""
    record = Record.read(folder)
    earlier = _stock_file_in(record, stock_file.stem)
    if earlier is None:
        return []
    places = [earlier]
    if record.folder:
        # Where the stock file is now, if it was moved or copied together with its results.
        places.insert(0, Path(os.path.normpath(folder / relative_path(earlier, Path(record.folder)))))
    existing = [place for place in places if os.path.isfile(place)]  # noqa: PTH113 (never raises)
    if any(_is_same_file(place, stock_file) for place in existing):
        return []
    if _is_bundled_twin(earlier, stock_file) or _has_same_inputs(record, earlier, stock_file):
        return []
    # A record that does not say where it was written may have come here in a copy of the whole project.
    project = stock_file.resolve().parent
    maybe_copied = (
        not record.folder and folder.resolve().is_relative_to(project) and not earlier.is_relative_to(project)
    )
    if existing and not (force or maybe_copied):
        raise InputError(
            f"{folder} holds the results of another stock file, {existing[0]}, so {stock_file} was not run. "
            "Rename one of the two files, choose another folder with -o, or replace those results with --force."
        )
    return [f"{folder} held the results of {(existing or [earlier])[0]}, and now holds those of {stock_file}."]


def _stock_file_in(record: Record, stem: str) -> Path | None:
    for path in map(Path, record.inputs):
        if path.stem.lower() == stem.lower():
            return path  # the stock file is read first, so a table of the same name comes later
    return None


def _is_same_file(place: Path, stock_file: Path) -> bool:
    """A stock file that cannot be found is left for loading to report."""
    return not os.path.isfile(stock_file) or place.samefile(stock_file)  # noqa: PTH113


def _is_bundled_twin(earlier: Path, stock_file: Path) -> bool:
    """A bundled stock is the same stock in every installation of fishrp."""
    from fishrp.stock.bundled import STOCKS

    if not stock_file.is_relative_to(STOCKS):
        return False
    tail = stock_file.relative_to(STOCKS.parent).parts
    if earlier.parts[-len(tail) :] != tail:
        return False
    home = earlier.parents[len(tail) - 1]
    return not earlier.exists() or home.name == "bundled" or (home / "fishrp" / "__init__.py").exists()


def _has_same_inputs(record: Record, earlier: Path, stock_file: Path) -> bool:
    return all(
        holds(stock_file.parent / relative_path(Path(name), earlier.parent), sha) for name, sha in record.inputs.items()
    )
