"""Recruitment that keeps rising (c < 1), levels off (c = 1) or falls again (c > 1). Shepherd (1982)."""

from typing import ClassVar, Self

import numpy as np

from fishrp.models import Reals
from fishrp.models.recruitment.ar1_errors import Ar1Errors
from fishrp.models.recruitment.bend_search import best_bend
from fishrp.models.recruitment.curve import SMALLEST_B, SmoothCurve
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import CentredLogs, Shape
from fishrp.models.solvers import find_root


class Shepherd(SmoothCurve):
    name = "shepherd"
    label = "Shepherd"
    equation = "R = a*S/(1 + (S/b)^c)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "{S}", "c": ""}
    fixable = "c"

    def recruits(self, spawners: Reals) -> Reals:
        with np.errstate(over="ignore"):
            return self.a * spawners / (1 + (spawners / self.b) ** self.c)

    def equilibrium(self, spr: Reals) -> Reals:
        # With no decline the curve is a pure power of S, and the 1 in its denominator drops out.
        crowding = self.a * spr - np.where(self.no_decline, 0.0, 1.0)
        return self.b * np.maximum(crowding, 0.0) ** (1 / self.c)

    def half_recruitment_spawners(self) -> Reals:
        domed = self.c > 1 + 1e-9
        c = np.where(domed, self.c, 2.0)
        peak = (c - 1) ** (-1 / c)
        half_height = peak / (1 + peak**c) / 2
        rising = find_root(lambda x: x / (1 + x**c) - half_height, np.zeros_like(peak), peak)
        return self.b * np.where(domed, rising, np.where(self.c >= 1, 1.0, np.inf))

    def projection_form(self) -> ProjectionForm:
        return ProjectionForm.of(self.a, crowding=1 / np.maximum(self.b, SMALLEST_B), c=self.c)

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        crowding = (5 * steepness - 1) / (1 - 5 * steepness * 0.2**c)
        return cls.of((1 + crowding) / spr0, r0 * spr0 / crowding ** (1 / c), c)

    @classmethod
    def steepness_problem(cls, steepness: float, c: float) -> str:
        most = 0.2 ** (1 - c)
        return f"needs a steepness below {most:.4g} for this c." if steepness >= most else ""

    @classmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision | Ar1Errors, fixed: float | None) -> Shape:
        return best_bend(logs.x, logs.y, errors, exponent=fixed)

    @classmethod
    def unscaled_residuals(cls, spawners: Reals, recruits: Reals, b: Reals, c: Reals) -> Reals:
        """From logarithms, which is quicker than raising every S/b to a power."""
        with np.errstate(over="ignore"):
            crowding = np.exp(c[:, None] * (np.log(spawners) - np.log(b)[:, None]))
        return np.log(recruits / spawners) + np.log(1 + crowding)

    def ranked_parameter(self, name: str) -> Reals:
        if name == "a":
            return np.where(self.no_decline, np.inf, self.a)
        return super().ranked_parameter(name)
