"""The units that people write, and their sizes."""

import re

# In kg, fish or eggs, and kJ.
MASS = {"mg": 1e-6, "g": 1e-3, "kg": 1.0, "lb": 0.45359237, "tonnes": 1e3, "kt": 1e6, "million tonnes": 1e9}
COUNT = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9, "trillions": 1e12}
ENERGY = {"kJ": 1.0, "MJ": 1e3, "GJ": 1e6, "TJ": 1e9}
SHARE = {"proportion": 1.0, "percent": 0.01}
LENGTH = {"mm": 0.1, "cm": 1.0}

_SPELLINGS = {
    "g": "gram grams gramme grammes",
    "kg": "kgs kilo kilos kilogram kilograms",
    "lb": "lbs pounds",
    "tonnes": "t tonne metrictons metrictonnes",
    "kt": "kilotonne kilotonnes thousandtonnes thousandt 1000t 000t 1000tonnes 000tonnes 103t",
    "ones": "1 one individuals individual fish eggs numbers units",
    "thousands": "thousand 1000 1000s 000 000s 103 1e3 1e03 x1000",
    "millions": "million 1000000 106 1e6 1e06",
    "billions": "billion 1000000000 109 1e9 1e09",
    "trillions": "trillion 1012 1e12",
    "percent": "% pct",
    "proportion": "fraction prop",
}
_CANONICAL = {name.lower().replace(" ", ""): name for name in MASS | COUNT | ENERGY | SHARE | LENGTH} | {
    spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()
}


def unit_named(text: str) -> str | None:
    """The standard name of a unit, or None if it is not one that fishrp knows."""
    return _CANONICAL.get(re.sub(r"[\s_^'+*]", "", text.lower()))
