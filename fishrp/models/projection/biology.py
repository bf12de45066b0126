"""The schedules from which each projected year draws its biology and its fishery."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.density.response import Response


@dataclass(frozen=True)
class Group:
    """Fish that share their schedules: a whole stock, or one of its sexes. F and M are per year.

    `output` is the spawning output of a fish alive at spawning, as (indices, biology years, ages).
    `m` and the two weights are (biology years, ages). `selectivity` and `landed_fraction` are
    (selectivity years, ages). The shares of F and M that come before spawning are (ages). So are
    `bycatch_f`, which does not grow with effort, and the yield of each fish that it kills.
    """

    output: Reals
    m: Reals
    catch_weight: Reals
    landings_weight: Reals
    selectivity: Reals
    landed_fraction: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    bycatch_f: Reals
    bycatch_weight: Reals
    recruit_share: float = 1.0


@dataclass(frozen=True)
class EffortScale:
    """For rising values of mean F, the multipliers of selectivity and of the bycatch F that give each.

    A stock of one group without bycatch needs none, since its mean F is the multiplier of its selectivity.
    """

    mean_f: Reals
    directed: Reals
    bycatch: Reals

    def at(self, f: Reals) -> tuple[Reals, Reals]:
        directed, bycatch = np.interp(f, self.mean_f, self.directed), np.interp(f, self.mean_f, self.bycatch)
        return directed.astype(f.dtype), bycatch.astype(f.dtype)


@dataclass(frozen=True)
class DensityDependence:
    """How weights and maturity follow density, in a stock of one group whose schedules are those of the reference.

    `weights` turn numbers at age into density, and each age responds to the density of `delays` years before.
    Each index is proportional to its `maturity`, as (indices, biology years, ages), and to weight raised to
    its entry in `weight_powers`.
    """

    response: Response
    weights: Reals
    delays: Integers
    maturity: Reals
    weight_powers: Reals


@dataclass(frozen=True)
class Biology:
    """Ages run from the recruit age, which is `lag` years after spawning. Recruitment depends on the first index.

    `young_output` is what fish below the recruit age add to each index, for each of the year's recruits.
    """

    groups: tuple[Group, ...]
    plus_group: bool
    lag: int
    young_output: Reals | None = None
    effort: EffortScale | None = None
    density: DensityDependence | None = None

    @property
    def age_count(self) -> int:
        return self.groups[0].m.shape[1]

    @property
    def biology_year_count(self) -> int:
        return len(self.groups[0].m)

    @property
    def selectivity_year_count(self) -> int:
        return len(self.groups[0].selectivity)

    @property
    def greatest_output(self) -> float:
        of_young = 0.0 if self.young_output is None else float(self.young_output.max())
        return max(of_young, *(float(group.output.max()) for group in self.groups))

    def part(self, replicates: slice) -> "Biology":
        """Only the slopes of a response to density can differ between replicates."""
        if self.density is None or len(self.density.response.weight_slope) == 1:
            return self
        return replace(self, density=replace(self.density, response=self.density.response.part(replicates)))

    def rescaled(self, output_unit: float, number_unit: float) -> "Biology":
        """The same biology with a fish's output counted in one unit, for numbers that are counted in the other."""
        groups = tuple(replace(group, output=group.output / output_unit) for group in self.groups)
        young_output = None if self.young_output is None else self.young_output / output_unit
        density = None if self.density is None else replace(self.density, weights=self.density.weights * number_unit)
        return replace(self, groups=groups, young_output=young_output, density=density)
