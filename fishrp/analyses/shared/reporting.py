"""From values and draws to rows of the summary, and the tables and labels that commands share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.shared.weak import mostly_undefined
from fishrp.inputs.history import History
from fishrp.inputs.indices import Index
from fishrp.models import Integers, Reals
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Summary
from fishrp.stock.stock import Stock
from fishrp.stock.units import count_label

LEVELS = {"p05": 0.05, "p25": 0.25, "p50": 0.5, "p75": 0.75, "p95": 0.95}


def ranked_quantiles(draws: Reals, levels: Iterable[float]) -> Reals:
    """Quantiles in which an undefined draw, ±inf, keeps its rank. Dropping it would narrow the interval."""
    ordered = np.sort(draws[~np.isnan(draws)])
    position = np.array(list(levels)) * (len(ordered) - 1)
    if not len(ordered):
        return np.full(len(position), np.nan)
    below, above = ordered[np.floor(position).astype(int)], ordered[np.ceil(position).astype(int)]
    finite = np.isfinite(below) & np.isfinite(above)
    with np.errstate(invalid="ignore"):
        between = below + (above - below) * (position % 1)
    return np.where(finite, between, np.where(np.isfinite(below), above, below))


@dataclass(frozen=True)
class Spread:
    """Adds summary rows that have draws behind them, and keeps a table of each one's spread."""

    rows: list[dict[str, Any]] = field(default_factory=list)

    def add(
        self,
        summary: Summary,
        quantity: str,
        value: float | None,
        draws: Reals | None,
        unit: str = "",
        *,
        note: str = "",
        weak: str = "",
        undefined: str = "",
        floor: float = 0.0,
    ) -> None:
        """With no `value`, the median of the draws stands for it. `floor` is what −inf means in an interval."""
        if draws is None:
            summary.add(quantity, np.nan if value is None else value, unit, note=note, weak=weak, undefined=undefined)
            return
        quantiles = ranked_quantiles(draws, LEVELS.values())
        value = quantiles[2] if value is None else value
        share = float(np.mean(~np.isfinite(draws)))
        caveat = ""
        if share and np.isfinite(value):
            caveat = f"undefined in {100 * share:.3g}% of draws"
            if quantiles[-1] == np.inf:
                caveat += ", so it has no upper bound"
            weak = weak or mostly_undefined(share)
        quantiles = np.where(quantiles == -np.inf, floor, np.where(quantiles == np.inf, np.nan, quantiles))
        summary.add(
            quantity,
            value,
            unit,
            interval=(quantiles[0], quantiles[-1]),
            note=note,
            weak=weak,
            undefined=undefined,
            caveats=[caveat],
        )
        keys = {"scenario": summary.scenario, "index": summary.index, "model": summary.model, "quantity": quantity}
        self.rows.append(keys | dict(zip(LEVELS, quantiles, strict=True)) | {"share_undefined": share})

    def tables(self) -> dict[str, pd.DataFrame]:
        return {"uncertainty": pd.DataFrame(self.rows)} if self.rows else {}


def stack(blocks: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    """One table from blocks of columns with the same names, in which a single value fills its column."""
    parts = [dict(zip(block, np.broadcast_arrays(*map(_column, block.values())), strict=True)) for block in blocks]
    names = parts[0] if parts else {}
    return pd.DataFrame({name: np.concatenate([part[name] for part in parts]) for name in names})


def _column(values: Any) -> np.ndarray:
    return np.atleast_1d(np.array(values, dtype=object) if isinstance(values, str) else values)


def pairs_block(pairs: Pairs) -> dict[str, Reals | Integers]:
    return {"year": pairs.years, "spawners": pairs.spawners, "recruits": pairs.recruits}


def history_table(history: History) -> pd.DataFrame:
    return pd.DataFrame({"year": history.years} | history.columns)


def recruit_unit(stock: Stock) -> str:
    return count_label(stock.units.numbers, "recruits")


def axis_labels(stock: Stock, indices: list[Index]) -> dict[str, str]:
    """What figures print on their axes."""
    units, ages, age = stock.units, stock.ages, stock.recruitment.age
    kind = stock.yield_kind.capitalize()
    numbers = "number" if units.numbers == "ones" else units.numbers
    labels = {
        "f": f"Mean F, ages {ages.fbar[0]}-{ages.fbar[1]} (per year)" if ages and ages.fbar else "Mean F (per year)",
        "yield": f"{kind} ({units.biomass})",
        "yield_per_recruit": f"{kind} per recruit ({units.weight})",
        "weight": f"Weight ({units.weight})",
        "factors": ", ".join(sorted({index.unit for index in stock.own_indices.values()} - {""})) or "Factor per fish",
        "recruits": f"Recruits ({numbers})" if age is None else f"Recruits at age {age} ({numbers})",
    }
    for index in indices:
        labels[f"spawners {index.name}"] = f"{index.name} ({index.unit})"
        labels[f"per_recruit {index.name}"] = f"{index.name} per recruit ({index.fish_unit})"
    return labels
