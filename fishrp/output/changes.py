"""What moved between two summaries."""

import math
from typing import Any

from fishrp.output.csv_text import Row, number
from fishrp.result import CASE_COLUMNS

KEYS = (*CASE_COLUMNS, "quantity")
COLUMNS = (*KEYS, "old", "new", "percent", "unit", "note")


def changes(old_rows: list[Row], new_rows: list[Row]) -> list[dict[str, Any]]:
    """A row for each quantity whose value, unit or status differs, or that came or went."""
    old, new = ({tuple(row.get(key, "") for key in KEYS): row for row in rows} for rows in (old_rows, new_rows))
    moved = []
    for key in new | old:
        before, after = old.get(key, {}), new.get(key, {})
        was, now = number(before.get("value", "")), number(after.get("value", ""))
        note = _remark(before, after)
        if note or abs(now - was) > 1e-7 * abs(was):
            comparable = was != 0 and before.get("unit") == after.get("unit")
            percent = 100 * (now - was) / abs(was) if comparable else math.nan
            unit = (after or before).get("unit", "")
            moved.append(dict(zip(COLUMNS, (*key, was, now, percent, unit, note), strict=True)))
    return moved


def _remark(before: Row, after: Row) -> str:
    if not before or not after:
        return "new" if after else "no longer reported"
    if before.get("unit") != after["unit"]:
        return f"the unit was {before.get('unit')}"
    if before.get("status") != after["status"]:
        return f"was {before.get('status')}, now {after['status']}"
    return ""
