"""The stock year by year: its indices, recruits, mean F and yield, and the pairs that curves are fitted to."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, MissingInput, spans
from fishrp.inputs.indices import Index, index_names, is_given, recipe, supported_indices
from fishrp.inputs.length_based import reconstructed_numbers
from fishrp.inputs.per_fish import on_years, per_fish, product, resolve
from fishrp.inputs.schedules import has_plus_group, recruit_age
from fishrp.inputs.years import in_years, warn_if_meant_as_range
from fishrp.models import Array
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable
from fishrp.stock.units import biomass_scale

Dated = tuple[Array, Array]


@dataclass(frozen=True)
class Census:
    """The fish alive at spawning, as (years, classes of `structure`)."""

    stock: Stock
    structure: AtAgeTable
    years: Array
    numbers: Array
    notes: Notes

    def values(self, structure: AtAgeTable, name: str) -> Array:
        return on_years(structure, name, self.years)

    def per_fish(self, index: Index) -> Array:
        """One fish's output in each year and class, in the index's `fish_unit`."""
        return np.broadcast_to(per_fish(self.stock, index, self.notes, self.values, self.stock.key), self.numbers.shape)

    def output(self, index: Index) -> Array:
        """Each class's part of an index, in the index's unit."""
        return product(self.numbers, per_fish(self.stock, index, self.notes, self.values, self.stock.key), index.scale)


def _given(stock: Stock, quantity: str, notes: Notes) -> Array | float:
    assert stock.at_age is not None
    name = resolve(stock, quantity, notes)
    return name if isinstance(name, float) else stock.at_age[name] if name in stock.at_age.fields else np.nan


def census(stock: Stock, notes: Notes) -> Census | None:
    """None if the stock has no numbers by year."""
    at_age, at_length, model = stock.at_age, stock.at_length, stock.file.length_model
    if at_age and "n" in at_age and len(at_age.years):
        mortality = np.zeros(at_age.shape)
        for rate in ("f", "m"):
            before = _given(stock, f"{rate}_before_spawning", notes)
            if np.any(before):
                mortality = mortality + product(before, _given(stock, rate, notes))
        return Census(stock, at_age, at_age.years, product(at_age["n"], np.exp(-mortality)), notes)
    if at_length and "n" in at_length and len(at_length.years) and not at_age:
        return Census(stock, at_length, at_length.years, at_length["n"], notes)
    if at_length and model and model.reconstruct:
        years, numbers = reconstructed_numbers(stock, _recruits(stock, notes), has_plus_group(stock, notes), notes)
        return Census(stock, at_length, years, numbers, notes)
    return None


@dataclass(frozen=True)
class History:
    """Columns over consecutive `years`, NaN where not known. Recruits stand in the year they were spawned."""

    stock: Stock
    years: Array
    columns: dict[str, Array]
    census: Census | None
    notes: Notes

    @property
    def indices(self) -> list[str]:
        return [name for name in index_names(self.stock) if name in self.columns]

    def has_pairs(self, index: str) -> bool:
        known = index in self.columns and "recruits" in self.columns
        return known and bool(np.isfinite(self.columns[index] + self.columns["recruits"]).any())

    def chosen(self, span: list[int] | YearSpan | None = None) -> Array:
        """A mask of the spawning years that the stock file, and any further span, keeps."""
        section = self.stock.file.stock_recruit
        paired = np.isfinite(self.columns.get("recruits", self.years))
        # "The last few years" are counted back from the last year class that is known.
        known = self.years <= self.years[paired].max(initial=0)
        keep = np.ones(len(self.years), dtype=bool)
        for choice, wanted in ((section.years, True), (span, True), (section.exclude, False)):
            if choice is not None:
                counted = isinstance(choice, YearSpan) and choice.last is not None
                picked = self.years[known if counted else ...]
                keep &= np.isin(self.years, picked[in_years(picked, choice)]) == wanted
        for key in ("years", "exclude"):
            if (choice := getattr(section, key)) is not None:
                warn_if_meant_as_range(self.stock, f"stock_recruit.{key}", choice, self.notes)
        return keep

    def pairs(self, index: str, span: list[int] | YearSpan | None = None) -> Pairs:
        """Spawners and recruits for the chosen years. A gap is dropped and listed; a zero is refused."""
        if not self.has_pairs(index):
            raise needs_series(self.stock)
        spawners, recruits, chosen = self.columns[index], self.columns["recruits"], self.chosen(span)
        complete = np.isfinite(spawners + recruits)
        for name, values in (("recruits", recruits), (index, spawners)):
            if (zero := chosen & complete & (values == 0)).any():
                raise self._zero(name, self.years[zero])
        overlap = np.ones(len(self.years), dtype=bool)
        for values in (spawners, recruits):
            first, last = self.years[np.isfinite(values)][[0, -1]]
            overlap &= (self.years >= first) & (self.years <= last)
        if (gaps := chosen & overlap & ~complete).any():
            self.notes.warn(
                f"{self._source()}: {index} or recruits are missing for the year class {spans(self.years[gaps])}"
                f"{self._recruiting(self.years[gaps])}, which is left out of the stock-recruit pairs."
            )
        keep = chosen & complete
        if not keep.any():
            raise self.stock.error(
                "stock_recruit", f"has no pairs in the years chosen. The series covers {spans(self.years[complete])}."
            )
        return Pairs(self.years[keep], spawners[keep], recruits[keep])

    def lowest(self, index: str, span: list[int] | YearSpan | None = None) -> float:
        """Bloss: the lowest value in the chosen years, whether or not its recruits are known yet."""
        values = self.columns[index][self.chosen(span)]
        return float(values[values > 0].min())

    def _source(self) -> str:
        stock = self.stock
        return stock.series.table.source if stock.series else stock.at_age.fields["n"].source if stock.at_age else ""

    def _recruiting(self, year_classes: Array) -> str:
        lag = _lag(self.stock, Notes())
        return f" (recruiting in {spans(year_classes + lag)})" if lag else ""

    def _zero(self, name: str, years: Array) -> InputError:
        source, series = self._source(), self.stock.series
        listed = years + _lag(self.stock, Notes()) * (name == "recruits")
        if series and listed[0] in series.years:
            source += f", line {series.table.lines[series.years.tolist().index(listed[0])]}"
        return InputError(
            f"{source}: {name} is zero for the year class {spans(years)}{self._recruiting(years)}, and a zero has "
            f"no logarithm. Leave the cell empty if it is not known, or set stock_recruit.exclude: {years.tolist()}."
        )


def needs_series(stock: Stock) -> MissingInput:
    return stock.lacks(
        "a stock-recruit series: numbers by year in at_age, or the stock_recruit section",
        """
        stock_recruit:
          table: sr.csv            # year, ssb, recruits
          recruits_by: year_class  # or year
        """,
    )


def history(stock: Stock, notes: Notes) -> History:
    """What the stock-recruit table lists outranks what can be computed from numbers."""
    dated: dict[str, Dated] = {}
    if fish := census(stock, notes):
        for name in supported_indices(stock):
            dated[name] = fish.years, fish.output(recipe(stock, name)).sum(axis=1)
    dated |= _fishery(stock, notes) | _listed(stock, computed_ssb="SSB" in dated)
    if recruits := _recruits(stock, notes):
        dated["recruits"] = recruits
    covered = np.concatenate(
        [np.zeros(0, dtype=int), *(years[np.isfinite(values)] for years, values in dated.values())]
    )
    if not len(covered):
        return History(stock, covered, {}, fish, notes)
    every_year = np.arange(covered.min(), covered.max() + 1)
    columns = {name: spread(every_year, *column) for name, column in dated.items() if np.isfinite(column[1]).any()}
    return History(stock, every_year, columns, fish, notes)


def spread(every_year: Array, years: Array, values: Array) -> Array:
    """Values on a run of consecutive years; NaN where there is none."""
    inside = (years >= every_year[0]) & (years <= every_year[-1])
    column = np.full(len(every_year), np.nan)
    column[years[inside] - every_year[0]] = values[inside]
    return column


def _listed(stock: Stock, computed_ssb: bool) -> dict[str, Dated]:
    series = stock.series
    if series is None:
        return {}
    columns = {name: series.other(name) for name in index_names(stock) if name != "SSB"}
    columns |= {"fbar": series.columns.get("fbar"), "yield": series.columns.get(stock.file.settings.yield_)}
    if stock.file.stock_recruit.spawners == "table" or not computed_ssb:
        columns["SSB"] = series.columns.get("ssb")
    keep = series.years <= (stock.file.settings.last_year or 9999)
    return {name: (series.years[keep], values[keep]) for name, values in columns.items() if values is not None}


def _fishery(stock: Stock, notes: Notes) -> dict[str, Dated]:
    at_age, ages = stock.at_age, stock.file.ages
    if at_age is None or ages is None or "f" not in at_age or not len(at_age.years):
        return {}
    dated = {}
    if ages.fbar:
        dated["fbar"] = at_age.years, at_age["f"][:, ages.fbar[0] - ages.first : ages.fbar[1] - ages.first + 1].mean(1)
    if all(is_given(stock, name) for name in ("n", "m", "stock_weight")):
        landings = stock.file.settings.yield_ == "landings"
        factors = ("landed_fraction", "landings_weight") if landings else ("catch_weight",)
        caught = product(at_age["n"], caught_share(at_age["f"], at_age["m"]))
        weight = product(caught, *(_given(stock, name, notes) for name in factors))
        dated["yield"] = at_age.years, weight.sum(axis=1) * biomass_scale(stock.file.units)
    return dated


def _recruits(stock: Stock, notes: Notes) -> Dated | None:
    """Recruits by year class."""
    series, at_age, lag = stock.series, stock.at_age, _lag(stock, notes)
    if series is not None:
        keep = series.years <= (stock.file.settings.last_year or 9999)
        return series.years[keep] - lag, series.columns["recruits"][keep]
    if at_age is None or "n" not in at_age or not len(at_age.years):
        return None
    if recruit_age(stock) not in at_age.classes:
        raise stock.error("stock_recruit.recruit_age", "is not one of the stock's ages. Choose one of them.")
    return at_age.years - lag, at_age["n"][:, at_age.classes == recruit_age(stock)][:, 0]


def _lag(stock: Stock, notes: Notes) -> int:
    """The years between a recruit's spawning and the row that lists it."""
    section, series = stock.file.stock_recruit, stock.series
    lag = recruit_age(stock) if section.lag is None else section.lag
    if series is not None:
        listed_by = section.recruits_by or series.recruits_by or ("year" if section.lag is not None else None)
        if listed_by is None and lag != 0:
            text = "is not given, and is taken to be year_class. If recruits are listed as they recruit, say: year"
            notes.warn(stock.document.problem("stock_recruit.recruits_by", text))
        if listed_by != "year":
            return 0
        if lag is None:
            raise stock.lacks("the age of the recruits, to lag them", "stock_recruit:\n  recruit_age: 1")
    if section.lag is None and lag is not None:
        notes.default(f"stock_recruit.lag: {lag}, the age of the recruits")
    return lag or 0
