"""The help and options of `advice`."""

from dataclasses import replace
from typing import TYPE_CHECKING

from fishrp import limits
from fishrp.analyses.shared.common_options import POSITIVE, f_grid_option
from fishrp.analyses.shared.projection.options import CORRELATION, LOG_SD, ProjectionOptions, breakpoint_kind, optional
from fishrp.options import Choice, Command, Kind, Number, Question, option, switch

if TYPE_CHECKING:
    from fishrp.analyses.shared.f_grid import FGrid
    from fishrp.stock.schema.base import Years

_AS_OTHERS = "as in the other steps"


class Options(ProjectionOptions):
    biology_years: "Years | None" = optional(
        Kind.YEARS, "FROM-TO", "The years of biology.", default_text="settings.biology_years, or the last 10"
    )
    selectivity_years: "Years | None" = optional(
        Kind.YEARS, "FROM-TO", "The years of selectivity.", default_text="settings.selectivity_years, or the last 10"
    )
    average_biology: bool = switch("Use mean biology in place of resampled years.")
    average_selectivity: bool = switch("Use mean selectivity in place of resampled years.")
    fcv: float = option(
        Number(at_least=0, at_most=1), "SD", "Innovation SD of the advice error in ln F.", default=0.212
    )
    fphi: float = option(CORRELATION, "R", "Autocorrelation of the advice error.", default=0.423)
    ssb_cv: float = option(LOG_SD, "SD", "Error in the ln SSB that the trigger rule sees.", default=0.0)
    btrigger_in_force: float | None = optional(POSITIVE, "B", "The MSY Btrigger in force, for comparison.")

    flim_hockey_stick: bool = switch("Find Flim on a hockey stick broken at Blim.")
    flim_model: list[str] = optional(Kind.CURVE, "NAME", "The curve for Flim.", default_text=_AS_OTHERS, repeats=True)
    flim_breakpoint: float | str | None = optional(
        breakpoint_kind, "S|blim|bloss|free", "The hockey stick's breakpoint for Flim.", default_text=_AS_OTHERS
    )
    flim_years: "Years | None" = optional(Kind.YEARS, "FROM-TO", "The year classes fitted for Flim.")
    flim_biology_years: "Years | None" = optional(Kind.YEARS, "FROM-TO", "The years of biology for Flim.")
    flim_selectivity_years: "Years | None" = optional(Kind.YEARS, "FROM-TO", "The years of selectivity for Flim.")
    flim_average: str | None = optional(
        Choice(["none", "biology", "selectivity", "both"]),
        "WHICH",
        "What is averaged for Flim: none, biology, selectivity or both.",
        default_text=_AS_OTHERS,
    )
    fpa_from_flim: bool = switch("Take Fpa as Flim*exp(-1.645*sigma-f), the rule before 2021.", omit_if_unset=True)
    sigma_f: float = optional(LOG_SD, "SD", "Uncertainty of the latest ln F, for --fpa-from-flim.", default=0.2)

    projection_years: int = option(
        Number(at_least=1, at_most=limits.YEARS, whole=True),
        "N",
        "Years to project.",
        default=200,
        default_text="200, or more if the stock has not settled",
    )
    keep_years: int = option(
        Number(at_least=1, whole=True), "N", "The last years, from which results are read.", default=50
    )
    f_grid: "FGrid | None" = f_grid_option("Fix the target F values, which are otherwise chosen and refined.")

    def check(self) -> None:
        super().check()
        if self.flim_hockey_stick and (self.flim_model or self.flim_breakpoint):
            raise ValueError("--flim-hockey-stick stands for --flim-model and --flim-breakpoint. Give one or the other")

    def for_flim(self) -> "Options":
        """The settings of the Flim step."""
        step = replace(
            self,
            years=self.flim_years or self.years,
            biology_years=self.flim_biology_years or self.biology_years,
            selectivity_years=self.flim_selectivity_years or self.selectivity_years,
        )
        if self.flim_average:
            step = replace(
                step,
                average_biology=self.flim_average in ("biology", "both"),
                average_selectivity=self.flim_average in ("selectivity", "both"),
            )
        if self.flim_hockey_stick:
            return replace(step, model=["hockey-stick"], breakpoint="blim", given_curves=False)
        if self.flim_model or self.flim_breakpoint:
            model = self.flim_model or self.model
            has_breakpoint = not model or "hockey-stick" in model
            breakpoint = (self.flim_breakpoint or self.breakpoint) if has_breakpoint else None
            return replace(step, model=model, breakpoint=breakpoint, given_curves=False)
        return step


COMMAND = Command(
    summary="Stochastic MSY and the ICES precautionary points.",
    question=Question.ADVICE,
    examples=["cod", "cod --blim 70000 --bpa 150000", "cod --blim 70000 --model segreg --breakpoint blim"],
    options=Options,
)
