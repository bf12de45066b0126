"""Carries a declared Blim, and other declared stock sizes, over to a change that rescales the stock.

Another M or another index gives every past year another stock size. A Blim left at its number would then stand for
another state of the stock, and its effect would be counted as that of the change.
"""

from dataclasses import replace

import numpy as np

from fishrp.analyses.sensitivity.base import INDEX
from fishrp.analyses.sensitivity.change import Change
from fishrp.analyses.shared.projection.options import BLIM_METHODS
from fishrp.inputs.history import history
from fishrp.models import Reals
from fishrp.result import Notes
from fishrp.stock.load import changed_stock
from fishrp.stock.stock import Stock

_STOCK_SIZES = ("blim", "bpa", "btrigger", "breakpoint", "flim_breakpoint")
_BLIM_RULES = tuple(method for method in BLIM_METHODS if method not in _STOCK_SIZES)


def declared_sizes(stock: Stock) -> dict[str, float]:
    """Those that the stock file gives as numbers, in SSB, by the name of `advice`'s option."""
    section, management, sizes = stock.advice, stock.management, {}
    if management.index.upper() == INDEX and not any(getattr(section, rule) for rule in _BLIM_RULES):
        sizes["blim"] = management.Blim
    if section.index.upper() == INDEX:
        sizes |= {name: getattr(section, name) for name in _STOCK_SIZES if getattr(section, name)}
    return {name: size for name, size in sizes.items() if isinstance(size, float)}


def with_sizes_carried_over(stock: Stock, change: Change) -> Change:
    sizes = declared_sizes(stock)
    if not sizes:
        return change
    before = history(stock, Notes()).columns[INDEX]
    after = history(changed_stock(stock, change.overrides), Notes()).columns[change.options["index"]]
    carried = {name: float(f"{same_rank(size, before, after):.6g}") for name, size in sizes.items()}
    return replace(change, options={**change.options, **carried})


def same_rank(size: float, before: Reals, after: Reals) -> float:
    """The size with the place in `after` that `size` has in `before`. Beyond the series, the nearest ratio holds."""
    known = (before > 0) & (after > 0)
    before, after = np.sort(before[known]), np.sort(after[known])
    return size * float(np.interp(size, before, after / before))
