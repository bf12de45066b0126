"""A paper as configs/papers describes it: its jobs, tables and figures, and each number that it prints."""

from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import Self, cast

from fishrp.batch.config import Batch, Config
from fishrp.output.csv_text import Row, read_rows
from fishrp.stock.bundled import CONFIGS
from fishrp.stock.schema.base import Positive, Section

SCORECARD = "scorecard.csv"
# The kinds of its rows.
NUMBER, CONCLUSION = "number", "conclusion"
# The note of a row that differs for no known reason, which fails the command.
LOST = "should reproduce, and does not"


class Independence(StrEnum):
    """How much an agreement with the paper shows."""

    # Nothing that it rests on was fitted to, or chosen by, the paper's results.
    INDEPENDENT = "independent"
    # It rests on inputs, or on a reading of the method, that were.
    CALIBRATED = "calibrated inputs"
    # The number itself is an input, or was the target of a fit.
    INPUT = "repeats an input"


class PaperFigure(Section):
    """`of` is job/stock/file, and is left out for a figure that fishrp.figures.papers draws."""

    of: str = ""
    caption: str


class PaperTable(Section):
    """`layout` is CSV text in the paper's arrangement, with each published number as {column} or {row/column}."""

    caption: str
    layout: str


class PaperConfig(Config):
    """`grids` and `reasons` hold the steps and the texts that the rows of the paper's CSV file name."""

    tables: dict[str, PaperTable] = {}
    figures: dict[str, PaperFigure] = {}
    left_out: list[str] = []
    grids: dict[str, Positive] = {}
    reasons: dict[str, str] = {}


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where a computed number stands: in the `column` of the rows of `table` that meet the `conditions`."""

    # job/stock, or job/_all
    result: str
    table: str
    conditions: dict[str, str]
    column: str
    # The columns that hold 90% of the replicates, if the paper printed one random run.
    runs: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Published:
    """One number of a paper. `source` is None if its data are not at hand."""

    place: str
    row: str
    column: str
    # With the digits that the paper gives.
    printed: Decimal
    is_guess: bool
    # How a doubtful or misplaced number was read.
    reading: str
    source: Source | None
    grid_step: float
    independence: Independence | None
    note: str
    # Why it is known to differ.
    why_not: str

    @property
    def item(self) -> str:
        return ", ".join(part for part in (self.place, self.row, self.column) if part)

    @property
    def last_digit(self) -> int:
        """The power of ten of the last printed digit."""
        return int(self.printed.as_tuple().exponent)


@dataclass(frozen=True)
class Paper:
    name: str
    batch: Batch
    config: PaperConfig
    numbers: list[Published]

    @classmethod
    def read(cls, name: str) -> Self:
        batch = Batch.read(CONFIGS / "papers" / f"{name}.yaml", PaperConfig)
        config = cast(PaperConfig, batch.config)
        rows = read_rows(batch.files.read(batch.path.with_suffix(".csv")))
        return cls(name, batch, config, [_published(row, config) for row in rows])

    @property
    def module(self) -> str:
        """The name of its modules of findings and of figures."""
        return self.name.replace("-", "_")


def _published(row: Row, config: PaperConfig) -> Published:
    reasons = {"": "", **config.reasons}
    return Published(
        place=row["place"],
        row=row["row"],
        column=row["column"],
        printed=Decimal(row["published"].removesuffix("?")),
        is_guess=row["published"].endswith("?"),
        reading=reasons[row["reading"]],
        source=_source(row) if row["from"] else None,
        grid_step=config.grids[row["grid"]] if row["grid"] else 0.0,
        independence=Independence[row["independence"].upper()] if row["from"] else None,
        note=reasons[row["note"]],
        why_not=reasons[row["differs"]],
    )


def _source(row: Row) -> Source:
    job, stock, *table = row["from"].split("/")
    conditions = [condition.partition("=") for condition in row["where"].split(";") if condition]
    return Source(
        result=f"{job}/{stock}",
        table=table[0] if table else "summary",
        conditions={column: text for column, _, text in conditions},
        column=row["take"] or "value",
        runs=tuple(row["runs"].split()),
    )
