"""Numbers as people type them, with either decimal mark."""

import math
import re
from collections.abc import Iterable

MISSING = frozenset({"", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "null", "none", "-", "--", "–", "—", "."})

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?", re.ASCII)
_SPACED = re.compile(r"[-+]?\d{1,3}([ '’\u00a0\u202f\u2009]\d{3})+([.,]\d*)?")
_GROUPED = {
    ",": re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
# The thousands mark that goes with each decimal mark.
_THOUSANDS_MARK = {".": ",", ",": "."}


class Ambiguous(ValueError):
    """The cell is one number with a decimal point and another with a decimal comma."""


def parse_number(cell: str, decimal: str | None) -> float:
    """A cell's value, NaN if it is missing. Raises ValueError if it is not a number."""
    text = cell.strip().lower().replace("\u2212", "-")
    if text in MISSING:
        return math.nan
    if text.endswith("%") and not text.endswith("%%"):
        return parse_number(text[:-1], decimal) / 100
    readings = _readings(text)
    if decimal in readings:
        return readings[decimal]
    if len(set(readings.values())) > 1:
        raise Ambiguous(cell)
    if not readings:
        raise ValueError(cell)
    return next(iter(readings.values()))


def _readings(text: str) -> dict[str, float]:
    """The cell's value under each decimal mark that it fits."""
    if len(text) > 60:
        return {}
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^-+\d.,]", "", text)
    readings = {}
    for mark, grouping in _THOUSANDS_MARK.items():
        bare = text.replace(grouping, "") if _GROUPED[grouping].fullmatch(text) else text
        with_point = bare.replace(mark, ".")
        if grouping not in bare and _PLAIN.fullmatch(with_point):
            readings[mark] = float(with_point)
    return {mark: value for mark, value in readings.items() if math.isfinite(value)}


def is_number(cell: str) -> bool:
    return bool(_readings(cell.strip().lower()))


def decimal_mark(cells: Iterable[str], usual: str | None) -> str | None:
    """The mark that the cells prove is in use, or None if they conflict or do not tell.

    `usual` is the mark to assume when no cell holds a comma.
    """
    marked = {cell for cell in cells if "," in cell or "." in cell}
    if usual and not any("," in cell and is_number(cell) for cell in marked):
        return usual
    proven: set[str] = set()
    for cell in marked:
        readings = _readings(cell.lower())
        if len(readings) == 1:
            proven.update(readings)
    return proven.pop() if len(proven) == 1 else None
