"""Large numbers on an axis go into its unit: 4,000,000 on an axis in thousands is drawn as 4, in billions."""

import re
import textwrap
from typing import Any

from matplotlib.axis import Axis
from matplotlib.ticker import Formatter

_MULTIPLIERS = ("", "thousand", "million", "billion", "trillion")
_ENERGY_UNITS = ("kJ", "MJ", "GJ", "TJ", "PJ", "EJ")
_MASS_STEPS = {"mg": "g", "g": "kg", "kg": "tonnes"}
# Smaller numbers are short enough as they are.
_LARGE = 1e4
_NO_BREAK = "\N{NO-BREAK SPACE}"


class Ticks(Formatter):
    """Plain numbers, in `size` times the data's unit."""

    size = 1.0

    def __call__(self, x: float, pos: int | None = None) -> str:
        value = round(x / self.size, 12) + 0.0
        if self.axis and _LARGE <= _reach(self.axis) / self.size < 1e9:
            return f"{value:,.10g}"
        return f"{value:g}"


def _reach(axis: Any) -> float:
    return max(abs(end) for end in axis.get_view_interval())


def larger_unit(unit: str, steps: int) -> str:
    """The unit that is 1000^steps times as large."""
    while steps and unit in _MASS_STEPS:
        unit, steps = _MASS_STEPS[unit], steps - 1
    if unit in _ENERGY_UNITS[: len(_ENERGY_UNITS) - steps]:
        return _ENERGY_UNITS[_ENERGY_UNITS.index(unit) + steps]
    words = {"kt": "thousand tonnes", "number": ""}.get(unit, unit).split()
    if words and words[0].removesuffix("s") in _MULTIPLIERS:
        steps += _MULTIPLIERS.index(words.pop(0).removesuffix("s"))
    if steps >= len(_MULTIPLIERS):
        power = str(3 * steps).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return " ".join([f"10{power}", *words])
    return " ".join([_MULTIPLIERS[steps], *words]).strip() if words else f"{_MULTIPLIERS[steps]}s"


def wrapped(text: str, width: int = 42) -> str:
    """At most three lines, which do not break a short unit in brackets."""
    joined = re.sub(r"\([^()]{1,20}\)$", lambda unit: unit[0].replace(" ", _NO_BREAK), text)
    return textwrap.fill(joined, width, max_lines=3, placeholder="...").replace(_NO_BREAK, " ")


def fold_multiplier(axis: Axis) -> None:
    """Rescale the ticks, and rewrite the unit in the brackets that end the label. Shared axes have the same ticks."""
    ticks, text = axis.get_major_formatter(), axis.get_label_text()
    label = re.fullmatch(r"(.*)\(([^()]+)\)", " ".join(text.split()))
    if not isinstance(ticks, Ticks) or not label or _reach(axis) < _LARGE:
        return
    name, unit = label.groups()
    # A rate, a percentage or a unit with a figure in it cannot take a multiplier in words.
    if not re.fullmatch(r"(?!per )[A-Za-z ]+", unit):
        return
    steps = 1
    while _reach(axis) >= 2 * 1000 ** (steps + 1):
        steps += 1
    ticks.size = 1000.0**steps
    width = max(*(len(line) for line in text.splitlines()), 24 if "\n" in text else 38)
    axis.set_label_text(wrapped(f"{name}({larger_unit(unit, steps)})", width))
