"""The stock year by year: its indices, recruits, mean F and yield, and the pairs that curves are fitted to."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, MissingInput, spans
from fishrp.inputs.yearly_series import census, yearly_series
from fishrp.inputs.years import YearChoice, as_setting, in_years, named_years, warn_if_meant_as_range
from fishrp.models import Integers, Mask, Reals
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes
from fishrp.stock.census import Census, spread
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock


@dataclass(frozen=True)
class History:
    """Columns over consecutive `years`, NaN where not known. Recruits stand in the year they were spawned."""

    stock: Stock
    years: Integers
    columns: dict[str, Reals]
    census: Census | None
    notes: Notes

    @property
    def indices(self) -> list[str]:
        return [name for name in self.stock.index_names if name in self.columns]

    def observed(self, name: str) -> Reals:
        """A column, or NaN for one that is absent. The F of a year without catch data is only a guess, so it is NaN."""
        values = self.columns.get(name, np.full(len(self.years), np.nan))
        if name == "fbar" and self.stock.last_catch_year is not None:
            return np.where(self.years <= self.stock.last_catch_year, values, np.nan)
        return values

    def has_pairs(self, index: str) -> bool:
        known = index in self.columns and "recruits" in self.columns
        return known and bool(np.isfinite(self.columns[index] + self.columns["recruits"]).any())

    def chosen(self, span: YearChoice | None = None) -> Mask:
        """A mask of the spawning years that the stock file, and any further span, keeps."""
        recruitment = self.stock.recruitment
        self._check_choice("stock_recruit.years", recruitment.years)
        self._check_choice("stock_recruit.exclude", recruitment.exclude)
        keep = np.ones(len(self.years), dtype=bool)
        for choice in (recruitment.years, span):
            if choice is not None:
                keep &= self._picked(choice) | self._after_last_year_class(choice)
        if recruitment.exclude is not None:
            keep &= ~self._picked(recruitment.exclude)
        return keep

    def pairs(self, index: str, span: YearChoice | None = None) -> Pairs:
        """Spawners and recruits for the chosen years. A gap is dropped and listed; a zero is refused."""
        if not self.has_pairs(index):
            raise needs_series(self.stock)
        spawners, recruits, chosen = self.columns[index], self.columns["recruits"], self.chosen(span)
        complete = np.isfinite(spawners + recruits)
        for name, values in (("recruits", recruits), (index, spawners)):
            zero = chosen & complete & (values == 0)
            if zero.any():
                raise self._zero(name, self.years[zero])
        self._list_unpaired(index, chosen)
        self._list_unchosen(complete & ~self.chosen(), "stock-recruit pairs")
        keep = chosen & complete
        if not keep.any():
            raise self.stock.error(
                "stock_recruit", f"has no pairs in the years chosen. The series covers {spans(self.years[complete])}."
            )
        return Pairs(self.years[keep], spawners[keep], recruits[keep])

    def lowest(self, index: str, span: YearChoice | None = None) -> float:
        """Bloss: the lowest value in the chosen years, whether or not its recruits are known yet."""
        values, chosen = self.columns[index], self.chosen(span)
        observed = values > 0
        if not (chosen & observed).any():
            raise self.stock.error("stock_recruit", f"leaves no year with {index}. Choose other years.")
        lowest = float(values[chosen & observed].min())
        first, last = self.years[observed][[0, -1]]
        assessed = np.isin(self.years, self.census.years) if self.census else False
        unknown = chosen & ~observed & (assessed | ((self.years > first) & (self.years < last)))
        if unknown.any():
            self.notes.warn(
                f"{self._source()}: {index} is missing or zero in {_in_full(self.years[unknown])}, which is left out "
                f"of the lowest observed {index} (Bloss)."
            )
        left_out = observed & ~self.chosen()
        self._list_unchosen(left_out, "lowest observed stock size (Bloss)")
        lower = left_out & (values < lowest)
        if lower.any() and span is None:
            self.notes.warn(
                f"{self.stock.document.source}: the years of stock_recruit leave out {spans(self.years[lower])}, "
                f"when {index} fell to {values[lower].min():.6g}. Bloss is {lowest:.6g}, the lowest of the rest."
            )
        return lowest

    def _check_choice(self, key: str, choice: YearChoice | None) -> None:
        if choice is None:
            return
        warn_if_meant_as_range(self.stock, key, choice, self.notes)
        absent = [year for year in named_years(choice) if year not in self.years]
        # A range may well reach past the series, as long as it meets it.
        if absent and (isinstance(choice, list) or not in_years(self.years, choice).any()):
            text = f"has {spans(absent)}, which is not in the series ({spans(self.years)}) and changes nothing."
            self.notes.warn(self.stock.document.problem(key, text))

    def _list_unpaired(self, index: str, chosen: Mask) -> None:
        """The lag leaves a few years at each end without a partner. Any other year is a gap in the data."""
        has_spawners, has_recruits = np.isfinite(self.columns[index]), np.isfinite(self.columns["recruits"])
        known = np.flatnonzero(has_spawners | has_recruits)
        rows, reach = np.arange(len(self.years)), max(self.stock.recruitment.lag, 1)
        unpaired = chosen & ~(has_spawners & has_recruits) & (rows >= known[0]) & (rows <= known[-1])
        too_early = (rows < np.argmax(has_spawners)) & (rows < known[0] + reach)
        # A summary table often lists the SSB of one more year.
        too_late = (rows > np.flatnonzero(has_recruits)[-1]) & (rows >= known[-1] - reach)
        at_ends, gaps = unpaired & (too_early | too_late), unpaired & ~(too_early | too_late)
        if at_ends.any():
            self.notes.method(
                f"The stock-recruit pairs leave out {_in_full(self.years[at_ends])}, where the spawning or the "
                "recruitment of the year class lies outside the series."
            )
        if gaps.any():
            self.notes.warn(
                f"{self._source()}: {index} or recruits are missing for the year class {_in_full(self.years[gaps])}"
                f"{self._recruiting(self.years[gaps])}, which is left out of the stock-recruit pairs."
            )

    def _list_unchosen(self, left_out: Mask, of_what: str) -> None:
        if left_out.any():
            years = _in_full(self.years[left_out])
            self.notes.method(f"The years of stock_recruit leave {years} out of the {of_what}.")

    def _after_last_year_class(self, choice: YearChoice) -> Mask:
        """The last few years run on to the present, although its recruits are not known yet."""
        picked = self._picked(choice)
        if isinstance(choice, YearSpan) and choice.last is not None and picked.any():
            return self.years > self.years[picked][-1]
        return np.zeros(len(self.years), dtype=bool)

    def _picked(self, choice: YearChoice) -> Mask:
        """The last few years are counted back from the last year class that is known."""
        years = self.years
        if isinstance(choice, YearSpan) and choice.last is not None and "recruits" in self.columns:
            years = years[years <= years[np.isfinite(self.columns["recruits"])][-1]]
        return np.isin(self.years, years[in_years(years, choice)])

    def _source(self) -> str:
        if self.stock.series is not None:
            return self.stock.series.table.source
        return self.stock.quantity("n", self.notes).source

    def _recruiting(self, year_classes: Integers) -> str:
        lag = self.stock.recruitment.listing_lag
        return f" (recruiting in {spans(year_classes + lag)})" if lag else ""

    def _zero(self, name: str, years: Integers) -> InputError:
        source, series = self._source(), self.stock.series
        row_year = years[0]
        if name == "recruits":
            row_year += self.stock.recruitment.listing_lag or 0
        if series and row_year in series.years:
            source += f", line {series.table.lines[series.years.tolist().index(row_year)]}"
        exclude = self.stock.recruitment.exclude
        excluded = years if exclude is None else np.union1d(years, self.years[self._picked(exclude)])
        return InputError(
            f"{source}: {name} is zero for the year class {spans(years)}{self._recruiting(years)}, and a zero has "
            "no logarithm. Leave the cell empty if it is not known, or set "
            f"stock_recruit.exclude: {as_setting(excluded)}."
        )


def _in_full(years: Integers) -> str:
    """Every one of the years, where `spans` would stop after a few runs."""
    return ", ".join(spans(run) for run in np.split(years, np.flatnonzero(np.diff(years) > 1) + 1))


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
    spawners = census(stock, notes)
    dated = yearly_series(stock, spawners, notes)
    if not dated:
        return History(stock, np.zeros(0, dtype=int), {}, spawners, notes)
    covered = np.concatenate([years[np.isfinite(values)] for years, values in dated.values()])
    every_year = np.arange(covered.min(), covered.max() + 1)
    columns = {name: spread(every_year, years, values) for name, (years, values) in dated.items()}
    return History(stock, every_year, columns, spawners, notes)
