"""Published numbers and conclusions against computed ones. Three rules give every tolerance.

1. Rounding: half a unit of the last printed digit.
2. Grid: one step more, where the paper read its number from a grid or a stepwise search.
3. Monte Carlo: as far as 90% of our replicates reach, where the paper printed one random run.

The second and third never take a tolerance past a tenth of the published number.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from fishrp.batch.papers.paper import CONCLUSION, LOST, NUMBER, Independence, Published, Source
from fishrp.result import Result, join_notes

REPRODUCED, CALIBRATED, DIFFERS, NO_DATA = VERDICTS = ("reproduced", "calibrated", "differs", "no data")

_MOST_OFF = 0.1
# Result tables keep ten significant digits.
_SAVED_PRECISION = 1e-9


@dataclass(frozen=True, kw_only=True)
class Conclusion:
    """A claim of a paper, in our words, and the computed numbers that decide it."""

    claim: str
    holds: bool
    evidence: str
    independence: Independence
    # Why it is known not to hold.
    why_not: str = ""


@dataclass(frozen=True, kw_only=True)
class Score:
    """A row of scorecard.csv. A conclusion is published as 1, and computed as 1 if it holds and 0 if not."""

    paper: str
    item: str
    published: float
    computed: float = math.nan
    tolerance: float = math.nan
    verdict: str
    note: str
    kind: str = NUMBER
    nearness: str = ""
    percent_off: float = math.nan
    independence: str = ""
    rule: str = ""
    reading: str = ""


def score_number(paper: str, number: Published, results: Mapping[str, Result]) -> Score:
    published, source = float(number.printed), number.source
    if source is None:
        return Score(paper=paper, item=number.item, published=published, verdict=NO_DATA, note=number.note)
    cells = _source_cells(source, results)
    computed = cells[source.column]
    distance = abs(computed - published)
    rounding = 0.5 * 10.0**number.last_digit + _SAVED_PRECISION * abs(published)
    allowances = {"rounding": 0.0}
    if number.grid_step:
        allowances["grid step"] = number.grid_step
    if source.runs:
        lower, upper = (cells[column] for column in source.runs)
        allowances["Monte Carlo"] = upper - computed if published > computed else computed - lower
    rule = max(allowances, key=allowances.__getitem__)
    tolerance, limit = rounding + allowances[rule], max(rounding, _MOST_OFF * abs(published))
    if tolerance > limit:
        tolerance, rule = limit, "10% limit" if limit > rounding else "rounding"
    if distance <= tolerance:
        verdict, note = CALIBRATED if number.independence is Independence.INPUT else REPRODUCED, number.note
    else:
        verdict, note = DIFFERS, join_notes(number.why_not, number.note) if number.why_not else LOST
    return Score(
        paper=paper,
        item=number.item,
        published=published,
        computed=computed,
        tolerance=float(f"{tolerance:.4g}"),
        verdict=verdict,
        note=note,
        nearness=_nearness(distance, published, rounding),
        percent_off=round(100 * (computed - published) / abs(published), 2) if published else math.nan,
        independence=str(number.independence),
        rule=rule,
        reading=number.reading,
    )


def _source_cells(source: Source, results: Mapping[str, Result]) -> dict[str, float]:
    """The cells of one row, or their means over a range such as length=1..10. They are NaN if the job failed."""
    nothing = dict.fromkeys((source.column, *source.runs), math.nan)
    if source.result not in results or source.table not in results[source.result].tables:
        return nothing
    table, is_range = results[source.result].tables[source.table], False
    meets = np.ones(len(table), dtype=bool)
    for column, text in source.conditions.items():
        if ".." in text:
            low, high = text.split("..")
            meets &= table[column].between(float(low), float(high)).to_numpy()
            is_range = True
        else:
            meets &= table[column].to_numpy() == text
    if not meets.any() or (meets.sum() > 1 and not is_range):
        return nothing
    return {column: float(table[column].to_numpy()[meets].mean()) for column in nothing}


def _nearness(distance: float, published: float, rounding: float) -> str:
    if math.isnan(distance):
        return ""
    if distance <= rounding:
        return "to the printed digits"
    for percent in (2, 5, 10):
        if distance <= percent / 100 * abs(published):
            return f"within {percent}%"
    return "over 10% off"


def score_conclusion(paper: str, conclusion: Conclusion) -> Score:
    if conclusion.holds:
        note = conclusion.evidence
    else:
        note = join_notes(conclusion.evidence, conclusion.why_not) if conclusion.why_not else LOST
    return Score(
        paper=paper,
        item=conclusion.claim,
        published=1.0,
        computed=float(conclusion.holds),
        tolerance=0.0,
        verdict=REPRODUCED if conclusion.holds else DIFFERS,
        note=note,
        kind=CONCLUSION,
        nearness="holds" if conclusion.holds else "does not hold",
        independence=str(conclusion.independence),
    )


def counts(paper: str, scores: list[Score]) -> dict[str, Any]:
    """A row of verdicts.csv. The four verdicts count numbers and conclusions alike."""
    verdicts = Counter(score.verdict for score in scores)
    conclusions = [score for score in scores if score.kind == CONCLUSION]
    independent = [score for score in scores if score.kind == NUMBER and score.independence == Independence.INDEPENDENT]
    return {
        "paper": paper,
        **{verdict: verdicts[verdict] for verdict in VERDICTS},
        "independent numbers": len(independent),
        "independent reproduced": sum(score.verdict == REPRODUCED for score in independent),
        "conclusions": len(conclusions),
        "conclusions held": sum(score.verdict == REPRODUCED for score in conclusions),
    }
