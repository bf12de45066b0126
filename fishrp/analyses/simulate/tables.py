"""The tables of `simulate`, apart from its summary."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import stack
from fishrp.analyses.simulate.population import SimulatedStock
from fishrp.analyses.simulate.rows import CLASSICAL
from fishrp.analyses.simulate.runs import first_replicate
from fishrp.analyses.simulate.scenarios import Scenario
from fishrp.models.simulation.self_regenerating import BURN_IN, LOW, YEARS
from fishrp.result import Summary

_SWITCHES = ("effect", "variability", "density_dependence", "density_dependent_growth", "fecundity_reading")


def classical_table(inputs: SimulatedStock, largest_multiplier: float) -> pd.DataFrame:
    """The classical curve, and the same with only the ogive following F/M."""
    multipliers = np.linspace(0, largest_multiplier, 201)
    traits = inputs.scenarios[0].parameters.traits
    spr = inputs.population.spr(replace(traits, lengths=traits.lengths[[LOW] * 3]), multipliers)
    level = np.digitize(multipliers * inputs.f_over_m, (1, 2))
    f = multipliers * inputs.schedules.f_status_quo
    return pd.DataFrame({"f": f, "spr": spr[LOW], "spr_shifting_maturity": spr[level, np.arange(len(f))]})


def levels_table(inputs: SimulatedStock) -> pd.DataFrame:
    """Each scenario's traits at the three levels of abundance."""
    blocks = []
    for scenario in inputs.scenarios:
        traits = scenario.parameters.traits
        unfished, present = inputs.population.spr(traits, np.array([0.0, 1.0])).T
        blocks.append(
            {
                "scenario": scenario.name,
                "level": np.arange(1, 4),
                "age_at_maturity": traits.age_at_maturity,
                "length_at_maturity": traits.length_at_maturity,
                "fecundity_a": traits.fecundity_coefficient,
                "fecundity_b": traits.fecundity_exponent,
                "egg_mg": traits.egg_mg,
                "VSPR": unfished,
                "CSPR": present,
                "replacement_ratio": inputs.population.replacement_ratios(scenario.parameters),
            }
        )
    return stack(blocks)


def parameter_sets_table(inputs: SimulatedStock, summary: Summary, points: list[str]) -> pd.DataFrame:
    """Each scenario's assumptions and ranges on one row, as in the paper's Table 3."""
    table: dict[str, dict[str, Any]] = {}
    for scenario in inputs.scenarios:
        switches = {key: getattr(scenario.hypotheses, key) for key in _SWITCHES}
        table[scenario.name] = {"scenario": scenario.name} | scenario.parameters.early_life._asdict() | switches
    table[CLASSICAL] = {"scenario": CLASSICAL}
    for row in summary.rows:
        if row.quantity == "mean_level" or row.quantity in points:
            table[row.scenario][row.quantity] = row.value
        if row.quantity in points:
            table[row.scenario] |= {f"{row.quantity}_lower": row.lower, f"{row.quantity}_upper": row.upper}
    return pd.DataFrame(table.values())


def trajectories_table(inputs: SimulatedStock, scenarios: list[Scenario], seed: int) -> pd.DataFrame:
    """The first replicate of each scenario, year by year, at the present F."""
    runs = first_replicate(inputs.population, [scenario.parameters for scenario in scenarios], seed)
    scale = inputs.schedules.indices[0].scale
    return stack(
        {
            "scenario": scenario.name,
            "year": np.arange(BURN_IN, YEARS) + 1,
            "level": runs.level[:, column].astype(int) + 1,
            "ssb": runs.ssb[:, column] * scale,
            "offspring": runs.offspring[:, column],
            "recruits": runs.recruits[:, column],
            "cohort_spr": runs.cohort_spr[:, column],
            "cohort_ssb": runs.cohort_spr[:, column] * runs.recruits[:, column] * scale,
        }
        for column, scenario in enumerate(scenarios)
    )
