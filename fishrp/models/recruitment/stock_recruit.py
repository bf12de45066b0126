"""Stock-recruit curves. S is spawning output and R recruits, each in any one unit; SPR is in S per R.

Parameters are arrays over draws, and arguments broadcast against them from the right:
pass `spawners[:, None]` to get (spawners, draws).
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

import numpy as np

from fishrp.models import Array
from fishrp.models.solvers import find_root


@dataclass(frozen=True)
class Curve(ABC):
    """A curve for each draw. Two masks mark the draws whose fit ran to a limit of the curve's family.

    `no_decline`: recruitment does not fall at low S, so the slope at the origin is unbounded.
    `no_plateau`: recruitment does not level off, so the size of the stock is unbounded.
    """

    a: Array
    b: Array
    c: Array = field(default_factory=lambda: np.ones(1))
    no_decline: Array = field(default_factory=lambda: np.zeros(1, dtype=bool))
    no_plateau: Array = field(default_factory=lambda: np.zeros(1, dtype=bool))

    name: ClassVar[str]
    equation: ClassVar[str]
    # Units of each parameter, in terms of those of R and S.
    parameters: ClassVar[dict[str, str]]

    @abstractmethod
    def recruits(self, spawners: Array) -> Array:
        """R at S."""

    @abstractmethod
    def equilibrium(self, spr: Array) -> Array:
        """S at equilibrium; zero where the stock cannot replace itself. Sissenwine and Shepherd (1987)."""

    @abstractmethod
    def half_recruitment_spawners(self) -> Array:
        """B50%R, the S that gives half the greatest R; +inf without a greatest. Myers et al. (1994)."""

    @classmethod
    @abstractmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> "Curve":
        """The curve with this steepness and unfished recruitment, given unfished SPR."""

    @classmethod
    def of(cls, a: float, b: float, c: float = 1.0) -> "Curve":
        return cls(np.array([a], dtype=float), np.array([b], dtype=float), np.array([c], dtype=float))

    def part(self, draws: slice) -> "Curve":
        """The same curve for some of its draws."""
        arrays = np.broadcast_arrays(self.a, self.b, self.c, self.no_decline, self.no_plateau)
        return type(self)(*(array[draws] for array in arrays))

    def slope(self) -> Array:
        """R per S at the origin."""
        return np.where(self.no_decline, np.inf, self.a)

    def steepness(self, spr0: float) -> Array:
        """R at a fifth of unfished S, over unfished R; −inf if there is no viable stock. Mace and Doonan (1988)."""
        unfished = self.equilibrium(np.asarray(spr0))
        viable = unfished > 0
        unfished = np.where(viable, unfished, 1.0)
        return np.where(viable, self.recruits(0.2 * unfished) / self.recruits(unfished), -np.inf)


class Ricker(Curve):
    """Ricker (1954)."""

    name = "ricker"
    equation = "R = a*S*exp(-b*S)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "per {S}"}

    def recruits(self, spawners: Array) -> Array:
        return self.a * spawners * np.exp(-self.b * spawners)

    def equilibrium(self, spr: Array) -> Array:
        return np.log(np.maximum(self.a * spr, 1.0)) / self.b

    def half_recruitment_spawners(self) -> Array:
        return find_root(lambda x: x * np.exp(1 - x) - 0.5, np.zeros(1), np.ones(1)) / self.b

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Curve:
        compensation = (5 * steepness) ** 1.25
        return cls.of(compensation / spr0, np.log(compensation) / (r0 * spr0))


class BevertonHolt(Curve):
    """Beverton and Holt (1957)."""

    name = "beverton-holt"
    equation = "R = a*S/(b + S)"
    parameters: ClassVar = {"a": "{R}", "b": "{S}"}

    def recruits(self, spawners: Array) -> Array:
        return self.a * spawners / np.maximum(self.b + spawners, np.finfo(float).tiny)

    def equilibrium(self, spr: Array) -> Array:
        return np.maximum(self.a * spr - self.b * ~self.no_decline, 0.0)

    def slope(self) -> Array:
        with np.errstate(divide="ignore"):
            return np.where(self.no_decline, np.inf, self.a / self.b)

    def half_recruitment_spawners(self) -> Array:
        return self.b

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Curve:
        scale = r0 / (5 * steepness - 1)
        return cls.of(4 * steepness * scale, (1 - steepness) * spr0 * scale)


class HockeyStick(Curve):
    """Barrowman and Myers (2000)."""

    name = "hockey-stick"
    equation = "R = a*min(S, b)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "{S}"}

    def recruits(self, spawners: Array) -> Array:
        return self.a * np.minimum(spawners, self.b)

    def equilibrium(self, spr: Array) -> Array:
        # Fcrash itself is viable, and must stay so after the rounding error of solving for it.
        return np.where(self.a * spr >= 1 - 1e-9, self.a * self.b * spr, 0.0)

    def half_recruitment_spawners(self) -> Array:
        return self.b / 2

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Curve:
        return cls.of(5 * steepness / spr0, r0 * spr0 / (5 * steepness))


class Shepherd(Curve):
    """Shepherd (1982)."""

    name = "shepherd"
    equation = "R = a*S/(1 + (S/b)^c)"
    parameters: ClassVar = {"a": "{R} per {S}", "b": "{S}", "c": ""}

    def recruits(self, spawners: Array) -> Array:
        with np.errstate(over="ignore"):
            return self.a * spawners / (1 + (spawners / self.b) ** self.c)

    def equilibrium(self, spr: Array) -> Array:
        return self.b * np.maximum(self.a * spr - ~self.no_decline, 0.0) ** (1 / self.c)

    def half_recruitment_spawners(self) -> Array:
        domed = self.c > 1 + 1e-9
        c = np.where(domed, self.c, 2.0)
        peak = (c - 1) ** (-1 / c)
        half_height = peak / (1 + peak**c) / 2
        rising = find_root(lambda x: x / (1 + x**c) - half_height, np.zeros_like(peak), peak)
        return self.b * np.where(domed, rising, np.where(self.c >= 1, 1.0, np.inf))

    @classmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Curve:
        crowding = (5 * steepness - 1) / (1 - 5 * steepness * 0.2**c)
        return cls.of((1 + crowding) / spr0, r0 * spr0 / crowding ** (1 / c), c)


CURVES: dict[str, type[Curve]] = {
    Ricker.name: Ricker,
    BevertonHolt.name: BevertonHolt,
    HockeyStick.name: HockeyStick,
    Shepherd.name: Shepherd,
}
