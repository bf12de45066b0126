"""Indices of reproductive potential that add up over fish. Marshall et al. (2003).

Each is a product of quantities, so one recipe gives both its yearly series and its per-recruit value.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from fishrp.readers.units import COUNT, ENERGY
from fishrp.stock.origin import Loading
from fishrp.stock.schema import StockFile, biology
from fishrp.stock.schema.biology import Units
from fishrp.stock.tables.at_age_table import Axis
from fishrp.stock.units import biomass_scale, count_label, in_grams

BUILT_IN = ("SSB", "fSSB", "TEP", "TLE")
FEMALES = ("female_fraction", "female_maturity")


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


@dataclass(frozen=True)
class _Formula:
    """The factors, what their product measures, and whether a factor is per gram of fish."""

    factors: tuple[str, ...]
    measure: str
    per_gram: bool = False


def recipes(units: Units, declared: Mapping[str, biology.Index], given: Collection[str]) -> dict[str, Index]:
    """How each index is made, whether or not the `given` quantities are enough for it."""
    built_in = {
        "SSB": _Formula(("maturity", "stock_weight"), "weight"),
        "fSSB": _Formula((*FEMALES, "stock_weight"), "weight"),
        "TEP": _Formula((*FEMALES, "fecundity"), "eggs"),
        "TLE": _Formula((*FEMALES, "stock_weight", "liver_index", "liver_energy"), "kJ", per_gram=True),
        "mature_fish": _Formula(("maturity",), "fish"),
        "mature_females": _Formula(FEMALES, "fish"),
    }
    if "eggs_per_gram" in given and "fecundity" not in given:
        built_in["TEP"] = _Formula((*FEMALES, "stock_weight", "eggs_per_gram"), "eggs", per_gram=True)
    formulas = dict(built_in)
    for name, index in declared.items():
        base = built_in[index.of]
        formulas[name] = replace(
            base,
            factors=(*base.factors, factor_name(name)),
            measure=index.unit.removesuffix("/g") or base.measure,
            per_gram=base.per_gram or index.unit.endswith("/g"),
        )
    return {name: _in_units(name, formula, units) for name, formula in formulas.items()}


def _in_units(name: str, formula: _Formula, units: Units) -> Index:
    fish = COUNT[units.numbers]
    fish_unit, scale, unit = {
        "weight": (units.weight, biomass_scale(units), units.biomass),
        "eggs": ("eggs", fish / COUNT[units.eggs], count_label(units.eggs, "eggs")),
        "kJ": ("kJ", fish / ENERGY[units.energy], units.energy),
        "fish": ("fish", 1.0, count_label(units.numbers, "fish")),
    }[formula.measure]
    conversion = in_grams(units) if formula.per_gram else 1.0
    return Index(name=name, factors=formula.factors, conversion=conversion, fish_unit=fish_unit, scale=scale, unit=unit)


def factor_name(index: str) -> str:
    """The name under which the factor of a stock's own index is kept among its quantities."""
    return f"{index} factor"


def factor_axis(sections: StockFile, index: biology.Index) -> Axis:
    return index.by or ("age" if sections.at_age else "length")


def check_own_indices(loading: Loading) -> None:
    sections = loading.sections
    for name, index in sections.indices.items():
        key = f"indices.{name}"
        axis = factor_axis(sections, index)
        if name.lower() in (*map(str.lower, BUILT_IN), "", "year", "recruits", "fbar", "yield"):
            raise loading.error(key, "has a name that fishrp uses itself. Choose another.")
        if (sections.at_age if axis == "age" else sections.at_length) is None:
            raise loading.error(key, f"needs an at_{axis} section. Add it.")
        if index.unit and (index.of == "TEP" or index.unit.endswith("/g") != index.of.endswith("SSB")):
            raise loading.error(
                f"{key}.unit", f"does not fit {index.of}: use a unit per gram with SSB or fSSB, and per fish otherwise."
            )
