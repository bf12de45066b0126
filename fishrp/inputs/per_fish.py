"""Former names, for the analyses that still use them."""

from fishrp.stock.census import index_factors
from fishrp.stock.tables.at_age_table import AtAgeTable, product


def home(stock, name, *, prefer_length=False):
    return next(table for table in (stock.tables[::-1] if prefer_length else stock.tables) if name in table)


def per_fish(stock, index, notes, values_of, key):
    def values(field):
        return values_of(AtAgeTable(field.axis, field.classes, field.years, {field.name: field}), field.name)

    return product(index.conversion, *index_factors(stock, index, values, key, notes).values())
