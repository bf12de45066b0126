"""What every stock-recruit curve must give. S is spawning output and R recruits, each in any one unit.

SPR is in S per R. Parameters are arrays over draws, and arguments broadcast against them from the right:
pass `spawners[:, None]` to get (spawners, draws).
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np

from fishrp.models import Mask, Reals
from fishrp.models.recruitment.ar1_errors import Ar1Errors
from fishrp.models.recruitment.log_errors import Precision
from fishrp.models.recruitment.projection_form import ProjectionForm
from fishrp.models.recruitment.shapes import CentredLogs, Shape

# A bend a thousand times beyond the data changes the curve by 0.1%: no series can tell it from none.
INVISIBLE = np.log(1e3)
# Stands in for a b of zero where something is divided by it.
SMALLEST_B = 1e-100


@dataclass(frozen=True)
class Curve(ABC):
    """A curve for each draw. Two masks mark the draws whose fit ran to a limit of the curve's family.

    `no_decline`: recruitment does not fall at low S, so the slope at the origin is unbounded.
    `no_plateau`: recruitment does not level off, so the data do not show its greatest value.
    """

    a: Reals
    b: Reals
    c: Reals = field(default_factory=lambda: np.ones(1))
    no_decline: Mask = field(default_factory=lambda: np.zeros(1, dtype=bool))
    no_plateau: Mask = field(default_factory=lambda: np.zeros(1, dtype=bool))

    name: ClassVar[str]
    # Its name within a sentence.
    label: ClassVar[str]
    equation: ClassVar[str]
    # Units of each parameter, in terms of those of R and S.
    parameters: ClassVar[dict[str, str]]
    # The parameter that a user may hold fixed in a fit: "b" for a breakpoint, "c" for an exponent.
    fixable: ClassVar[str] = ""
    # At their limits all curves fit alike. One that does not extrapolate its limit is then preferred.
    wins_ties: ClassVar[bool] = False
    # Whether the curve can have a stock size below which the stock collapses.
    has_threshold: ClassVar[bool] = False

    @classmethod
    def of(cls, a: float, b: float, c: float = 1.0) -> Self:
        return cls(np.array([a], dtype=float), np.array([b], dtype=float), np.array([c], dtype=float))

    def part(self, draws: slice) -> Self:
        """The same curve for some of its draws."""
        a, b, c, no_decline, no_plateau = np.broadcast_arrays(self.a, self.b, self.c, self.no_decline, self.no_plateau)
        return type(self)(a[draws], b[draws], c[draws], no_decline[draws], no_plateau[draws])

    # The equation, and what follows from it.

    @abstractmethod
    def recruits(self, spawners: Reals) -> Reals:
        """R at S."""

    @abstractmethod
    def equilibrium(self, spr: Reals) -> Reals:
        """S at the stable equilibrium; zero where the stock cannot replace itself. Sissenwine and Shepherd (1987)."""

    @abstractmethod
    def half_recruitment_spawners(self) -> Reals:
        """B50%R, the S that gives half the greatest R; +inf without a greatest. Myers et al. (1994)."""

    @abstractmethod
    def projection_form(self) -> ProjectionForm:
        """The same curve in the equation that projections use."""

    def slope(self) -> Reals:
        """R per S at the origin."""
        return np.where(self.no_decline, np.inf, self.a)

    def greatest_survival(self) -> Reals:
        """The highest R per S at any S, which sets Fcrash. For most curves it is the slope at the origin."""
        return self.slope()

    def collapse_spawners(self, spr: Reals) -> Reals:
        """The S below which a stock collapses although it has a stable equilibrium; zero if there is no such S.

        A curve that `has_threshold` gives +inf where the stock collapses from any size.
        """
        return np.zeros_like(self.a * spr)

    def unbounded(self) -> Mask:
        """The draws that set no limit to the size of the stock."""
        return self.no_plateau

    def steepness(self, spr0: float) -> Reals:
        """R at a fifth of unfished S, over unfished R; −inf if there is no viable stock. Mace and Doonan (1988)."""
        unfished = self.equilibrium(np.asarray(spr0))
        viable = unfished > 0
        unfished = np.where(viable, unfished, 1.0)
        return np.where(viable, self.recruits(0.2 * unfished) / self.recruits(unfished), -np.inf)

    # Parameters that a user gives.

    @classmethod
    @abstractmethod
    def from_steepness(cls, steepness: float, r0: float, spr0: float, c: float = 1.0) -> Self:
        """The curve with this steepness and unfished recruitment, given unfished SPR."""

    @classmethod
    def b_problem(cls, b: float) -> str:
        """Why a given b will not do, and the remedy; empty if it will."""
        return "has b = 0, which leaves the stock no finite size. Make it positive." if b == 0 else ""

    @classmethod
    def steepness_problem(cls, steepness: float, c: float) -> str:
        """Why the curve cannot have a given steepness; empty if it can."""
        return "needs a steepness of at most 1." if steepness > 1 else ""

    # The maximum-likelihood fit.

    @classmethod
    @abstractmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision, fixed: float | None) -> Shape:
        """The globally best shape for each resample. `fixed` is the value of the `fixable` parameter, if held."""

    @classmethod
    def best_ar1_shape(cls, logs: CentredLogs, errors: Ar1Errors, fixed: float | None) -> Shape:
        """The same when rho is fitted too: the best shape is found anew at each rho that is tried."""

        def loglik(rho: Reals) -> Reals:
            precision = errors.at(rho)
            return precision.level(logs.y - cls.best_shape(logs, precision, fixed).g).loglik

        # An interval needs fewer digits of rho than an estimate does.
        rho, _ = errors.best_rho(loglik, steps=30 if len(errors) == 1 else 10)
        return cls.best_shape(logs, errors.at(rho), fixed)

    @classmethod
    def from_bend(cls, log_survival: Reals, log_bend: Reals, exponent: Reals) -> Self:
        """The curve of a fitted shape: ln(R/S) where its g is zero, ln of the S at which it bends, and c."""
        return cls(np.exp(log_survival), np.exp(log_bend), exponent)

    @classmethod
    def fixed_value(cls, breakpoint: float | None = None, exponent: float | None = None) -> float | None:
        """Whichever of the two applies to this curve."""
        return {"b": breakpoint, "c": exponent}.get(cls.fixable)

    def with_limits_marked(self, position: Reals, logs: CentredLogs) -> Self:
        """Marks the draws whose bend lies so far beyond the data that they do not show it."""
        # A sharp bend is invisible sooner than a gentle one.
        reach = INVISIBLE / np.maximum(self.c, 1.0)
        return replace(self, no_decline=position < logs.x.min() - reach, no_plateau=position > logs.x.max() + reach)

    def limits_reached(self, spawners: Reals) -> tuple[Mask, Mask]:
        """Whether a free fit to these S shows no decline, and whether it shows no plateau."""
        return self.no_decline, self.no_plateau

    def ranked_parameter(self, name: str) -> Reals:
        """A parameter's draws, with ±inf where the fit ran to a limit and so stopped at an arbitrary value."""
        if name == "b":
            return np.where(self.no_decline, -np.inf, np.where(self.no_plateau, np.inf, self.b))
        return getattr(self, name)

    # The Bayesian fit.

    @classmethod
    def usual_b_range(cls, spawners: Reals) -> tuple[float, float]:
        """A range for the uniform prior on b that scales with the data."""
        return 0.0, 10 * float(spawners.max())

    @classmethod
    def usual_log_a(cls, spawners: Reals, recruits: Reals) -> float:
        """A centre for the vague prior on ln a that moves with the units."""
        return float(np.log(recruits / spawners).mean())

    @classmethod
    def unscaled_residuals(cls, spawners: Reals, recruits: Reals, b: Reals, c: Reals) -> Reals:
        """ln R less ln of the curve with a = 1, as (values of b and c, years)."""
        return np.log(recruits[:, None] / cls(np.ones(1), b, c).recruits(spawners[:, None])).T


class SmoothCurve(Curve):
    """A curve that `best_bend` fits. That search is slow to repeat for each rho, and so moves rho itself."""

    @classmethod
    @abstractmethod
    def best_shape(cls, logs: CentredLogs, errors: Precision | Ar1Errors, fixed: float | None) -> Shape:
        """The globally best shape for each resample, under either kind of errors."""

    @classmethod
    def best_ar1_shape(cls, logs: CentredLogs, errors: Ar1Errors, fixed: float | None) -> Shape:
        return cls.best_shape(logs, errors, fixed)
