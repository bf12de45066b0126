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
        ranks = np.array([round(level * (kept.ssb.size - 1)) for level in self.levels])
        batch_yields = _in_batches(getattr(kept, self.yield_kind))
        middle = batch_yields.shape[1] // 2
        return Outcome(
            quantiles=np.array([np.sort(values, axis=None)[ranks] for values in kept], dtype=float),
            means=np.array([values.mean(dtype=float) for values in kept]),
            below_blim=float(np.mean(kept.ssb < self.blim)),
            below_bpa=float(np.mean(kept.ssb < self.bpa)),
            batch_median_yields=np.partition(batch_yields, middle, axis=1)[:, middle].astype(float),
            batch_below_blim=np.mean(_in_batches(kept.ssb) < self.blim, axis=1),
        )


def _in_batches(values: Reals) -> Reals:
    """From (replicates, years) to a row for each batch. Replicates that are left over belong to none."""
    count = min(BATCHES, len(values))
    return values[: len(values) // count * count].reshape(count, -1)
