"""The help and options of `project`."""

from typing import TYPE_CHECKING

from fishrp import limits
from fishrp.analyses.shared.common_options import POSITIVE
from fishrp.analyses.shared.projection.options import ProjectionOptions
from fishrp.options import Command, Kind, Number, Question, flag, option, switch

if TYPE_CHECKING:
    from fishrp.result import Result
    from fishrp.stock.schema.base import Years

_CATCH = Number(at_least=0)
_FOR_CURVES = ("model", "breakpoint", "years", "given_curves", "refit", "recruitment_sd", "rho")


class Options(ProjectionOptions):
    f: list[str] = option(
        Kind.TEXT,
        "F",
        "A scenario of constant F: a number, Fsq, Fmsy, Ftarget, Fbuf or Flim, or a multiple such as 0.8*Fsq.",
        default_text="0 and Fsq, if no scenario is given",
        repeats=True,
    )
    catch: list[float] = option(_CATCH, "C", "A scenario of constant catch, discards included.", repeats=True)
    rule: list[str] = option(
        Kind.TEXT,
        "RULE",
        "A scenario under a harvest rule: ices, or points of SSB and F such as Blim:0,Bpa:0.3. "
        "For another index, write TEP=100:0,400:0.3.",
        repeats=True,
    )
    horizon: int = option(Number(at_least=1, at_most=limits.YEARS, whole=True), "N", "Years to project.", default=20)
    deterministic: bool = switch("Project once, on the best curve and without any error.")
    fmsy: float | None = option(POSITIVE, "F", "The Fmsy that was adopted, for --f Fmsy and --rule ices.")
    first_f: str | None = option(Kind.TEXT, "F", "Fish the first year at this F, such as Fsq, in every scenario.")
    first_catch: float | None = option(_CATCH, "C", "Take this catch in the first year, in every scenario.")
    max_change: float | None = option(
        Number(at_least=0, below=1), "SHARE", "The most that the catch may change from one year to the next."
    )
    max_f: float = option(Number(above=0, at_most=10), "F", "The highest F that is used to take a catch.", default=2.0)
    resample: bool = switch("Draw each year's biology and selectivity from their years, in place of the means.")
    recruitment_years: "Years | None" = option(
        Kind.YEARS, "FROM-TO", "Draw recruits from these year classes, in place of a curve."
    )

    def check(self) -> None:
        super().check()
        if self.first_f is not None and self.first_catch is not None:
            raise ValueError("--first-f and --first-catch both set the first year. Keep one")
        if self.deterministic and self.resample:
            raise ValueError("--deterministic draws nothing, so it does not go with --resample. Keep one")
        for name in _FOR_CURVES:
            if self.recruitment_years is not None and getattr(self, name):
                raise ValueError(
                    f"--recruitment-years takes the place of a curve, and {flag(name)} is for one. Keep one"
                )
        if self.btrigger == "p05":
            raise ValueError("--btrigger p05 is for advice. Run that, and give the MSY_Btrigger that it finds")

    def unused(self, result: "Result") -> list[str]:
        # Every index is reported in rows of the first.
        return [] if any(row.quantity == "REP_final" for row in result.rows) else super().unused(result)


COMMAND = Command(
    summary="Project the stock under a constant F, a constant catch or a harvest rule.",
    question=Question.ADVICE,
    examples=[
        "icelandic-cod --f 0.2 --f Fsq --catch 200000",
        "icelandic-cod --rule ices --fmsy 0.3 --blim 125000 --horizon 10",
    ],
    options=Options,
)
