"""The schedules from which each projected year draws its biology and its fishery."""

from dataclasses import dataclass, replace

from fishrp.models import Reals


@dataclass(frozen=True)
class Group:
    """Fish that share their schedules: a whole stock, or one of its sexes. F and M are per year.

    `output` is the spawning output of a fish alive at spawning, as (indices, biology years, ages).
    `m` and the two weights are (biology years, ages). `selectivity` and `landed_fraction` are
    (selectivity years, ages). The shares of F and M that come before spawning are (ages).
    """

    output: Reals
    m: Reals
    catch_weight: Reals
    landings_weight: Reals
    selectivity: Reals
    landed_fraction: Reals
    f_before_spawning: Reals
    m_before_spawning: Reals
    recruit_share: float = 1.0


@dataclass(frozen=True)
class Biology:
    """Ages run from the recruit age, which is `lag` years after spawning. Recruitment depends on the first index."""

    groups: tuple[Group, ...]
    plus_group: bool
    lag: int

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
        return max(float(group.output.max()) for group in self.groups)

    def with_output_in(self, unit: float) -> "Biology":
        return replace(self, groups=tuple(replace(group, output=group.output / unit) for group in self.groups))
