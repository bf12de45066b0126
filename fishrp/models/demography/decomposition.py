"""What each parameter contributed to a change between two life tables (an LTRE). Caswell (1989)."""

import numpy as np

from fishrp.models import Reals
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, Parameters, fecundity, split_age

# By outcome, and then by parameter.
Contributions = dict[str, Parameters]

# The tanh-sinh rule crowds its nodes at the ends, where a parameter that changes a thousandfold is steepest.
_STEP = 1 / 16
_SPACED = np.arange(-48, 49) * _STEP
_NODES = 1 / (1 + np.exp(-np.pi * np.sinh(_SPACED)))
_WEIGHTS = _STEP * np.pi * np.cosh(_SPACED) * _NODES * _NODES[::-1]


def with_fecundity_at_age(parameters: Parameters) -> Parameters:
    """The same table, with eggs at each stage in place of a, b and lengths."""
    kept = {key: values for key, values in parameters.items() if key not in ("a", "b", "length")}
    return kept | {"fecundity": fecundity(parameters)}


def aligned(table: Parameters, other: Parameters) -> Parameters:
    """A table with as many stages as the other. The added ones are absent, and otherwise the other's."""
    borrowed = other | {"present": 0 * other["present"]}
    extended = {}
    for key, values in table.items():
        stages = values.shape[-1]
        extended[key] = np.concatenate([values, borrowed[key][..., stages:]], axis=-1)
    return extended


def first_order(before: Parameters, after: Parameters, as_table_2: bool, resplit: bool) -> Contributions:
    """The paper's equation 4: each change times the derivative midway, with λ held fixed for PS and PRS.

    `resplit` averages age at maturity and then splits it into α′ and α″, in place of averaging each.
    """
    middle: dict[str, Reals] = {key: (before[key] + after[key]) / 2 for key in before}
    if resplit:
        middle["whole"], middle["fraction"] = split_age(
            middle["whole"] + middle["fraction"], middle["present"].shape[-1]
        )
    table = LifeTable(middle, as_table_2)
    contributions: dict[str, dict[str, Reals]] = {}
    for outcome in OUTCOMES:
        slopes = table.derivatives(outcome, fixed_lambda=True)
        contributions[outcome] = {key: (after[key] - before[key]) * slope for key, slope in slopes.items()}
    return contributions


def exact(before: Parameters, after: Parameters, as_table_2: bool) -> Contributions:
    """Each derivative integrated along the straight path between the tables. Aumann and Shapley (1974).

    The path is straight in ln a, because a and b are estimated together and a spans orders of magnitude.
    """
    shape = (-1, *[1] * before["p0"].ndim)
    gone, left = _NODES.reshape(shape), _NODES[::-1].reshape(shape)
    path = {key: before[key] * left + after[key] * gone for key in before}
    speed: dict[str, Reals] = {key: after[key] - before[key] for key in before}
    if "a" in before:
        path["a"] = before["a"] ** left * after["a"] ** gone
        speed["a"] = path["a"] * np.log(after["a"] / before["a"])
    table = LifeTable(path, as_table_2)
    contributions: dict[str, dict[str, Reals]] = {}
    for outcome in OUTCOMES:
        slopes = table.derivatives(outcome)
        contributions[outcome] = {key: np.tensordot(_WEIGHTS, speed[key] * slope, 1) for key, slope in slopes.items()}
    return contributions
