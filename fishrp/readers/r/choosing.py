"""Which stock of a workspace is meant, and which fit holds its results."""

import re
from dataclasses import replace

import numpy as np

from fishrp.errors import InputError, some, suggest
from fishrp.readers.grid import NoSuchStock
from fishrp.readers.r.flquant import AGE, YEAR, Quant
from fishrp.readers.r.saved import SAM, Saved

_HOW_TO_CHOOSE = "with --object {0}, or in a stock file with {{file: ..., object: {0}}}."
# Estimates of the same fit differ only by rounding.
_SAME = 1e-6


def choose(objects: list[Saved], name: str | None, source: str) -> tuple[Saved, list[str]]:
    """The stock with its results, and any warnings. `name` may be STOCK+FIT, which joins the two as R does."""
    if not objects:
        raise NoSuchStock(f"{source} holds no FLStock and no SAM fit. In R, save one with saveRDS(stock, 'stock.rds').")
    if name and "+" in name and not _called(objects, name):
        stock_name, _, fit_name = name.partition("+")
        stock, fit = (_named(objects, part.strip(), source) for part in (stock_name, fit_name))
        if not (stock.is_stock and _belong_together(stock, fit)):
            raise InputError(
                f"{source}: {fit.name} cannot be joined to {stock.name}. "
                "Name the FLStock first, and then a fit with the same ages and first year."
            )
        return _joined(stock, fit), []
    stock = _named(objects, name, source) if name else _likeliest(objects, objects, source)
    if stock.kind == SAM or not stock.is_stock:
        return stock, []
    fits = _fits_of(stock, objects)
    if stock.has_results:
        return _with_totals_of_fit(stock, fits, source)
    if len(fits) > 1:
        raise InputError(
            f"{source}: {stock.name} has no numbers or F of its own, and they could come from "
            f"{some((fit.name for fit in fits), 20)}. Choose one " + _HOW_TO_CHOOSE.format(f"{stock.name}+FIT")
        )
    return (_joined(stock, fits[0]) if fits else stock), []


def _called(objects: list[Saved], name: str) -> list[Saved]:
    """The object of that full name, or else those with that last name, or else those inside it."""
    exact = [saved for saved in objects if saved.name == name]
    last = [saved for saved in objects if re.split("[$@]", saved.name)[-1] == name]
    inside = [saved for saved in objects if saved.name.startswith((f"{name}$", f"{name}@"))]
    return exact or last or inside


def _named(objects: list[Saved], name: str, source: str) -> Saved:
    # The object of an .rds file has no name, so any will do.
    matches = objects if objects[0].name == "" else _called(objects, name)
    if not matches:
        names = [saved.name for saved in objects[:100]]
        raise NoSuchStock(f"{source} has no FLStock or fit '{name}'. {suggest(name, names)}")
    return _likeliest(matches, objects, source)


def _likeliest(candidates: list[Saved], objects: list[Saved], source: str) -> Saved:
    """A stock with results comes before one without, and one saved by name before one within a list of runs."""
    candidates = [saved for saved in candidates if saved.is_stock] or candidates
    fits = [saved for saved in objects if not saved.is_stock or saved.kind == SAM]

    def rank(saved: Saved) -> tuple[bool, int, bool, bool]:
        # A SAM fit that cannot be read is refused, and not passed over for some lesser object.
        is_assessed = saved.has_results or saved.kind == SAM
        is_complete = is_assessed or any(_belong_together(saved, fit) for fit in fits)
        return is_complete, -saved.depth, is_assessed, saved.kind != SAM

    ranks = [rank(saved) for saved in candidates]
    highest = max(ranks)
    best = [saved for saved, its_rank in zip(candidates, ranks, strict=True) if its_rank == highest]
    chosen = best[0]
    if not all(_are_copies(chosen, other) for other in best[1:]):
        what = "stocks" if chosen.is_stock else "fits"
        names = [saved.name for saved in best]
        names += [saved.name for saved in candidates if saved.name not in names]
        raise InputError(
            f"{source} holds {len(candidates)} {what}: {some(names, min(max(len(best), 6), 100))}. "
            "Choose one " + _HOW_TO_CHOOSE.format("NAME")
        )
    if chosen.problem:
        raise InputError(f"{place(source, chosen)} is not read: {chosen.problem}")
    if len(candidates) == 1:
        return chosen
    passed_over = some(saved.name for saved in candidates if saved is not chosen)
    remark = f"The {chosen.kind} {chosen.name} is read, and not {passed_over}."
    return replace(chosen, remarks=(remark, *chosen.remarks))


def place(source: str, saved: Saved) -> str:
    return f"{source}, object {saved.name}" if saved.name else source


def _are_copies(one: Saved, other: Saved) -> bool:
    return (
        (one.fbar, one.plus_group, one.problem) == (other.fbar, other.plus_group, other.problem)
        and one.slots.keys() == other.slots.keys()
        and all(
            (quant.levels, quant.unit) == (other.slots[slot].levels, other.slots[slot].unit)
            and np.array_equal(quant.values, other.slots[slot].values, equal_nan=True)
            for slot, quant in one.slots.items()
        )
    )


def _belong_together(stock: Saved, fit: Saved) -> bool:
    if stock.problem or fit.problem or not fit.has_results:
        return False
    numbers, fitted = stock.slots["stock.n"], fit.slots["stock.n"]
    return numbers.levels[AGE] == fitted.levels[AGE] and fitted.levels[YEAR][0] in numbers.levels[YEAR]


def _fits_of(stock: Saved, objects: list[Saved]) -> list[Saved]:
    """The fits that could be this stock's: the least nested, and those named after it if there are any."""
    fits = [fit for fit in objects if (fit.kind == SAM or not fit.is_stock) and _belong_together(stock, fit)]
    least_depth = min((fit.depth for fit in fits), default=0)
    fits = [fit for fit in fits if fit.depth == least_depth]
    return [fit for fit in fits if fit.name.startswith((f"{stock.name}.", f"{stock.name}_"))] or fits


def _joined(stock: Saved, fit: Saved) -> Saved:
    """The stock's biology and catches, with the fit's estimates for the stock's years."""
    years = stock.slots["stock.n"].levels[YEAR]
    slots = dict(stock.slots)
    for slot in ("stock.n", "harvest", *fit.modelled):
        estimate = fit.slots[slot].in_years(years)
        # A fit estimates in the units of its data, whether or not it says so.
        like = stock.slots.get("catch.n" if slot == "stock.n" else slot, estimate)
        slots[slot] = estimate if slot == "harvest" else replace(estimate, unit=like.unit)
    slots.pop("stock", None)
    remark = f"{stock.name} is joined to {fit.name} ({fit.kind}), which holds its numbers and F."
    return replace(
        stock,
        slots=slots,
        totals=fit.totals,
        last_catch_year=fit.last_catch_year,
        remarks=(*stock.remarks, remark, *fit.remarks),
    )


def _with_totals_of_fit(stock: Saved, fits: list[Saved], source: str) -> tuple[Saved, list[str]]:
    """A stock that has results keeps them. The fit that they came from adds its SSB and its uncertainty."""
    for fit in fits:
        if _same_numbers(stock.slots["stock.n"], fit.slots["stock.n"]):
            return replace(stock, totals=fit.totals, last_catch_year=fit.last_catch_year), []
    if not fits:
        return stock, []
    doubt = (
        f"{source}: the numbers in {stock.name} are used, and they are not those of the fit {fits[0].name} beside it. "
        "Take the fit's " + _HOW_TO_CHOOSE.format(f"{stock.name}+{fits[0].name}")
    )
    return stock, [doubt]


def _same_numbers(numbers: Quant, fitted: Quant) -> bool:
    in_stock = numbers.in_years(fitted.levels[YEAR]).values[:, :, 0, 0, 0, 0]
    in_fit = fitted.in_years(numbers.levels[YEAR]).values[:, :, 0, 0, 0, 0]
    if in_stock.shape != in_fit.shape:
        return False
    return bool((np.isclose(in_stock, in_fit, rtol=_SAME, atol=0) | np.isnan(in_stock)).all())
