"""Published numbers against computed ones, with a verdict that follows from a stated tolerance."""

import math
from collections.abc import Callable
from typing import Any

from fishrp.output.csv_text import Row, number

COLUMNS = ("paper", "item", "published", "computed", "tolerance", "verdict", "note")
VERDICTS = ("reproduced", "calibrated", "differs", "no data")
LOST = "should reproduce, and does not"

# The rows of one result table, from its address: job/stock, or job/stock/table.
Tables = Callable[[str], list[Row]]


def score(paper: str, published: Row, tables: Tables) -> dict[str, Any]:
    """`published` is a row of a paper's CSV in configs/papers, whose README gives the columns."""
    value, expected, note = number(published["published"]), published["expect"], published["note"]
    computed = _computed(published, tables) if published["from"] else math.nan
    given = published["tolerance"]
    tolerance = abs(value) * number(given[:-1]) / 100 if given.endswith("%") else number(given)
    if not published["from"]:
        verdict = "no data"
    elif abs(computed - value) <= tolerance * (1 + 1e-9):
        verdict = "calibrated" if expected == "calibrated" else "reproduced"
        if expected == "differs":
            note = ""
    else:
        verdict, note = "differs", note if expected == "differs" else LOST
    item = ", ".join(filter(None, (published["place"], published["row"], published["column"])))
    return dict(zip(COLUMNS, (paper, item, value, computed, tolerance, verdict, note), strict=True))


def _computed(published: Row, tables: Tables) -> float:
    """One cell, or the mean of the cells in a range such as length=1..10."""
    rows, ranged = tables(published["from"]), ".." in published["where"]
    for condition in filter(None, published["where"].split(";")):
        column, _, text = condition.partition("=")
        low, dots, high = text.partition("..")
        rows = [
            row for row in rows if (float(low) <= number(row[column]) <= float(high) if dots else row[column] == text)
        ]
    if not rows or (len(rows) > 1 and not ranged):
        return math.nan
    return sum(number(row[published["take"] or "value"]) for row in rows) / len(rows)


def paper_tables(published: list[Row], scores: list[dict[str, Any]]) -> dict[str, list[dict[str, Any]]]:
    """Each of the paper's tables in its own layout, filled with the computed values."""
    tables: dict[str, dict[str, dict[str, Any]]] = {}
    for row, scored in zip(published, scores, strict=True):
        if row["place"].startswith("Table"):
            table = tables.setdefault(row["place"].lower().replace(" ", "_"), {})
            table.setdefault(row["row"], {"row": row["row"]})[row["column"]] = scored["computed"]
    return {name: list(rows.values()) for name, rows in tables.items()}
