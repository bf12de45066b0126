"""Projections over target F, summarised as they are run, on a grid that grows where it is needed."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from fishrp.analyses.shared.reporting import LEVELS
from fishrp.models import Array
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.models.projection.population import Kept, Projection
from fishrp.models.projection.scan_points import finer, msy_range, rises_to
from fishrp.progress import tracked

_FIRST_GRID = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.45, 0.6, 0.8, 1.0])
_FURTHER = np.array([1.25, 1.6, 2.0, 2.5, 3.2, 4.0, 5.0, 7.0, F_LIMIT])
# Replicates are independent, so the scatter between groups of them gives the Monte Carlo error.
GROUPS = 40
_MOST_KEPT_CELLS = 12_000_000
_MOST_ROUNDS = 12
# Away from any reference point, a step of this share of F is enough to draw a smooth curve.
_FOR_FIGURES = 0.15


class _Point(NamedTuple):
    quantiles: Array
    means: Array
    risks: Array
    group_yields: Array
    group_risks: Array


def _put_in_place(values: Array, ranks: list[int]) -> None:
    """Move each row's values of these ranks to their sorted places. It is faster than sorting them all."""
    if ranks:
        middle = ranks[len(ranks) // 2]
        values.partition(middle, axis=1)
        _put_in_place(values[:, :middle], [rank for rank in ranks if rank < middle])
        _put_in_place(values[:, middle + 1 :], [rank - middle - 1 for rank in ranks if rank > middle])


@dataclass(frozen=True)
class Scan:
    """`limits` are Blim and Bpa. `yields` names the one of landings and catch that is maximised."""

    name: str
    projection: Projection
    limits: tuple[float, float]
    yields: str
    points: dict[float, _Point] = field(default_factory=dict)

    @property
    def f(self) -> Array:
        return np.array(sorted(self.points))

    def run(self, targets: Iterable[float]) -> None:
        new = np.array(sorted({float(f) for f in targets} - self.points.keys()))
        size = max(_MOST_KEPT_CELLS // (self.projection.keep * self.projection.chance.advice.shape[1]), 1)
        for start in tracked(range(0, len(new), size), -(-len(new) // size), "Values of F"):
            kept = self.projection.at(new[start : start + size])
            for at, f in enumerate(new[start : start + size]):
                self.points[float(f)] = self._summarised(Kept(*(values[at] for values in kept)))

    def _summarised(self, kept: Kept) -> _Point:
        pooled = np.array(kept).reshape(len(kept), -1)
        means, ranks = (
            pooled.mean(axis=1, dtype=float),
            [round(level * (pooled.shape[1] - 1)) for level in LEVELS.values()],
        )
        _put_in_place(pooled, ranks)
        groups = min(GROUPS, len(kept.ssb))
        ssb, yields = (
            values[: len(values) // groups * groups].reshape(groups, -1)
            for values in (kept.ssb, getattr(kept, self.yields))
        )
        return _Point(
            pooled[:, ranks].astype(float),
            means,
            np.array([np.mean(kept.ssb < limit) for limit in self.limits]),
            np.partition(yields, yields.shape[1] // 2, axis=1)[:, yields.shape[1] // 2].astype(float),
            np.mean(ssb < self.limits[0], axis=1),
        )

    def _column(self, name: str) -> Array:
        return np.array([getattr(self.points[f], name) for f in sorted(self.points)])

    def quantile(self, variable: str, level: str = "p50") -> Array:
        return self._column("quantiles")[:, Kept._fields.index(variable), list(LEVELS).index(level)]

    @property
    def median_yield(self) -> Array:
        return self.quantile(self.yields)

    @property
    def risk(self) -> Array:
        """The share of years with SSB below Blim."""
        return self._column("risks")[:, 0]

    def resampled(self, weights: Array) -> tuple[Array, Array]:
        """Median yield and risk, as (resamples, F), had the groups of replicates been drawn with these weights."""
        shifts = (weights - 1) / weights.shape[1]
        yields, risks = (shifts @ self._column(name).T for name in ("group_yields", "group_risks"))
        return self.median_yield + yields, self.risk + risks

    def cover_msy(self, fixed: Array | None) -> None:
        def wanted() -> Array:
            _, lower, upper = msy_range(self.f, self.median_yield)
            if not np.isfinite(upper):
                return self._further_or(lower, self.f[-1])
            return np.append(finer(self.f, lower, upper, 0.06), finer(self.f, 1.1 * upper, np.inf, _FOR_FIGURES))

        self._cover(fixed, wanted)

    def cover_risk(self, level: float, fixed: Array | None) -> None:
        def wanted() -> Array:
            crossing = rises_to(self.f, self.risk, level)
            if crossing == np.inf:
                return self._further_or(np.inf, np.inf)
            return np.union1d(finer(self.f, crossing, crossing, 0.04), self._where_risk_climbs())

        self._cover(fixed, wanted)

    def _where_risk_climbs(self) -> Array:
        steep = (np.diff(self.risk) > 0.15) & (np.diff(self.f) > _FOR_FIGURES / 2 * self.f[1:] + 0.001)
        return np.round((self.f[1:] + self.f[:-1])[steep] / 2, 5)

    def _further_or(self, low: float, high: float) -> Array:
        """The next values of F; once the limit is reached, a finer grid between two."""
        further = _FURTHER[self.f[-1] < _FURTHER][:3]
        return further if len(further) else finer(self.f, low, high, 0.15)

    def _cover(self, fixed: Array | None, wanted: Callable[[], Array]) -> None:
        self.run(_FIRST_GRID if fixed is None else fixed)
        for _ in range(_MOST_ROUNDS * (fixed is None)):
            if not len(new := np.setdiff1d(wanted(), self.f)):
                break
            self.run(new)

    def blocks(self) -> tuple[list[dict[str, Any]], dict[str, Any]]:
        """The columns of the tables of quantiles and of risk."""
        keys, quantiles, risks = {"run": self.name, "f": self.f}, self._column("quantiles"), self._column("risks")
        by_variable = [
            keys | {"variable": name} | dict(zip(LEVELS, quantiles[:, at].T, strict=True)) | {"mean": means}
            for at, (name, means) in enumerate(zip(Kept._fields, self._column("means").T, strict=True))
        ]
        return by_variable, keys | {"below_blim": risks[:, 0], "below_bpa": risks[:, 1]}
