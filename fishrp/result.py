"""What every analysis returns: named tidy tables, and how they were reached."""

import math
from collections import namedtuple
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

SummaryRow = namedtuple("SummaryRow", "stock scenario index model quantity value lower upper unit status note")
SUMMARY_COLUMNS = SummaryRow._fields


@dataclass
class Notes:
    """What a run tells the user besides its numbers. Each remark is kept once."""

    warnings: list[str] = field(default_factory=list)
    defaults: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    harmless: list[str] = field(default_factory=list)

    def warn(self, text: str, *, harmless: bool = False) -> None:
        """Something may be wrong. A `harmless` warning is about untidy input that changes no result."""
        _add_once(self.warnings, text)
        if harmless:
            _add_once(self.harmless, text)

    def default(self, text: str) -> None:
        """An input was not given, so this was assumed."""
        _add_once(self.defaults, text)

    def method(self, text: str) -> None:
        """One of several possible methods was used."""
        _add_once(self.methods, text)

    def copy(self) -> "Notes":
        return deepcopy(self)


def _add_once(remarks: list[str], text: str) -> None:
    if text not in remarks:
        remarks.append(text)


@dataclass(frozen=True)
class Result:
    """The tables of one analysis of one stock. `labels` holds the units and names that figures print."""

    stock: str
    name: str
    command: str
    tables: "dict[str, pd.DataFrame]"
    notes: Notes = field(default_factory=Notes)
    labels: dict[str, str] = field(default_factory=dict)

    @property
    def summary(self) -> "pd.DataFrame":
        return self.tables["summary"]

    def row(self, quantity: str, **where: str) -> "pd.Series":
        """The one summary row for a quantity, narrowed by `index`, `model` or `scenario`."""
        rows = select(self.summary, quantity=quantity, **where)
        if len(rows) != 1:
            raise KeyError(f"{len(rows)} rows of the summary match {quantity} {where or ''}")
        return rows.iloc[0]

    def value(self, quantity: str, **where: str) -> float:
        """The value in that row; NaN if it is undefined."""
        return float(self.row(quantity, **where)["value"])


def select(table: "pd.DataFrame", **where: object) -> "pd.DataFrame":
    """The rows of a table whose columns equal the given values."""
    for column, wanted in where.items():
        table = table[table[column] == wanted]
    return table


@dataclass(frozen=True)
class Summary:
    """Builds the summary table. `within` gives a view that adds rows under a scenario, index or model."""

    stock: str
    scenario: str = ""
    index: str = ""
    model: str = ""
    rows: list[SummaryRow] = field(default_factory=list)

    def within(self, **labels: Any) -> "Summary":
        return replace(self, **labels)

    def add(
        self,
        quantity: str,
        value: float,
        unit: str = "",
        *,
        interval: tuple[float, float] = (math.nan, math.nan),
        note: str = "",
        weak: str = "",
        undefined: str = "",
    ) -> None:
        """Add a row. `weak` is a reason that marks it so; `undefined` is the reason if there is no value."""
        if math.isfinite(value):
            lower, upper = (float(end) if math.isfinite(end) else math.nan for end in interval)
            cells = (float(value), lower, upper, unit, "weak" if weak else "ok", join_notes(weak, note))
        elif undefined:
            cells = (math.nan, math.nan, math.nan, unit, "undefined", join_notes(undefined, note))
        else:
            raise ArithmeticError(f"{quantity} came out as {value}, for no known reason")
        self.rows.append(SummaryRow(self.stock, self.scenario, self.index, self.model, quantity, *cells))

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows, columns=list(SUMMARY_COLUMNS))


def join_notes(*notes: str) -> str:
    return "; ".join(dict.fromkeys(note for note in notes if note))
