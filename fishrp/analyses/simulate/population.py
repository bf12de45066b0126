"""A stock as the self-regenerating model sees it: one population, and a parameter set for each scenario."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from fishrp.errors import InputError, suggest
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.history import history
from fishrp.inputs.indices import recipe
from fishrp.inputs.schedules import Schedules, ages_before_recruitment, recruitment_lag, require_ages, schedules
from fishrp.models import Array
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.life_history import half_mature_age
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.simulation.abundance_levels import (
    NO_EFFECTS,
    Effects,
    NoSuchGrowth,
    fecundity_factors,
    traits_by_level,
)
from fishrp.models.simulation.self_regenerating import EarlyLife, ParameterSet, Population
from fishrp.result import Notes
from fishrp.stock.schema.quantities import Logistic, NamedCurve, Ogive
from fishrp.stock.schema.simulation import Hypotheses, Simulation
from fishrp.stock.stock import Stock
from fishrp.stock.units import in_grams

_EXAMPLE = """
simulation:
  fecundity: {a: 1.29, b: 3.29}     # eggs = a*L^b, L in cm
  length_weight: {a: 0.0104, b: 3}  # grams
  egg_weight: 1.03e-6               # in units.weight
  recruit_weight_sd: 0.06
  early_life: {incubation_days: 20, m: 0.2, r: 0.232, q: 0.15, p: 0.38}  # --calibrate solves q
"""


@dataclass(frozen=True)
class Simulated:
    """`pairs` has recruits at the series' own age, and `observed` the same at the first age."""

    section: Simulation
    schedules: Schedules
    population: Population
    hypotheses: dict[str, Hypotheses]
    sets: dict[str, ParameterSet]
    pairs: Pairs | None
    observed: Pairs | None
    f_over_m: float


def simulated(stock: Stock, scenarios: list[str], solve_q: bool, notes: Notes) -> Simulated:
    at_age, section = require_ages(stock, "simulate"), stock.file.simulation
    if section is None:
        raise stock.lacks("the simulation section", _EXAMPLE)
    own = schedules(stock, [recipe(stock, "SSB")], notes)
    assert isinstance(own.model, AgeModel) and stock.file.ages and stock.file.ages.fbar
    model, window, fbar = own.model, AveragingYears.of(stock, at_age, notes), stock.file.ages.fbar
    weights, grams = window.values("stock_weight")[0], in_grams(stock.file.units)
    if len(weights) < 2 or not (weights > 0).all():
        raise stock.error("at_age", "must give a weight above zero at two ages or more, from which lengths follow.")
    if section.egg_weight >= weights[0]:
        raise stock.error(
            "simulation.egg_weight", f"is above a recruit's weight. Give it in {stock.file.units.weight}."
        )
    skipped = ages_before_recruitment(stock, notes)
    population = Population(
        model.selectivity * own.f_status_quo, model.m, model.f_before_spawning, model.m_before_spawning,
        model.plus_group, max(recruitment_lag(stock) - skipped, 1), section.length_weight.a / grams,
        section.length_weight.b, weights[0] * grams * 1000, section.recruit_weight_sd / weights[0], np.nan, (0, 0),
    )  # fmt: skip
    past = history(stock, notes)
    pairs = past.pairs("SSB") if past.has_pairs("SSB") else None
    reaching = np.exp(-(population.f + population.m)[:skipped].sum())
    observed = pairs and replace(pairs, recruits=pairs.recruits / reaching)
    mean_m = model.m[fbar[0] - stock.file.ages.first : fbar[1] - stock.file.ages.first + 1].mean()
    f_over_m = own.f_status_quo / max(mean_m, 1e-9)
    population = _with_abundance(stock, section, population, observed, f_over_m, notes)
    lengths = (weights / population.weight_coefficient) ** (1 / population.weight_exponent)
    ogive, age_at_maturity = _ogive(stock, section, window.values("maturity")[0], notes)
    egg_mg, fecundity = section.egg_weight * grams * 1000, (section.fecundity.a, section.fecundity.b)
    hypotheses, sets = _chosen(stock, section, scenarios), {}
    for name, chosen in hypotheses.items():
        key = f"simulation.scenarios.{name}" if name else "simulation"
        try:
            effects = _effects(section, chosen)
            traits = traits_by_level(at_age.classes, lengths, ogive, age_at_maturity, fecundity, egg_mg, effects)
        except NoSuchGrowth:
            raise stock.error(
                key,
                "asks for density_dependent_growth, but no growth rate gives the length at maturity that it needs, "
                "as when that is shorter than a recruit. Turn it off, or change level_effects.length_at_maturity.",
            ) from None
        early_life = _early_life(stock, key, chosen, solve_q)
        sets[name] = ParameterSet(traits, early_life, chosen.effect == "year", chosen.variability)
    return Simulated(section, own, population, hypotheses, sets, pairs, observed, f_over_m)


def _with_abundance(
    stock: Stock, section: Simulation, population: Population, observed: Pairs | None, f_over_m: float, notes: Notes
) -> Population:
    mean = section.mean_recruits
    if mean is None:
        if observed is None:
            raise stock.lacks("a series of recruits, or their mean", "simulation:\n  mean_recruits: 393159")
        mean = float(observed.recruits.mean())
        notes.default(f"simulation.mean_recruits: {mean:.6g}, the mean of the series")
    thresholds = section.thresholds
    if thresholds is None:
        multipliers = section.threshold_multipliers or (2 / f_over_m, 1 / f_over_m)
        low, high = np.sort(mean * population.numbers(np.array(multipliers)).sum(axis=0))
        thresholds = (float(low), float(high))
        if section.threshold_multipliers is None:
            notes.default(f"simulation.thresholds: {low:.6g} and {high:.6g}, the equilibrium numbers at F/M of 2 and 1")
    return replace(population, mean_recruits=mean, thresholds=thresholds)


def _ogive(stock: Stock, section: Simulation, maturity: Array, notes: Notes) -> tuple[Callable[[Array], Array], float]:
    """Maturity at any real age, and the age at maturity."""
    assert stock.file.at_age and stock.at_age
    curve, ages = stock.file.at_age.maturity, stock.at_age.classes
    if isinstance(curve, Ogive | Logistic) and curve.of != "length" and np.allclose(curve.at(ages), maturity):
        named: NamedCurve = curve
        return named.at, section.age_at_maturity or (curve.mean if isinstance(curve, Ogive) else curve.midpoint)
    if (age := section.age_at_maturity) is None:
        age = half_mature_age(ages, maturity)
        notes.default(f"simulation.age_at_maturity: {age:.3g}, where half the fish are mature")
    return lambda at: np.interp(at, np.append(ages[0] - 1, ages), np.append(0.0, maturity)), age


def _chosen(stock: Stock, section: Simulation, names: list[str]) -> dict[str, Hypotheses]:
    """Each scenario asked for, with what it leaves out taken from the section."""
    everything = list(section.scenarios) or [""]
    names = everything if "all" in names else names or [section.default or everything[0]]
    chosen = {}
    for name in names:
        if name not in everything:
            known = suggest(name, [*section.scenarios, "all"])
            raise InputError(f"{stock.document.source} has no scenario '{name}'. {known}")
        own = section.scenarios.get(name, Hypotheses())
        early_life = section.early_life.model_copy(update=own.early_life.model_dump(exclude_unset=True))
        changes = {key: getattr(own, key) for key in own.model_fields_set}
        chosen[name] = section.model_copy(update=changes | {"early_life": early_life})
    return dict(chosen)


def _effects(section: Simulation, chosen: Hypotheses) -> Effects:
    table = section.level_effects
    if not chosen.density_dependence:
        return NO_EFFECTS
    return Effects(
        np.array([1.0, *table.age_at_maturity]),
        np.array([1.0, *table.egg_weight]),
        np.array([0.0, *table.fecundity_exponent]),
        fecundity_factors(table.fecundity_at_maturity, chosen.fecundity_reading),
        np.array([1.0, *table.length_at_maturity]) if chosen.density_dependent_growth else None,
    )


def _early_life(stock: Stock, key: str, chosen: Hypotheses, solve_q: bool) -> EarlyLife:
    values = {name: getattr(chosen.early_life, name) for name in EarlyLife._fields}
    if solve_q:
        values["q"] = values["q"] or 1.0
    if missing := [name for name, value in values.items() if value is None]:
        raise stock.lacks(
            f"{', '.join(missing)} in {key}.early_life" + " (or --calibrate)" * (missing == ["q"]), _EXAMPLE
        )
    return EarlyLife(**values)
