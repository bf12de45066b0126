"""A Lowestoft index file, which lists the data files of one stock."""

import os
from pathlib import Path

from fishrp.errors import Problems
from fishrp.readers.files import Files
from fishrp.readers.grid import Assessment, Grid, add_grid
from fishrp.readers.lowestoft.contents import quantities
from fishrp.readers.lowestoft.matrix import is_matrix, opening_rows, read_matrix
from fishrp.readers.numbers import is_number
from fishrp.readers.text import decode
from fishrp.result import Notes


def is_index(text: str) -> bool:
    """An index has a title, a sex code, and then file names."""
    rows = opening_rows(text)
    return len(rows) > 2 and rows[0] in (["1"], ["2"]) and not any(is_number(cells[0]) for cells in rows[1:3])


def read_index(files: Files, path: Path, notes: Notes, decimal: str | None) -> Assessment:
    text = decode(files.read(path), str(path))
    problems = Problems()
    matrices = {}
    for entry in _entries(text):
        with problems.collect():
            member_path = _beside(path, entry)
            member = decode(files.read(member_path), str(member_path))
            # An index also lists the tuning fleets, which are not matrices.
            if is_matrix(member):
                matrices[entry] = read_matrix(member, str(member_path), notes, decimal)
    problems.raise_any()
    grids: dict[str, Grid] = {}
    contents, remarks = quantities(matrices)
    for entry, quantity in contents.items():
        add_grid(grids, quantity, matrices[entry].grid)
    unused = [entry for entry, matrix in matrices.items() if entry not in contents and not matrix.is_total]
    return Assessment(grids, title=text.strip().split("\n")[0].strip(), unused=unused, remarks=remarks)


def _entries(text: str) -> list[str]:
    """The file names in an index. Their order is not relied on, since real indexes skip entries."""
    _title, *lines = text.split("\n")
    _sex_code, *entries = (line.strip().strip("\"'") for line in lines if line.strip())
    return [entry.replace("\\", "/") for entry in entries if entry.strip("*")]


def _beside(index: Path, entry: str) -> Path:
    """Indexes written on Windows do not keep to the case of file names, and FLCore lists them with their folder."""
    listed = index.parent / entry
    if "/" in entry and os.path.isfile(listed):  # noqa: PTH113 (it takes any text without an error)
        return listed
    alike = [path for path in index.parent.iterdir() if path.name.lower() == listed.name.lower()]
    return alike[0] if len(alike) == 1 else listed
