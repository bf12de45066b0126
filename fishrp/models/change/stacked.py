"""Many per-recruit models of the same ages, solved at once: one for each year, cohort or mixture of periods.

The members are the last axis of every argument and result, as draws are elsewhere. Every F is a mean F, per year.
A point that does not exist is −inf if it would be negative and +inf if it lies beyond `F_LIMIT`.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_age import AgeModel, Outputs, caught_share, survivorship
from fishrp.models.per_recruit.f_points import SEARCH_GRID, is_true_peak, yield_slope
from fishrp.models.solvers import bracket_peak, find_peak, find_root


@dataclass(frozen=True, kw_only=True)
class StackedModels:
    """The arrays of `AgeModel`, each with a last axis over the members."""

    selectivity: Reals
    m: Reals
    yield_per_catch: Reals
    output: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    plus_group: bool
    young_output: Reals | float = 0.0

    lowest_f: ClassVar[float] = 0.0

    @classmethod
    def of(cls, models: Sequence[AgeModel]) -> "StackedModels":
        return cls(
            selectivity=np.stack([model.selectivity for model in models], axis=-1),
            m=np.stack([model.m for model in models], axis=-1),
            yield_per_catch=np.stack([model.yield_per_catch for model in models], axis=-1),
            output=np.stack([model.output for model in models], axis=-1),
            f_before_spawning=np.stack([model.f_before_spawning for model in models], axis=-1),
            m_before_spawning=np.stack([model.m_before_spawning for model in models], axis=-1),
            plus_group=models[0].plus_group,
            young_output=np.stack(
                [np.broadcast_to(model.young_output, len(model.output)) for model in models], axis=-1
            ),
        )

    def at(self, f: Reals) -> Outputs:
        """Yield and spawning output per recruit. The last axis of `f` broadcasts against the members."""
        members = self.m.shape[-1]
        shape = np.broadcast_shapes(np.shape(f), (members,))
        # As (ages, values of F, members).
        fishing = self.selectivity[:, None] * np.broadcast_to(f, shape).reshape(-1, members)
        natural = self.m[:, None]
        numbers = survivorship(fishing + natural, self.plus_group)
        before_spawning = fishing * self.f_before_spawning[:, None] + natural * self.m_before_spawning[:, None]
        yields = np.einsum("am,afm->fm", self.yield_per_catch, numbers * caught_share(fishing, natural))
        spawning = np.einsum("iam,afm->ifm", self.output, numbers * np.exp(-before_spawning))
        spawning += np.broadcast_to(self.young_output, (len(self.output), members))[:, None]
        return Outputs(yields.reshape(shape), spawning.reshape(-1, *shape))

    def unfished(self, index_position: int) -> Reals:
        """Each member's spawning output per recruit with no fishing."""
        return self.at(np.zeros(1)).spawning[index_position]

    def f_at_spr(self, index_position: int, spr: Reals) -> Reals:
        """The F that leaves each member its own spawning output per recruit."""
        return _first_zero(lambda f: np.log(self.at(f).spawning[index_position] + TINY) - np.log(spr + TINY))

    def f_tenth(self) -> Reals:
        """F0.1, where the slope of yield per recruit is a tenth of that at zero."""
        initial = yield_slope(self, np.zeros(1))
        return np.where(initial > 0, _first_zero(lambda f: yield_slope(self, f) - initial / 10), np.inf)

    def f_max(self) -> Reals:
        """The F at which yield per recruit is largest."""
        on_grid = self.at(SEARCH_GRID[:, None]).yields
        f, height = find_peak(lambda f: self.at(f).yields, *bracket_peak(on_grid.T, SEARCH_GRID))
        return np.where(is_true_peak(height, on_grid[-1]), f, np.inf)


def _first_zero(function: Callable[[Reals], Reals]) -> Reals:
    """For each member, the lowest F at which a function falls to zero."""
    reached = function(SEARCH_GRID[:, None]) <= 0
    after = reached.argmax(axis=0)
    # A member with no zero gets a bracket of no width, which the search leaves alone.
    roots = find_root(function, SEARCH_GRID[np.maximum(after - 1, 0)], SEARCH_GRID[after])
    return np.where(after > 0, roots, np.where(reached[0], -np.inf, np.inf))
