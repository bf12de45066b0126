"""What the at-age readers return, whatever the format."""

from dataclasses import dataclass, field

from fishrp.readers.table import Array

UNNAMED = ""


@dataclass(frozen=True)
class Grid:
    """One quantity, a cell at a time. `years` is None if it is the same every year.

    `classes` are ages or lengths, `lines` are 0 where the format has none, and `unit` is the one the file states.
    """

    source: str
    years: Array | None
    classes: Array
    values: Array
    lines: Array
    unit: str | None = None


@dataclass(frozen=True)
class Assessment:
    """The quantities in a file by standard name, and what else the file says about the stock.

    A file that holds one quantity without naming it has it under `UNNAMED`.
    """

    grids: dict[str, Grid]
    title: str = ""
    plus_group: bool | None = None
    fbar: tuple[int, int] | None = None
    unused: list[str] = field(default_factory=list)
