"""Warnings for input that is possible, but more likely a mistake."""

import numpy as np

from fishrp.errors import MissingInput, spans
from fishrp.inputs.history import census, history, spread
from fishrp.inputs.indices import recipe, supported_indices
from fishrp.inputs.schedules import recruit_age, recruitment_lag
from fishrp.models import Array
from fishrp.readers.units import MASS
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import COUNTS, WEIGHTS, AtAgeTable

_SSB_TOLERANCE = 0.05


def warn_of_likely_mistakes(stock: Stock) -> None:
    if stock.at_age is None:
        return
    _empty_and_zero_cells(stock, stock.at_age)
    _weight_units(stock, stock.at_age)
    _wild_cells(stock, stock.at_age)
    if stock.series is not None and "n" in stock.at_age:
        try:
            _listed_ssb(stock)
            _recruit_alignment(stock, stock.at_age)
        except MissingInput:
            pass  # the analysis that needs the missing input says so


def _empty_and_zero_cells(stock: Stock, at_age: AtAgeTable) -> None:
    """Those that change a result are refused or reported where they do."""
    for name, field in at_age.fields.items():
        if name in (*COUNTS[1:], "discards_weight"):
            continue
        if np.isnan(field.values).any():
            stock.notes.warn(f"{at_age.about(name, np.isnan(field.values), 'empty')}.", harmless=True)
        if name in WEIGHTS and (zero := field.values == 0).any():
            spawning = name == "stock_weight" and "maturity" in at_age and (zero & (at_age["maturity"] > 0)).any()
            tail = ", so those mature fish add nothing to SSB." if spawning else "."
            stock.notes.warn(at_age.about(name, zero, "zero") + tail, harmless=not spawning)


def _weight_units(stock: Stock, at_age: AtAgeTable) -> None:
    unit = stock.file.units.weight
    for name in (name for name in WEIGHTS if name in at_age and (at_age[name] > 0).any()):
        typical = np.ma.median(np.ma.masked_invalid(at_age[name]), axis=0).filled(0.0)
        kilograms = typical * MASS[unit]
        # Few fish gain 4 kg a year, and few assessed ones stay under 3 g.
        if (kilograms > 4 * (at_age.classes + 1)).any():
            likely = "g"
        elif kilograms.max() < 0.003 and unit != "kg":
            likely = "kg"
        else:
            continue
        stock.notes.warn(
            f"{at_age.fields[name].source}: {name} reaches {typical.max():g} {unit}. If the weights are in "
            f"{'grams' if likely == 'g' else 'kilograms'}, set units.weight: {likely}."
        )


def _wild_cells(stock: Stock, at_age: AtAgeTable) -> None:
    """A cell far from both its neighbours in time, while they agree with each other."""
    for name, factor in (*((weight, 4.0) for weight in WEIGHTS[:3]), ("m", 4.0), ("n", 8.0), ("f", 8.0)):
        if name not in at_age or len(at_age.years) < 3 or not at_age.fields[name].by_year:
            continue
        logs = np.log(np.where(at_age[name] > 0, at_age[name], np.nan))
        # Numbers are followed along a cohort, and an end of the series is held against the two years beside it.
        if name == "n":
            padded = np.pad(logs[:, :-1], ((1, 1), (1, 2)), constant_values=np.nan)
            before, after = padded[:-2, :-2], padded[2:, 2:]
        else:
            before, after = np.vstack([logs[2], logs[:-1]]), np.vstack([logs[1:], logs[-3]])
        above = np.minimum(logs - before, logs - after) if name == "f" else _beyond(logs, before, after)
        wild = (above > np.log(factor)) & (np.abs(before - after) < np.log(factor if name == "n" else 2))
        wild &= at_age[name] > 0.5 if name == "f" else True
        wild &= _is_caught(at_age, name)
        # A year that is odd at most ages is an event, such as a cold winter, and not a slip.
        wild &= wild.sum(axis=1, keepdims=True) <= max(len(at_age.classes) / 2, 1)
        if wild.any():
            value = at_age[name].T[wild.T][0]
            stock.notes.warn(f"{at_age.about(name, wild, f'far from the years beside it ({value:g})')}. Check it.")


def _beyond(logs: Array, before: Array, after: Array) -> Array:
    return np.maximum(logs - np.maximum(before, after), np.minimum(before, after) - logs)


def _is_caught(at_age: AtAgeTable, name: str) -> Array | bool:
    """The mean weight of a handful of fish is wild by nature, and of no consequence."""
    if name not in ("catch_weight", "landings_weight") or "f" not in at_age:
        return True
    landed = at_age["landed_fraction"] if name == "landings_weight" and "landed_fraction" in at_age else 1.0
    return at_age["f"] * landed > 0.02


def _listed_ssb(stock: Stock) -> None:
    assert stock.series is not None
    fish = census(stock, Notes())
    if fish is None or "ssb" not in stock.series.columns or "SSB" not in supported_indices(stock):
        return
    computed = fish.output(recipe(stock, "SSB")).sum(axis=1)
    listed = spread(fish.years, stock.series.years, stock.series.columns["ssb"])
    ratio = computed / np.where(listed > 0, listed, np.nan)
    if (off := np.abs(ratio - 1) > _SSB_TOLERANCE).any():
        from_table = stock.file.stock_recruit.spawners == "table"
        remedy = (
            "Curves fitted to the listed SSB then do not match the per-recruit values. Check the units and the "
            "spawning time, or set stock_recruit.spawners: at_age."
        )
        stock.notes.warn(
            f"{stock.series.table.source}: SSB from the at-age tables is {ratio[off].min():.3g} to "
            f"{ratio[off].max():.3g} times the listed SSB in {spans(fish.years[off])}. "
            + (remedy if from_table else "The at-age SSB is used."),
            harmless=not from_table,
        )


def _recruit_alignment(stock: Stock, at_age: AtAgeTable) -> None:
    """The listed recruits should be the numbers at the recruit age, in the year they reach it."""
    assert stock.series is not None
    age = recruit_age(stock) or 0
    past = history(stock, Notes())
    if age not in at_age.classes or "recruits" not in past.columns or not len(at_age.years):
        return
    numbers = at_age["n"][:, at_age.classes == age][:, 0]
    ratios = {}
    for shift in range(-6, 7):
        recruits = spread(at_age.years, past.years + recruitment_lag(stock) + shift, past.columns["recruits"])
        if (both := (recruits > 0) & (numbers > 0)).sum() >= 5:
            ratios[shift] = np.log(recruits[both] / numbers[both])
    if 0 not in ratios:
        return
    best = min(ratios, key=lambda shift: ratios[shift].std())
    source = stock.series.table.source
    if ratios[best].std() < ratios[0].std() / 2 - 0.01:
        stock.notes.warn(
            f"{source}: the recruits look misaligned: they match the numbers at age {age} when moved by "
            f"{best:+d} years. Check stock_recruit.recruits_by, recruit_age and lag."
        )
    elif abs(np.median(ratios[0])) > np.log(1.1):
        stock.notes.warn(
            f"{source}: the recruits are {np.exp(np.median(ratios[0])):.3g} times the numbers at age {age}. "
            "Check their unit and stock_recruit.recruit_age."
        )
