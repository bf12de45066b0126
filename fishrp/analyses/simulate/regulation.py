"""Whether a simulated population regulates itself, or dies out or grows without bound."""

from typing import NamedTuple

import numpy as np

from fishrp.analyses.simulate.scenarios import Scenario
from fishrp.models.simulation.run_digest import Digest
from fishrp.models.simulation.self_regenerating import Population

# A stock that ends this many times from its mean recruitment has left the range that the model describes.
_RUNAWAY = 1000.0
# Within this of one recruit per recruit, a population is steady for as long as a run lasts.
_STEADY = 0.01


class Regulation(NamedTuple):
    """`failure` says how the population is not regulated, and is empty if it is."""

    failure: str = ""
    ran_away: bool = False


def regulation(population: Population, scenario: Scenario, runs: Digest) -> Regulation:
    if not scenario.hypotheses.density_dependence:
        return Regulation()
    ratio_when_high, _, ratio_when_low = population.replacement_ratios(scenario.parameters)
    level, trend = np.median(runs.mean_level), np.median(runs.trend)
    final_size = np.median(runs.mean_recruits * np.sqrt(runs.trend)) / population.mean_recruits
    ran_away = not (1 / _RUNAWAY < final_size < _RUNAWAY and 1 / _RUNAWAY < trend < _RUNAWAY)
    if trend < 1 and ratio_when_low < 1 - _STEADY:
        cause = f"a recruit leaves {ratio_when_low:.3g} recruits even at low abundance"
        return Regulation(f"the population dies out: {cause}", ran_away)
    if trend > 1 and ratio_when_high > 1 + _STEADY:
        cause = f"a recruit leaves {ratio_when_high:.3g} recruits even at high abundance"
        return Regulation(f"the population grows without bound: {cause}", ran_away)
    # The ratios are for recruits of mean weight. Much noise can drive a population that they would hold steady.
    if (level == 3 and trend < 0.5) or (ran_away and final_size < 1):
        return Regulation("the population dies out: it keeps falling even at low abundance", ran_away)
    if (level == 1 and trend > 2) or ran_away:
        return Regulation("the population grows without bound: it keeps rising even at high abundance", ran_away)
    return Regulation()
