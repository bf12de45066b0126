"""The years from which biology and selectivity are averaged, and the gaps that matter in them."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, spans
from fishrp.inputs.indices import Index
from fishrp.inputs.per_fish import home, on_years, per_fish, product, resolve
from fishrp.inputs.years import averaging_years
from fishrp.models import Array
from fishrp.result import Notes
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable

_OF_THE_FISHERY = ("f", "selectivity", "landed_fraction")


@dataclass(frozen=True)
class AveragingYears:
    """Each quantity for its own years, as (years, classes), or as a single row of means if `averaged`.

    Quantities are averaged one by one and multiplied afterwards, as FLBRP does.
    """

    stock: Stock
    structure: AtAgeTable
    biology: Array
    fishery: Array
    notes: Notes
    averaged: bool = True

    @classmethod
    def of(cls, stock: Stock, structure: AtAgeTable, notes: Notes, usual_years: int = 3) -> "AveragingYears":
        biology, fishery = (
            averaging_years(stock, structure.years, setting, usual_years, notes)
            for setting in ("biology_years", "selectivity_years")
        )
        return cls(stock, structure, biology, fishery, notes)

    def values(self, quantity: str, matters: Array | bool = True) -> Array:
        """A quantity or its default. A gap stops the run only in the cells where it `matters`."""
        name = resolve(self.stock, quantity, self.notes)
        if isinstance(name, float):
            rows = self._rows(quantity).sum()
            return self._reduced(np.full((rows, len(self.structure.classes)), name))
        if name not in self.structure:
            raise self.stock.error(f"at_{self.structure.axis}", f"needs {name} too. Add it there.")
        return self._filled(self.structure, name, matters)

    def fbar(self) -> Array:
        """The mean F over the fbar ages in each selectivity year."""
        return self._fishing()[1]

    def selectivity(self) -> Array:
        """F at age over that year's mean F."""
        f, fbar = self._fishing()
        return self._reduced(f / fbar[:, None])

    def output(self, index: Index) -> Array:
        """One fish's spawning output in each class."""
        key = None if self.stock.key is None else self._reduced(self.stock.key[self.biology])

        def raw(structure: AtAgeTable, name: str) -> Array:
            return self._reduced(on_years(structure, name, self.structure.years)[self.biology])

        matters = np.asarray(np.isnan(per_fish(self.stock, index, self.notes, raw, key)).any(axis=0))

        def filled(structure: AtAgeTable, name: str) -> Array:
            return self._filled(structure, name, matters if structure is self.structure else bool(matters.any()))

        output = per_fish(self.stock, index, self.notes, filled, key)
        if np.isnan(output).any():
            ages = spans(self.structure.classes[np.isnan(output).any(axis=0)])
            raise self.stock.error("at_length.key", f"has no rows for age {ages} in a biology year. Add them.")
        return output

    def yield_factors(self) -> tuple[Array, Array]:
        """The share of the catch that counts as yield, and the weight of a fish in it."""
        return self.landings_factors() if self.stock.file.settings.yield_ == "landings" else self.catch_factors()

    def catch_factors(self) -> tuple[Array, Array]:
        return np.ones((1, len(self.structure.classes))), self._weight("catch_weight", self._caught())

    def landings_factors(self) -> tuple[Array, Array]:
        caught = self._caught()
        landed = self.values("landed_fraction", caught > 0)
        name = resolve(self.stock, "landed_fraction", self.notes)
        share = name if isinstance(name, float) else self.structure[name]
        return landed, self._weight("landings_weight", product(caught, share))

    def _caught(self) -> Array:
        """Relative catch rate in every cell: zero where nothing was caught, NaN where that is not known."""
        name = "f" if "f" in self.structure else "selectivity"
        rate = self.structure[name] / np.nanmax(self.structure[name][self.fishery])
        return product(rate, self.structure["catch_n"] != 0) if "catch_n" in self.structure else rate

    def _weight(self, quantity: str, caught: Array) -> Array:
        """A weight is needed where fish were caught, and for any class that the selectivity years catch."""
        name = str(resolve(self.stock, quantity, self.notes))
        usually = np.nan_to_num(caught[self.fishery]).mean(axis=0)
        if name not in self.structure:
            return self.values(name)
        weights = self.structure[name]
        never_known = np.isnan(weights[self.biology]).all(axis=0)
        zeros = (weights == 0) & self.biology[:, None] & (usually > 0.01)
        if zeros.any():
            self.notes.warn(
                f"{self.structure.about(name, zeros, 'zero')}, which lowers its mean and so the yield. "
                "Leave the cell empty if nothing was caught."
            )
        return self._filled(self.structure, name, ((caught != 0) | never_known) & (usually > 0))

    def _fishing(self) -> tuple[Array, Array]:
        ages = self.stock.file.ages
        assert ages is not None and ages.fbar is not None
        self.values("f")
        f = self.structure["f"][self.fishery]
        fbar = f[:, ages.fbar[0] - ages.first : ages.fbar[1] - ages.first + 1].mean(axis=1)
        if (fbar == 0).any():
            when = f" in {spans(self.structure.years[self.fishery][fbar == 0])}" if len(self.structure.years) else ""
            raise InputError(
                f"{self.structure.fields['f'].source}: f is zero at all the fbar ages{when}, so there is no "
                "selectivity. Choose other years with settings.selectivity_years, or give the pattern as at_age.f."
            )
        return f, fbar

    def _rows(self, name: str) -> Array:
        return self.fishery if name in _OF_THE_FISHERY else self.biology

    def _reduced(self, values: Array) -> Array:
        return values.mean(axis=0, keepdims=True) if self.averaged else values

    def _filled(self, structure: AtAgeTable, name: str, matters: Array | bool) -> Array:
        """A harmless gap takes the mean of the other years, so it leaves that mean as it is."""
        rows = self._rows(name)
        values = on_years(structure, name, self.structure.years)
        gaps = np.isnan(values) & rows[:, None]
        if (gaps & matters).any():
            raise self._gap(structure, name, gaps & matters)
        values, gaps = values[rows], gaps[rows]
        means = np.nansum(values, axis=0) / np.maximum((~gaps).sum(axis=0), 1)
        return self._reduced(np.where(gaps, means, values))

    def _gap(self, structure: AtAgeTable, name: str, cells: Array) -> InputError:
        setting = "selectivity_years" if name in _OF_THE_FISHERY else "biology_years"
        years = self.structure.years[self._rows(name)] if len(self.structure.years) else self.structure.years
        if structure is self.structure:
            problem = structure.about(name, cells, "empty")
        else:
            problem = f"{home(self.stock, name, prefer_length=True).fields[name].source}: {name} has empty cells"
        if not structure.fields[name].by_year:
            return InputError(f"{problem}. Fill it in, or narrow the {structure.axis}s section.")
        return InputError(
            f"{problem}, within the {setting.replace('_', ' ')} ({spans(years)}).\n"
            f"Fill it in, say what empty means with at_{structure.axis}.if_empty.{name}, "
            f"or choose other years with settings.{setting}."
        )
