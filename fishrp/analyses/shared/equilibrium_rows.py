"""Summary rows for equilibrium reference points, with the reasons for those that are weak or undefined."""

from collections.abc import Iterator

import numpy as np

from fishrp.analyses.shared.estimates import Estimate
from fishrp.analyses.shared.fit_rows import GIVEN, NO_LIMIT, NOT_VIABLE, add_threshold_row
from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT, why_no_replacement
from fishrp.analyses.shared.reporting import Spread, ranked_quantiles, recruit_unit
from fishrp.analyses.shared.weak import NO_DECLINE, NO_PLATEAU, below_bycatch, far_f
from fishrp.inputs.indices import Index
from fishrp.inputs.schedules import Schedules
from fishrp.models import Reals
from fishrp.models.density.equilibrium import State
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.equilibrium import Equilibrium, collapse_threshold, f_loss, reference_points
from fishrp.result import PER_YEAR, Summary, join_notes
from fishrp.stock.stock import Stock

# The points that are compared between biologies or periods.
MAIN_POINTS = ("Fmsy", "MSY", "Bmsy", "B0", "Fcrash")
_AT_MSY = ("Fmsy", "MSY", "Bmsy", "Rmsy", "SPRmsy")
_BLOCK = 2000


def in_blocks(curve: Curve) -> Iterator[Curve]:
    """The curve's draws, in blocks that bound the memory used."""
    for start in range(0, len(curve.a), _BLOCK):
        yield curve.part(slice(start, start + _BLOCK))


def equilibrium_points(schedules: Schedules, index_position: int, estimate: Estimate, curve: Curve) -> dict[str, Reals]:
    """Every point for each draw of a curve."""
    blocks = []
    for part in in_blocks(curve):
        points = reference_points(schedules.recruited, index_position, part)
        if estimate.sample:
            points["Floss"] = f_loss(schedules.recruited, index_position, part, estimate.sample.lowest)
        else:
            points["Floss"] = np.full(len(part.a), np.nan)
        blocks.append(points)
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def point_units(stock: Stock, index: Index) -> dict[str, str]:
    """The unit of each equilibrium point, in the order of the summary."""
    recruits = recruit_unit(stock)
    return {
        "Fmsy": PER_YEAR,
        "MSY": stock.units.biomass,
        "Bmsy": index.unit,
        "Rmsy": recruits,
        "SPRmsy": "share of unfished",
        "B0": index.unit,
        "R0": recruits,
        "Fcrash": PER_YEAR,
        "Floss": PER_YEAR,
        "B50%R": index.unit,
    }


def steady_state_columns(estimate: Estimate, state: Equilibrium | State) -> dict[str, Reals]:
    """From a state as (values of F, central draws): the median. It is empty where the stock has no finite size."""
    unbounded = estimate.central_draws.unbounded()[0]
    columns = {"spawners": state.spawners, "recruits": state.recruits, "yield": state.yields}
    return {name: np.where(unbounded, np.nan, np.median(values, axis=1)) for name, values in columns.items()}


def add_equilibrium_rows(
    stock: Stock,
    schedules: Schedules,
    index_position: int,
    estimate: Estimate,
    drawn: dict[str, Reals],
    summary: Summary,
    spread: Spread,
) -> None:
    if estimate.posterior:
        values = {name: float(ranked_quantiles(draws, [0.5])[0]) for name, draws in drawn.items()}
    else:
        points = equilibrium_points(schedules, index_position, estimate, estimate.curve)
        values = {name: float(value[0]) for name, value in points.items()}
    units = point_units(stock, estimate.index)
    for name, unit in units.items():
        notes = [how_reached(estimate, name, values)]
        if name == "Fmsy" and 0 < values[name] < schedules.model.lowest_f * (1 + 1e-5):
            notes.append("yield is greatest with no directed fishing: this is the F of the bycatch alone")
        if name == "Floss" and _is_unstable_at_bloss(estimate):
            notes.append("Bloss is an unstable equilibrium at this F: a stock just below it collapses")
        f_name = "Fmsy" if name in _AT_MSY else name
        bycatch = below_bycatch(f_name, values[f_name], schedules.model.lowest_f) if units[f_name] == PER_YEAR else ""
        spread.add(
            estimate.rows_of(summary),
            name,
            values[name],
            drawn.get(name),
            unit,
            note=join_notes(*notes),
            weak=join_notes(why_weak(estimate, name, values), bycatch),
            undefined=why_undefined(estimate, name, values),
        )
    if estimate.curve.has_threshold:
        add_threshold_row(
            estimate,
            "Bcollapse_Fmsy",
            best=_threshold_at(schedules, index_position, estimate.curve, np.array([values["Fmsy"]])),
            drawn=_threshold_at(schedules, index_position, estimate.draws, drawn["Fmsy"]) if estimate.draws else None,
            meaning="below it the stock collapses when fished at Fmsy",
            summary=summary,
            spread=spread,
        )


def how_reached(estimate: Estimate, name: str, values: dict[str, float]) -> str:
    """The note of the point `name`. `values` holds the points on this curve."""
    notes = [GIVEN] if estimate.best is None else []
    if name == "Fmsy" and np.isfinite(values[name]) and np.isclose(values[name], values["Fcrash"], rtol=1e-6):
        notes.append("yield is greatest at the edge of collapse")
    return join_notes(*notes)


def _is_unstable_at_bloss(estimate: Estimate) -> bool:
    """Whether recruits per spawner still rise with the stock at its lowest observed size."""
    if not estimate.curve.has_threshold or estimate.sample is None:
        return False
    sizes = estimate.sample.lowest * np.array([[1.0], [1.001]])
    below, above = np.median(estimate.central_draws.recruits(sizes) / sizes, axis=1)
    return bool(above > below)


def _threshold_at(schedules: Schedules, index_position: int, curve: Curve, f: Reals) -> Reals:
    """NaN where the F does not exist."""
    spr = spr_at(schedules.recruited, index_position, np.where(np.isfinite(f), f, 0.0))
    return np.where(f == np.inf, np.nan, collapse_threshold(curve, spr))


def why_weak(estimate: Estimate, name: str, values: dict[str, float]) -> str:
    """`values` holds the points on this curve, by which the stock size and the F behind `name` are judged."""
    if name == "B50%R":
        return join_notes(estimate.weak, _extrapolated(estimate, name, values))
    return join_notes(estimate.weak_at_equilibrium, _extrapolated(estimate, name, values))


def _extrapolated(estimate: Estimate, name: str, values: dict[str, float]) -> str:
    if estimate.sample is None or name == "Floss":
        return ""
    if name in _AT_MSY:
        far_size = estimate.far_stock_size("Bmsy", values["Bmsy"])
        return far_size or far_f("Fmsy", values["Fmsy"], estimate.sample.highest_f)
    if name in ("B0", "R0"):
        return estimate.far_stock_size("B0", values["B0"])
    bend = values.get("B50%R", np.nan)
    # Without depensation Fcrash needs only the slope at the origin, which data far below the bend give well.
    if name == "Fcrash" and bend > estimate.sample.lowest and not estimate.curve.has_threshold:
        return ""
    return estimate.far_stock_size("B50%R", bend)


def why_undefined(estimate: Estimate, name: str, values: dict[str, float]) -> str:
    curve, fitted = estimate.curve, estimate.posterior is None
    no_decline, no_plateau = fitted and curve.no_decline[0], fitted and curve.no_plateau[0]
    if name == "Floss":
        if estimate.sample is None:
            return "there is no observed series"
        return f"at its lowest observed size {why_no_replacement(values[name])}"
    if name == "B50%R":
        return NO_PLATEAU if no_plateau else NO_DECLINE if values[name] < 0 else "the curve has no greatest recruitment"
    if values["Fmsy"] == -np.inf and values["Fcrash"] > 0 and name in _AT_MSY:
        return "the bycatch alone collapses the stock"
    if values["Fmsy"] == -np.inf and not values["Fcrash"] > 0:
        return join_notes(NOT_VIABLE, estimate.mismatch)
    if name == "Fcrash" and no_plateau and curve.has_threshold and curve.unbounded()[0]:
        return f"{NO_PLATEAU}, so a large enough stock withstands any F"
    if name == "Fcrash":
        return (
            f"{NO_DECLINE}, so they do not show a collapse"
            if no_decline
            else f"the stock persists even at {BEYOND_LIMIT}"
        )
    if name in _AT_MSY and values["Fmsy"] == np.inf:
        return f"equilibrium yield has no peak: it is greatest at {BEYOND_LIMIT}, the end of the search"
    return NO_LIMIT if no_plateau else "it is undefined in most draws"
