"""Which indices a stock can make, and which of them a run uses."""

from collections.abc import Iterable

from fishrp.errors import InputError, suggest
from fishrp.stock.indices import REP, Index
from fishrp.stock.stock import Stock


def supported_indices(stock: Stock) -> list[str]:
    """The indices that the stock's biology can make."""
    return [name for name in stock.index_names if not stock.missing_for(name)]


def chosen_indices(stock: Stock, requested: Iterable[str], available: list[str]) -> list[Index]:
    """The indices asked for, or all that are available if none was."""
    known = {name.lower(): name for name in stock.index_names}
    names = []
    for name in requested:
        if name.lower() not in known and name.upper() == REP:
            raise stock.lacks("an egg exponent for REP (or the option --egg-exponent)", "egg_exponent: 1.2")
        if name.lower() not in known:
            raise InputError(f"{stock.document.source} has no index '{name}'. {suggest(name, known.values())}")
        names.append(known[name.lower()])
    for name in names or available or ["SSB"]:
        if name not in available:
            raise stock.lacks_quantities(stock.missing_for(name) or ["n"], f" for {name}")
    return [stock.recipes[name] for name in dict.fromkeys(names or available)]
