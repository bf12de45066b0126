"""One equation that holds every curve, so that each replicate of a projection can follow a different one."""

from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals


class ProjectionForm(NamedTuple):
    """R = a·min(S, cap)·exp(−decay·S)/(x^−depensation + x^c), where x = crowding·S.

    Each parameter has a value for each replicate.
    """

    a: Reals
    cap: Reals
    decay: Reals
    crowding: Reals
    c: Reals
    depensation: Reals

    @classmethod
    def of(
        cls,
        a: Reals,
        *,
        cap: Reals | float = np.inf,
        decay: Reals | float = 0.0,
        crowding: Reals | float = 0.0,
        c: Reals | float = 1.0,
        depensation: Reals | float = 0.0,
    ) -> "ProjectionForm":
        """A term that is left out has no effect."""
        zero = np.zeros_like(a)
        return cls(
            a=a,
            cap=zero + cap,
            decay=zero + decay,
            crowding=zero + crowding,
            c=zero + c,
            depensation=zero + depensation,
        )

    def recruits(self, spawners: Reals) -> Reals:
        crowded = spawners * self.crowding
        scarcity: Reals | int = 1
        if self.depensation.any():
            with np.errstate(over="ignore"):
                scarcity = np.maximum(crowded, 1e-30) ** -self.depensation
        if (self.c != 1).any():
            with np.errstate(over="ignore"):
                crowded **= self.c
        return self.a * np.minimum(spawners, self.cap) * np.exp(-self.decay * spawners) / (scarcity + crowded)

    def part(self, replicates: slice | Integers) -> "ProjectionForm":
        return ProjectionForm(*(values[replicates] for values in self))

    def single_precision(self, spawner_unit: float, recruit_unit: float) -> "ProjectionForm":
        """The same curves for S and R counted in these units, which should bring both near 1."""
        scaled = self._replace(
            a=self.a * (spawner_unit / recruit_unit),
            cap=self.cap * (1 / spawner_unit),
            decay=self.decay * spawner_unit,
            crowding=self.crowding * spawner_unit,
        )
        # A bend far below any stock size would overflow. Moving it up, with `a` to match, leaves the curve above it.
        excess = np.maximum(scaled.crowding / 1e17 ** (1 / np.maximum(scaled.c, 1.0)), 1.0)
        scaled = scaled._replace(a=scaled.a * excess**-scaled.c, crowding=scaled.crowding / excess)
        return ProjectionForm(*(np.minimum(values, 1e20).astype(np.float32) for values in scaled))
