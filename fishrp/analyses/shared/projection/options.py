"""The options that `advice` and `project` both take. Each but --refit is also a key of the advice section."""

from typing import TYPE_CHECKING, Any

from fishrp.analyses.shared.common_options import POSITIVE, IndexOptions, draws_option, model_option
from fishrp.options import Kind, Number, ValueKind, flag, option, switch

if TYPE_CHECKING:
    from fishrp.result import Notes
    from fishrp.stock.schema.base import Years

LOG_SD = Number(at_least=0, at_most=2)
CORRELATION = Number(at_least=-0.95, at_most=0.95)
PERCENTILE = Number(above=0, below=100)
BLIM_METHODS = ("blim", "blim_type", "blim_b0", "blim_bmsy", "blim_mean_of")


def breakpoint_kind() -> Any:
    from fishrp.stock.schema.advice import Breakpoint

    return Breakpoint


def _trigger_kind() -> Any:
    from fishrp.stock.schema.advice import Trigger

    return Trigger


def optional(kind: ValueKind, metavar: str, help: str, **details: Any) -> Any:
    """An option that the manifest lists only where it is used."""
    return option(kind, metavar, help, omit_if_unset=True, **details)


class ProjectionOptions(IndexOptions):
    blim: float | None = option(POSITIVE, "B", "Blim, in the unit of the index.")
    blim_type: int | None = option(
        Number(at_least=1, at_most=6, whole=True), "[1-6]", "The ICES stock type, from which Blim follows."
    )
    blim_b0: float | None = optional(Number(above=0, below=1), "SHARE", "Take Blim as this share of B0.")
    blim_bmsy: float | None = optional(Number(above=0, at_most=1), "SHARE", "Take Blim as this share of Bmsy.")
    blim_mean_of: int | None = optional(
        Number(at_least=1, whole=True), "N", "Take Blim as the mean of the N lowest stock sizes with good recruitment."
    )
    blim_years: "Years | None" = optional(
        Kind.YEARS, "FROM-TO", "The year classes for Blim and Bloss.", default_text="those of the fit"
    )
    large_percentile: float = option(PERCENTILE, "P", "For type 1, where large year classes start.", default=90.0)
    good_percentile: float = optional(
        PERCENTILE, "P", "For --blim-mean-of, where good recruitment starts.", default=50.0
    )
    bpa: float | None = option(POSITIVE, "B", "Bpa.", default_text="Blim*exp(1.645*sigma)")
    sigma: float | None = option(
        LOG_SD, "SD", "Uncertainty of the latest ln SSB.", default_text="the assessment's, or 0.2"
    )
    btrigger: float | str | None = option(
        _trigger_kind, "B|p05", "MSY Btrigger. In advice, p05 adopts the 5th percentile at Fmsy.", default_text="Bpa"
    )

    model: list[str] = model_option()
    breakpoint: float | str | None = optional(
        breakpoint_kind, "S|blim|bloss", "Fix the hockey stick's breakpoint.", default_text="free"
    )
    years: "Years | None" = optional(Kind.YEARS, "FROM-TO", "The year classes to which the curves are fitted.")
    given_curves: bool = switch("Use the stock file's own curves in place of a fit.", omit_if_unset=True)
    refit: bool = switch("Fit the curves, whatever the stock file gives.", omit_if_unset=True)
    recruitment_sd: float | None = optional(
        LOG_SD, "SD", "The SD of ln recruitment about given curves.", default_text="from their residuals"
    )
    rho: float | None = optional(CORRELATION, "R", "The autocorrelation of recruitment.", default_text="estimated")
    no_autocorrelation: bool = switch("Make recruitment independent between years.")
    density_dependence: bool = switch("Let weights and maturity follow density.", omit_if_unset=True)
    draws: int = draws_option("Replicates, each with its own bootstrap fit.")

    @property
    def fixes_breakpoint(self) -> bool:
        return self.breakpoint not in (None, "free")

    def name_of(self, option: str) -> str:
        """For a message: the flag if it was typed, and otherwise the stock file's key."""
        return flag(option) if option in self.typed else f"advice.{option}"

    def name_as_unused(self, option: str, reason: str, notes: "Notes") -> None:
        """A typed option that does nothing is probably a slip, while a key may be there for another run."""
        tell = notes.warn if option in self.typed else notes.method
        tell(f"{self.name_of(option)} is not used: {reason}.")

    def check(self) -> None:
        super().check()
        # A declared Blim may stand beside the stock type that it was judged to be.
        methods = [name for name in BLIM_METHODS if getattr(self, name) is not None]
        if methods[:2] == ["blim", "blim_type"]:
            methods.remove("blim_type")
        if len(methods) > 1:
            raise ValueError(f"{flag(methods[0])} and {flag(methods[1])} both set Blim. Keep one")
        if self.rho and self.no_autocorrelation:
            raise ValueError("--rho and --no-autocorrelation contradict each other. Keep one")
        if self.given_curves and (self.refit or self.fixes_breakpoint):
            other = "--refit" if self.refit else "--breakpoint"
            raise ValueError(f"--given-curves takes the place of a fit, so it does not go with {other}. Keep one")
        if self.fixes_breakpoint and self.model and "hockey-stick" not in self.model:
            raise ValueError("--breakpoint fixes the hockey stick's b, so add --model hockey-stick")
