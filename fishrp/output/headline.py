"""A summary as a few small tables for people to read. The terminal and the report share them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from fishrp.errors import some
from fishrp.output.csv_text import Row, number
from fishrp.output.saved import Saved
from fishrp.result import CASE_COLUMNS, PER_YEAR
from fishrp.rounding import ices_rounded, short

Item = TypeVar("Item")
Key = TypeVar("Key")

_MOST_SIDE_BY_SIDE = 4
_MOST_INDEX_SECTIONS = 6
_LIKELIHOOD_SCORES = ("AICc", "DIC", "loglik")
WEAK_MARK = "*"


@dataclass(frozen=True)
class Block:
    """A table of text. The first `stubs` columns say what each row is."""

    title: str
    headers: list[str]
    rows: list[list[str]]
    stubs: int
    caption: str = ""


def headline_rows(saved: Saved) -> list[Row]:
    return _in_order(saved.rows_with_reasons(), saved.presentation.headline)


def brief_rows(saved: Saved) -> list[Row]:
    """The few rows that stand for one stock among many."""
    presentation, rows = saved.presentation, saved.rows_with_reasons()
    for column, name in (("model", presentation.brief_model), ("scenario", presentation.brief_scenario)):
        if name:
            # A batch writes its variant ahead of the command's own scenario.
            rows = [row for row in rows if row[column] == name or row[column].startswith(f"{name} / ")] or rows
    return _in_order(rows, presentation.brief)


def _in_order(rows: list[Row], quantities: Sequence[str]) -> list[Row]:
    """The rows of these quantities, in their order; all the rows if there are none."""
    by_quantity = _grouped(rows, lambda row: row["quantity"])
    return [row for quantity in dict.fromkeys(quantities) for row in by_quantity.get(quantity, [])] or rows


def _grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _varying(rows: list[Row]) -> list[str]:
    """The columns that tell these rows' cases apart. An empty cell is a case only beside rows of the same quantity."""
    by_quantity = _grouped(rows, lambda row: row["quantity"]).values()

    def varies(key: str) -> bool:
        within_a_quantity = any(len({row[key] for row in its_rows}) > 1 for its_rows in by_quantity)
        return within_a_quantity or len({row[key] for row in rows} - {""}) > 1

    return [key for key in CASE_COLUMNS if varies(key)]


def blocks(rows: list[Row], *, ices: bool = False, intervals: bool = True) -> list[Block]:
    """Summary rows as tables of quantities against cases, with a section for each index if there are several."""

    def cell(row: Row) -> str:
        return _cell(row, ices=ices, intervals=intervals)

    varying = _varying(rows)
    by_index = _grouped(rows, lambda row: row["index"])
    in_sections = "index" in varying and "model" in varying and len(by_index) <= _MOST_INDEX_SECTIONS
    if "stock" in varying or not in_sections:
        return _laid_out("", rows, varying, cell)
    varying.remove("index")
    return [block for index, section in by_index.items() for block in _laid_out(index, section, varying, cell)]


def _cell(row: Row, *, ices: bool, intervals: bool) -> str:
    def written(column: str) -> str:
        value = number(row[column])
        if math.isnan(value):
            return "?"
        if row["quantity"] in _LIKELIHOOD_SCORES:
            return f"{value:.1f}"
        if row["unit"] in ("count", "year"):
            return f"{value:.0f}"
        return ices_rounded(value) if ices and row["unit"] == PER_YEAR else short(value)

    if row["status"] == "undefined":
        return "undefined"
    text, lower, upper = written("value"), written("lower"), written("upper")
    if row["status"] == "weak":
        text += WEAK_MARK
    if not intervals or lower == upper:
        return text
    between = " to " if "-" in lower else "-"
    return f"{text} ({lower}{between}{upper})"


@dataclass
class _Table:
    """`cells` is keyed by quantity and unit, and then by case."""

    cases: list[str]
    cells: dict[tuple[str, str], dict[str, str]] = field(default_factory=lambda: defaultdict(dict))

    def case_to_a_row(self, title: str) -> Block:
        headers = [f"{quantity}\n{unit}".strip() for quantity, unit in self.cells]
        rows = [[case, *(by_case.get(case, "") for by_case in self.cells.values())] for case in self.cases]
        return Block(title, ["", *headers], rows, stubs=1)

    def case_to_a_column(self, title: str) -> Block:
        rows = [[*stubs, *(by_case.get(case, "") for case in self.cases)] for stubs, by_case in self.cells.items()]
        return Block(title, ["", "", *self.cases], rows, stubs=2)


def _laid_out(title: str, rows: list[Row], varying: list[str], cell: Callable[[Row], str]) -> list[Block]:
    """A quantity joins the first table that has all its cases. With many cases, each case takes a row."""
    tables: list[_Table] = []
    for quantity, its_rows in _grouped(rows, lambda row: row["quantity"]).items():
        cases = [case_name(row, varying) for row in its_rows]
        table = next((table for table in tables if set(cases) <= set(table.cases)), None)
        if table is None:
            table = _Table(list(dict.fromkeys(cases)))
            tables.append(table)
        for case, row in zip(cases, its_rows, strict=True):
            unit = "" if row["unit"] in ("count", "year") else row["unit"]
            table.cells[quantity, unit][case] = cell(row)
    laid_out: list[Block] = []
    for table in tables:
        heading = "" if laid_out else title
        if len(table.cases) > _MOST_SIDE_BY_SIDE or "stock" in varying:
            laid_out.append(table.case_to_a_row(heading))
        else:
            laid_out.append(table.case_to_a_column(heading))
    return laid_out


def case_name(row: Row, columns: Iterable[str]) -> str:
    return " ".join(row[column] for column in columns if row[column])


def doubts(rows: list[Row]) -> list[str]:
    """Why values are weak or undefined, each reason once."""
    doubtful = [row for row in rows if row["status"] != "ok"]
    columns, remarks = _varying(rows), []
    for (status, reason), group in _grouped(doubtful, lambda row: (row["status"], row["reason"])).items():
        subject = some(dict.fromkeys(row["quantity"] for row in group), 4)
        cases = [case for case in dict.fromkeys(_doubtful_case(row, columns) for row in group) if case]
        if cases:
            subject += f" ({some(cases, 3)})"
        if status == "weak":
            subject = f"{WEAK_MARK} {subject}"
        remarks.append(f"{subject} {status}: {reason}.")
    return remarks


def _doubtful_case(row: Row, columns: list[str]) -> str:
    """A scenario such as "Ricker curve" names its model already."""
    is_named = row["model"] in row["scenario"].lower()
    return case_name(row, [column for column in columns if not (column == "model" and is_named)])


def opening_block(saved: Saved) -> Block | None:
    """The table that a command has made ready to paste."""
    rows = saved.rows(f"{saved.presentation.opening_table}.csv")
    if not rows:
        return None
    columns = [name for name in rows[0] if any(row[name] for row in rows)]
    headers = [(name[:1].upper() + name[1:]).replace("_", " ") for name in columns]
    return Block("", headers, [[row[name] for name in columns] for row in rows], stubs=1)


def plain_block(title: str, rows: list[Row], stubs: int = 1) -> Block:
    """Any table, with its numbers shortened and its empty columns left out."""
    columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    if "index" in columns and len(rows) > 1 and len({row["index"] for row in rows}) == 1:
        columns.remove("index")
    return Block(title, columns, [[_shortened(row[name]) for name in columns] for row in rows], stubs)


def _shortened(cell: str) -> str:
    """Years and text stay as they are, and so does a number that is already written with few digits."""
    if len(cell.lstrip("-0.").replace(".", "")) <= 4 or not re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell):
        return cell
    return short(number(cell), 4) or cell
