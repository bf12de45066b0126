"""Options that several commands share."""

from typing import TYPE_CHECKING, Any

from fishrp import limits
from fishrp.models.recruitment.curves import CURVE_NAMES, GREATEST_EXPONENT, LEAST_EXPONENT, USUAL_CURVES, curve_class
from fishrp.options import CommandOptions, Kind, Number, choice, option, switch

if TYPE_CHECKING:
    from fishrp.analyses.shared.f_grid import FGrid
    from fishrp.result import Result
    from fishrp.stock.schema.base import Years

POSITIVE = Number(above=0)


def draws_option(help: str, default: int = 1000, *, at_least: int = 2) -> Any:
    return option(Number(at_least=at_least, whole=True, limit=limits.DRAWS), "N", help, default=default)


def model_option() -> Any:
    *others, last = CURVE_NAMES
    return option(
        Kind.CURVE,
        "NAME",
        f"The stock-recruit curve: {', '.join(others)} or {last}.",
        default_text=", ".join(USUAL_CURVES),
        repeats=True,
    )


def percent_option() -> Any:
    help = "Also find the F that leaves X% of unfished output per recruit."
    return option(Number(above=0, below=100), "X", help, repeats=True)


def refit_option() -> Any:
    return switch("Fit curves even where the stock file gives them.")


def f_grid_option(help: str, default_text: str = "") -> Any:
    return option(Kind.F_GRID, "START:STOP:STEP", help, default_text=default_text)


def _egg_exponent_type() -> Any:
    from fishrp.stock.schema.egg_exponent import EggExponent

    return EggExponent


class IndexOptions(CommandOptions):
    index: list[str] = option(
        Kind.TEXT, "NAME", "SSB, fSSB, TEP, TLE, REP or one of the stock's own.", default_text="all", repeats=True
    )
    egg_exponent: float | str | None = option(
        _egg_exponent_type,
        "B|SPECIES",
        "Add the index REP, in which a fish's eggs rise with its weight to the power B.",
        omit_if_unset=True,
    )

    def stock_overrides(self) -> dict[str, Any]:
        return {} if self.egg_exponent is None else {"egg_exponent": self.egg_exponent}

    def unused(self, result: "Result") -> list[str]:
        if self.egg_exponent is None or any(row.index == "REP" for row in result.rows):
            return []
        if self.index and "rep" not in [name.lower() for name in self.index]:
            return ["--egg-exponent does nothing, as the index REP is not among those chosen. Add --index REP."]
        return ["--egg-exponent does nothing here, as this run has no results on REP. Add --index REP to see why."]


class PerRecruitOptions(IndexOptions):
    percent: list[float] = percent_option()
    f_grid: "FGrid | None" = f_grid_option("The F values of the curves. The points do not depend on it.")
    at_f: list[float] = option(
        Kind.F, "F", "For a length model, the F at which to give each length's contribution.", repeats=True
    )


class FitOptions(IndexOptions):
    model: list[str] = model_option()
    uncertainty: str = choice(["none", "bootstrap", "bayes"], "How to get intervals.", default="bootstrap")
    draws: int = draws_option("Bootstrap resamples or posterior draws.")
    years: "list[Years]" = option(Kind.YEARS, "FROM-TO", "Fit these spawning years on their own.", repeats=True)
    ar1: bool = switch("Let the errors be autocorrelated.")
    bias_correction: bool = switch("Use mean in place of median recruitment.")
    breakpoint: float | None = option(POSITIVE, "S", "Fix the hockey stick's breakpoint.")
    exponent: float | None = option(
        Number(at_least=LEAST_EXPONENT, at_most=GREATEST_EXPONENT), "C", "Fix c of the shepherd or depensatory curve."
    )

    def check(self) -> None:
        super().check()
        if self.uncertainty == "bayes" and (self.ar1 or self.breakpoint or self.exponent):
            raise ValueError("--uncertainty bayes takes no --ar1, --breakpoint or --exponent. Use bootstrap, or priors")
        if self.exponent:
            self._require_curve_with("c", "--exponent")
        if self.breakpoint:
            self._require_curve_with("b", "--breakpoint")

    def _require_curve_with(self, parameter: str, flag: str) -> None:
        names = [name for name in CURVE_NAMES if curve_class(name).fixable == parameter]
        if not set(names) & set(self.model or USUAL_CURVES):
            raise ValueError(f"{flag} fixes {parameter} of the {' or '.join(names)} curve, so add --model {names[0]}")


class EquilibriumOptions(FitOptions, PerRecruitOptions):
    refit: bool = refit_option()


class ManagementOptions(EquilibriumOptions):
    depletion: list[float] = option(
        Number(above=0, below=100), "X", "Also find the F that leaves X% of B0.", repeats=True, omit_if_unset=True
    )
    recruitment_years: "Years | None" = option(
        Kind.YEARS,
        "FROM-TO",
        "The year classes whose mean recruitment gives the stock and yield at each Fx%.",
        default_text="all",
        omit_if_unset=True,
    )
