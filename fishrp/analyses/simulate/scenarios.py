"""The scenarios of a simulation section, each turned into a parameter set of the model."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, suggest
from fishrp.models.simulation.abundance_levels import (
    NO_EFFECTS,
    Effects,
    LowAbundance,
    NoSuchGrowth,
    fecundity_factors,
    traits_by_level,
)
from fishrp.models.simulation.self_regenerating import EarlyLife, ParameterSet
from fishrp.stock.schema.simulation import Hypotheses, Simulation
from fishrp.stock.stock import Stock

EXAMPLE = """
simulation:
  fecundity: {a: 1.29, b: 3.29}     # eggs = a*L^b, L in cm
  length_weight: {a: 0.0104, b: 3}  # grams
  egg_weight: 1.03e-6               # in units.weight
  recruit_weight_sd: 0.06
  early_life: {incubation_days: 20, m: 0.2, r: 0.232, q: 0.15, p: 0.38}  # --calibrate solves q
"""


@dataclass(frozen=True)
class Scenario:
    """`name` is empty for a section without scenarios."""

    name: str
    hypotheses: Hypotheses
    parameters: ParameterSet


def scenarios(
    stock: Stock, section: Simulation, biology: LowAbundance, names: list[str], *, solves_q: bool
) -> list[Scenario]:
    chosen = []
    for name in _chosen_names(stock, section, names):
        key = f"simulation.scenarios.{name}" if name else "simulation"
        hypotheses = _hypotheses(section, name)
        try:
            traits = traits_by_level(biology, _effects(section, hypotheses))
        except NoSuchGrowth:
            raise stock.error(
                key,
                "asks for density_dependent_growth, but no growth rate gives the length at maturity that it needs, "
                "as when that is shorter than a recruit. Turn it off, or change level_effects.length_at_maturity.",
            ) from None
        parameters = ParameterSet(
            traits=traits,
            early_life=_early_life(stock, key, hypotheses, solves_q=solves_q),
            year_effect=hypotheses.effect == "year",
            variability=hypotheses.variability,
        )
        chosen.append(Scenario(name, hypotheses, parameters))
    return chosen


def _chosen_names(stock: Stock, section: Simulation, names: list[str]) -> list[str]:
    available = list(section.scenarios) or [""]
    if "all" in names:
        return available
    for name in names:
        if name not in available:
            remedy = suggest(name, [*section.scenarios, "all"])
            raise InputError(f"{stock.document.source} has no scenario '{name}'. {remedy}")
    return list(dict.fromkeys(names)) or [section.default or available[0]]


def _hypotheses(section: Simulation, name: str) -> Hypotheses:
    """A scenario, with what it leaves out taken from the section."""
    scenario = section.scenarios.get(name, Hypotheses())
    early_life = section.early_life.model_copy(update=scenario.early_life.model_dump(exclude_unset=True))
    changes = {key: getattr(scenario, key) for key in scenario.model_fields_set}
    return section.model_copy(update=changes | {"early_life": early_life})


def _effects(section: Simulation, hypotheses: Hypotheses) -> Effects:
    if not hypotheses.density_dependence:
        return NO_EFFECTS
    table = section.level_effects
    return Effects(
        age_at_maturity=np.array([1.0, *table.age_at_maturity]),
        egg_weight=np.array([1.0, *table.egg_weight]),
        fecundity_exponent=np.array([0.0, *table.fecundity_exponent]),
        fecundity_at_maturity=fecundity_factors(table.fecundity_at_maturity, hypotheses.fecundity_reading),
        length_at_maturity=np.array([1.0, *table.length_at_maturity]) if hypotheses.density_dependent_growth else None,
    )


def _early_life(stock: Stock, key: str, hypotheses: Hypotheses, *, solves_q: bool) -> EarlyLife:
    values = {name: getattr(hypotheses.early_life, name) for name in EarlyLife._fields}
    if solves_q and values["q"] is None:
        values["q"] = 1.0  # a place-holder until it is solved
    missing = [name for name, value in values.items() if value is None]
    if missing == ["q"]:
        raise stock.lacks(f"q in {key}.early_life (or --calibrate)", EXAMPLE)
    if missing:
        raise stock.lacks(f"{', '.join(missing)} in {key}.early_life", EXAMPLE)
    return EarlyLife(**values)
