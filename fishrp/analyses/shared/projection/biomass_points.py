"""Blim, Bpa and MSY Btrigger: the candidates, the choice among them, and how each was reached. ICES (2021)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp.analyses.shared import weak
from fishrp.analyses.shared.estimates import Sample, spawners_vary
from fishrp.analyses.shared.management.declared import declared_point, management_index
from fishrp.analyses.shared.projection.model_average import of_winners
from fishrp.analyses.shared.projection.options import ProjectionOptions
from fishrp.analyses.shared.projection.recruitment import Curves, per_recruit_model, sample_of
from fishrp.analyses.shared.reporting import ranked_quantiles
from fishrp.errors import InputError
from fishrp.inputs.indices import Index
from fishrp.models.projection.scan_points import precautionary_buffer
from fishrp.models.recruitment.curves.hockey_stick import HockeyStick
from fishrp.models.recruitment.equilibrium import reference_points
from fishrp.models.recruitment.fit import fit_curve
from fishrp.result import Notes, join_notes
from fishrp.stock.stock import Stock

USUAL_SIGMA = 0.2
ASSUMED = "Blim was not declared, so this rests on a default"
_MOST_CURVES_SOLVED = 2000
# A declared point this many times beyond the observed range is probably in another unit.
_OTHER_UNIT = 20


class Point(NamedTuple):
    """Where `value` is NaN, `how` says why."""

    value: float
    how: str
    weak: str = ""
    declared: bool = False


@dataclass(frozen=True)
class BiomassPoints:
    """`candidates` for Blim are by ICES stock type, and `sigma` is the SD of the latest ln stock size."""

    index: Index
    sample: Sample | None
    candidates: dict[int, Point]
    blim: Point
    bpa: Point
    btrigger: Point
    sigma: float
    blim_is_assumed: bool

    @property
    def caveat(self) -> str:
        """What goes on every row that depends on Blim."""
        return ASSUMED if self.blim_is_assumed else ""

    def breakpoint(self, setting: float | str | None) -> float | None:
        """The stock size that a setting such as 'blim' stands for; None for a free breakpoint."""
        return self.blim.value if setting == "blim" else _breakpoint_without_blim(setting, self.sample)

    def warn_if_assumed(self, notes: Notes) -> None:
        if self.blim_is_assumed and np.isfinite(self.blim.value):
            notes.warn(
                f"Blim for {self.index.name} is not declared, so {self.blim.value:.6g} {self.index.unit} is used "
                f"({self.blim.how}). Look at the candidates, and declare it with --blim or --blim-type."
            )


def assessment_sigma(stock: Stock, settings: ProjectionOptions, notes: Notes) -> float:
    """The SD of the latest ln stock size."""
    if settings.sigma is not None:
        return settings.sigma
    if stock.ssb_log_sd is not None:
        text = f"sigma is {stock.ssb_log_sd:g}, the assessment's SD of ln SSB."
        if stock.ssb_log_sd < USUAL_SIGMA:
            text += f" Some groups take no less than {USUAL_SIGMA}, which --sigma sets."
        notes.method(text)
        return stock.ssb_log_sd
    notes.default(f"sigma, the SD of the latest ln stock size: {USUAL_SIGMA}")
    return USUAL_SIGMA


def biomass_points(stock: Stock, index: Index, curves: Curves, notes: Notes) -> BiomassPoints:
    """Blim is NaN if nothing is declared and the stock has no series. A trigger of p05 is left at Bpa."""
    settings, sample = curves.settings, curves.sample
    if settings.blim_years is not None:
        sample = sample_of(stock, index, settings.blim_years, settings.name_of("blim_years"), notes)
    sigma_is_used = settings.bpa is None or settings.blim_type in (4, 6)
    sigma = assessment_sigma(stock, settings, notes if sigma_is_used else Notes())
    candidates = _candidates(sample, settings.large_percentile, sigma) if sample else {}
    chosen = _chosen_blim(stock, index, curves, sample, candidates, notes)
    blim = chosen or _default_blim(sample, candidates)
    bpa = Point(blim.value * precautionary_buffer(sigma), f"Blim*exp(1.645*{sigma:g})", blim.weak)
    if settings.bpa is not None:
        bpa = _declared(settings.bpa)
    if bpa.value < blim.value:
        raise InputError(
            f"Bpa ({bpa.value:.6g}) is below Blim ({blim.value:.6g} {index.unit}, {blim.how}). "
            "Raise --bpa, or give a lower --blim."
        )
    btrigger = Point(bpa.value, "equal to Bpa", bpa.weak)
    if isinstance(settings.btrigger, float):
        btrigger = _declared(settings.btrigger)
    if btrigger.value < bpa.value * (1 - 1e-6):
        notes.warn(f"MSY Btrigger ({btrigger.value:.6g}) is below Bpa ({bpa.value:.6g}), which ICES does not allow.")
    for name, point in (("Blim", blim), ("Bpa", bpa), ("MSY Btrigger", btrigger)):
        if point.declared:
            warn_if_other_unit(name, point.value, sample, notes)
    if isinstance(settings.breakpoint, float):
        warn_if_other_unit("The breakpoint", settings.breakpoint, sample, notes)
    return BiomassPoints(
        index=index,
        sample=sample,
        candidates=candidates,
        blim=blim,
        bpa=bpa,
        btrigger=btrigger,
        sigma=sigma,
        blim_is_assumed=chosen is None,
    )


def warn_if_other_unit(name: str, size: float, sample: Sample | None, notes: Notes) -> None:
    if sample is None:
        return
    lowest, highest = sample.pairs.spawners.min(), sample.pairs.spawners.max()
    if not lowest / _OTHER_UNIT < size < highest * _OTHER_UNIT:
        notes.warn(
            f"{name} is {size:g} {sample.index.unit}, while observed {sample.index.name} runs from "
            f"{lowest:.4g} to {highest:.4g}. Check its unit."
        )


def _declared(value: float) -> Point:
    return Point(value, "declared", declared=True)


def _breakpoint_without_blim(setting: float | str | None, sample: Sample | None) -> float | None:
    if setting == "bloss" and sample:
        return sample.lowest
    return setting if isinstance(setting, float) else None


def _candidates(sample: Sample, large_percentile: float, sigma: float) -> dict[int, Point]:
    pairs, name = sample.pairs, sample.index.name
    few_years = weak.few_years(len(pairs))
    large = pairs.recruits > np.percentile(pairs.recruits, large_percentile)
    spasmodic = Point(np.nan, "no year class stands out")
    if large.any():
        how = f"the lowest {name} that gave a year class above the {large_percentile:g}th percentile"
        spasmodic = Point(pairs.spawners[large].min(), how, few_years)
    breakpoint = Point(np.nan, "the series is too short or too even for a hockey stick")
    if len(pairs) >= 3 and spawners_vary(pairs):
        fit = fit_curve(HockeyStick, pairs)
        doubt = join_notes(weak.boundary(fit, pairs), few_years)
        breakpoint = Point(float(fit.curve.b[0]), "the hockey-stick breakpoint", doubt)
    from_bloss = Point(
        sample.lowest / precautionary_buffer(sigma), f"Bloss as Bpa, over exp(1.645*{sigma:g})", few_years
    )
    bloss_doubt = join_notes(weak.NO_PLATEAU if _rises_throughout(sample, breakpoint) else "", few_years)
    return {
        1: spasmodic,
        2: breakpoint,
        3: Point(np.nan, f"the user judges it, near the highest {name} of {pairs.spawners.max():.6g}"),
        4: from_bloss,
        5: Point(sample.lowest, f"Bloss, the lowest observed {name}", bloss_doubt),
        6: from_bloss,
    }


def _rises_throughout(sample: Sample, breakpoint: Point) -> bool:
    return bool(breakpoint.value >= sample.pairs.spawners.max() * (1 - 1e-9))


def _of_type(stock_type: int, candidates: dict[int, Point]) -> Point:
    candidate = candidates[stock_type]
    return candidate._replace(how=f"stock type {stock_type}: {candidate.how}")


def _default_blim(sample: Sample | None, candidates: dict[int, Point]) -> Point:
    if sample is None:
        return Point(np.nan, "Blim is not declared, and the stock has no series from which to take it")
    breakpoint = candidates[2]
    if _rises_throughout(sample, breakpoint):
        how = f"stock type 3: the highest observed {sample.index.name}"
        return Point(breakpoint.value, how, "recruitment rises throughout, so Blim is for the user to judge")
    if breakpoint.value > sample.pairs.spawners.min() * (1 + 1e-9):
        return _of_type(2, candidates)
    return _of_type(5, candidates)


def _chosen_blim(
    stock: Stock, index: Index, curves: Curves, sample: Sample | None, candidates: dict[int, Point], notes: Notes
) -> Point | None:
    """Blim as the user asked for it; None if they did not."""
    settings = curves.settings
    if settings.blim is not None:
        return _declared(settings.blim)
    if settings.blim_b0 is not None:
        return _share_of("B0", settings.blim_b0, stock, index, curves, sample, notes)
    if settings.blim_bmsy is not None:
        return _share_of("Bmsy", settings.blim_bmsy, stock, index, curves, sample, notes)
    if settings.blim_mean_of is None and settings.blim_type is None:
        return management_point(stock, "Blim", settings, notes) if management_index(stock) == index else None
    if sample is None:
        raise InputError(f"There is no series of {index.name} and recruits to take Blim from. Give it with --blim.")
    if settings.blim_mean_of is not None:
        return _mean_of_lowest(sample, settings.blim_mean_of, settings.good_percentile)
    blim = _of_type(settings.blim_type or 0, candidates)
    if not np.isfinite(blim.value):
        raise InputError(f"The data give no Blim for {blim.how}. Give the value with --blim.")
    return blim


def management_point(stock: Stock, name: str, settings: ProjectionOptions, notes: Notes) -> Point | None:
    """None if it is not declared. A multiple of a point on a curve can take the one curve that was asked for."""
    point = declared_point(stock, name, notes, settings.model[0] if len(settings.model) == 1 else None)
    return Point(point.value, point.basis, point.weak, declared=True) if point else None


def _mean_of_lowest(sample: Sample, count: int, good_percentile: float) -> Point:
    pairs = sample.pairs
    gave_good_recruitment = np.sort(pairs.spawners[pairs.recruits > np.percentile(pairs.recruits, good_percentile)])
    if len(gave_good_recruitment) < count:
        raise InputError(
            f"--blim-mean-of asks for {count} year classes above the {good_percentile:g}th percentile, and there are "
            f"{len(gave_good_recruitment)}. Ask for fewer, or lower --good-percentile."
        )
    how = (
        f"the mean of the {count} lowest values of {sample.index.name} that gave a year class "
        f"above the {good_percentile:g}th percentile"
    )
    return Point(float(gave_good_recruitment[:count].mean()), how, weak.few_years(len(pairs)))


def _share_of(
    name: str, share: float, stock: Stock, index: Index, curves: Curves, sample: Sample | None, notes: Notes
) -> Point:
    if curves.settings.breakpoint == "blim":
        raise InputError(
            f"Blim cannot be a share of {name} while {name} rests on a breakpoint at Blim. "
            "Set --breakpoint to bloss, free or a number, or give --blim."
        )
    breakpoint = _breakpoint_without_blim(curves.settings.breakpoint, sample)
    size = equilibrium_point(name, stock, index, curves, breakpoint, notes)
    if not 0 < size.value < np.inf:
        raise InputError(
            f"Most of the curves have no finite {name}, so Blim cannot be a share of it. Give the value with --blim."
        )
    how = f"{share:g} of the equilibrium {name} of {size.value:.6g}{_biology(curves.settings)}"
    return Point(share * size.value, how, size.weak)


def equilibrium_point(
    name: str, stock: Stock, index: Index, curves: Curves, breakpoint: float | None, notes: Notes
) -> Point:
    """B0, Bmsy or Fmsy with the biology of `brp`: the median over the replicates' curves."""
    replicates, model = curves.replicates(breakpoint), per_recruit_model(stock, index, notes)
    if curves.settings.density_dependence:
        notes.warn(
            f"The equilibrium {name} of {index.name} is that of constant biology, and leaves out density dependence. "
            "`fishrp density` gives it both ways."
        )
    solved = slice(_MOST_CURVES_SOLVED)
    winners = replicates.winners[solved]
    by_curve = [reference_points(model, 0, curve.part(solved)) for curve in replicates.curves]

    def median(quantity: str) -> float:
        return float(ranked_quantiles(of_winners((points[quantity] for points in by_curve), winners), [0.5])[0])

    doubt, size = curves.why_weak(replicates, breakpoint), "B0" if name == "B0" else "Bmsy"
    if curves.sample:
        doubt = doubt or weak.far_stock_size(size, median(size), curves.sample.pairs.spawners, index.name)
    return Point(median(name), f"the median equilibrium {name} of the curves{_biology(curves.settings)}", doubt)


def _biology(settings: ProjectionOptions) -> str:
    """What to add to the note of an equilibrium point, where the projection's biology is not the same."""
    return ", with constant biology" if settings.density_dependence else ""
