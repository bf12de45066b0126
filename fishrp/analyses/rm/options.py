"""The help and options of `rm`."""

from fishrp.analyses.shared.common_options import POSITIVE, draws_option
from fishrp.options import Command, CommandOptions, Number, Question, choice, option, switch

SHARE = Number(above=0, at_most=1)


class Options(CommandOptions):
    slope: float | None = option(POSITIVE, "ALPHA", "Spawners per spawner at low density, if it is known.")
    slope_meaning: str | None = choice(["lifetime", "annual"], "Whether that slope is over a life or per year.")
    discount_to_maturity: bool = switch("Multiply by survival from recruitment to maturity.")
    paper: bool = switch("As Myers et al.'s Table 1: slopes taken as annual, and discounted.")
    depletion: float = option(SHARE, "SHARE", "Where recovery starts, as a share of unfished.", default=0.1)
    target: float = option(SHARE, "SHARE", "Where recovery ends.", default=0.5)
    draws: int = draws_option("Bootstrap resamples.")

    def check(self) -> None:
        if self.slope and not (self.slope_meaning or self.paper):
            raise ValueError("--slope needs --slope-meaning lifetime or annual, as the two give different rates")
        if self.paper and self.slope_meaning == "lifetime":
            raise ValueError("--paper takes slopes as annual. Leave out --slope-meaning")
        if self.depletion >= self.target:
            raise ValueError("--depletion must be below --target")

    @property
    def discounts(self) -> bool:
        return self.paper or self.discount_to_maturity


COMMAND = Command(
    summary="Maximum population growth rate, and recovery time.",
    question=Question.GROWTH,
    examples=["cod", "atlantic-cod --paper"],
    options=Options,
)
