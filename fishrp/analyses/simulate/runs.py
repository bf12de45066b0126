"""Runs the self-regenerating model in chunks of replicates, and searches over its early-life parameters."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.analyses.simulate.scenarios import Scenario
from fishrp.models import Reals
from fishrp.models.simulation.run_digest import Digest, digest_replicates, noise
from fishrp.models.simulation.self_regenerating import EarlyLife, ParameterSet, Population, Runs, simulate
from fishrp.progress import tracked
from fishrp.workers import in_parallel

# Chunks of this many (age, run) cells stay in cache. They do not depend on -j, so neither do the results.
_CHUNK_CELLS = 40_000
_CELLS_WORTH_WORKERS = 800_000
_PRESENT_F = np.ones(1)
# The paper's steps for Table 2, in percent, and how many to try each way.
_SEARCH_STEPS = {"incubation_days": 1, "m": 50, "r": 1, "q": 1, "p": 10}
_MOST_STEPS, _STEPS_AT_ONCE = 300, 12
_MOST_SEARCH_REPLICATES, _MOST_CALIBRATION_REPLICATES = 200, 100


def first_replicate(population: Population, sets: list[ParameterSet], seed: int) -> Runs:
    """One run of each set at the present F, as (years, sets)."""
    runs = simulate(population, sets, _PRESENT_F, noise(population, seed, range(1)))
    return Runs(*(values[:, :, 0, 0] for values in runs))


def digest(
    population: Population, sets: list[ParameterSet], multipliers: Reals, *, draws: int, seed: int, jobs: int = 1
) -> Digest:
    cells = len(sets) * len(multipliers) * len(population.f)
    size = max(_CHUNK_CELLS // cells, 1)
    chunks = [range(first, min(first + size, draws)) for first in range(0, draws, size)]
    tasks = [(population, sets, multipliers, seed, chunk) for chunk in chunks]
    if jobs > 1 and cells * draws > _CELLS_WORTH_WORKERS:
        finishing = in_parallel(digest_replicates, tasks, jobs)
    else:
        finishing = ((position, digest_replicates(*task)) for position, task in enumerate(tasks))
    digests = dict(tracked(finishing, len(tasks), "Replicates"))
    fields = zip(*(digests[position] for position in range(len(tasks))), strict=True)
    return Digest(*(np.concatenate(by_chunk, axis=-1) for by_chunk in fields))


def _with_early_life(parameters: ParameterSet, **changes: float) -> ParameterSet:
    return replace(parameters, early_life=parameters.early_life._replace(**changes))


def calibrated(
    population: Population, parameters: ParameterSet, *, level: float | None, draws: int, seed: int
) -> ParameterSet:
    """The set whose q gives a mean abundance `level`, or without one the observed mean recruitment."""
    # ln of a replacement ratio falls in a straight line with q, which shows where regulation is possible.
    log_eggs = np.log(np.maximum(population.replacement_ratios(_with_early_life(parameters, q=0.0)), 1.0))
    loss_per_q = -parameters.early_life._replace(q=1.0).log_survival(parameters.traits.egg_mg, population.recruit_mg)
    balancing_q = np.maximum(log_eggs / np.maximum(loss_per_q, 1e-9), 1e-9)
    low, high = 0.8 * balancing_q.min(), 1.25 * balancing_q.max()
    for _ in range(5):
        candidates = np.linspace(low, high, 9)
        sets = [_with_early_life(parameters, q=q) for q in candidates]
        runs = digest(population, sets, _PRESENT_F, draws=min(draws, _MOST_CALIBRATION_REPLICATES), seed=seed)
        surplus = level - runs.mean_level if level else runs.mean_recruits - population.mean_recruits
        first_short = int(np.clip(np.sum(surplus.mean(axis=1) > 0), 1, len(candidates) - 1))
        low, high = candidates[first_short - 1 : first_short + 1]
    return _with_early_life(parameters, q=float(f"{(low + high) / 2:.6g}"))


def sensitivity(population: Population, scenarios: list[Scenario], *, draws: int, seed: int) -> pd.DataFrame:
    """The least change in each parameter that holds the stock at one level throughout: the paper's Table 2."""
    rows, draws = [], min(draws, _MOST_SEARCH_REPLICATES)
    for scenario in scenarios:
        for name in tracked(EarlyLife._fields, len(EarlyLife._fields), "Parameters"):
            step = _SEARCH_STEPS[name]
            raised = _steps_needed(population, scenario.parameters, name, step, draws=draws, seed=seed)
            lowered = _steps_needed(population, scenario.parameters, name, -step, draws=draws, seed=seed)
            for outcome, up, down in zip(("growth", "extinction"), raised, lowered, strict=True):
                if np.median(up) <= np.median(down):
                    lower, percent, upper = step * ranked_quantiles(up, (0.05, 0.5, 0.95))
                else:
                    # Taking it from zero gives 0 for no change, where a minus sign would give −0.
                    upper, percent, lower = 0.0 - step * ranked_quantiles(down, (0.05, 0.5, 0.95))
                rows.append(
                    {
                        "scenario": scenario.name,
                        "parameter": name,
                        "value": getattr(scenario.parameters.early_life, name),
                        "outcome": outcome,
                        "percent_change": percent,
                        "lower": lower,
                        "upper": upper,
                        "note": "" if np.isfinite(percent) else "no change that was tried does this",
                    }
                )
    return pd.DataFrame(rows)


def _steps_needed(
    population: Population, parameters: ParameterSet, name: str, percent: float, *, draws: int, seed: int
) -> Reals:
    """For each replicate, the steps of `percent` until the level is always high, and always low; +inf if never."""
    factors = 1 + percent / 100 * np.arange(_MOST_STEPS + 1)
    if name != "m":  # only the exponent may turn negative
        factors = factors[factors > 1e-9]
    steps = np.full((2, draws), np.inf)
    for start in range(0, len(factors), _STEPS_AT_ONCE):
        values = getattr(parameters.early_life, name) * factors[start : start + _STEPS_AT_ONCE]
        sets = [_with_early_life(parameters, **{name: value}) for value in values]
        levels = digest(population, sets, _PRESENT_F, draws=draws, seed=seed).mean_level
        for row, reached in zip(steps, (levels == 1, levels == 3), strict=True):
            np.minimum(row, np.where(reached.any(axis=0), start + reached.argmax(axis=0), np.inf), out=row)
        # A set that is unregulated to begin with has only its other outcome left to find.
        if (np.isfinite(steps) & (steps > 0)).any(axis=0).all():
            break
    return steps
