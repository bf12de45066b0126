"""The assumptions that can be changed for a stock, and the reason for each one that cannot."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fishrp.analyses.sensitivity.base import INDEX, REFITTED, Base, curve_label
from fishrp.analyses.sensitivity.change import Change, NotTried
from fishrp.analyses.sensitivity.declared_sizes import with_sizes_carried_over
from fishrp.analyses.sensitivity.options import Options
from fishrp.analyses.shared.regimes import recruitment_regimes
from fishrp.analyses.variants import run_variant
from fishrp.errors import InputError, spans
from fishrp.inputs.history import history
from fishrp.inputs.indices import supported_indices
from fishrp.inputs.years import ADVICE_YEARS, USUAL_YEARS
from fishrp.models.change.regimes import SHORTEST_REGIME
from fishrp.models.recruitment.curves import USUAL_CURVES, curve_class
from fishrp.models.recruitment.fit import fit_curve
from fishrp.result import Notes
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.indices import REP
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock

Planned = Iterator[Change | NotTried]

M_CHANGES = {"M 20% lower": 0.8, "M 20% higher": 1.2}
# The runs of years that working groups commonly average over.
WINDOWS = (3, 5, 10)
DROPPED_YEAR_CLASSES = 3
ANY_SPECIES = "all"

_NO_SERIES = "the stock has no series of spawners and recruits"
_NO_INDEX_SERIES = "a series of that index needs numbers by year and age"
_INDEX_WORDS = {REP: "Eggs from weight", "TEP": "Egg production", "fSSB": "Female biomass", "TLE": "Liver energy"}


def planned_changes(stock: Stock, base: Base, options: Options) -> list[Change | NotTried]:
    return [
        *_other_curves(stock, base, options),
        *_eggs(stock, base),
        *_density_dependence(stock, base),
        *_natural_mortality(stock, base),
        *_averaging_years(stock, base, "Biology"),
        *_averaging_years(stock, base, "Selectivity"),
        *_latest_regime(stock, base, options.seed),
        *_without_last_year_classes(stock, base),
    ]


def _given_models(stock: Stock, index: str) -> list[str]:
    return [model for given_index, model in given_parameters(stock) if given_index == index]


def _other_curves(stock: Stock, base: Base, options: Options) -> Planned:
    subject = "Stock-recruit curve"
    if base.is_given and base.year_classes:
        yield base.refitted(subject, REFITTED)
    if options.advice:
        for model in USUAL_CURVES:
            if [model] != ([options.model] if options.model else stock.advice.model):
                yield base.refitted(subject, f"{_capital(curve_label(model))} curve alone", options={"model": model})
        return
    given = _given_models(stock, INDEX)
    fitted = USUAL_CURVES if base.year_classes else ()
    others = [model for model in dict.fromkeys([*given, *fitted]) if model != base.model]
    for model in others:
        change = base.varied if model in given else base.refitted
        yield change(subject, f"{_capital(curve_label(model))} curve", options={"model": model})
    if not others:
        yield NotTried("Other curves", _NO_SERIES)


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _eggs(stock: Stock, base: Base) -> Planned:
    """The stock's own indices, and eggs from weight where it has no count of eggs."""
    indices = [name for name in supported_indices(stock) if name != INDEX]
    for index in indices:
        yield from _other_index(stock, base, index, {})
    if not any(index == REP or stock.recipes[index].fish_unit == "eggs" for index in (INDEX, *indices)):
        yield from _other_index(stock, base, REP, {"egg_exponent": ANY_SPECIES})


def _other_index(stock: Stock, base: Base, index: str, overrides: dict[str, str]) -> Planned:
    subject, options = "Measure of reproduction", {"index": index}
    name = f"{_INDEX_WORDS.get(index, index)} in place of SSB"
    series = history(stock, Notes())
    if base.command == "brp" and base.is_given and base.model in _given_models(stock, index):
        yield base.varied(subject, name, options=options, overrides=overrides)
    elif base.year_classes and (series.has_pairs(index) or series.census is not None):
        yield _rescaling(stock, base.refitted(subject, name, options=options, overrides=overrides))
    elif base.command == "advice":
        yield NotTried(name, _NO_INDEX_SERIES)
    else:
        yield Change(subject=subject, name=name, command="spr", options=options, overrides=overrides)
        if base.command == "brp":
            yield NotTried(f"{name}, for the points on the curve", _NO_INDEX_SERIES)


def _rescaling(stock: Stock, change: Change) -> Change | NotTried:
    """A change that gives the past years other stock sizes."""
    if change.command != "advice":
        return change
    try:
        return with_sizes_carried_over(stock, change)
    except InputError as error:
        return NotTried.because_of(change.name, stock, error)


def _has_yearly_numbers(stock: Stock) -> bool:
    return stock.at_age is not None and stock.at_age.has_by_year("n")


def _density_dependence(stock: Stock, base: Base) -> Planned:
    subject, name = "Density dependence", "Density-dependent weight and maturity"
    in_equilibrium = replace(base.varied(subject, name), command="density", scenario="density-dependent")
    if base.command != "brp":
        in_equilibrium = replace(in_equilibrium, options={"index": INDEX, "uncertainty": "none"})
    try:
        response = run_variant(stock, in_equilibrium)
    except InputError as error:
        yield NotTried.because_of(subject, stock, error)
        return
    if not any(response.value(f"{trait}_slope_applied") for trait in ("weight", "maturity")):
        yield NotTried(
            subject, "no fall in weight or maturity with abundance is evident", finding="no density dependence"
        )
    elif base.command == "advice":
        yield base.varied(subject, name, options={"density_dependence": True})
    else:
        yield in_equilibrium


def _natural_mortality(stock: Stock, base: Base) -> Planned:
    subject = "Natural mortality"
    if not _has_yearly_numbers(stock):
        yield NotTried(subject, "keeping the catches under another M needs numbers by year and age")
    elif any(member.m_is_changed and not member.asks_to_rebuild for member in stock.members):
        yield NotTried(subject, "the stock file already changes M without keeping the catches; see at_age.rebuild")
    else:
        for name, factor in M_CHANGES.items():
            overrides: dict[str, object] = {
                "at_age.multiply.m": round(factor * stock.m_factor, 12),
                "at_age.rebuild": True,
            }
            if base.is_given:
                overrides["stock_recruit.parameters"] = None  # they belong to the M that the stock file has
            yield _rescaling(stock, base.refitted(subject, name, overrides=overrides))


def _averaging_years(stock: Stock, base: Base, kind: str) -> Planned:
    subject, setting, years = f"{kind} years", f"{kind.lower()}_years", stock.tables[0].years
    section, in_use = "settings", getattr(stock, setting)
    if base.command == "advice":
        section, in_use = "advice", getattr(stock.advice, setting) or in_use or YearSpan(last=ADVICE_YEARS)
    elif in_use is None and stock.benchmark is None:
        in_use = YearSpan(last=USUAL_YEARS)
    windows = [count for count in WINDOWS if count <= len(years) and in_use != YearSpan(last=count)]
    for count in windows:
        yield base.varied(subject, f"{kind} of the last {count} years", overrides={f"{section}.{setting}.last": count})
    if not windows:
        yield NotTried(subject, "the stock has too few years of data by age to choose among")


def _latest_regime(stock: Stock, base: Base, seed: int) -> Planned:
    subject = "Recruitment regime"
    if not base.year_classes:
        yield NotTried(subject, _NO_SERIES)
        return
    pairs = history(stock, Notes()).pairs(INDEX)
    fits = [fit_curve(curve_class(model), pairs) for model in ([base.model] if base.model else USUAL_CURVES)]
    curve = max(fits, key=lambda fit: fit.loglik[0]).curve
    regimes = recruitment_regimes(pairs, curve, seed)
    if not regimes.shifted:
        is_long_enough = len(pairs) >= 2 * SHORTEST_REGIME
        yield NotTried(subject, regimes.why_no_shift, finding="no shift in recruitment" if is_long_enough else "")
        return
    start = regimes.latest.first_year
    name = f"Recruitment as since {start}"
    if base.command == "advice":
        # `advice` resamples year classes, so it is given those of the regime, as a working group would do.
        yield base.varied(
            subject, name, overrides=_without(stock, [year for year in base.year_classes if year < start])
        )
        return
    parameters = {parameter: float(getattr(curve, parameter)[0]) for parameter in curve.parameters}
    parameters["a"] *= regimes.latest.multiplier
    change = base.varied(subject, name, overrides={"stock_recruit.parameters": {base.model: parameters}})
    yield replace(
        change,
        compared_with=base.refitted(subject, name).compared_with,
        shares_its_fit=True,
        weak=regimes.why_weak(start, regimes.latest.last_year),
    )


def _without_last_year_classes(stock: Stock, base: Base) -> Planned:
    subject = "Latest year classes"
    if not base.year_classes:
        yield NotTried(subject, _NO_SERIES)
        return
    dropped = base.year_classes[-DROPPED_YEAR_CLASSES:]
    yield base.refitted(subject, f"Without the year classes {spans(dropped)}", overrides=_without(stock, dropped))


def _without(stock: Stock, year_classes: list[int]) -> dict[str, object]:
    """Leaves these out, beside any that the stock file leaves out."""
    if stock.recruitment.exclude is None:
        return {"stock_recruit.exclude": {"from": year_classes[0], "to": year_classes[-1]}}
    series = history(stock, Notes())
    return {"stock_recruit.exclude": np.union1d(series.years[~series.chosen()], year_classes).tolist()}
