"""The change between two life tables, split among the parameters: grouped, and by age."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import Spread, ranked_quantiles, stack
from fishrp.models import Reals
from fishrp.models.demography.decomposition import Contributions, aligned, exact, first_order, with_fecundity_at_age
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, Parameters
from fishrp.result import Summary

# What the tables call the model's parameters, and the groups that they are summed into.
NAMES = {"whole": "maturity_whole_years", "fraction": "maturity_fraction", "p0": "P0", "p1": "P1", "z": "Z"}
_GROUPS = NAMES | {"whole": "age_at_maturity", "fraction": "age_at_maturity", "present": "lifespan"}
BY_STAGE = ("length", "fecundity", "z", "present")
_INTERVAL = (0.05, 0.95)
_DRAWS_AT_ONCE = 100


@dataclass(frozen=True)
class Comparison:
    """Two periods' parameters. In each array the first row is the estimate, and the rest are draws."""

    name: str
    before: Parameters
    after: Parameters
    as_table_2: bool
    resplit: bool


@dataclass(frozen=True)
class ContributionTables:
    """Collects the rows of the two tables over all comparisons."""

    grouped: list[dict[str, Any]] = field(default_factory=list)
    by_age: list[dict[str, Any]] = field(default_factory=list)

    def tables(self) -> dict[str, pd.DataFrame]:
        if not self.grouped:
            return {}
        return {"contributions": pd.DataFrame(self.grouped), "contributions_by_age": stack(self.by_age)}


def add_comparison(comparison: Comparison, rows: Summary, spread: Spread, tables: ContributionTables) -> None:
    """Add each change and its exact contributions to the summary, and both methods to the tables."""
    before, after = aligned(comparison.before, comparison.after), aligned(comparison.after, comparison.before)
    earlier, later = LifeTable(before, comparison.as_table_2), LifeTable(after, comparison.as_table_2)
    same_lifespan = np.array_equal(before["present"], after["present"])
    forms = {"fecundity": (with_fecundity_at_age(before), with_fecundity_at_age(after)), "length": (before, after)}
    for form, (start, end) in forms.items():
        by_method = {
            "first_order": first_order(start, end, comparison.as_table_2, comparison.resplit),
            "exact": _exact_in_blocks(start, end, comparison.as_table_2),
        }
        for outcome in OUTCOMES:
            keys = {"scenario": comparison.name, "outcome": outcome, "parameterisation": form}
            change = (later.outcome(outcome) - earlier.outcome(outcome))[:, 0]
            parts = {method: contributions[outcome] for method, contributions in by_method.items()}
            groups = {method: _grouped(parts[method], change, same_lifespan) for method in parts}
            for group in groups["exact"]:
                tables.grouped.append(keys | _grouped_row(group, start, end, groups))
            for key in parts["exact"]:
                if _group_of(key) in groups["exact"]:
                    tables.by_age.append(keys | _by_age_block(key, start, end, parts))
            if form == "fecundity":
                _add_rows(outcome, groups["exact"], rows, spread)


def _group_of(key: str) -> str:
    return _GROUPS.get(key, key)


def _exact_in_blocks(start: Parameters, end: Parameters, as_table_2: bool) -> Contributions:
    """The path has a hundred nodes for each draw, so a few draws at a time keep the memory small."""
    blocks = []
    for first in range(0, len(start["p0"]), _DRAWS_AT_ONCE):
        draws = slice(first, first + _DRAWS_AT_ONCE)
        before = {key: values[draws] for key, values in start.items()}
        after = {key: values[draws] for key, values in end.items()}
        blocks.append(exact(before, after, as_table_2))
    return {
        outcome: {key: np.concatenate([block[outcome][key] for block in blocks]) for key in blocks[0][outcome]}
        for outcome in OUTCOMES
    }


def _grouped(parts: Parameters, change: Reals, same_lifespan: bool) -> dict[str, Reals]:
    """Each group's contribution, then the remainder and the whole change."""
    groups: dict[str, Reals] = {}
    for key, values in parts.items():
        groups[_group_of(key)] = groups.get(_group_of(key), 0.0) + values.sum(axis=-1)
    remainder = np.round(change - sum(groups.values()), 12)
    if same_lifespan:
        del groups["lifespan"]
    return groups | {"remainder": remainder, "change": change}


def _grouped_row(group: str, start: Parameters, end: Parameters, groups: dict[str, dict[str, Reals]]) -> dict[str, Any]:
    row = {"parameter": group, "relative_change": _relative_change(group, start, end)}
    for method, contributions in groups.items():
        values = contributions[group]
        lower, upper = ranked_quantiles(values[1:], _INTERVAL)
        row |= {method: values[0], f"{method}_lower": lower, f"{method}_upper": upper}
    return row


def _relative_change(group: str, start: Parameters, end: Parameters) -> float:
    """The change in a group's mean over its earlier mean, for the stages that both periods have."""
    keys = [key for key in start if _group_of(key) == group and start[key].size]
    earlier = sum(start[key][0].mean() for key in keys)
    later = sum(end[key][0].mean() for key in keys)
    return later / earlier - 1 if earlier else np.nan


def _by_age_block(key: str, start: Parameters, end: Parameters, parts: dict[str, Parameters]) -> dict[str, Any]:
    block = {
        "parameter": NAMES.get(key, _group_of(key)),
        "years_since_maturity": np.arange(start[key].shape[-1], dtype=float) if key in BY_STAGE else np.nan,
        "change": (end[key] - start[key])[0],
    }
    for method, contributions in parts.items():
        values = contributions[key]
        intervals = [ranked_quantiles(draws, _INTERVAL) for draws in values[1:].T]
        lower, upper = np.reshape(intervals, (-1, 2)).T
        block |= {method: values[0], f"{method}_lower": lower, f"{method}_upper": upper}
    return block


def _add_rows(outcome: str, groups: dict[str, Reals], rows: Summary, spread: Spread) -> None:
    remainder = groups["remainder"][0]
    weak = f"the contributions leave {remainder:.2g} unexplained" if abs(remainder) > 1e-6 else ""

    def add(quantity: str, values: Reals, note: str) -> None:
        draws = values[1:] if len(values) > 1 else None
        spread.add(rows, quantity, values[0], draws, note=note, weak=weak)

    add(f"{outcome}_change", groups["change"], "")
    for group, values in groups.items():
        if group not in ("change", "remainder"):
            add(f"{outcome}_from_{group}", values, "exact contribution")
