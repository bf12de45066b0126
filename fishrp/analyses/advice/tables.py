"""The tables of `advice` that explain its points: the advice sheet, the steps, the candidates and the fit."""

from typing import Any

import numpy as np
import pandas as pd

from fishrp.analyses.advice.sequence import Sequence
from fishrp.models import Integers, Reals
from fishrp.models.projection.scan_points import precautionary_buffer
from fishrp.result import PER_YEAR, Summary, SummaryRow, join_notes
from fishrp.rounding import ices_rounded, short

# ICES considers the 5th percentile as a trigger once F has been at or below Fmsy for this many years.
YEARS_AT_FMSY = 5

_STEPS = ("Blim", "Bpa", "Flim", "Fmsy_uncapped", "MSY_Btrigger", "Fp05", "Fpa", "Fmsy", "Fmsy_lower", "Fmsy_upper")
# Each quantity's framework and name on an advice sheet.
_SHEET = {
    "MSY_Btrigger": ("MSY approach", "MSY Btrigger"),
    "Fmsy": ("MSY approach", "FMSY"),
    "Fmsy_lower": ("MSY approach", "FMSY lower"),
    "Fmsy_upper": ("MSY approach", "FMSY upper"),
    "Blim": ("Precautionary approach", "Blim"),
    "Bpa": ("Precautionary approach", "Bpa"),
    "Flim": ("Precautionary approach", "Flim"),
    "Fpa": ("Precautionary approach", "Fpa"),
}
_MOST_CURVES_DRAWN = 2000


def steps_table(summary: Summary) -> pd.DataFrame:
    """The sequence in its order, with a line on how each point was reached."""
    rows = [row for row in summary.rows if row.quantity in _STEPS]
    rows.sort(key=lambda row: (row.index, _STEPS.index(row.quantity)))
    steps = [(row.index, row.quantity, join_notes(row.reason, row.note)) for row in rows]
    return pd.DataFrame(steps, columns=["index", "quantity", "how"])


def advice_sheet(sequence: Sequence, summary: Summary) -> list[dict[str, Any]]:
    """The reference-point table of an ICES advice sheet, with its values written as they are there."""
    rows = {row.quantity: row for row in summary.rows if row.index == sequence.benchmark.index.name}
    sheet = []
    for quantity, (framework, point) in _SHEET.items():
        row = rows[quantity]
        basis = _technical_basis(sequence, row, rows)
        sheet.append({"framework": framework, "point": point, "value": _as_printed(row), "technical_basis": basis})
    return sheet


def _as_printed(row: SummaryRow) -> str:
    if row.status == "undefined":
        return "Not defined"
    if row.unit == PER_YEAR:
        return ices_rounded(row.value)
    return f"{row.value:,.0f}".replace(",", " ") if 100 <= row.value < 1e10 else short(row.value)


def _technical_basis(sequence: Sequence, row: SummaryRow, rows: dict[str, SummaryRow]) -> str:
    if row.status == "undefined":
        return _sentences(row.reason)
    basis = row.note
    if row.quantity == "Fpa" and sequence.scans.sigma_f is None:
        basis = f"Fp05, {rows['Fp05'].note}"
    if row.unit != PER_YEAR:
        basis = f"{basis}; {row.index} in {row.unit}"
    elif row.quantity == "Fmsy":
        basis = f"{basis}; stochastic simulation with {sequence.main.description}"
    elif row.quantity == "Flim" and sequence.flim is not sequence.main:
        basis = f"{basis}; stochastic simulation with {sequence.flim.description}"
    assumed = sequence.biomass.caveat if row.quantity == "Blim" else ""
    return _sentences(basis, assumed, f"weak: {row.reason}" if row.status == "weak" else "")


def _sentences(*parts: str) -> str:
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts if part)


def blim_candidates(sequence: Sequence) -> list[dict[str, Any]]:
    return [
        {"type": stock_type, "blim": point.value, "how": join_notes(point.how, point.weak)}
        for stock_type, point in sequence.biomass.candidates.items()
    ]


def btrigger_candidates(sequence: Sequence) -> list[dict[str, Any]]:
    """The four stock sizes that a working group compares before it chooses MSY Btrigger."""
    benchmark, biomass = sequence.benchmark, sequence.biomass
    name, in_force = benchmark.index.name, benchmark.settings.btrigger_in_force
    percentile = f"the 5th percentile of {name} at the uncapped Fmsy, without advice error"
    lower_bound, lower_bound_how = np.nan, f"there is no observed {name}"
    if name in benchmark.history.columns:
        years, sizes = _known(benchmark.history.years, benchmark.history.columns[name])
        lower_bound = sizes[-1] / precautionary_buffer(biomass.sigma)
        lower_bound_how = f"{name} in {years[-1]}, over exp(1.645*{biomass.sigma:g})"
    candidates = [
        ("Bpa", biomass.bpa.value, biomass.bpa.how),
        ("5th percentile", sequence.state.low_uncapped_bmsy, join_notes(percentile, recent_fishing(sequence)[1])),
        ("trigger in force", in_force or np.nan, "declared" if in_force else "give it with --btrigger-in-force"),
        ("lower bound of the present stock", lower_bound, lower_bound_how),
    ]
    return [{"candidate": candidate, "btrigger": value, "how": how} for candidate, value, how in candidates]


def recent_fishing(sequence: Sequence) -> tuple[bool, str]:
    """Whether F has been at or below Fmsy in each of the last five years, and the same in words."""
    history, fmsy = sequence.benchmark.history, sequence.scans.points()["Fmsy"]
    recent = _known(history.years, history.observed("fbar"))[1][-YEARS_AT_FMSY:]
    if not len(recent) or not np.isfinite(fmsy):
        return False, "recent F cannot be compared with Fmsy"
    count = int(np.sum(recent <= fmsy))
    return count == YEARS_AT_FMSY, f"F was at or below Fmsy in {count} of the last {len(recent)} years"


def _known(years: Integers, values: Reals) -> tuple[Integers, Reals]:
    known = np.isfinite(values)
    return years[known], values[known]


def fitted_curves(sequence: Sequence) -> dict[str, Reals]:
    """The median curve, with 90% bands for the curve and for a single year class."""
    replicates, sample = sequence.main.replicates, sequence.main.step.curves.sample
    highest = sample.pairs.spawners.max() if sample else sequence.scans.error.between_points("ssb", 0.0)
    spawners = np.linspace(0, 1.1 * highest, 111)[1:]
    drawn = slice(_MOST_CURVES_DRAWN)
    curves = replicates.recruitment.part(drawn).recruits(spawners[:, None])
    rng = np.random.default_rng(sequence.benchmark.settings.seed)
    errors = np.exp(rng.standard_normal(curves.shape[1]) * replicates.sigma[drawn])
    lower, middle, upper = np.quantile(curves, (0.05, 0.5, 0.95), axis=1)
    poor, good = np.quantile(curves * errors, (0.05, 0.95), axis=1)
    return {
        "spawners": spawners,
        "recruits": middle,
        "lower": lower,
        "upper": upper,
        "year_p05": poor,
        "year_p95": good,
    }
