"""Each replicate's recruitment in the projected years: a curve with errors, or year classes drawn from the past."""

from dataclasses import dataclass

import numpy as np

from fishrp.analyses.project.options import Options
from fishrp.analyses.shared import weak
from fishrp.analyses.shared.projection.model_average import Replicates, residuals
from fishrp.analyses.shared.projection.recruitment import Curves, describe_errors, describe_weights
from fishrp.errors import spans
from fishrp.models import Reals
from fishrp.models.projection.chance import Errors, continued_errors
from fishrp.models.recruitment.fit import Pairs
from fishrp.models.recruitment.projection_form import ProjectionForm

# Any stock above this share of the smallest that was observed gets its recruits in full.
_VANISHED = 1e-12


@dataclass(frozen=True)
class Recruits:
    """`factors` multiply the curve, as (years, replicates). `spawners` gave the year classes, if those are drawn."""

    curve: ProjectionForm
    factors: Reals
    description: str
    weak: str
    spawners: Reals | None = None


def on_curves(curves: Curves, breakpoint: float | None, settings: Options, first_class: int) -> Recruits:
    """`first_class` is the year class that recruits in the first projected year."""
    if settings.deterministic:
        best = curves.best(breakpoint)
        description = curves.describe(breakpoint)
        if len(curves.models) > 1:
            description = f"{best.curves[best.winners[0]].label} alone, out of {description}"
        return Recruits(
            best.recruitment, np.ones((settings.horizon, 1)), description, curves.why_weak(best, breakpoint)
        )
    replicates = curves.replicates(breakpoint)
    last_residual, years_since = _last_residual(replicates, curves.sample.pairs if curves.sample else None, first_class)
    errors = Errors(recruitment_sd=replicates.sigma, recruitment_rho=replicates.rho)
    return Recruits(
        curve=replicates.recruitment,
        factors=continued_errors(errors, last_residual, years_since, settings.horizon, _generator(settings)),
        description=f"{curves.describe(breakpoint)}{describe_weights(replicates)}; {describe_errors(settings)}",
        weak=curves.why_weak(replicates, breakpoint),
    )


def _last_residual(replicates: Replicates, pairs: Pairs | None, first_class: int) -> tuple[Reals | None, int]:
    """About each replicate's own curve, and how many years before the first projected year class it came."""
    if pairs is None or pairs.years[0] > first_class:
        return None, 0
    last = np.flatnonzero(pairs.years <= first_class)[-1]
    return residuals(replicates.recruitment, pairs)[:, last], int(first_class - pairs.years[last])


def from_year_classes(pairs: Pairs, settings: Options) -> Recruits:
    """Recruitment does not depend on the stock."""
    typical, lowest = float(np.exp(np.log(pairs.recruits).mean())), float(pairs.spawners.min())
    year_classes = f"the year classes {spans(pairs.years)}, whatever the size of the stock"
    if settings.deterministic:
        factors, description = np.ones((settings.horizon, 1)), f"the geometric mean of {year_classes}"
    else:
        factors = _generator(settings).choice(pairs.recruits / typical, (settings.horizon, settings.draws))
        description = f"drawn from {year_classes}"
    level = ProjectionForm.of(np.full(factors.shape[1], typical / (_VANISHED * lowest)), cap=_VANISHED * lowest)
    return Recruits(level, factors, description, weak.few_years(len(pairs)), spawners=pairs.spawners)


def _generator(settings: Options) -> np.random.Generator:
    """A stream apart from that of the bootstrap, which has the seed itself."""
    return np.random.default_rng([settings.seed, 2])
