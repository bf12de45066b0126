"""Runs the ICES sequence for one index, and runs it again for longer if the stock has not settled."""

from dataclasses import dataclass, replace

import numpy as np

from fishrp import limits
from fishrp.analyses.advice.benchmark import Benchmark, Step
from fishrp.analyses.advice.f_points import Scans
from fishrp.analyses.advice.scans import Runner, Scan, quantile
from fishrp.analyses.advice.settling import NEGLIGIBLE_DRIFT, TOLERABLE_DRIFT, drift
from fishrp.analyses.shared.projection.biomass_points import BiomassPoints, Point
from fishrp.analyses.shared.projection.model_average import Replicates
from fishrp.analyses.shared.projection.recruitment import start_recruits
from fishrp.analyses.shared.reporting import LEVELS
from fishrp.models import Reals
from fishrp.models.projection.chance import Errors, draw_chance
from fishrp.models.projection.long_term import LongTerm
from fishrp.models.projection.outcomes import Pooling
from fishrp.models.projection.scan_points import LIMIT_RISK, PRECAUTIONARY_RISK, msy_range
from fishrp.result import join_notes

_LONGER_RUNS = (500, limits.YEARS)
# In (replicate, year, age) cells at each F. A smaller run is over before workers have repaid their start.
_CELLS_WORTH_WORKERS = 4_000_000


@dataclass(frozen=True)
class FittedStep:
    """A step with its curve for each replicate, what those curves are in words, and why its results are weak."""

    step: Step
    replicates: Replicates
    description: str
    weak: str


@dataclass(frozen=True)
class StateAtFmsy:
    """Medians with advice error, and 5th percentiles of the stock without it. NaN where the F is undefined."""

    msy: float
    bmsy: float
    low_bmsy: float
    low_uncapped_bmsy: float


@dataclass(frozen=True)
class Sequence:
    """The finished scans. `biomass` holds the trigger that was used, and `drift` is as in `settling.drift`."""

    benchmark: Benchmark
    main: FittedStep
    flim: FittedStep
    biomass: BiomassPoints
    scans: Scans
    state: StateAtFmsy
    years: int
    drift: float


def run_sequence(benchmark: Benchmark) -> Sequence:
    settings, biology = benchmark.settings, benchmark.main_step.biology.schedules
    cells = settings.draws * settings.projection_years * biology.age_count * len(biology.groups)
    with Runner.on(settings.jobs, start_workers=cells > _CELLS_WORTH_WORKERS) as runner:
        main = fit_step(benchmark, benchmark.main_step)
        flim = fit_step(benchmark, benchmark.flim_step) if benchmark.flim_step else main
        sequence = _run_for(settings.projection_years, benchmark, main, flim, runner)
        if sequence.drift <= TOLERABLE_DRIFT or benchmark.length_is_fixed:
            return sequence
        for years in _LONGER_RUNS:
            if sequence.drift > NEGLIGIBLE_DRIFT and years * settings.draws <= limits.PROJECTED_YEARS:
                sequence = _run_for(years, benchmark, main, flim, runner)
        return sequence


def fit_step(benchmark: Benchmark, step: Step) -> FittedStep:
    breakpoint = benchmark.biomass.breakpoint(step.settings.breakpoint)
    replicates = step.curves.replicates(breakpoint)
    weak = join_notes(step.curves.why_weak(replicates, breakpoint), step.biology.weak)
    if step.settings.breakpoint == "blim":
        weak = weak or benchmark.biomass.blim.weak
    return FittedStep(step, replicates, step.curves.describe(breakpoint), weak)


def projection(benchmark: Benchmark, fitted: FittedStep, years: int) -> LongTerm:
    """With advice error and no trigger."""
    step, replicates = fitted.step, fitted.replicates
    settings = step.settings
    biology = step.biology.with_drawn_slopes(settings.draws, settings.seed)
    errors = Errors(
        recruitment_sd=replicates.sigma,
        recruitment_rho=replicates.rho,
        advice_sd=settings.fcv,
        advice_rho=settings.fphi,
        assessment_sd=settings.ssb_cv,
    )
    recruits, typical_recruits = start_recruits(benchmark.stock, benchmark.index, step.curves, replicates)
    return LongTerm(
        biology=biology,
        recruitment=replicates.recruitment,
        chance=draw_chance(biology, errors, years, settings.seed),
        start_recruits=recruits,
        typical_recruits=typical_recruits,
        kept_years=settings.keep_years,
    )


def _run_for(years: int, benchmark: Benchmark, main: FittedStep, flim: FittedStep, runner: Runner) -> Sequence:
    settings, biomass = benchmark.settings, benchmark.biomass
    grid = settings.f_grid.values() if settings.f_grid else None
    pooling = Pooling(biomass.blim.value, biomass.bpa.value, benchmark.stock.yield_kind, tuple(LEVELS.values()))
    with_error = projection(benchmark, main, years)
    without_error = with_error.without_advice_error()
    error = Scan("advice error", with_error, pooling)
    # These two hold single values of F, which the tables of the scans do not list.
    error_at_points, exact_at_points = Scan("", with_error, pooling), Scan("", without_error, pooling)

    if settings.btrigger == "p05":
        runner.fill_grids([error], grid)
        uncapped_fmsy = msy_range(error.f, error.median_yield).best
        runner.run([(exact_at_points, _lacking(exact_at_points, [uncapped_fmsy]))])
        percentile = _at(exact_at_points, uncapped_fmsy, "ssb", "p05")
        biomass = replace(biomass, btrigger=_adopted_trigger(percentile, biomass, main.weak))

    with_trigger = replace(with_error, trigger=biomass.btrigger.value)
    for_limit = without_error if flim is main else projection(benchmark, flim, years).without_advice_error()
    scans = Scans(
        error=error,
        trigger=Scan("advice error and trigger", with_trigger, pooling, PRECAUTIONARY_RISK),
        limit=Scan(_limit_scan_name(benchmark), for_limit, pooling, LIMIT_RISK),
        sigma_f=settings.sigma_f if settings.fpa_from_flim else None,
    )
    runner.fill_grids(scans.all, grid)

    points = scans.points()
    fmsy, uncapped_fmsy = points["Fmsy"], points["Fmsy_uncapped"]
    runner.run(
        [
            (error_at_points, _lacking(error_at_points, [fmsy])),
            (exact_at_points, _lacking(exact_at_points, [fmsy, uncapped_fmsy])),
        ]
    )
    state = StateAtFmsy(
        msy=_at(error_at_points, fmsy, pooling.yield_kind, "p50"),
        bmsy=_at(error_at_points, fmsy, "ssb", "p50"),
        low_bmsy=_at(exact_at_points, fmsy, "ssb", "p05"),
        low_uncapped_bmsy=_at(exact_at_points, uncapped_fmsy, "ssb", "p05"),
    )
    return Sequence(
        benchmark=benchmark,
        main=main,
        flim=flim,
        biomass=biomass,
        scans=scans,
        state=state,
        years=years,
        drift=drift(scans, runner),
    )


def _lacking(scan: Scan, targets: list[float]) -> Reals:
    return np.setdiff1d([f for f in targets if np.isfinite(f)], scan.f)


def _at(scan: Scan, f: float, variable: str, level: str) -> float:
    return quantile(scan.outcomes[f], variable, level) if np.isfinite(f) else np.nan


def _limit_scan_name(benchmark: Benchmark) -> str:
    if benchmark.flim_step is None:
        return "no error or trigger"
    settings = benchmark.flim_step.settings
    if settings.model == ["hockey-stick"] and settings.breakpoint == "blim":
        return "a hockey stick at Blim and no error"
    return "its own settings and no error"


def _adopted_trigger(percentile: float, biomass: BiomassPoints, weak: str) -> Point:
    """The 5th percentile, unless it is below Bpa."""
    bpa, what = biomass.bpa, f"the 5th percentile of {biomass.index.name} at the uncapped Fmsy"
    if np.isnan(percentile):
        return Point(bpa.value, "equal to Bpa", f"{what} was asked for, but that F is undefined")
    if percentile < bpa.value:
        return Point(bpa.value, f"equal to Bpa, since {what} is lower", bpa.weak)
    return Point(percentile, f"{what}, without advice error", weak, declared=True)
