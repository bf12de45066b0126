"""Recruitment in proportion to spawners up to a breakpoint, and constant above it. Barrowman and Myers (2000)."""

from typing import ClassVar, Self

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.models.recruitment.curve import SMALLEST_B, Curve
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import CentredLogs, Shape


class HockeyStick(Curve):
    name = "hockey-stick"
    label = "hockey-stick"
    equation = "R = a*min(S, b)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "{S}"}
    fixable = "b"
    wins_ties = True

    def recruits(self, spawners: Reals) -> Reals:
        return self.a * np.minimum(spawners, self.b)

    def equilibrium(self, spr: Reals) -> Reals:
        # Fcrash itself is viable, and must stay so after the rounding error of solving for it.
        return np.where(self.a * spr >= 1 - 1e-9, self.a * self.b * spr, 0.0)

    def half_recruitment_spawners(self) -> Reals:
        return self.b / 2

    def projection_form(self) -> ProjectionForm:
        return ProjectionForm.of(self.a, cap=np.maximum(self.b, SMALLEST_B))

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        return cls.of(5 * steepness / spr0, r0 * spr0 / (5 * steepness))

    @classmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision, fixed: float | None) -> Shape:
        if fixed is None:
            position = _best_breakpoint(logs.x, logs.y, errors)
        else:
            position = np.full(len(errors.diagonal), np.log(fixed) - logs.x_centre)
        return Shape(position=position, exponent=np.ones_like(position), g=np.minimum(position[:, None] - logs.x, 0.0))

    def with_limits_marked(self, position: Reals, logs: CentredLogs) -> Self:
        """The breakpoint stays within the data, so both the slope and the plateau are always finite."""
        return self

    def limits_reached(self, spawners: Reals) -> tuple[Mask, Mask]:
        return self.b <= spawners.min() * (1 + 1e-9), self.b >= spawners.max() * (1 - 1e-9)

    @classmethod
    def usual_b_range(cls, spawners: Reals) -> tuple[float, float]:
        """A breakpoint outside the data cannot be told from one at their edge."""
        return float(spawners.min()), float(spawners.max())


def _best_breakpoint(x: Reals, y: Reals, errors: Precision) -> Reals:
    """Between two neighbouring S the fit is linear in ln b, so solve every interval and keep the best."""
    edges = np.unique(x)
    on_plateau = (x[:, None] > edges[:-1]).astype(float)
    target = y[:, None] + x[:, None] * on_plateau
    spread = errors.centred_products(on_plateau, on_plateau)
    cross = errors.centred_products(on_plateau, target)
    # An interval outside a resample's own range of S says nothing about its breakpoint.
    inside = spread > 1e-9
    position = np.clip(cross / np.where(inside, spread, 1.0), edges[:-1], edges[1:])
    squares = errors.centred_products(target, target) - 2 * position * cross + position**2 * spread
    best = np.argmin(np.where(inside, squares, np.inf), axis=1)
    return position[np.arange(len(best)), best]
