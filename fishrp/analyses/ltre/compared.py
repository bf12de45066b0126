"""Which periods are compared with which."""

from itertools import pairwise

from fishrp.errors import InputError, suggest
from fishrp.stock.stock import Stock


def compared_names(stock: Stock, names: list[str], first: str | None, to: str | None) -> list[tuple[str, str]]:
    """Each period and the next, unless --from or --to narrows them."""
    for name in (first, to):
        if name is not None and name not in names:
            raise InputError(f"{stock.document.source} has no period '{name}'. {suggest(name, names)}")
    if first and to:
        compared = [(first, to)]
    else:
        compared = [
            (before, after) for before, after in pairwise(names) if first in (None, before) and to in (None, after)
        ]
    if (first or to) and (not compared or first == to):
        raise InputError(f"Give --from and --to, as two different periods out of: {', '.join(names)}.")
    return compared
