"""A change of natural mortality: what it means, and the rebuilding of numbers and F that keeps the catches."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from fishrp.models.cohorts import with_same_catches
from fishrp.stock.groups import joined
from fishrp.stock.stock import Stock


def as_assessed(stock: Stock) -> Stock:
    """The stock with the M under which its numbers and F were estimated."""
    return _for_each_group(stock, _with_assessed_m) if stock.m_is_changed else stock


def with_changed_m(stock: Stock) -> Stock:
    """Rebuild numbers and F if the stock file asks for that. Otherwise say what its change of M means."""
    is_asked = any(member.asks_to_rebuild for member in stock.members)
    if not stock.m_is_changed:
        if is_asked:
            stock.notes.method("at_age.rebuild changes nothing, as at_age.multiply.m does not change M.")
        return stock
    rebuilt = _for_each_group(stock, _rebuilt)
    if not is_asked:
        return rebuilt
    if stock.recruitment.parameters:
        text = "belong to the former M, and are not rebuilt. Only --refit fits the curves to the new numbers."
        stock.notes.warn(stock.document.problem("stock_recruit.parameters", text))
    return replace(rebuilt, before_rebuild=as_assessed(stock))


def _for_each_group(stock: Stock, change: Callable[[Stock], Stock]) -> Stock:
    if not stock.groups:
        return change(stock)
    return joined(stock, tuple(group._replace(stock=change(group.stock)) for group in stock.groups))


def _with_assessed_m(stock: Stock) -> Stock:
    if stock.at_age is None or stock.assessed_m is None:
        return stock
    return replace(stock, at_age=stock.at_age.with_field(stock.assessed_m), assessed_m=None, m_factor=1.0)


def _rebuilt(stock: Stock) -> Stock:
    if not stock.asks_to_rebuild:
        _warn_of_meaning(stock)
        return stock
    if stock.at_age is None or stock.assessed_m is None:
        return stock
    if not _can_rebuild(stock):
        raise stock.error(
            "at_age.rebuild",
            "needs the assessment's n by year, with its f and m. Add them, or remove the key, "
            "and M then changes from now on.",
        )
    table, plus_group = stock.at_age, stock.plus_group_cells
    f_is_kept = plus_group.copy()
    f_is_kept[:-1, :-1] |= plus_group[1:, 1:]
    n, f = with_same_catches(table["n"], table["f"], stock.assessed_m.values, table["m"], f_is_kept)
    values = {"n": n, "f": f}
    if "bycatch_f" in table:
        values["bycatch_f"] = table["bycatch_f"] * np.divide(f, table["f"], out=np.ones(f.shape), where=table["f"] > 0)
    for name, cells in values.items():
        table = table.with_field(replace(table.fields[name], values=cells, by_year=True))
    stock.notes.method(
        f"{_change(stock)}, and numbers and F are rebuilt to give the same catches. This stands in for refitting "
        "the assessment, and is weakest in the last years, where F is kept as assessed."
    )
    return replace(stock, at_age=table, next_n=None)


def _can_rebuild(stock: Stock) -> bool:
    return stock.at_age is not None and stock.at_age.has_by_year("n") and "f" in stock.at_age


def _change(stock: Stock) -> str:
    if stock.m_factor == 1:
        return "at_age.m replaces the M of the table"
    return f"M is multiplied by {stock.m_factor:g}"


def _warn_of_meaning(stock: Stock) -> None:
    if not stock.m_is_changed:
        return
    finding = f"{stock.document.source}: {_change(stock)}"
    if _can_rebuild(stock):
        stock.notes.warn(
            f"{finding}, but the numbers and F are still those estimated under the former M. The results therefore "
            "mean that M changes from now on. If you mean that M was always so, set at_age.rebuild: true, which "
            "keeps the catches."
        )
    elif stock.series is not None or stock.recruitment.parameters:
        stock.notes.warn(
            f"{finding}, but recruitment is still that estimated under the former M. The results therefore mean "
            "that M changes from now on, and not that it was always so."
        )
