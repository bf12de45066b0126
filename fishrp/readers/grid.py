"""What the at-age readers return, whatever the format."""

from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np

from fishrp.errors import InputError
from fishrp.models import Integers, Mask, Reals
from fishrp.models.per_recruit.f_measures import FMeasure
from fishrp.readers.units import unit_named, unit_of_any_kind

UNNAMED = ""
# The slots of an FLStock that hold yearly totals, and their names in `Reported`.
TOTAL_SLOTS = {"catch": "catch", "landings": "landings", "stock": "biomass"}
HOW_TO_GIVE_F = "In R, put F in the slot and set units(harvest(stock)) <- 'f'."


class NoSuchStock(InputError):
    """The file is sound, but holds no assessment, or not the one that was asked for."""


@dataclass(frozen=True)
class Grid:
    """One quantity, a cell at a time. `years` is None if it is the same every year.

    `classes` are ages or lengths, `lines` are 0 where the format has none, and `unit` is the one the file states.
    """

    source: str
    years: Integers | None
    classes: Reals
    values: Reals
    lines: Integers
    unit: str | None = None
    # A unit in a title or a file name. Those are often copied unchanged, so `init` proposes it and loading does not.
    unit_hint: str | None = None
    # The values behind a model's own reference points, one for each distinct class.
    benchmark: Reals | None = None
    # The cells written as 80%, whose values are proportions already. None if there are none.
    percent_cells: Mask | None = None

    def __post_init__(self) -> None:
        """A header, a sheet or the stock file may say percent as well, and no cell may be divided by 100 twice."""
        if self.unit == "percent" and self.percent_cells is not None:
            object.__setattr__(self, "values", np.where(self.percent_cells, self.values, self.values / 100))
            object.__setattr__(self, "percent_cells", np.ones_like(self.percent_cells))
            object.__setattr__(self, "unit", "proportion")

    def stated_in(self, text: str) -> "Grid":
        """The same cells, with a unit as FLCore writes it. One that is not understood is kept, to be refused."""
        refuse_harvest_rate(text, self.source)
        unit, factor = unit_of_any_kind(text)
        if unit and unit_named(text) == "percent":
            marked = np.zeros(len(self.values), dtype=bool) if self.percent_cells is None else self.percent_cells
            return replace(self, unit="percent", percent_cells=marked)
        return replace(self, values=self.values * factor, unit=unit or self.unit)


@dataclass(frozen=True)
class Reported:
    """The yearly totals that an assessment gives itself, which fishrp's own sums are checked against.

    `columns` may hold ssb, biomass, fbar, recruits, catch and landings, with NaN where a year has none. A total
    with no entry in `units` is in the stock's unit of biomass, or else in that of its numbers times its weights.
    """

    source: str
    years: Integers
    columns: dict[str, Reals]
    units: dict[str, str] = field(default_factory=dict)


class Kind(IntEnum):
    """What wrote a file. Where a folder holds several assessments, the highest kind is preferred."""

    TABLE = 0
    STOCK_OBJECT = 1
    FIT = 2


@dataclass(frozen=True)
class Assessment:
    """The quantities in a file by standard name, and what else the file says about the stock.

    A file that holds one quantity without naming it has it under `UNNAMED`.
    """

    grids: dict[str, Grid]
    title: str = ""
    plus_group: bool | None = None
    fbar: tuple[int, int] | None = None
    # The headers, sheets or slots that hold something which was not read.
    unused: list[str] = field(default_factory=list)
    kind: Kind = Kind.TABLE
    reported: Reported | None = None
    # The standard deviation of ln SSB in the last year.
    ssb_log_sd: float | None = None
    # The last year with catch data, where later years have surveys only.
    last_catch_year: int | None = None
    # Whole sentences on how the file was read, such as "The median of 10 iterations is used."
    remarks: list[str] = field(default_factory=list)
    # Whole sentences on what may be wrong. They are warnings on every run.
    doubts: list[str] = field(default_factory=list)
    # Each sex's own quantities by its name, where the file has several. `grids` then covers all the fish.
    groups: dict[str, dict[str, Grid]] = field(default_factory=dict)
    # The model's own measure of F, where that is not a mean over ages.
    f_measure: FMeasure | None = None


def refuse_harvest_rate(unit: str, place: str) -> None:
    if unit.strip().lower() in ("hr", "h", "u"):
        raise InputError(
            f"{place} has the units '{unit}', so it is a harvest rate, and fishrp needs F. {HOW_TO_GIVE_F}"
        )


def add_grid(grids: dict[str, Grid], quantity: str, grid: Grid) -> None:
    """Add a quantity, unless another sheet or file has given it already."""
    if quantity in grids:
        raise InputError(
            f"{grids[quantity].source} and {grid.source} both hold {quantity}. "
            f"Name the one to use for each quantity, as in at_age.{quantity}, or choose one sheet."
        )
    grids[quantity] = grid
