"""Recruitment that rises smoothly to a plateau. Beverton and Holt (1957)."""

from typing import ClassVar, Self

import numpy as np

from fishrp.models import TINY, Reals
from fishrp.models.recruitment.ar1_errors import Ar1Errors
from fishrp.models.recruitment.bend_search import best_bend
from fishrp.models.recruitment.curve import SMALLEST_B, SmoothCurve
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import CentredLogs, Shape


class BevertonHolt(SmoothCurve):
    name = "beverton-holt"
    label = "Beverton-Holt"
    equation = "R = a*S/(b + S)"
    parameters: ClassVar = {"a": "{R}", "b": "{S}"}

    def recruits(self, spawners: Reals) -> Reals:
        return self.a * spawners / np.maximum(self.b + spawners, TINY)

    def equilibrium(self, spr: Reals) -> Reals:
        return np.maximum(self.a * spr - np.where(self.no_decline, 0.0, self.b), 0.0)

    def half_recruitment_spawners(self) -> Reals:
        return self.b

    def projection_form(self) -> ProjectionForm:
        b = np.maximum(self.b, SMALLEST_B)
        return ProjectionForm.of(self.a / b, crowding=1 / b)

    def slope(self) -> Reals:
        with np.errstate(divide="ignore"):
            return np.where(self.no_decline, np.inf, self.a / self.b)

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        scale = r0 / (5 * steepness - 1)
        return cls.of(4 * steepness * scale, (1 - steepness) * spr0 * scale)

    @classmethod
    def b_problem(cls, b: float) -> str:
        """A b of zero is constant recruitment."""
        return ""

    @classmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision | Ar1Errors, fixed: float | None) -> Shape:
        return best_bend(logs.x, logs.y, errors, exponent=1.0)

    @classmethod
    def from_bend(cls, log_survival: Reals, log_bend: Reals, exponent: Reals) -> Self:
        return cls(np.exp(log_survival + log_bend), np.exp(log_bend), exponent)

    def ranked_parameter(self, name: str) -> Reals:
        if name == "a":
            return np.where(self.no_plateau, np.inf, self.a)
        return super().ranked_parameter(name)

    @classmethod
    def usual_log_a(cls, spawners: Reals, recruits: Reals) -> float:
        return float(np.log(recruits).mean())
