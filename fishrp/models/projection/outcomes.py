"""The kept years of a long-term projection, pooled over years and replicates into a few numbers for each F."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.models import Reals
from fishrp.models.projection.long_term import Kept, LongTerm

# Replicates are independent, so the scatter between batches of them gives the Monte Carlo error.
BATCHES = 40


class Outcome(NamedTuple):
    """The long term at one F. `quantiles` is (variables, levels), and `means` is by variable, as in `Kept`.

    A risk is the share of years with the stock below a limit. The last two are by batch of replicates.
    """

    quantiles: Reals
    means: Reals
    below_blim: float
    below_bpa: float
    batch_median_yields: Reals
    batch_below_blim: Reals


@dataclass(frozen=True)
class Pooling:
    """`yield_kind` names the one of landings and catch that is maximised."""

    blim: float
    bpa: float
    yield_kind: str
    levels: tuple[float, ...]

    def outcomes(self, projection: LongTerm, targets: Reals) -> list[Outcome]:
        kept = projection.at(targets)
        return [self._pool(Kept(*(values[position] for values in kept))) for position in range(len(targets))]

    def _pool(self, kept: Kept) -> Outcome:
        pooled = np.array(kept).reshape(len(kept), -1)
        means = pooled.mean(axis=1, dtype=float)
        ranks = [round(level * (pooled.shape[1] - 1)) for level in self.levels]
        _put_in_place(pooled, ranks)
        batch_yields = _in_batches(getattr(kept, self.yield_kind))
        middle = batch_yields.shape[1] // 2
        return Outcome(
            quantiles=pooled[:, ranks].astype(float),
            means=means,
            below_blim=float(np.mean(kept.ssb < self.blim)),
            below_bpa=float(np.mean(kept.ssb < self.bpa)),
            batch_median_yields=np.partition(batch_yields, middle, axis=1)[:, middle].astype(float),
            batch_below_blim=np.mean(_in_batches(kept.ssb) < self.blim, axis=1),
        )


def _in_batches(values: Reals) -> Reals:
    """From (replicates, years) to a row for each batch. Replicates that are left over belong to none."""
    count = min(BATCHES, len(values))
    return values[: len(values) // count * count].reshape(count, -1)


def _put_in_place(values: Reals, ranks: list[int]) -> None:
    """Move each row's values of these ranks to their sorted places. It is faster than sorting them all."""
    if not ranks:
        return
    middle = ranks[len(ranks) // 2]
    values.partition(middle, axis=1)
    _put_in_place(values[:, :middle], [rank for rank in ranks if rank < middle])
    _put_in_place(values[:, middle + 1 :], [rank - middle - 1 for rank in ranks if rank > middle])
