"""What every analysis returns: named tidy tables, and how they were reached."""

import math
from collections.abc import Iterable, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

PER_YEAR = "per year"
# These say which case a row of the summary belongs to.
CASE_COLUMNS = ("stock", "scenario", "index", "model")
SUMMARY_COLUMNS = (
    *CASE_COLUMNS,
    "quantity",
    "value",
    "lower",
    "upper",
    "unit",
    "status",
    "note",
)


@dataclass
class Notes:
    """What a run tells the user besides its numbers. Each remark is kept once."""

    warnings: list[str] = field(default_factory=list)
    defaults: list[str] = field(default_factory=list)
    methods: list[str] = field(default_factory=list)
    harmless: list[str] = field(default_factory=list)
    checks: list[str] = field(default_factory=list)

    def warn(self, text: str, *, harmless: bool = False) -> None:
        """Something may be wrong. A `harmless` warning is about untidy input that changes no result."""
        if harmless and text not in self.warnings:
            self.harmless.append(text)
        elif not harmless and text in self.harmless:
            self.harmless.remove(text)
        _add_once(self.warnings, text)

    def take_warnings(self, other: "Notes") -> None:
        """Pass on the warnings of a side calculation, whose defaults and methods are not the run's."""
        for warning in other.warnings:
            self.warn(warning, harmless=warning in other.harmless)

    def default(self, text: str) -> None:
        """An input was not given, so this was assumed."""
        _add_once(self.defaults, text)

    def method(self, text: str) -> None:
        """One of several possible methods was used."""
        _add_once(self.methods, text)

    def checked(self, text: str) -> None:
        """The input agrees with what its source reports. A disagreement is a warning."""
        _add_once(self.checks, text)

    def copy(self) -> "Notes":
        return deepcopy(self)


def _add_once(remarks: list[str], text: str) -> None:
    if text not in remarks:
        remarks.append(text)


@dataclass(frozen=True, kw_only=True)
class Presentation:
    """How a result is shown. Nothing here changes a number."""

    # The quantities that the terminal and the report lead with; all of them if this is empty.
    headline: Sequence[str] = ()
    # The few quantities that stand for a stock among many, and the model or scenario to take them from.
    brief: Sequence[str] = ()
    brief_model: str = ""
    brief_scenario: str = ""
    # Tables to show below the headline.
    tables: Sequence[str] = ()
    # Tables that the report shows there too, but not the terminal.
    report_tables: Sequence[str] = ()
    ices_rounding: bool = False
    # Sentences that open the terminal's output and the report.
    opening: Sequence[str] = ()
    # A table of text that follows them, cell for cell. On the terminal it takes the place of the headline.
    opening_table: str = ""
    # Axis labels with their units, such as axes["f"] and axes["spawners SSB"].
    axes: Mapping[str, str] = field(default_factory=dict)
    # Single names that figures need, such as names["baseline"] = "SSB".
    names: Mapping[str, str] = field(default_factory=dict)
    # The quantities that figures mark.
    points: Sequence[str] = ()
    # What a figure or table shows, by the name of its file. A command's own figures bring their captions with them.
    captions: Mapping[str, str] = field(default_factory=dict)

    def labels(self) -> dict[str, str]:
        """The form that manifest.json keeps."""
        labels = {
            **self.axes,
            **self.names,
            "points": " ".join(self.points),
            "headline": " ".join(self.headline),
            "brief": " ".join(self.brief),
            "brief_model": self.brief_model,
            "ices_rounding": _ICES_ROUNDING if self.ices_rounding else "",
            "show": " ".join(self.tables),
            "brief_scenario": self.brief_scenario,
            "report_tables": " ".join(self.report_tables),
            "opening": "\n".join(self.opening),
            "opening_table": self.opening_table,
            **self.captions,
        }
        return {key: text for key, text in labels.items() if text or key in self.names}

    @classmethod
    def from_labels(cls, labels: Mapping[str, str]) -> "Presentation":
        """From a manifest, which does not tell axes from names: both come back as `names`."""
        rest = {key: text for key, text in labels.items() if not key.endswith((".png", ".csv"))}
        return cls(
            captions={key: text for key, text in labels.items() if key not in rest},
            points=rest.pop("points", "").split(),
            headline=rest.pop("headline", "").split(),
            brief=rest.pop("brief", "").split(),
            brief_model=rest.pop("brief_model", ""),
            brief_scenario=rest.pop("brief_scenario", ""),
            ices_rounding=bool(rest.pop("ices_rounding", "")),
            tables=rest.pop("show", "").split(),
            report_tables=rest.pop("report_tables", "").split(),
            opening=rest.pop("opening", "").splitlines(),
            opening_table=rest.pop("opening_table", ""),
            names=rest,
        )


# Where `Summary.table` leaves its rows for the `Result` that takes the table.
_ROWS = "rows"
_ICES_ROUNDING = "F is shown to two significant digits, or three when the first is 1"


@dataclass(frozen=True)
class Result:
    """The tables of one analysis of one stock."""

    stock: str
    name: str
    command: str
    tables: "dict[str, pd.DataFrame]"
    notes: Notes = field(default_factory=Notes)
    presentation: Presentation = field(default_factory=Presentation)
    # The summary with its words still apart, for fishrp's own use. It is not part of the public API.
    rows: "Sequence[SummaryRow]" = field(default=(), repr=False)

    def __post_init__(self) -> None:
        if "summary" in self.tables and _ROWS in self.summary.attrs:
            object.__setattr__(self, "rows", self.summary.attrs.pop(_ROWS))

    @property
    def labels(self) -> dict[str, str]:
        return self.presentation.labels()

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
    for column, value in where.items():
        table = table[table[column] == value]
    return table


@dataclass(frozen=True, kw_only=True)
class SummaryRow:
    """One number. Its words stay apart until the table is made."""

    stock: str
    scenario: str
    index: str
    model: str
    quantity: str
    value: float
    lower: float
    upper: float
    unit: str
    status: str
    # Why it is weak or undefined.
    reason: str
    # How it was reached.
    note: str
    # Doubts that leave its status as it is.
    caveats: tuple[str, ...]

    def cells(self) -> dict[str, Any]:
        """The row of summary.csv."""
        cells = {column: getattr(self, column) for column in SUMMARY_COLUMNS}
        return cells | {"note": join_notes(self.reason, self.note, *self.caveats)}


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
        caveats: Iterable[str] = (),
    ) -> SummaryRow:
        """Add a row. `note` says how the value was reached, and `caveats` are doubts that leave its status alone.

        `weak` is a reason that marks it so; `undefined` is the reason if there is no value.
        """
        if math.isfinite(value):
            lower, upper = (float(end) if math.isfinite(end) else math.nan for end in interval)
            status, reason = "weak" if weak else "ok", weak
        elif undefined:
            value = lower = upper = math.nan
            status, reason = "undefined", undefined
        else:
            raise ArithmeticError(f"{quantity} came out as {value}, for no known reason")
        row = SummaryRow(
            stock=self.stock,
            scenario=self.scenario,
            index=self.index,
            model=self.model,
            quantity=quantity,
            value=float(value),
            lower=lower,
            upper=upper,
            unit=unit,
            status=status,
            reason=reason,
            note=note,
            caveats=tuple(caveat for caveat in caveats if caveat),
        )
        self.rows.append(row)
        return row

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        table = pd.DataFrame([row.cells() for row in self.rows], columns=list(SUMMARY_COLUMNS))
        table.attrs[_ROWS] = tuple(self.rows)
        return table


def join_notes(*notes: str) -> str:
    return "; ".join(dict.fromkeys(note for note in notes if note))
