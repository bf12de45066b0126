"""`ltre`: population growth rate and spawner structure in each period, and what changed them."""

from types import ModuleType

from fishrp.analyses.ltre import assessed, life_tables
from fishrp.analyses.ltre.options import Options
from fishrp.result import Notes, Result
from fishrp.stock.stock import Stock


def _method(stock: Stock, options: Options) -> ModuleType:
    """A life_table section comes first, unless --years asks for periods of the assessment."""
    has_assessment = stock.at_age is not None and len(stock.at_age.years) > 0
    return assessed if options.years or (stock.life_table is None and has_assessment) else life_tables


def gather(stock: Stock, options: Options, notes: Notes) -> object:
    return _method(stock, options).gather(stock, options, notes)


def run(stock: Stock, options: Options) -> Result:
    return _method(stock, options).run(stock, options)
