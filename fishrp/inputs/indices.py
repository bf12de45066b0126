"""Indices of reproductive potential that add up over fish. Marshall et al. (2003).

Each is a product of quantities, so one recipe gives both its yearly series and its per-recruit value.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from fishrp.errors import InputError, MissingInput, suggest
from fishrp.readers.units import COUNT, ENERGY
from fishrp.stock.schema import biology
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import DEFAULTS
from fishrp.stock.units import biomass_scale, count_label, in_grams

_FEMALES = ("female_fraction", "female_maturity")
BUILT_IN = ("SSB", "fSSB", "TEP", "TLE")


@dataclass(frozen=True)
class Index:
    """The product of `factors`, times `conversion`, is one fish's output in `fish_unit`.

    That times `scale` is the output of one unit of numbers, in `unit`.
    """

    name: str
    factors: tuple[str, ...]
    conversion: float
    fish_unit: str
    scale: float
    unit: str

    @property
    def per_recruit_unit(self) -> str:
        return f"{self.fish_unit} per recruit"


def index_names(stock: Stock) -> list[str]:
    return [*BUILT_IN, *stock.file.indices]


def factor_name(index: str) -> str:
    """The name under which the factor of a stock's own index is kept among its quantities."""
    return f"{index} factor"


def factor_axis(stock: Stock, index: biology.Index) -> str:
    return index.by or ("age" if stock.file.at_age else "length")


def is_given(stock: Stock, quantity: str) -> bool:
    return any(structure and quantity in structure for structure in (stock.at_age, stock.at_length))


def check_own_indices(stock: Stock) -> None:
    for name, index in stock.file.indices.items():
        key = f"indices.{name}"
        if name.lower() in (*map(str.lower, BUILT_IN), "", "year", "recruits", "fbar", "yield"):
            raise stock.error(key, "has a name that fishrp uses itself. Choose another.")
        if getattr(stock.file, f"at_{factor_axis(stock, index)}") is None:
            raise stock.error(key, f"needs an at_{factor_axis(stock, index)} section. Add it.")
        if index.unit and (index.of == "TEP" or index.unit.endswith("/g") != index.of.endswith("SSB")):
            raise stock.error(
                f"{key}.unit", f"does not fit {index.of}: use a unit per gram with SSB or fSSB, and per fish otherwise."
            )


def recipe(stock: Stock, name: str) -> Index:
    """How an index is made, whether or not the stock has the ingredients."""
    if name in stock.file.indices:
        own = stock.file.indices[name]
        factors, measure, per_gram = _built_in(stock, own.of)
        factors = (*factors, factor_name(name))
        measure, per_gram = own.unit.removesuffix("/g") or measure, per_gram or own.unit.endswith("/g")
    else:
        factors, measure, per_gram = _built_in(stock, name)
    units = stock.file.units
    fish = COUNT[units.numbers]
    fish_unit, scale, unit = {
        "weight": (units.weight, biomass_scale(units), units.biomass),
        "eggs": ("eggs", fish / COUNT[units.eggs], count_label(units.eggs, "eggs")),
        "kJ": ("kJ", fish / ENERGY[units.energy], units.energy),
        "fish": ("fish", 1.0, count_label(units.numbers, "fish")),
    }[measure]
    return Index(name, factors, in_grams(units) if per_gram else 1.0, fish_unit, scale, unit)


def _built_in(stock: Stock, name: str) -> tuple[tuple[str, ...], str, bool]:
    """The factors, what their product measures, and whether a factor is per gram of fish."""
    if name == "TEP" and is_given(stock, "eggs_per_gram") and not is_given(stock, "fecundity"):
        return (*_FEMALES, "stock_weight", "eggs_per_gram"), "eggs", True
    return {
        "SSB": (("maturity", "stock_weight"), "weight", False),
        "fSSB": ((*_FEMALES, "stock_weight"), "weight", False),
        "TEP": ((*_FEMALES, "fecundity"), "eggs", False),
        "TLE": ((*_FEMALES, "stock_weight", "liver_index", "liver_energy"), "kJ", True),
        "mature_fish": (("maturity",), "fish", False),
        "mature_females": (_FEMALES, "fish", False),
    }[name]


def missing_inputs(stock: Stock, name: str) -> list[str]:
    """The quantities that an index still needs. With nothing known of the sexes, fSSB would only halve SSB."""
    missing = []
    for factor in recipe(stock, name).factors:
        stand_in = DEFAULTS.get(factor, factor)
        if not (is_given(stock, factor) or isinstance(stand_in, float) or is_given(stock, stand_in)):
            missing.append(stand_in)
    if name == "fSSB" and not any(is_given(stock, factor) for factor in _FEMALES):
        missing.append("female_fraction")
    return missing


def supported_indices(stock: Stock) -> list[str]:
    """The indices that the stock's biology can make."""
    return [name for name in index_names(stock) if not missing_inputs(stock, name)]


def chosen_indices(stock: Stock, wanted: Iterable[str], available: list[str]) -> list[Index]:
    """The indices asked for, or all that are available if none was."""
    known = {name.lower(): name for name in index_names(stock)}
    names = []
    for name in wanted:
        if name.lower() not in known:
            raise InputError(f"{stock.document.source} has no index '{name}'. {suggest(name, known.values())}")
        names.append(known[name.lower()])
    for name in names or available or ["SSB"]:
        if name not in available:
            raise needs_quantities(stock, missing_inputs(stock, name) or ["n"], f" for {name}")
    return [recipe(stock, name) for name in dict.fromkeys(names or available)]


def needs_quantities(stock: Stock, names: list[str], purpose: str = "") -> MissingInput:
    section = "at_length" if stock.file.at_length and not stock.file.at_age else "at_age"
    lines = "".join(f"\n  {name}: {name}.csv  # or a number, a list or a curve" for name in names)
    ages = (
        ""
        if stock.file.ages or stock.file.at_length
        else "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}\n"
    )
    return stock.lacks(f"{', '.join(names)} in the {section} section{purpose}", f"{ages}{section}:{lines}")
