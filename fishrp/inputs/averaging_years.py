"""The years from which biology and selectivity are averaged, and the gaps that matter in them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from fishrp.errors import InputError, spans
from fishrp.inputs.age_schedule import AgeSchedule
from fishrp.inputs.requirements import require_ages, require_schedules
from fishrp.inputs.years import USUAL_YEARS, as_setting, biology_years, fishing_level, no_selectivity, selectivity_years
from fishrp.models import Integers, Mask, Reals
from fishrp.result import Notes
from fishrp.stock.census import index_factors
from fishrp.stock.indices import Index
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import CATCHES, OF_THE_CATCH, SHARES, AtAgeTable, Field, product
from fishrp.stock.units import biomass_scale

_OF_THE_FISHERY = ("f", "selectivity", "landed_fraction", "bycatch_f")


@dataclass(frozen=True)
class AveragingYears:
    """Each quantity for its own years, as (years, classes), or as a single row of means if `averaged`.

    `biology` and `fishery` are masks of the table's years. Quantities are averaged one by one and multiplied
    afterwards, as FLBRP does.
    """

    stock: Stock
    table: AtAgeTable
    biology: Mask
    fishery: Mask
    notes: Notes
    averaged: bool = True
    # The stock with its yearly tables, if `stock` is held at its benchmark.
    as_assessed: Stock | None = None

    @classmethod
    def of(cls, stock: Stock, table: AtAgeTable, notes: Notes, usual_years: int = USUAL_YEARS) -> "AveragingYears":
        """The years that the stock's settings choose."""
        as_assessed = None
        if stock.benchmark is not None and table.axis == "age":
            as_assessed = stock
            table = _at_benchmark(stock, table, stock.benchmark)
            stock = replace(stock, at_age=table)
        biology = biology_years(stock, table, usual_years, notes)
        fishery = selectivity_years(stock, table, usual_years, notes)
        return cls(stock, table, biology, fishery, notes, as_assessed=as_assessed)

    @classmethod
    def over(cls, stock: Stock, years: Integers | Iterable[int], notes: Notes) -> "AveragingYears":
        """Any of the years of a stock by age, for biology and selectivity alike."""
        table = require_ages(stock, "a choice of years")
        chosen = np.isin(table.years, list(years))
        if not chosen.any():
            raise InputError(f"{stock.document.source}: the assessment has none of those years. Choose others.")
        return cls(stock, table, chosen, chosen, notes)

    def schedule(self, indices: list[Index]) -> AgeSchedule:
        """The means by age of all that per-recruit values need."""
        selectivity = self.selectivity()[0]
        factors = {index.name: {name: rows[0] for name, rows in self.factors(index).items()} for index in indices}
        share, weight = self.yield_factors()
        spawns = np.any([product(*rows.values()) > 0 for rows in factors.values()], axis=0)
        return AgeSchedule(
            indices=tuple(indices),
            selectivity=selectivity,
            fbar=float(self.fbar().mean()),
            m=self.values("m")[0],
            yield_share=share[0],
            yield_weight=weight[0],
            factors=factors,
            f_before_spawning=self.values("f_before_spawning", spawns)[0],
            m_before_spawning=self.values("m_before_spawning", spawns)[0],
            plus_group=require_schedules(self.stock).plus_group,
            biomass_scale=biomass_scale(self.stock.units),
        )

    def values(self, quantity: str, matters: Mask | bool = True) -> Reals:
        """A quantity or its default. A gap is reported only in the cells where it `matters`."""
        return self._filled(self._field(quantity), matters)

    def fbar(self) -> Reals:
        """The mean F over the fbar ages in each selectivity year that has a selectivity."""
        return fishing_level(self.stock, self.table)[self._fished_years()]

    def selectivity(self) -> Reals:
        """F at age over that year's mean F. A year without a mean F takes the mean pattern of the others."""
        f, level = self._field("f"), fishing_level(self.stock, self.table)
        fished = self._fished_years()[:, None]
        relative = np.divide(f.values, level[:, None], out=np.zeros(self.table.shape), where=fished)
        pattern = replace(f, values=relative, unobserved=np.broadcast_to(~fished, self.table.shape))
        return self._filled(pattern, matters=True)

    def output(self, index: Index) -> Reals:
        """One fish's spawning output in each class."""
        return product(index.conversion, *self.factors(index).values())

    def factors(self, index: Index) -> dict[str, Reals]:
        """The factors of an index by name, in each class."""
        key = None if self.stock.key is None else self._reduced(self.stock.key[self.biology])

        def with_gaps(field: Field) -> Reals:
            return self._reduced(field.on_years(self.table.years)[self.biology])

        def filled(field: Field) -> Reals:
            return self._filled(field, unknown if field.axis == self.table.axis else bool(unknown.any()))

        # A gap matters only where no other factor is zero.
        output = product(*index_factors(self.stock, index, with_gaps, key, self.notes).values())
        unknown = np.asarray(np.isnan(output).any(axis=0))
        factors = index_factors(self.stock, index, filled, key, self.notes)
        without_key = np.isnan(product(*factors.values())).any(axis=0)
        if without_key.any():
            ages = spans(self.table.classes[without_key])
            raise self.stock.error("at_length.key", f"has no rows for age {ages} in a biology year. Add them.")
        return factors

    def yield_factors(self) -> tuple[Reals, Reals]:
        """The share of the catch that counts as yield, and the weight of a fish in it."""
        return self.landings_factors() if self.stock.yield_kind == "landings" else self.catch_factors()

    def catch_factors(self) -> tuple[Reals, Reals]:
        return np.ones((1, len(self.table.classes))), self._weight("catch_weight", self._caught())

    def landings_factors(self) -> tuple[Reals, Reals]:
        caught = self._caught()
        landed = self._field("landed_fraction")
        return self._filled(landed, caught > 0), self._weight("landings_weight", product(caught, landed.values))

    def _field(self, quantity: str) -> Field:
        field = self.stock.quantity(quantity, self.notes, prefer_length=self.table.axis == "length")
        if field.axis != self.table.axis and field.name in self.stock.given:
            raise self.stock.error(f"at_{self.table.axis}", f"needs {field.name} too. Add it there.")
        return field

    def _caught(self) -> Reals:
        """Relative catch rate in every cell: zero where nothing was caught, NaN where that is not known."""
        fishing = self.table["f" if "f" in self.table else "selectivity"]
        rate = fishing / (np.nan_to_num(fishing[self.fishery]).max() or 1.0)
        return product(rate, self.table["catch_n"] != 0) if "catch_n" in self.table else rate

    def _weight(self, quantity: str, caught: Reals) -> Reals:
        """A weight is needed where fish were caught, and for any class that the selectivity years catch."""
        field = self._field(quantity)
        usually_caught = np.nan_to_num(caught[self.fishery]).mean(axis=0)
        never_known = np.isnan(field.values[self.biology]).all(axis=0)
        zeros = (field.values == 0) & field.observed & self.biology[:, None] & (usually_caught > 0.01)
        if zeros.any():
            self.notes.warn(
                f"{field.about(zeros, 'zero')}, which lowers its mean and so the yield. "
                "Leave the cell empty if nothing was caught."
            )
        return self._filled(field, ((caught != 0) | never_known) & (usually_caught > 0))

    def _fished_years(self) -> Mask:
        """The selectivity years whose mean F is known and above zero."""
        f, level = self._field("f"), fishing_level(self.stock, self.table)
        fished, unknown = self.fishery & (level > 0), self.fishery & np.isnan(level)
        gaps = np.isnan(f.values) & unknown[:, None]
        if not fished.any() and gaps.any():
            raise self._gap(f, gaps)
        if not fished.any() and unknown.any():
            raise self.stock.error("groups", "has an empty f in every selectivity year. Fill it in.")
        if not fished.any():
            raise no_selectivity(self.stock, self.table, self.fishery)
        if gaps.any():
            self.notes.warn(f"{f.about(gaps, 'empty')}, so that year is left out of the selectivity and of Fsq.")
        return fished

    def _rows(self, field: Field) -> Mask:
        return self.fishery if field.name in _OF_THE_FISHERY else self.biology

    def _reduced(self, values: Reals) -> Reals:
        return values.mean(axis=0, keepdims=True) if self.averaged else values

    def _filled(self, field: Field, matters: Mask | bool) -> Reals:
        """A cell that is empty or unobserved takes the mean of the other years, so it leaves that mean as it is."""
        rows, years = self._rows(field), self.table.years
        values = field.on_years(years)
        observed = replace(field, values=np.where(field.observed, field.values, np.nan)).on_years(years)
        counted = np.isfinite(observed) & rows[:, None]
        # An age that was not observed in any of the years has only the stand-ins from other years.
        stand_ins = np.isfinite(values) & rows[:, None] & ~counted.any(axis=0)
        counted |= stand_ins
        gaps = np.isnan(values) & rows[:, None] & matters
        if (gaps & ~counted.any(axis=0)).any():
            raise self._gap(field, gaps & ~counted.any(axis=0))
        if gaps.any():
            self.notes.warn(f"{self._empty(field, gaps)}, so its mean is taken over the other years.")
        if field.by_year and stand_ins.any() and (stand_ins & self._is_in_use(field)).any():
            finding = field.about(stand_ins & self._is_in_use(field), "unknown, as no fish are behind it,")
            self.notes.warn(f"{finding}. The value of the nearest year that has one is used.")
        means = np.where(counted, values, 0.0).sum(axis=0) / np.maximum(counted.sum(axis=0), 1)
        return self._reduced(np.where(counted, values, means)[rows])

    def _is_in_use(self, field: Field) -> Mask | bool:
        """The ages at which a quantity of the catch has any effect."""
        if field.name in OF_THE_CATCH and "f" in self.table:
            caught = self.table["f"]
            if field.name == "landings_weight" and "landed_fraction" in self.table:
                caught = caught * self.table["landed_fraction"]
            return np.nansum(caught[self.fishery], axis=0) > 0
        return True

    def _empty(self, field: Field, cells: Mask) -> str:
        if field.axis == self.table.axis:
            return field.about(cells, "empty")
        return f"{field.source}: {field.name} has empty cells"

    def _gap(self, field: Field, cells: Mask) -> InputError:
        problem = self._empty(field, cells)
        if not field.by_year:
            return InputError(f"{problem}. Fill it in.")
        kind, years = "selectivity" if field.name in _OF_THE_FISHERY else "biology", self.table.years
        remedies = ["Fill it in"]
        if field.name in SHARES:
            remedies.append(f"set at_{field.axis}.if_empty.{field.name} if all its empty cells stand for one value")
        usable = np.isfinite(field.on_years(years)[:, cells.any(axis=0)]).all(axis=1)
        if kind == "selectivity":
            usable &= fishing_level(self.stock, self.table) > 0
        if len(years) and usable.any():
            remedies.append(f"choose other years, such as settings.{kind}_years: {as_setting(years[usable][-3:])}")
        chosen = spans(years[self._rows(field)]) if len(years) else "none"
        return InputError(f"{problem}, which leaves none of the {kind} years ({chosen}).\n{', or '.join(remedies)}.")


def _at_benchmark(stock: Stock, table: AtAgeTable, benchmark: AtAgeTable) -> AtAgeTable:
    """The benchmark's biology and its fishery, each unless the stock file chooses years for it."""
    for name, field in benchmark.fields.items():
        choice = stock.selectivity_years if name in (*_OF_THE_FISHERY, *CATCHES) else stock.biology_years
        if choice is None:
            table = table.with_field(field)
    return table
