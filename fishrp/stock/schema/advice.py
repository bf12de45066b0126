"""The advice section: the points that a working group has declared, and how its benchmark was run."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fishrp import limits
from fishrp.stock.schema.base import Count, NotNegative, Number, Positive, Repeated, Sourced, Years
from fishrp.stock.schema.recruitment import CurveName


def _size_or(*words: str) -> BeforeValidator:
    """Accepts a stock size, or one of these words in any letter case."""

    def standard(value: Any) -> float | str:
        text = str(value).strip().lower()
        if text in words:
            return text
        try:
            size = float(text)
        except ValueError:
            size = 0.0
        if not 0 < size < limits.NUMBER:
            raise ValueError(f"is '{value}', but must be a stock size above zero, or {' or '.join(words)}")
        return size

    return BeforeValidator(standard)


LogSd = Annotated[NotNegative, Field(le=2)]
Percentile = Annotated[Positive, Field(lt=100)]
Correlation = Annotated[Number, Field(ge=-0.95, le=0.95)]
Trigger = Annotated[float | Literal["p05"], _size_or("p05")]
Breakpoint = Annotated[float | Literal["blim", "bloss", "free"], _size_or("blim", "bloss", "free")]


class Advice(Sourced):
    """Each key but `index` is also an option of `advice` or `project`, which outranks it and gives its default."""

    index: str = Field("SSB", description="The index that the stock sizes here are in.")

    blim: Positive | None = None
    blim_type: Annotated[int, Field(ge=1, le=6)] | None = Field(None, description="The ICES stock type.")
    blim_b0: Annotated[Positive, Field(lt=1)] | None = Field(None, description="Blim as a share of B0.")
    blim_bmsy: Annotated[Positive, Field(le=1)] | None = Field(None, description="Blim as a share of Bmsy.")
    blim_mean_of: Count | None = Field(None, description="How many low stock sizes with good recruitment to average.")
    blim_years: Years | None = None
    large_percentile: Percentile | None = None
    good_percentile: Percentile | None = None
    bpa: Positive | None = None
    sigma: LogSd | None = None
    btrigger: Trigger | None = Field(None, description="MSY Btrigger, or p05 for the 5th percentile at Fmsy.")
    btrigger_in_force: Positive | None = None
    fmsy: Positive | None = Field(None, description="The Fmsy that was adopted, for `project`.")

    model: Repeated[CurveName] | None = None
    breakpoint: Breakpoint | None = None
    years: Years | None = Field(None, description="The year classes to which the curves are fitted.")
    given_curves: bool | None = Field(None, description="Use stock_recruit.parameters in place of a fit.")
    recruitment_sd: LogSd | None = Field(None, description="The SD of ln recruitment about given curves.")
    rho: Correlation | None = None
    no_autocorrelation: bool | None = None
    density_dependence: bool | None = None

    biology_years: Years | None = None
    selectivity_years: Years | None = None
    average_biology: bool | None = None
    average_selectivity: bool | None = None
    fcv: Annotated[LogSd, Field(le=1)] | None = None
    fphi: Correlation | None = None
    ssb_cv: LogSd | None = None

    flim_hockey_stick: bool | None = None
    flim_model: Repeated[CurveName] | None = None
    flim_breakpoint: Breakpoint | None = None
    flim_years: Years | None = None
    flim_biology_years: Years | None = None
    flim_selectivity_years: Years | None = None
    flim_average: Literal["none", "biology", "selectivity", "both"] | None = None
    fpa_from_flim: bool | None = None
    sigma_f: LogSd | None = None

    draws: Count | None = None
    projection_years: Count | None = None
    keep_years: Count | None = None
    f_grid: str | None = Field(None, description="START:STOP:STEP, in quotes.")
