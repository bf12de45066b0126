"""The change between two periods, split among the parameters: grouped, and by age."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.analyses.shared.reporting import Spread, ranked_quantiles
from fishrp.models import Array
from fishrp.models.demography.decomposition import Contributions, aligned, exact, first_order, with_fecundity_at_age
from fishrp.models.demography.life_table import OUTCOMES, LifeTable, Parameters
from fishrp.result import Summary

NAMES = {"whole": "maturity_whole_years", "fraction": "maturity_fraction", "p0": "P0", "p1": "P1", "z": "Z"}
_GROUPS = NAMES | {"whole": "age_at_maturity", "fraction": "age_at_maturity", "present": "lifespan"}
_BY_STAGE = ("length", "fecundity", "z", "present")
_DRAWS_AT_ONCE = 100

Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class Comparison:
    name: str
    before: Parameters
    after: Parameters
    as_table_2: bool
    resplit: bool


def add_comparison(comparison: Comparison, rows: Summary, spread: Spread) -> tuple[Rows, Rows]:
    """Add each change and its exact contributions to the summary. Gives the grouped and by-age tables."""
    before, after = aligned(comparison.before, comparison.after), aligned(comparison.after, comparison.before)
    forms = {"fecundity": (with_fecundity_at_age(before), with_fecundity_at_age(after)), "length": (before, after)}
    tables = [LifeTable(own, comparison.as_table_2) for own in (before, after)]
    grouped: Rows = []
    by_age: Rows = []
    for form, (start, end) in forms.items():
        methods = _decomposed(comparison, start, end)
        for outcome in OUTCOMES:
            keys = {"scenario": comparison.name, "outcome": outcome, "parameterisation": form}
            change = (tables[1].outcome(outcome) - tables[0].outcome(outcome))[:, 0]
            groups = {method: _grouped(parts[outcome], change) for method, parts in methods.items()}
            if np.array_equal(start["present"], end["present"]):
                for own in groups.values():
                    del own["lifespan"]
            for group in groups["exact"]:
                row = keys | {"parameter": group, "relative_change": _relative_change(group, start, end)}
                for method, own in groups.items():
                    lower, upper = ranked_quantiles(own[group][1:], (0.05, 0.95))
                    row |= {method: own[group][0], f"{method}_lower": lower, f"{method}_upper": upper}
                grouped.append(row)
            if form == "fecundity":
                _add_rows(outcome, groups["exact"], rows, spread)
            by_age += [keys | _by_age_block(key, outcome, start, end, methods) for key in methods["exact"][outcome]
                       if _GROUPS.get(key, key) in groups["exact"]]  # fmt: skip
    return grouped, by_age


def _decomposed(comparison: Comparison, start: Parameters, end: Parameters) -> dict[str, Contributions]:
    parts = []
    for at in range(0, len(start["p0"]), _DRAWS_AT_ONCE):
        first, second = ({key: values[at : at + _DRAWS_AT_ONCE] for key, values in own.items()} for own in (start, end))
        parts.append(exact(first, second, comparison.as_table_2))
    joined = {
        outcome: {key: np.concatenate([part[outcome][key] for part in parts]) for key in parts[0][outcome]}
        for outcome in OUTCOMES
    }
    return {"first_order": first_order(start, end, comparison.as_table_2, comparison.resplit), "exact": joined}


def _grouped(parts: Parameters, change: Array) -> dict[str, Array]:
    groups: dict[str, Array] = {}
    for key, values in parts.items():
        group = _GROUPS.get(key, key)
        groups[group] = groups.get(group, 0.0) + values.sum(axis=-1)
    return groups | {"remainder": np.round(change - sum(groups.values()), 12), "change": change}


def _relative_change(group: str, start: Parameters, end: Parameters) -> float:
    """The change in a group's mean over its earlier mean, for the stages that both periods have."""
    keys = [key for key in start if _GROUPS.get(key, key) == group]
    was, now = (sum(own[key][0].mean() for key in keys) for own in (start, end))
    return now / was - 1 if was else np.nan


def _add_rows(outcome: str, groups: dict[str, Array], rows: Summary, spread: Spread) -> None:
    unexplained = abs(groups["remainder"][0]) > 1e-6
    weak = f"the contributions leave {groups['remainder'][0]:.2g} unexplained" * bool(unexplained)
    for group in ("change", *(group for group in groups if group not in ("change", "remainder"))):
        values, quantity = groups[group], f"{outcome}_change" if group == "change" else f"{outcome}_from_{group}"
        draws = values[1:] if len(values) > 1 else None
        spread.add(rows, quantity, values[0], draws, note="exact contribution" * (group != "change"), weak=weak)


def _by_age_block(
    key: str, outcome: str, start: Parameters, end: Parameters, methods: dict[str, Contributions]
) -> dict[str, Any]:
    since = np.arange(start[key].shape[-1], dtype=float) if key in _BY_STAGE else np.nan
    block = {"parameter": (_GROUPS | NAMES).get(key, key), "years_since_maturity": since}
    block |= {"change": (end[key] - start[key])[0]}
    for method, parts in methods.items():
        values = parts[outcome][key]
        lower, upper = np.array([ranked_quantiles(draws, (0.05, 0.95)) for draws in values[1:].T]).T
        block |= {method: values[0], f"{method}_lower": lower, f"{method}_upper": upper}
    return block
