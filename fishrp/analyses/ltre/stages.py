"""Tables that show one period's life table stage by stage, and how its outcomes depend on each parameter."""

from typing import Any

import numpy as np

from fishrp.analyses.ltre.contributions import BY_STAGE, NAMES
from fishrp.models.demography.decomposition import with_fecundity_at_age
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, Parameters, fecundity


def stages_block(period: str, parameters: Parameters) -> dict[str, Any]:
    """Stage 1 is the recruits."""
    adult_stages = np.arange(len(parameters["length"]))
    return {
        "scenario": period,
        "stage": np.arange(len(adult_stages) + 1) + 1,
        "age": np.append(parameters["recruit_age"], parameters["whole"] + adult_stages),
        "length": np.append(np.nan, parameters["length"]),
        "fecundity": np.append(0.0, fecundity(parameters)),
        "z": np.concatenate([-np.log(parameters["p1"]), parameters["z"], [np.nan]]),
        "stable_share": LifeTable(parameters).stable_structure(),
    }


def sensitivity_blocks(period: str, parameters: Parameters, as_table_2: bool) -> list[dict[str, Any]]:
    """Derivatives by a, b and the lengths, and also by the fecundity at age that they give."""
    at_age = with_fecundity_at_age(parameters)
    by_length, by_fecundity = LifeTable(parameters, as_table_2), LifeTable(at_age, as_table_2)

    def derivatives(outcome: str, fixed_lambda: bool) -> Parameters:
        slopes = by_length.derivatives(outcome, fixed_lambda=fixed_lambda)
        return slopes | by_fecundity.derivatives(outcome, fixed_lambda=fixed_lambda)

    blocks = []
    for outcome in OUTCOMES:
        slopes, at_fixed_lambda = derivatives(outcome, fixed_lambda=False), derivatives(outcome, fixed_lambda=True)
        level = by_length.outcome(outcome)
        for key, slope in slopes.items():
            if key == "present":
                continue
            values = (parameters | at_age)[key]
            blocks.append(
                {
                    "scenario": period,
                    "outcome": outcome,
                    "parameter": NAMES.get(key, key),
                    "years_since_maturity": np.arange(len(values), dtype=float) if key in BY_STAGE else np.nan,
                    "value": values,
                    "sensitivity": slope,
                    "elasticity": slope * values / np.where(level == 0, np.nan, level),
                    "sensitivity_at_fixed_lambda": np.nan if outcome == "lambda" else at_fixed_lambda[key],
                }
            )
    return blocks
