"""Recruitment that rises to a peak and then falls. Ricker (1954)."""

from typing import ClassVar, Self

import numpy as np

from fishrp.models import Reals
from fishrp.models.recruitment.curve import SMALLEST_B, Curve
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import REACH, CentredLogs, Shape
from fishrp.models.solvers import find_root


class Ricker(Curve):
    name = "ricker"
    label = "Ricker"
    equation = "R = a*S*exp(-b*S)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "per {S}"}

    def recruits(self, spawners: Reals) -> Reals:
        return self.a * spawners * np.exp(-self.b * spawners)

    def equilibrium(self, spr: Reals) -> Reals:
        return np.log(np.maximum(self.a * spr, 1.0)) / self.b

    def half_recruitment_spawners(self) -> Reals:
        return find_root(lambda x: x * np.exp(1 - x) - 0.5, np.zeros(1), np.ones(1)) / self.b

    def projection_form(self) -> ProjectionForm:
        return ProjectionForm.of(self.a, decay=np.maximum(self.b, SMALLEST_B))

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        compensation = (5 * steepness) ** 1.25
        return cls.of(compensation / spr0, np.log(compensation) / (r0 * spr0))

    @classmethod
    def steepness_problem(cls, steepness: float, c: float) -> str:
        """A dome allows any steepness."""
        return ""

    @classmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision, fixed: float | None) -> Shape:
        """g = −bS is a linear regression, with b kept positive."""
        spawners = np.exp(logs.x)[:, None]
        spread = errors.centred_products(spawners, spawners)[:, 0]
        b = -errors.centred_products(spawners, logs.y[:, None])[:, 0] / np.where(spread > 1e-12, spread, np.inf)
        b = np.maximum(b, np.exp(-logs.x.max() - REACH))
        return Shape(position=-np.log(b), exponent=np.ones_like(b), g=-b[:, None] * spawners.T)

    @classmethod
    def from_bend(cls, log_survival: Reals, log_bend: Reals, exponent: Reals) -> Self:
        return cls(np.exp(log_survival), np.exp(-log_bend), exponent)

    def ranked_parameter(self, name: str) -> Reals:
        if name == "b":
            return np.where(self.no_decline | self.no_plateau, -np.inf, self.b)
        return super().ranked_parameter(name)

    @classmethod
    def usual_b_range(cls, spawners: Reals) -> tuple[float, float]:
        return 0.0, 10 / float(spawners.max())

    @classmethod
    def unscaled_residuals(cls, spawners: Reals, recruits: Reals, b: Reals, c: Reals) -> Reals:
        # Written out, because exp(−bS) underflows under a wide prior.
        return np.log(recruits / spawners) + b[:, None] * spawners
