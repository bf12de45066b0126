"""Projections over target F, on a grid that grows and is refined where a point lies."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np

from fishrp.analyses.shared.reporting import LEVELS
from fishrp.cores import Cores, Tasks
from fishrp.models import Reals
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.models.projection.long_term import Kept, LongTerm
from fishrp.models.projection.outcomes import Outcome, Pooling
from fishrp.models.projection.scan_points import finer, msy_range, rises_to
from fishrp.progress import tracked
from fishrp.workers import Assistants, spare_assistants

_FIRST_GRID = np.array([0, 0.05, 0.1, 0.15, 0.2, 0.27, 0.35, 0.45, 0.6, 0.8, 1.0])
_FURTHER_GRID = np.array([1.25, 1.6, 2.0, 2.5, 3.2, 4.0, 5.0, 7.0, F_LIMIT])
_MOST_ROUNDS = 13
# The kept years of this many (F, replicate, year) cells are in memory at once.
_MOST_KEPT_CELLS = 12_000_000
# A round with fewer values of F than this is given fewer cores, and leaves the rest to the other scans.
_TARGETS_FOR_ALL_CORES = 8
# The widest gaps in the grid, as shares of F: within the Fmsy range, at a risk level, and where only figures look.
_MSY_STEP, _RISK_STEP, _FIGURE_STEP = 0.06, 0.04, 0.15


@dataclass(frozen=True)
class Scan:
    """One kind of projection at many values of F. It seeks the F of a `risk_level`, or with none the Fmsy range."""

    name: str
    projection: LongTerm
    pooling: Pooling
    risk_level: float | None = None
    outcomes: dict[float, Outcome] = field(default_factory=dict)

    @property
    def f(self) -> Reals:
        return np.array(sorted(self.outcomes))

    @property
    def median_yield(self) -> Reals:
        return np.array([quantile(outcome, self.pooling.yield_kind) for outcome in self._by_rising_f()])

    @property
    def risk(self) -> Reals:
        """The share of years with the stock below Blim."""
        return np.array([outcome.below_blim for outcome in self._by_rising_f()])

    def between_points(self, variable: str, f: float) -> float:
        """A variable's median at any F, on straight lines between those of the grid."""
        return float(np.interp(f, self.f, [quantile(outcome, variable) for outcome in self._by_rising_f()]))

    def resampled_yield(self, weights: Reals) -> Reals:
        """Median yield as (resamples, F), had the batches of replicates been drawn with these weights."""
        batches = np.array([outcome.batch_median_yields for outcome in self._by_rising_f()])
        return self.median_yield + _shifts(weights, batches)

    def resampled_risk(self, weights: Reals) -> Reals:
        batches = np.array([outcome.batch_below_blim for outcome in self._by_rising_f()])
        return self.risk + _shifts(weights, batches)

    def next_targets(self) -> Reals:
        """The values of F that the grid still lacks."""
        if not self.outcomes:
            return _FIRST_GRID
        needed = self._around_msy() if self.risk_level is None else self._around_risk(self.risk_level)
        return np.setdiff1d(needed, self.f)

    def quantile_blocks(self) -> list[dict[str, Any]]:
        quantiles = np.array([outcome.quantiles for outcome in self._by_rising_f()])
        means = np.array([outcome.means for outcome in self._by_rising_f()])
        blocks = []
        for position, variable in enumerate(Kept._fields):
            levels = dict(zip(LEVELS, quantiles[:, position].T, strict=True))
            blocks.append({"run": self.name, "f": self.f, "variable": variable, **levels, "mean": means[:, position]})
        return blocks

    def risk_block(self) -> dict[str, Any]:
        below_bpa = np.array([outcome.below_bpa for outcome in self._by_rising_f()])
        return {"run": self.name, "f": self.f, "below_blim": self.risk, "below_bpa": below_bpa}

    def _by_rising_f(self) -> list[Outcome]:
        return [self.outcomes[f] for f in sorted(self.outcomes)]

    def _around_msy(self) -> Reals:
        msy = msy_range(self.f, self.median_yield)
        if np.isfinite(msy.upper):
            within = finer(self.f, msy.lower, msy.upper, _MSY_STEP)
            return np.append(within, finer(self.f, 1.1 * msy.upper, np.inf, _FIGURE_STEP))
        if self.f[-1] < F_LIMIT:
            return self._further()
        return finer(self.f, msy.lower, F_LIMIT, _FIGURE_STEP)

    def _around_risk(self, level: float) -> Reals:
        f = self.f
        crossing = rises_to(f, self.risk, level)
        if crossing == np.inf:
            return self._further()
        climbs = (np.diff(self.risk) > 0.15) & (np.diff(f) > _FIGURE_STEP / 2 * f[1:] + 0.001)
        midpoints = np.round((f[1:] + f[:-1])[climbs] / 2, 5)
        return np.union1d(finer(f, crossing, crossing, _RISK_STEP), midpoints)

    def _further(self) -> Reals:
        return _FURTHER_GRID[self.f[-1] < _FURTHER_GRID][:3]


def quantile(outcome: Outcome, variable: str, level: str = "p50") -> float:
    return float(outcome.quantiles[Kept._fields.index(variable), list(LEVELS).index(level)])


def _shifts(weights: Reals, batches: Reals) -> Reals:
    return (weights - 1) / weights.shape[1] @ batches.T


class Runner:
    """Runs scans, and shares their values of F among the cores. No result depends on how they are shared."""

    def __init__(self, cores: Cores) -> None:
        self._cores = cores

    @classmethod
    @contextmanager
    def on(cls, cores: int, *, start_workers: bool) -> Iterator["Runner"]:
        """A run that starts no workers still borrows any that are waiting to draw its figures."""
        with (
            Assistants(cores - 1 if start_workers else 0, Pooling.__module__) as started,
            Cores(spare_assistants() if cores > 1 and not started else started) as all_cores,
        ):
            yield cls(all_cores)

    def fill_grids(self, scans: Sequence[Scan], fixed_grid: Reals | None) -> None:
        """Run the scans on the user's grid, or else in rounds until each has the values that it needs."""
        if fixed_grid is not None:
            self.run([(scan, np.setdiff1d(fixed_grid, scan.f)) for scan in scans])
            return
        # The scans begin together, so each needs only its share of the cores at first.
        first_cores = math.ceil(self._cores.count / len(scans))
        self._side_by_side(self._fill_grid, [(scan, first_cores) for scan in scans])

    def run(self, needs: Sequence[tuple[Scan, Reals]]) -> None:
        """Add these values of F to each scan."""
        self._side_by_side(self._add, [(scan, targets, self._cores.count) for scan, targets in needs])

    def kept_years(self, runs: Sequence[tuple[LongTerm, Reals]]) -> list[Kept]:
        """Small projections at their values of F, unpooled."""
        return self._cores.starmap(LongTerm.at, runs)

    def _side_by_side(self, function: Callable[..., None], tasks: Tasks) -> None:
        list(tracked(self._cores.side_by_side(function, tasks), len(tasks), "Scans of F"))

    def _fill_grid(self, scan: Scan, first_cores: int) -> None:
        for round_number in range(_MOST_ROUNDS):
            targets = scan.next_targets()
            if not len(targets):
                break
            self._add(scan, targets, self._cores.count if round_number else first_cores)

    def _add(self, scan: Scan, targets: Reals, cores: int) -> None:
        pieces = _pieces(targets, scan.projection, cores)
        results = self._cores.starmap(Pooling.outcomes, [(scan.pooling, scan.projection, piece) for piece in pieces])
        scan.outcomes.update(zip(targets.tolist(), chain.from_iterable(results), strict=True))


def _pieces(targets: Reals, projection: LongTerm, cores: int) -> list[Reals]:
    """As few as will keep the cores busy and fit in memory, since each piece must draw its years anew."""
    for_cores = min(cores, cores * len(targets) // _TARGETS_FOR_ALL_CORES)
    largest = max(_MOST_KEPT_CELLS // (projection.kept_years * projection.chance.replicate_count), 1)
    count = min(max(for_cores, math.ceil(len(targets) / largest)), len(targets))
    return np.array_split(targets, count) if count else []
