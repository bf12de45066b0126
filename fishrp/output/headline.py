"""A summary as a few small tables for people to read. The terminal and the report share them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from fishrp.errors import some
from fishrp.output.csv_text import Row, number
from fishrp.output.saved import Saved

_KEYS = ("stock", "scenario", "index", "model")
_MOST_SIDE_BY_SIDE = 4
WEAK_MARK = "*"


@dataclass(frozen=True)
class Block:
    """The first `stubs` columns say what each row is."""

    title: str
    headers: list[str]
    rows: list[list[str]]
    stubs: int


def short(value: float, digits: int = 3) -> str:
    """Three significant digits, and an exponent only for the very small and very large."""
    if not math.isfinite(value):
        return ""
    value = float(f"{value:.{digits}g}") + 0.0
    if value and not 1e-4 <= abs(value) < 1e10:
        return f"{value:.{digits}g}"
    return f"{value:,.{max(digits - 1 - math.floor(math.log10(abs(value))), 0) if value else 0}f}"


def ices_rounded(f: float) -> str:
    """Two significant digits, or three when the first is 1."""
    return short(f, 3 if f"{f:e}".startswith("1") else 2)


def chosen_rows(saved: Saved, label: str) -> list[Row]:
    """The summary rows of the quantities that a label lists, in its order; all of them if there is none."""
    labels, rows = saved.manifest["labels"], saved.rows()
    order = {name: at for at, name in enumerate(labels.get(label, "").split())}
    for key in ("model", "scenario"):
        if wanted := labels.get(f"{label}_{key}"):
            rows = [row for row in rows if row[key].split(" / ")[0] == wanted] or rows
    return sorted((row for row in rows if row["quantity"] in order), key=lambda row: order[row["quantity"]]) or rows


def blocks(rows: list[Row], *, ices: bool = False, intervals: bool = True) -> list[Block]:
    def cell(row: Row) -> str:
        if row["status"] == "undefined":
            return "undefined"
        write = ices_rounded if ices and row["unit"] == "per year" else short
        if row["quantity"] in ("AICc", "DIC", "loglik"):
            write = "{:.1f}".format
        elif row["unit"] == "count":
            write = "{:.0f}".format
        text = write(number(row["value"])) + WEAK_MARK * (row["status"] == "weak")
        lower, upper = (write(number(row[end])) if row[end] else "?" for end in ("lower", "upper"))
        if not intervals or lower == upper:
            return text
        return f"{text} ({lower}{' to ' if '-' in lower else '-'}{upper})"

    varying = [key for key in _KEYS if len({row[key] for row in rows} - {""}) > 1]
    by_index = "index" in varying and "model" in varying and len({row["index"] for row in rows}) <= 6
    if "stock" in varying or not by_index:
        return _laid_out("", rows, varying, cell)
    varying.remove("index")
    sections = _grouped(rows, lambda row: row["index"])
    return [block for index, part in sections.items() for block in _laid_out(index, part, varying, cell)]


def _grouped(items: Iterable, key: Callable) -> dict:
    groups = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return groups


def _laid_out(title: str, rows: list[Row], varying: list[str], cell: Callable[[Row], str]) -> list[Block]:
    """A quantity joins the first table that has all its cases. With many cases, each case takes a row."""
    tables: list[tuple[list[str], dict[tuple[str, str], dict[str, str]]]] = []
    for quantity, own in _grouped(rows, lambda row: row["quantity"]).items():
        cases = [" ".join(filter(None, (row[key] for key in varying))) for row in own]
        home = next((table for table in tables if set(cases) <= set(table[0])), None)
        if home is None:
            tables.append((list(dict.fromkeys(cases)), defaultdict(dict)))
            home = tables[-1]
        for case, row in zip(cases, own, strict=True):
            home[1][quantity, "" if row["unit"] == "count" else row["unit"]][case] = cell(row)
    found: list[Block] = []
    for cases, cells in tables:
        heading = "" if found else title
        if len(cases) > _MOST_SIDE_BY_SIDE or "stock" in varying:
            headers = ["", *(f"{name}\n{unit}".strip() for name, unit in cells)]
            found.append(
                Block(heading, headers, [[case, *(own.get(case, "") for own in cells.values())] for case in cases], 1)
            )
        else:
            body = [[*quantity, *(own.get(case, "") for case in cases)] for quantity, own in cells.items()]
            found.append(Block(heading, ["", "", *cases], body, 2))
    return found


def doubts(rows: list[Row]) -> list[str]:
    """Why values are weak or undefined, each reason once."""
    doubtful = (row for row in rows if row["status"] != "ok")
    remarks = []
    for (status, reason), group in _grouped(doubtful, lambda row: (row["status"], row["note"].split("; ")[0])).items():
        cases = {" ".join(filter(None, (row["scenario"], row["model"]))): 0 for row in group}
        where = f" ({some(filter(None, cases), 3)})" * any(cases)
        names = some({row["quantity"]: 0 for row in group}, 4)
        remarks.append(f"{f'{WEAK_MARK} ' * (status == 'weak')}{names}{where} {status}: {reason}.")
    return remarks


def plain_block(title: str, rows: list[Row], stubs: int = 1) -> Block:
    """Any table, with its numbers shortened and its empty columns left out."""
    columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
    if "index" in columns and len(rows) > 1 and len({row["index"] for row in rows}) == 1:
        columns.remove("index")

    def shown(cell: str) -> str:
        is_whole = cell.lstrip("-").isdigit() and len(cell) < 5
        return cell if is_whole or not re.fullmatch(r"-?[\d.]+(e[-+]\d+)?", cell) else short(number(cell), 4) or cell

    return Block(title, columns, [[shown(row[name]) for name in columns] for row in rows], stubs)
