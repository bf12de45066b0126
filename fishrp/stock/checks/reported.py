"""Checks the tables by age against the yearly totals that the assessment reports itself."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace

import numpy as np

from fishrp.errors import in_words, spans
from fishrp.models import Reals
from fishrp.readers.grid import Reported
from fishrp.result import Notes
from fishrp.stock.census import spread
from fishrp.stock.checks.mismatch import YIELDS, Comparison, likely_cause
from fishrp.stock.checks.totals import yearly_totals
from fishrp.stock.origin import Loading
from fishrp.stock.rebuild import as_assessed
from fishrp.stock.schema import StockFile
from fishrp.stock.stock import Stock
from fishrp.stock.tables.files import quantity_names
from fishrp.stock.units import biomass_scale, to_stock_units
from fishrp.stock.validation import validate

_WORDS = {
    "ssb": "SSB",
    "fbar": "mean F",
    "recruits": "recruitment",
    "biomass": "total biomass",
    "catch": "catch",
    "landings": "landings",
}
_USUAL_CAUSES = {
    "ssb": "Check that both come from the same run, and check the maturity, the stock weights and the spawning time.",
    "fbar": "Check that both come from the same run, and that the reported F is a plain mean over ages.fbar.",
    "recruits": "Check that both come from the same run, and that ages.first is the assessment's first age.",
    "biomass": "The total may be stale: in R, renew it with computeStock(). If not, check the numbers and weights.",
    "catch": "Check the catch weights, and whether the reported catch leaves out a part, such as the discards.",
    "landings": "Check the landings weights and the discards. The model may also allow for unreported catch.",
}


def check_reported(loading: Loading, stock: Stock, load: Callable[[Loading], Stock]) -> None:
    """Says in one line what agrees, and warns of each total that does not. `load` reads a stock's tables."""
    reported, file_name = _reported(loading)
    if reported is None:
        return
    stock = as_assessed(_without_factors(loading, stock, load))
    with np.errstate(all="ignore"):
        comparisons, own_unit = _comparisons(stock, reported)
        for comparison in comparisons:
            if not comparison.agrees:
                loading.notes.warn(_disagreement(loading, stock, reported, comparison))
        agreeing = [comparison for comparison in comparisons if comparison.agrees]
        if agreeing:
            loading.notes.checked(_agreement(stock, file_name, agreeing, own_unit))
    if not comparisons and loading.sections.cross_check:
        text = "is not used: the tables by age give none of its totals in any of its years."
        loading.notes.warn(loading.document.problem("cross_check", text))


def _reported(loading: Loading) -> tuple[Reported | None, str]:
    """The totals, and the name of their file."""
    cross_check, at_age = loading.sections.cross_check, loading.sections.at_age
    if cross_check:
        source = loading.source(cross_check)
        return source.reported(), source.path.name
    if cross_check is None and at_age is not None and at_age.table is not None:
        return loading.assessment(at_age.table).reported, loading.source(at_age.table).path.name
    return None, ""


def _without_factors(loading: Loading, stock: Stock, load: Callable[[Loading], Stock]) -> Stock:
    """The stock without the factors of a sensitivity run, which are meant to change its totals."""
    data = deepcopy(loading.document.data)
    for block in (data, *(data.get("groups") or {}).values()):
        for key in ("multiply", "rebuild"):
            ((block or {}).get("at_age") or {}).pop(key, None)
    if data == loading.document.data:
        return stock
    document = replace(loading.document, data=data)
    sections = validate(StockFile, data, document.problem)
    return load(replace(loading, document=document, sections=sections, notes=Notes()))


def _comparisons(stock: Stock, reported: Reported) -> tuple[list[Comparison], float]:
    """Also gives the unit of the reported weights, as a multiple of the stock's unit of biomass.

    A model knows no units, so totals that state none may be plain products of its numbers and weights.
    """
    if stock.at_age is None or not stock.at_age.has_by_year("n"):
        return [], 1.0
    by_unit = {unit: _comparisons_in(stock, reported, unit) for unit in (1.0, biomass_scale(stock.units))}
    unit = min(by_unit, key=lambda unit: sum(map(_distance, by_unit[unit])))
    return by_unit[unit], unit


def _comparisons_in(stock: Stock, reported: Reported, unstated_unit: float) -> list[Comparison]:
    comparisons = []
    for name in _WORDS:
        if name in reported.columns:
            values = _in_stock_units(stock, reported, name, unstated_unit)
            ways = [Comparison(name, computed, values) for computed in yearly_totals(stock, name)]
            ways = [way for way in ways if way.is_known.any()]
            if ways:
                comparisons.append(min(ways, key=lambda way: way.error))
    return comparisons


def _in_stock_units(stock: Stock, reported: Reported, name: str, unstated_unit: float) -> Reals:
    values = spread(stock.tables[0].years, reported.years, reported.columns[name])
    if name in reported.units:
        return values * to_stock_units(stock.units, name, reported.units[name], reported.source, Notes())
    return values if name in ("fbar", "recruits") else values * unstated_unit


def _distance(comparison: Comparison) -> float:
    return float(abs(np.log(np.nanmedian(comparison.ratios) + 1e-300)))


def _agreement(stock: Stock, file_name: str, comparisons: list[Comparison], unit: float) -> str:
    """A catch that was observed agrees only roughly, and is set apart so that it does not hide how near the rest is."""
    rough = [each for each in comparisons if each.name in YIELDS and not np.nanmax(np.abs(each.ratios - 1)) < 0.01]
    close = [each for each in comparisons if each.name not in [other.name for other in rough]]
    parts = [f"{_listed(close)} within {_percent(close)}"] if close else []
    if rough:
        parts.append(f"{_listed(rough)} typically within {_percent(rough)}")
    years = stock.tables[0].years[np.any([each.is_known for each in comparisons], axis=0)]
    in_unit = "" if np.isclose(unit, 1) else f", if its weights are in units of {unit:g} {stock.units.biomass}"
    return f"Agrees with {file_name} in {spans(years)}{in_unit}: {'; '.join(parts)}."


def _listed(comparisons: list[Comparison]) -> str:
    return in_words(_WORDS[comparison.name] for comparison in comparisons)


def _percent(comparisons: list[Comparison]) -> str:
    """Rounded up, so that it is a bound."""
    return f"{max(1, np.ceil(1000 * max(comparison.error for comparison in comparisons))) / 10:g}%"


def _disagreement(loading: Loading, stock: Stock, reported: Reported, comparison: Comparison) -> str:
    ratios, years = comparison.ratios[comparison.differs], stock.tables[0].years[comparison.differs]
    times = " to ".join(dict.fromkeys(f"{ratio:.3g}" for ratio in (ratios.min(), ratios.max())))
    cause = likely_cause(stock, comparison) or _replaced_inputs(loading) or _USUAL_CAUSES[comparison.name]
    return (
        f"{reported.source}: the tables by age give {times} times the reported {_WORDS[comparison.name]} "
        f"in {spans(years)}. {cause}"
    )


def _replaced_inputs(loading: Loading) -> str:
    section = loading.sections.at_age
    if section is None or section.table is None:
        return ""
    in_table = loading.assessment(section.table).grids
    replaced = [name for name in quantity_names(section) if name in in_table and getattr(section, name) is not None]
    # The check uses the assessment's own M.
    keys = [f"at_age.{name}" for name in replaced if name != "m"]
    if not keys:
        return ""
    return f"The likely cause is {', '.join(keys)}, which the stock file gives in place of the assessment's own."
