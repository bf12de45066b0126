"""A stock as the self-regenerating model sees it: one population, and a parameter set for each scenario."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.analyses.shared.estimates import series_mismatch
from fishrp.analyses.shared.weak import few_years
from fishrp.analyses.simulate.scenarios import EXAMPLE, Scenario, scenarios
from fishrp.errors import MissingInput
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.history import history
from fishrp.inputs.requirements import require_ages, require_schedules
from fishrp.inputs.schedules import Schedules, ages_before_recruitment, schedules
from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.life_history import half_mature_age
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.simulation.abundance_levels import LowAbundance, MaturityAtAge
from fishrp.models.simulation.self_regenerating import Population
from fishrp.result import Notes, join_notes
from fishrp.stock.schema.quantities import Logistic, Ogive
from fishrp.stock.schema.simulation import Simulation
from fishrp.stock.stock import Stock
from fishrp.stock.units import in_grams

_USE_DENSITY = "Or run fishrp density, which estimates density dependence from the assessment's weights and maturity."


@dataclass(frozen=True)
class SimulatedStock:
    """`pairs` has recruits at the series' own age, and `pairs_at_first_age` the same at the model's first age."""

    section: Simulation
    schedules: Schedules
    population: Population
    scenarios: list[Scenario]
    pairs: Pairs | None
    pairs_at_first_age: Pairs | None
    # Why a result from the pairs is weak, if it is.
    weak_pairs: str
    f_over_m: float


def simulated_stock(stock: Stock, scenario_names: list[str], notes: Notes, *, solves_q: bool) -> SimulatedStock:
    at_age, section = require_ages(stock, "simulate"), stock.simulation
    if section is None:
        lack = stock.lacks("the simulation section", EXAMPLE)
        raise MissingInput(f"{lack}\n{_USE_DENSITY}", need=lack.need)
    ssb_schedules = schedules(stock, [stock.recipes["SSB"]], notes)
    model = ssb_schedules.model
    if not isinstance(model, AgeModel):
        raise stock.error("at_age", "must describe one group of fish by age, for simulate.")
    averages = AveragingYears.of(stock, at_age, notes)
    weights = averages.values("stock_weight")[0]
    _check_weights(stock, section, weights)

    skipped_ages, grams = ages_before_recruitment(stock, notes), in_grams(stock.units)
    f = model.selectivity * ssb_schedules.f_status_quo
    series = history(stock, notes)
    pairs = pairs_at_first_age = None
    weak_pairs = ""
    if series.has_pairs("SSB"):
        pairs = series.pairs("SSB")
        spr0 = float(ssb_schedules.recruited.at(np.zeros(())).spawning[0])
        mismatch = series_mismatch(series, stock.recipes["SSB"], pairs, spr0)
        weak_pairs = join_notes(few_years(len(pairs)), mismatch, ssb_schedules.doubt)
        survival_to_series_age = np.exp(-(f + model.m)[:skipped_ages].sum())
        pairs_at_first_age = replace(pairs, recruits=pairs.recruits / survival_to_series_age)
    mean_m = model.m[require_schedules(stock).fbar_columns].mean()
    f_over_m = ssb_schedules.f_status_quo / max(mean_m, 1e-9)

    population = Population(
        f=f,
        m=model.m,
        f_before_spawning=model.f_before_spawning,
        m_before_spawning=model.m_before_spawning,
        plus_group=model.plus_group,
        lag=max(stock.recruitment.lag - skipped_ages, 1),
        weight_coefficient=section.length_weight.a / grams,
        weight_exponent=section.length_weight.b,
        recruit_mg=weights[0] * grams * 1000,
        recruit_weight_cv=section.recruit_weight_sd / weights[0],
        mean_recruits=_mean_recruits(stock, section, pairs_at_first_age, notes),
    )
    population = replace(population, thresholds=_thresholds(section, population, f_over_m, notes))
    ogive, age_at_maturity = _maturation(stock, section, at_age.classes, averages.values("maturity")[0], notes)
    biology = LowAbundance(
        ages=at_age.classes,
        lengths=(weights / population.weight_coefficient) ** (1 / population.weight_exponent),
        ogive=ogive,
        age_at_maturity=age_at_maturity,
        fecundity_coefficient=section.fecundity.a,
        fecundity_exponent=section.fecundity.b,
        egg_mg=section.egg_weight * grams * 1000,
    )
    return SimulatedStock(
        section=section,
        schedules=ssb_schedules,
        population=population,
        scenarios=scenarios(stock, section, biology, scenario_names, solves_q=solves_q),
        pairs=pairs,
        pairs_at_first_age=pairs_at_first_age,
        weak_pairs=weak_pairs,
        f_over_m=f_over_m,
    )


def _check_weights(stock: Stock, section: Simulation, weights: Reals) -> None:
    if len(weights) < 2 or not (weights > 0).all():
        raise stock.error("at_age", "must give a weight above zero at two ages or more, from which lengths follow.")
    if section.egg_weight >= weights[0]:
        raise stock.error("simulation.egg_weight", f"is above a recruit's weight. Give it in {stock.units.weight}.")


def _mean_recruits(stock: Stock, section: Simulation, pairs: Pairs | None, notes: Notes) -> float:
    if section.mean_recruits is not None:
        return section.mean_recruits
    if pairs is None:
        raise stock.lacks("a series of recruits, or their mean", "simulation:\n  mean_recruits: 393159")
    mean = float(pairs.recruits.mean())
    notes.default(f"simulation.mean_recruits: {mean:.6g}, the mean of the series")
    return mean


def _thresholds(section: Simulation, population: Population, f_over_m: float, notes: Notes) -> tuple[float, float]:
    """The total numbers that divide low, medium and high abundance."""
    if section.thresholds is not None:
        return section.thresholds
    multipliers = section.threshold_multipliers or (2 / f_over_m, 1 / f_over_m)
    low, high = np.sort(population.mean_recruits * population.numbers(np.array(multipliers)).sum(axis=0))
    if section.threshold_multipliers is None:
        notes.default(f"simulation.thresholds: {low:.6g} and {high:.6g}, the equilibrium numbers at F/M of 2 and 1")
    return float(low), float(high)


def _maturation(
    stock: Stock, section: Simulation, ages: Reals, maturity: Reals, notes: Notes
) -> tuple[MaturityAtAge, float]:
    """Maturity at any real age, and the age at maturity."""
    curve = stock.maturity_curve
    if isinstance(curve, Ogive | Logistic) and curve.of != "length" and np.allclose(curve.at(ages), maturity):
        centre = curve.mean if isinstance(curve, Ogive) else curve.midpoint
        return curve.at, section.age_at_maturity or centre
    age_at_maturity = section.age_at_maturity
    if age_at_maturity is None:
        age_at_maturity = half_mature_age(ages, maturity)
        notes.default(f"simulation.age_at_maturity: {age_at_maturity:.3g}, where half the fish are mature")

    def interpolated(age: Reals) -> Reals:
        return np.interp(age, np.append(ages[0] - 1, ages), np.append(0.0, maturity))

    return interpolated, age_at_maturity
