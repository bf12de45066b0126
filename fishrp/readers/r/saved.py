"""The stocks and fits of a workspace, once they are lifted out of it."""

from dataclasses import dataclass, field

from fishrp.models import Integers, Reals
from fishrp.readers.r.flquant import Quant

SAM = "SAM fit"


@dataclass(frozen=True)
class Totals:
    """What a fit reports for each year, by fishrp's names: ssb, fbar, recruits, catch and landings."""

    years: Integers
    columns: dict[str, Reals]
    ssb_log_sd: Reals | None = None


@dataclass(frozen=True)
class Saved:
    """An FLStock, a SAM fit, or an FLSAM or a4a fit, with its arrays under the names of FLStock's slots.

    `name` is as R would write it, such as `om@stock` or `runs$base`, and is empty for the object of an .rds file.
    An object that could not be understood has only a `problem`, so that it does not spoil the rest of its file.
    """

    name: str
    kind: str
    is_stock: bool
    depth: int
    slots: dict[str, Quant] = field(default_factory=dict)
    title: str = ""
    plus_group: bool | None = None
    fbar: tuple[int, int] | None = None
    totals: Totals | None = None
    last_catch_year: int | None = None
    # The slots that a fit has estimated, beside numbers and F.
    modelled: tuple[str, ...] = ()
    remarks: tuple[str, ...] = ()
    problem: str = ""

    @property
    def has_results(self) -> bool:
        return "stock.n" in self.slots and not (self.slots["stock.n"].is_empty and self.slots["harvest"].is_empty)
