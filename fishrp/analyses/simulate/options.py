"""The help and options of `simulate`."""

from typing import TYPE_CHECKING

from fishrp.analyses.shared.common_options import (
    draws_option,
    f_grid_option,
    percent_option,
)
from fishrp.options import Command, CommandOptions, Kind, Number, Question, option, switch

if TYPE_CHECKING:
    from fishrp.analyses.shared.f_grid import FGrid


class Options(CommandOptions):
    scenario: list[str] = option(
        Kind.TEXT, "NAME", "A parameter set of the stock file, or all.", default_text="the file's choice", repeats=True
    )
    draws: int = draws_option("Replicate runs.", 100, at_least=1)
    percent: list[float] = percent_option()
    f_grid: "FGrid | None" = f_grid_option(
        "Multipliers of the present F, with 0 and 1.", "0 to the stock file's largest_multiplier, by 0.1"
    )
    round_to_grid: bool = switch("Round F to the grid, as Rochet (2000) did, in place of interpolating.")
    sensitivity: bool = switch("Find the change in each early-life parameter that ends regulation.")
    calibrate: bool = switch("Solve early mortality q so that mean recruitment matches the observed.")
    target_level: float | None = option(Number(above=1, below=3), "G", "Solve q for this mean abundance level instead.")

    @property
    def solves_q(self) -> bool:
        return self.calibrate or self.target_level is not None


COMMAND = Command(
    summary="A self-regenerating population with density-dependent reproduction.",
    question=Question.BIOLOGY,
    examples=["cod", "sole --scenario all --draws 20"],
    options=Options,
)
