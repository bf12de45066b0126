"""What a stock must have before per-recruit values can be worked out."""

from fishrp.errors import MissingInput
from fishrp.stock.ages import AgeRange
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable

# Below this M per year, an unfished plus group all but grows for ever.
LOWEST_M = 1e-4


def needs_group_model(stock: Stock) -> bool:
    return bool(stock.groups) or "bycatch_f" in stock.given


def require_schedules(stock: Stock) -> AgeRange:
    """The stock's ages, once it is clear that it has what per-recruit values need."""
    if stock.length_model is None and stock.at_length and not stock.at_age:
        raise stock.lacks(
            "the length_model section",
            """
            length_model:
              m: 0.4
              growth: {linf: 130, k: 0.164, beta: 20}
              recruits: {length: 4, sd: 2}
            """,
        )
    needed = ("f", "m") if stock.length_model is None else ("selectivity",)
    missing = [name for name in needed if name not in stock.given] + stock.missing_for("SSB")
    if missing:
        raise stock.lacks_quantities(missing)
    if stock.ages is None or stock.ages.fbar is None:
        first, last = (stock.ages.first, stock.ages.last) if stock.ages else (1, 10)
        fbar = [min(first + 1, last), min(first + 5, last)]
        raise stock.lacks(
            "ages.fbar, the ages over which F is averaged", f"ages:\n  first: {first}\n  last: {last}\n  fbar: {fbar}"
        )
    return stock.ages


def require_ages(stock: Stock, command: str, *, takes_groups: bool = False) -> AtAgeTable:
    """The at-age quantities, for a command that has no length-based form."""
    if not takes_groups and needs_group_model(stock):
        raise stock.cannot_take_groups(command)
    if stock.length_model or (stock.at_length and not stock.at_age):
        raise MissingInput(
            f"{stock.document.source}: {command} is not supported for a length-based stock. "
            "Describe the stock by age, in at_age, or use brp."
        )
    require_schedules(stock)
    return stock.tables[0]
