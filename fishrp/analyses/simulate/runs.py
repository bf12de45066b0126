"""Runs the self-regenerating model in chunks of replicates, and searches over its early-life parameters."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.models import Array
from fishrp.models.simulation.run_digest import Digest, digest_replicates, noise
from fishrp.models.simulation.self_regenerating import EarlyLife, ParameterSet, Population, Runs, simulate
from fishrp.progress import tracked

_MOST_SEARCH_REPLICATES = 200

# Chunks of this many (age, run) cells stay in cache. They do not depend on -j, so neither do the results.
_CHUNK_CELLS = 40_000
_CELLS_WORTH_WORKERS = 800_000
_PRESENT = np.ones(1)
# The paper's steps for Table 2, in percent, and how many to try each way.
_SEARCH_STEPS = {"incubation_days": 1, "m": 50, "r": 1, "q": 1, "p": 10}
_MOST_STEPS, _STEPS_AT_ONCE = 300, 12


def first_replicate(population: Population, sets: list[ParameterSet], seed: int) -> Runs:
    """One run of each set at the present F, as (years, sets)."""
    return Runs(*(part[:, :, 0, 0] for part in simulate(population, sets, _PRESENT, noise(population, seed, range(1)))))


def digest(
    population: Population, sets: list[ParameterSet], multipliers: Array, draws: int, seed: int, jobs: int = 1
) -> Digest:
    cells = len(sets) * len(multipliers) * len(population.f)
    size = max(_CHUNK_CELLS // cells, 1)
    chunks = [(population, sets, multipliers, seed, range(at, min(at + size, draws))) for at in range(0, draws, size)]
    if jobs > 1 and cells * draws > _CELLS_WORTH_WORKERS:
        from joblib import Parallel, delayed

        parts = Parallel(jobs, return_as="generator")(delayed(digest_replicates)(*chunk) for chunk in chunks)
    else:
        parts = (digest_replicates(*chunk) for chunk in chunks)
    found = zip(*tracked(parts, len(chunks), "Replicates"), strict=True)
    return Digest(*(np.concatenate(part, axis=-1) for part in found))


def _with(one: ParameterSet, **changes: float) -> ParameterSet:
    return replace(one, early_life=one.early_life._replace(**changes))


def calibrated(population: Population, one: ParameterSet, level: float | None, draws: int, seed: int) -> ParameterSet:
    """The set whose q gives the observed mean recruitment, or else a mean abundance level."""
    # ln of a replacement ratio falls in a straight line with q, which shows where regulation is possible.
    eggs = np.log(np.maximum(population.replacement_ratios(_with(one, q=0.0)), 1.0))
    loss = -_with(one, q=1.0).early_life.log_survival(one.traits.egg_mg, population.recruit_mg)
    balance = np.maximum(eggs / np.maximum(loss, 1e-9), 1e-9)
    low, high = 0.8 * balance.min(), 1.25 * balance.max()
    for _ in range(5):
        values = np.linspace(low, high, 9)
        found = digest(population, [_with(one, q=q) for q in values], _PRESENT, min(draws, 100), seed)
        surplus = level - found.mean_level if level else found.mean_recruits - population.mean_recruits
        after = int(np.clip(np.sum(surplus.mean(axis=1) > 0), 1, len(values) - 1))
        low, high = values[after - 1 : after + 1]
    return _with(one, q=float(f"{(low + high) / 2:.6g}"))


def sensitivity(population: Population, sets: dict[str, ParameterSet], draws: int, seed: int) -> pd.DataFrame:
    """The least change in each parameter that holds the stock at one level throughout: the paper's Table 2."""
    rows, draws = [], min(draws, _MOST_SEARCH_REPLICATES)
    for scenario, one in sets.items():
        for name in tracked(EarlyLife._fields, len(EarlyLife._fields), "Parameters"):
            raised, lowered = (_first_steps(population, one, name, sign, draws, seed) for sign in (1, -1))
            for outcome, up, down in zip(("growth", "extinction"), raised, lowered, strict=True):
                rising = np.median(up) <= np.median(down)
                steps = ranked_quantiles(up if rising else down, (0.5, 0.05, 0.95))
                percent, *ends = steps * _SEARCH_STEPS[name] * (1 if rising else -1) + 0.0
                note = "" if np.isfinite(percent) else "no change that was tried does this"
                rows.append((scenario, name, getattr(one.early_life, name), outcome, percent, *sorted(ends), note))
    columns = ["scenario", "parameter", "value", "outcome", "percent_change", "lower", "upper", "note"]
    return pd.DataFrame(rows, columns=columns)


def _first_steps(population: Population, one: ParameterSet, name: str, sign: int, draws: int, seed: int) -> Array:
    """For each replicate, the first step at which the level is always high, and always low; +inf if none."""
    factors = 1 + sign * _SEARCH_STEPS[name] / 100 * np.arange(_MOST_STEPS + 1)
    factors = factors[(factors > 1e-9) | (name == "m")]
    first = np.full((2, draws), np.inf)
    for start in range(0, len(factors), _STEPS_AT_ONCE):
        values = getattr(one.early_life, name) * factors[start : start + _STEPS_AT_ONCE]
        levels = digest(population, [_with(one, **{name: value}) for value in values], _PRESENT, draws, seed).mean_level
        for row, reached in zip(first, (levels == 1, levels == 3), strict=True):
            np.minimum(row, np.where(reached.any(axis=0), start + reached.argmax(axis=0), np.inf), out=row)
        # A set that is unregulated to begin with has only its other outcome left to find.
        if (np.isfinite(first) & (first > 0)).any(axis=0).all():
            break
    return first
