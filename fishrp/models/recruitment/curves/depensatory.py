"""The sigmoid Beverton-Holt curve. Myers, Barrowman, Hutchings and Rosenberg (1995).

With c > 1, recruits per spawner fall at low stock sizes. The replacement line then meets the curve twice:
the upper point is the stable equilibrium, and a stock below the lower one collapses. With c = 1 it is the
Beverton-Holt curve, and with c < 1 the stock recovers from any size.
"""

from typing import ClassVar, Self

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.models.recruitment.ar1_errors import Ar1Errors
from fishrp.models.recruitment.bend_search import best_bend, softplus
from fishrp.models.recruitment.curve import SMALLEST_B
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import REACH, CentredLogs, Shape


class Depensatory(BevertonHolt):
    name = "depensatory"
    label = "depensatory"
    equation = "R = a*S^c/(b^c + S^c)"
    parameters: ClassVar = {"a": "{R}", "b": "{S}", "c": ""}
    fixable = "c"
    has_threshold = True

    def recruits(self, spawners: Reals) -> Reals:
        with np.errstate(divide="ignore", over="ignore"):
            return self.a / (1 + (self.b / spawners) ** self.c)

    def equilibrium(self, spr: Reals) -> Reals:
        return np.where(self._is_flat(), self.a * spr, self._crossing(spr, stable=True))

    def collapse_spawners(self, spr: Reals) -> Reals:
        lower = self._crossing(spr, stable=False)
        threshold = np.where(self.a * spr >= self.b * _least_replacement(self.c), lower, np.inf)
        return np.where(self._is_flat(), 0.0, threshold)

    def projection_form(self) -> ProjectionForm:
        b = np.maximum(self.b, SMALLEST_B)
        return ProjectionForm.of(self.a / b, crowding=1 / b, depensation=self.c - 1)

    def slope(self) -> Reals:
        return np.where((self.c < 1) | self.no_decline, np.inf, np.where(self.c == 1, self.a / self.b, 0.0))

    def greatest_survival(self) -> Reals:
        with np.errstate(divide="ignore"):
            at_tangent = self.a / (self.b * _least_replacement(self.c))
        # Without a plateau, R/S goes on rising with S.
        return np.where(self.no_decline | (self.no_plateau & (self.c > 1)), np.inf, at_tangent)

    def unbounded(self) -> Mask:
        """A power of S below 1 never levels off, and yet meets every replacement line."""
        return self.no_plateau & (self.c >= 1)

    def _is_flat(self) -> Mask:
        return self.no_decline & (self.c >= 1)

    def _crossing(self, spr: Reals, *, stable: bool) -> Reals:
        """The S at which the replacement line meets the curve; zero if it does not."""
        level, c = np.broadcast_arrays(self.a * spr / self.b, self.c)
        least = _least_replacement(c)
        # Fcrash itself is viable, and must stay so after the rounding error of solving for it.
        meets = np.where(c > 1, level >= least * (1 - 1e-9), level > least)
        if not stable:
            meets &= c > 1
        relative_size = np.zeros(level.shape)
        relative_size[meets] = _solve(np.maximum(level, least)[meets], c[meets], stable=stable)
        return self.b * relative_size

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        saturation = (steepness / 0.2**c - 1) / (1 - steepness)  # (B0/b)^c
        return cls.of(r0 * (1 + 1 / saturation), r0 * spr0 / saturation ** (1 / c), c)

    @classmethod
    def b_problem(cls, b: float) -> str:
        return "has b = 0, which is constant recruitment. Make it positive, or use beverton-holt." if b == 0 else ""

    @classmethod
    def steepness_problem(cls, steepness: float, c: float) -> str:
        least = max(0.2**c, 0.2)
        return "" if least < steepness < 1 else f"needs a steepness above {least:.4g} and below 1 for this c."

    @classmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision | Ar1Errors, fixed: float | None) -> Shape:
        """ln R = ln a − ln(1 + (b/S)^c) is the same bend as Shepherd's, seen in 1/S."""
        mirrored = best_bend(-logs.x, logs.y + logs.x, errors, exponent=fixed)
        c = mirrored.exponent
        # A sharp bend far above the data would change nothing, except to make `a` too large to compute with.
        position = np.minimum(-mirrored.position, logs.x.max() + REACH / np.maximum(c, 1.0))
        distance = position[:, None] - logs.x
        return Shape(position=position, exponent=c, g=distance - softplus(c[:, None] * distance))

    def ranked_parameter(self, name: str) -> Reals:
        """A curve that is flat throughout the data fits alike with any c."""
        return np.where(self._is_flat(), np.nan, self.c) if name == "c" else super().ranked_parameter(name)

    @classmethod
    def unscaled_residuals(cls, spawners: Reals, recruits: Reals, b: Reals, c: Reals) -> Reals:
        return np.log(recruits) + softplus(c[:, None] * np.log(b[:, None] / spawners))


def _least_replacement(c: Reals) -> Reals:
    """The least a·SPR/b that has an equilibrium: where the replacement line is tangent, at S/b = (c − 1)^(1/c)."""
    excess = np.where(c > 1, c - 1, 1.0)
    return np.where(c >= 1, c * excess ** (1 / c - 1), 0.0)


def _solve(level: Reals, c: Reals, *, stable: bool) -> Reals:
    """The upper (stable) or the lower x = S/b for which x + x^(1−c) = `level`.

    In logs the left side is convex, so Newton steps from outside a root close in on it without overshooting.
    Either term alone gives such a start.
    """
    target = np.log(level)
    second_term_alone = target / np.where(c == 1, 1.0, 1 - c)
    log_x = np.where(c < 1, np.minimum(target, second_term_alone), target) if stable else second_term_alone
    moving = np.arange(len(level))
    for _ in range(100):
        u, power = log_x[moving], c[moving]
        bend = softplus(-power * u)
        excess = u + bend - target[moving]
        gradient = 1 + power * np.expm1(-bend)
        unsolved = (excess > 1e-14 * (1 + np.abs(u) + bend)) & (gradient != 0)
        moving = moving[unsolved]
        if not len(moving):
            break
        log_x[moving] -= excess[unsolved] / gradient[unsolved]
    return np.exp(log_x)
