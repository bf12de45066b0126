"""Indices of reproductive potential that add up over fish. Marshall et al. (2003).

Each is a product of quantities, so one recipe gives both its yearly series and its per-recruit value.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from fishrp.readers.units import COUNT, ENERGY, MASS
from fishrp.result import Notes
from fishrp.stock.origin import Loading
from fishrp.stock.schema import StockFile, biology
from fishrp.stock.schema.biology import Units
from fishrp.stock.schema.egg_exponent import Exponent, exponent_of
from fishrp.stock.schema.quantities import Power
from fishrp.stock.tables.at_age_table import Axis
from fishrp.stock.units import biomass_scale, count_label, in_grams

BUILT_IN = ("SSB", "fSSB", "TEP", "TLE")
FEMALES = ("female_fraction", "female_maturity")
# Relative egg production, and its factor that is stock weight to the power of the egg exponent.
REP = "REP"
EGGS_FROM_WEIGHT = "eggs from weight"


@dataclass(frozen=True)
class Index:
    """The product of `factors`, times `conversion`, is one fish's output in `fish_unit`.

    That times `scale` is the output of one unit of numbers, in `unit`. The output of one fish goes with its
    weight to the power `weight_power`.
    """

    name: str
    factors: tuple[str, ...]
    conversion: float
    fish_unit: str
    scale: float
    unit: str
    per_recruit_unit: str
    weight_power: float


@dataclass(frozen=True)
class _Formula:
    """The factors, what their product measures, and whether a factor is per gram of fish."""

    factors: tuple[str, ...]
    measure: str
    per_gram: bool = False


def recipes(
    units: Units,
    declared: Mapping[str, biology.Index],
    given: Collection[str],
    *,
    weight_powers: Mapping[str, float],
    has_groups: bool,
) -> dict[str, Index]:
    """How each index is made, whether or not the `given` quantities are enough for it."""
    built_in = {
        "SSB": _Formula(("maturity", "stock_weight"), "weight"),
        "fSSB": _Formula((*FEMALES, "stock_weight"), "weight"),
        "TEP": _Formula((*FEMALES, "fecundity"), "eggs"),
        "TLE": _Formula((*FEMALES, "stock_weight", "liver_index", "liver_energy"), "kJ", per_gram=True),
        "mature_fish": _Formula(("maturity",), "fish"),
        "mature_females": _Formula(FEMALES, "fish"),
    }
    if "spawning_output" in given:
        built_in["SSB"] = _Formula(("spawning_output",), "spawning output")
    if "eggs_per_gram" in given and "fecundity" not in given:
        built_in["TEP"] = _Formula((*FEMALES, "stock_weight", "eggs_per_gram"), "eggs", per_gram=True)
    if EGGS_FROM_WEIGHT in weight_powers:
        # REP needs no sex ratio, but a group of males lays no eggs.
        spawners = FEMALES if has_groups and "female_fraction" in given else ("maturity",)
        built_in[REP] = _Formula((*spawners, EGGS_FROM_WEIGHT), "relative")
    formulas = dict(built_in)
    for name, index in declared.items():
        base = built_in[index.of]
        formulas[name] = replace(
            base,
            factors=(*base.factors, factor_name(name)),
            measure=index.unit.removesuffix("/g") or base.measure,
            per_gram=base.per_gram or index.unit.endswith("/g"),
        )
    return {name: _in_units(name, formula, units, weight_powers) for name, formula in formulas.items()}


def _in_units(name: str, formula: _Formula, units: Units, weight_powers: Mapping[str, float]) -> Index:
    fish = COUNT[units.numbers]
    fish_unit, scale, unit = {
        "weight": (units.weight, biomass_scale(units), units.biomass),
        "eggs": ("eggs", fish / COUNT[units.eggs], count_label(units.eggs, "eggs")),
        "kJ": ("kJ", fish / ENERGY[units.energy], units.energy),
        "fish": ("fish", 1.0, count_label(units.numbers, "fish")),
        "relative": ("relative units", fish / MASS[units.biomass], "relative units"),
        "spawning output": (units.spawning_output, 1.0, units.spawning_output),
    }[formula.measure]
    weight_power = sum(weight_powers.get(factor, 0.0) for factor in formula.factors)
    conversion = in_grams(units) if formula.per_gram else 1.0
    if formula.measure == "relative":
        # A spawner of 1 kg adds as much to REP as to SSB, in any unit of weight.
        conversion = MASS[units.weight] ** weight_powers[EGGS_FROM_WEIGHT]
    recruits = "recruit"
    if formula.measure == "spawning output" and units.numbers != "ones":
        recruits = count_label(units.numbers, "recruits")
    return Index(
        name=name,
        factors=formula.factors,
        conversion=conversion,
        fish_unit=fish_unit,
        scale=scale,
        unit=unit,
        per_recruit_unit=f"{fish_unit} per {recruits}",
        weight_power=weight_power,
    )


def weight_powers(sections: StockFile) -> dict[str, float]:
    """The power of body weight in each factor that has one. Spawning output is taken to go with weight."""
    powers = {"stock_weight": 1.0, "spawning_output": 1.0}
    if sections.egg_exponent is not None:
        powers[EGGS_FROM_WEIGHT] = exponent_of(sections.egg_exponent).value
    factors = {factor_name(name): index.times for name, index in sections.indices.items()}
    quantities = dict(sections.at_age or {}) | factors
    for name, given in quantities.items():
        if isinstance(given, Power) and given.of == "weight":
            powers[name] = given.b
    return powers


def describe_rep(exponent: Exponent, notes: Notes) -> None:
    notes.method(
        f"REP is a what-if: a relative index of eggs, in which each spawner counts as its weight to the power "
        f"{exponent.value:g}, {exponent.origin}. Exponents differ between stocks of one species, and the one weight "
        "of a plus group hides the largest fish."
    )
    if exponent.caution:
        notes.warn(f"Take care with the egg exponent of {exponent.value:g}. {exponent.caution}")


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
        if name.upper() == REP and sections.egg_exponent is not None:
            raise loading.error(key, "has the name of the index that the egg exponent adds. Choose another.")
        if (sections.at_age if axis == "age" else sections.at_length) is None:
            raise loading.error(key, f"needs an at_{axis} section. Add it.")
        if index.unit and (index.of == "TEP" or index.unit.endswith("/g") != index.of.endswith("SSB")):
            raise loading.error(
                f"{key}.unit", f"does not fit {index.of}: use a unit per gram with SSB or fSSB, and per fish otherwise."
            )
