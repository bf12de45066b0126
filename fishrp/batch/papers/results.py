"""The jobs' folders, read back as results, so that scores and figures come from the very tables that were written."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import pandas as pd

from fishrp.output.csv_text import read_columns
from fishrp.output.saved import CHANGES, Saved
from fishrp.result import CASE_COLUMNS, Result

# These stay text even where every cell is empty.
_LABELS = (*CASE_COLUMNS, "group", "unit", "note")
# No paper needs these, and the draws take longer to read than all the rest.
_UNREAD = (CHANGES, "draws.csv")


class Results(Mapping[str, Result]):
    """Each result by job/stock, and by job/_all where a job has several stocks. It is read when first asked for."""

    def __init__(self, folders: Mapping[str, Saved]) -> None:
        self._folders = folders
        self._read: dict[str, Result] = {}

    def __getitem__(self, address: str) -> Result:
        if address not in self._read:
            self._read[address] = _result(self._folders[address])
        return self._read[address]

    def __iter__(self) -> Iterator[str]:
        return iter(self._folders)

    def __len__(self) -> int:
        return len(self._folders)


def _result(saved: Saved) -> Result:
    manifest, shown = saved.manifest, saved.presentation
    names = [name for name in saved.hashes if name.endswith(".csv") and name not in _UNREAD]
    tables = {name.removesuffix(".csv"): _table(saved, name) for name in names}
    presentation = replace(shown, axes=shown.names)
    return Result(manifest["stock"], manifest["name"], manifest["command"], tables, presentation=presentation)


def _table(saved: Saved, name: str) -> pd.DataFrame:
    columns = read_columns(saved.read(name))
    return pd.DataFrame({column: cells if column in _LABELS else _typed(cells) for column, cells in columns.items()})


def _typed(cells: list[str]) -> list[str] | list[bool] | list[int] | list[float]:
    if set(cells) <= {"true", "false"}:
        return [cell == "true" for cell in cells]
    if all(cell.isdigit() for cell in cells):
        return [int(cell) for cell in cells]
    try:
        return [float(cell or "nan") for cell in cells]
    except ValueError:
        return cells
