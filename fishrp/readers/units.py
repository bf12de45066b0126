"""The units that people write, and their sizes."""

import math
import re

# In kg, fish or eggs, and kJ.
MASS = {"mg": 1e-6, "g": 1e-3, "kg": 1.0, "lb": 0.45359237, "tonnes": 1e3, "kt": 1e6, "million tonnes": 1e9}
COUNT = {"ones": 1.0, "thousands": 1e3, "millions": 1e6, "billions": 1e9, "trillions": 1e12}
ENERGY = {"kJ": 1.0, "MJ": 1e3, "GJ": 1e6, "TJ": 1e9}
SHARE = {"proportion": 1.0, "percent": 0.01}
LENGTH = {"mm": 0.1, "cm": 1.0}

_SPELLINGS = {
    "g": "gr gram grams gramme grammes",
    "kg": "kgs kilo kilos kilogram kilograms",
    "lb": "lbs pounds",
    "tonnes": "t tonne metrictons metrictonnes 1000kg 103kg",
    "kt": "kilotonne kilotonnes thousandtonnes thousandsoftonnes thousandt 1000t 000t 1000tonnes 000tonnes "
    "103t 103tonnes 1e3t 1e3tonnes 106kg",
    "million tonnes": "milliont 106t 106tonnes 1e6t 1e6tonnes",
    "ones": "1 one individuals individual fish eggs number numbers units",
    "thousands": "thousand thousandsoffish 1000 1000s 000 000s 103 1e3 1e03",
    "millions": "million millionsoffish 1000000 106 1e6 1e06",
    "billions": "billion 1000000000 109 1e9 1e09",
    "trillions": "trillion 1012 1e12",
    "percent": "% pct",
    "proportion": "fraction prop",
}
_CANONICAL = {name.lower().replace(" ", ""): name for name in MASS | COUNT | ENERGY | SHARE | LENGTH} | {
    spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()
}

_POWER_OF_TEN = re.compile(r"10\^(?P<exponent>\d{1,2})|1e\+?(?P<scientific>\d{1,2})|1(?P<zeros>0{0,12})")
_TYPED_POWER = re.compile(r"(?<!\d)10(?: ?(?:\^|\*\*) ?([-+]?\d+)|(⁻?[⁰¹²³⁴-⁹]+))")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", "+")
_UNIT_IN_TITLE = re.compile(
    r"""
    (?:thousands\ of | thousand | million | \b1?000 | 10\^[36]) \ * (?:tonnes|t)\b
    | [a-z]{2,} | (?<=\()g(?=\)) | (?<=[('])1?000s?(?=\)) | 10\^[369]
    """,
    re.VERBOSE,
)
# FLCore writes NA where no unit was given, and its arithmetic spreads the NA, as in "NA * kg".
_NOT_STATED = re.compile(r"\W*|.*\bNA\b.*", re.DOTALL)
# Multiplying by a rate leaves a unit as it was, in FLCore's table.
_RATES = ("m", "f", "z", "hr")
_PER_YEAR = re.compile(r"(?i)[mfz]|(per |1?/ ?)(year|yr?)|(year|yr?) ?\^?(-1|⁻¹)")


def with_plain_powers(text: str) -> str:
    """Writes `10**6` and `10⁶` as `10^6`, set apart from the words beside it."""
    return _TYPED_POWER.sub(lambda power: f" 10^{(power[1] or power[2]).translate(_SUPERSCRIPTS)} ", text)


def unit_named(text: str) -> str | None:
    """The standard name of a unit, or None if it is not one that fishrp knows."""
    spelling = re.sub(r"[\s_^'+*]", "", with_plain_powers(text.lower()))
    # "x 1000" and "1000 fish" say no more than "1000".
    return _CANONICAL.get(re.sub(r"^[x×](?=10)|(?<=\d)(fish|individuals)$", "", spelling))


def units_in_title(title: str) -> list[str]:
    """The units of weight and number that a line of free text mentions."""
    units = map(unit_named, _UNIT_IN_TITLE.findall(with_plain_powers(title[:300].lower())))
    # "Fish" and "numbers" are in most titles, and say nothing about the unit.
    return [unit for unit in units if unit and unit in MASS | COUNT and unit != "ones"]


def unit_in_title(title: str) -> str | None:
    return next(iter(units_in_title(title)), None)


def is_per_year(text: str) -> bool:
    return bool(_PER_YEAR.fullmatch(text.strip()))


def unit_of_any_kind(text: str) -> tuple[str | None, float]:
    """As `standard_unit`, where the file does not say what its values are. Rates have no unit to convert."""
    if is_per_year(text):
        return None, 1.0
    for family in (COUNT, MASS, SHARE):
        unit, factor = standard_unit(text, family)
        if unit is None or unit in family:
            return unit, factor
    return unit_named(text) or text.strip(), 1.0


def standard_unit(text: str, family: dict[str, float]) -> tuple[str | None, float]:
    """fishrp's name for a unit of FLCore's, and the factor that takes values to it.

    FLCore counts in any power of ten, and writes products such as "t * 10". A unit that is not understood keeps
    its text, so that it is refused by name.
    """
    if not family or _NOT_STATED.fullmatch(text):
        return None, 1.0
    # FLCore writes a sum of two spellings, or of an unusual one, as "thousands + 1000".
    sizes = {_size(term.strip(), family) for term in text.split(" + ")}
    size = sizes.pop() if len(sizes) == 1 else None
    if size is None:
        return text.strip(), 1.0
    for name, known_size in family.items():
        if math.isclose(size, known_size):
            return name, 1.0
    base = next(name for name, known_size in family.items() if known_size == 1.0)
    return base, size


def _size(text: str, family: dict[str, float]) -> float | None:
    """The unit in kg, fish or wholes. None if it is not a unit of this family."""
    if unit_named(text) in family:
        return family[str(unit_named(text))]
    size, masses, power = 1.0, 0, 1
    for word in re.findall(r"[*/]|[^\s*/]+", text)[:50]:
        if word in "*/":
            power = 1 if word == "*" else -1
            continue
        name, number = unit_named(word), _POWER_OF_TEN.fullmatch(word)
        if number:
            exponent = int(number["exponent"] or number["scientific"] or len(number["zeros"]))
            size *= 10.0 ** (exponent * power)
        elif name in MASS:
            size *= MASS[name] ** power
            masses += power
        elif name in COUNT or name in SHARE:
            size *= (COUNT | SHARE)[name] ** power
        elif word not in _RATES:
            return None
    expected_masses = 1 if family is MASS else 0
    if masses != expected_masses:
        return None
    if family is SHARE:
        return size if size == 1.0 else None
    return size if 1e-12 < size < 1e18 else None
