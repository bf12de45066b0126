"""The help and options of `advice`."""

from typing import TYPE_CHECKING

from fishrp import limits
from fishrp.analyses.shared.common_options import (
    POSITIVE,
    IndexOptions,
    draws_option,
    f_grid_option,
    model_option,
)
from fishrp.options import Command, Number, Question, option, switch

if TYPE_CHECKING:
    from fishrp.analyses.shared.f_grid import FGrid


LOG_SD = Number(at_least=0, at_most=2)


class Options(IndexOptions):
    blim: float | None = option(POSITIVE, "B", "Blim, in the unit of the index.")
    blim_type: int | None = option(
        Number(at_least=1, at_most=6, whole=True), "[1-6]", "The ICES stock type, from which Blim follows."
    )
    bpa: float | None = option(POSITIVE, "B", "Bpa.", default_text="Blim*exp(1.645*sigma)")
    btrigger: float | None = option(POSITIVE, "B", "MSY Btrigger.", default_text="Bpa")
    sigma: float | None = option(LOG_SD, "SD", "Uncertainty of the latest ln SSB.", default_text="0.2")
    large_percentile: float = option(
        Number(above=0, below=100), "P", "For type 1, where large year classes start.", default=90.0
    )
    flim_hockey_stick: bool = switch("Find Flim on a hockey stick broken at Blim.")
    model: list[str] = model_option()
    draws: int = draws_option("Bootstrap replicates.")
    fcv: float = option(
        Number(at_least=0, at_most=1), "SD", "Innovation SD of the advice error in ln F.", default=0.212
    )
    fphi: float = option(
        Number(at_least=-0.95, at_most=0.95), "R", "Autocorrelation of the advice error.", default=0.423
    )
    ssb_cv: float = option(LOG_SD, "SD", "Error in the ln SSB that the trigger rule sees.", default=0.0)
    average_biology: bool = switch("Use mean biology in place of resampled years.")
    average_selectivity: bool = switch("Use mean selectivity in place of resampled years.")
    no_autocorrelation: bool = switch("Make recruitment independent between years.")
    projection_years: int = option(
        Number(at_least=1, at_most=limits.YEARS, whole=True), "N", "Years to project.", default=200
    )
    keep_years: int = option(
        Number(at_least=1, whole=True), "N", "The last years, from which results are read.", default=50
    )
    f_grid: "FGrid | None" = f_grid_option("Fix the target F values, which are otherwise chosen and refined.")

    def check(self) -> None:
        super().check()
        if self.keep_years >= self.projection_years:
            raise ValueError("--keep-years must be below --projection-years, to leave the stock time to settle")
        if self.draws * self.projection_years > limits.PROJECTED_YEARS:
            raise ValueError(f"--draws times --projection-years passes the limit of {limits.PROJECTED_YEARS}")


COMMAND = Command(
    summary="Stochastic MSY and the ICES precautionary points.",
    question=Question.ADVICE,
    examples=["cod", "cod --blim 70000 --bpa 150000"],
    options=Options,
)
