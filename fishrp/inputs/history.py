"""The stock year by year: its indices, recruits, mean F and yield, and the pairs that curves are fitted to."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, MissingInput, spans
from fishrp.inputs.groups import groups_of
from fishrp.inputs.indices import supported_indices
from fishrp.inputs.length_based import reconstructed_census
from fishrp.inputs.years import YearChoice, as_setting, in_years, named_years, warn_if_meant_as_range
from fishrp.models import Integers, Mask, Reals
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.models.recruitment.fit import Pairs
from fishrp.result import Notes
from fishrp.stock.census import Census, census_at_age, spread
from fishrp.stock.indices import BUILT_IN
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import product
from fishrp.stock.units import biomass_scale

Dated = tuple[Integers, Reals]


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
                f"{self._source()}: {index} is missing or zero in {spans(self.years[unknown])}, which is left out of "
                f"the lowest observed {index} (Bloss)."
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
                f"The stock-recruit pairs leave out the year class {spans(self.years[at_ends])}, whose spawning or "
                "recruitment lies outside the series."
            )
        if gaps.any():
            self.notes.warn(
                f"{self._source()}: {index} or recruits are missing for the year class {spans(self.years[gaps])}"
                f"{self._recruiting(self.years[gaps])}, which is left out of the stock-recruit pairs."
            )

    def _list_unchosen(self, left_out: Mask, of_what: str) -> None:
        if left_out.any():
            self.notes.method(f"The years of stock_recruit leave {spans(self.years[left_out])} out of the {of_what}.")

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
    _list_forecast_rows(stock, notes)
    spawners = census(stock, notes)
    computed = _computed(stock, spawners, notes)
    listed = _listed(stock, computed_ssb="SSB" in computed)
    recruits = _recruits(stock, notes)
    if stock.series is not None and recruits is not None:
        listed["recruits"] = recruits
    if stock.before_rebuild is not None:
        listed = _rescaled(listed, stock, stock.before_rebuild, notes)
    dated = computed | listed
    if "recruits" not in dated and recruits is not None:
        dated["recruits"] = recruits
    dated = {name: (years, values) for name, (years, values) in dated.items() if np.isfinite(values).any()}
    if not dated:
        return History(stock, np.zeros(0, dtype=int), {}, spawners, notes)
    covered = np.concatenate([years[np.isfinite(values)] for years, values in dated.values()])
    every_year = np.arange(covered.min(), covered.max() + 1)
    columns = {name: spread(every_year, years, values) for name, (years, values) in dated.items()}
    return History(stock, every_year, columns, spawners, notes)


def census(stock: Stock, notes: Notes) -> Census | None:
    """None if the stock has no numbers by year."""
    if stock.at_age is not None:
        return census_at_age(stock, notes)
    at_length, model = stock.at_length, stock.length_model
    if at_length and "n" in at_length and len(at_length.years):
        return Census(stock, at_length, at_length.years, at_length["n"], notes)
    if at_length and model and model.reconstruct:
        return reconstructed_census(stock, model, _recruits(stock, notes), notes)
    return None


def _list_forecast_rows(stock: Stock, notes: Notes) -> None:
    if stock.series is not None and stock.last_year is not None and stock.series.years.max() > stock.last_year:
        later = stock.series.years[stock.series.years > stock.last_year]
        notes.method(f"settings.last_year leaves out {spans(later)}.")


def _computed(stock: Stock, spawners: Census | None, notes: Notes) -> dict[str, Dated]:
    dated = {}
    if spawners is not None:
        for name in supported_indices(stock):
            dated[name] = spawners.years, spawners.output(stock.recipes[name]).sum(axis=1)
    return dated | _fishery(stock, notes)


def _rescaled(listed: dict[str, Dated], stock: Stock, assessed: Stock, notes: Notes) -> dict[str, Dated]:
    """A listed series belongs to the former M. It changes in the same proportion as the one from numbers."""
    if not listed:
        return listed
    new, old = (
        _computed(each, census(each, notes), notes) | {"recruits": _recruits_at_age(each)} for each in (stock, assessed)
    )
    rescaled = {}
    for name, (years, values) in listed.items():
        if name == "yield":
            rescaled[name] = years, values
        elif name in new:
            (known_years, after), (_, before) = new[name], old[name]
            ratios = np.divide(after, before, out=np.ones(len(after)), where=before != 0)
            ratio_by_year = dict(zip(known_years.tolist(), ratios, strict=True))
            rescaled[name] = years, values * np.array([ratio_by_year.get(year, np.nan) for year in years.tolist()])
            lost = np.isfinite(values) & np.isnan(rescaled[name][1])
            if lost.any():
                notes.warn(
                    f"There are no numbers to rebuild for {spans(years[lost])}, so the series of {name} omits that."
                )
        else:
            notes.warn(f"The listed {name} is left out, as it cannot be rebuilt for the new M from the numbers at age.")
    notes.method("The series of stock_recruit.table are changed in proportion to the rebuilt numbers.")
    return rescaled


def _listed(stock: Stock, computed_ssb: bool) -> dict[str, Dated]:
    series = stock.series
    if series is None:
        return {}
    columns = {name: series.other(name) for name in (*BUILT_IN, *stock.own_indices) if name != "SSB"}
    columns |= {"fbar": series.columns.get("fbar"), "yield": series.columns.get(stock.yield_kind)}
    if stock.recruitment.listed_ssb_first or not computed_ssb:
        columns["SSB"] = series.columns.get("ssb")
    assessed = series.years <= (stock.last_year or 9999)
    return {name: (series.years[assessed], values[assessed]) for name, values in columns.items() if values is not None}


def _fishery(stock: Stock, notes: Notes) -> dict[str, Dated]:
    at_age, ages = stock.at_age, stock.ages
    if at_age is None or ages is None or "f" not in at_age or not len(at_age.years):
        return {}
    dated = {}
    if ages.fbar:
        dated["fbar"] = at_age.years, at_age["f"][:, ages.fbar_columns].mean(axis=1)
    if stock.given >= {"n", "m", "stock_weight"}:
        dated["yield"] = at_age.years, np.sum([_yield(group.stock, notes) for group in groups_of(stock)], axis=0)
    return dated


def _yield(stock: Stock, notes: Notes) -> Reals:
    """By year, in the biomass unit. NaN if the weights are not given by age."""
    at_age = stock.tables[0]
    names = ("landed_fraction", "landings_weight") if stock.yield_kind == "landings" else ("catch_weight",)
    factors = [stock.quantity(name, notes) for name in ("n", *names)]
    if any(factor.axis != "age" for factor in factors):
        return np.full(len(at_age.years), np.nan)
    numbers, *per_fish = (factor.values for factor in factors)
    f, m = at_age["f"], at_age["m"]
    bycatch = np.minimum(at_age["bycatch_f"], f) if "bycatch_f" in at_age else np.zeros(at_age.shape)
    weight = product(numbers, caught_share(f - bycatch, m + bycatch), *per_fish)
    if "bycatch_weight" in at_age:
        weight = weight + product(numbers, caught_share(bycatch, m + f - bycatch), at_age["bycatch_weight"])
    return weight.sum(axis=1) * biomass_scale(stock.units)


def _recruits(stock: Stock, notes: Notes) -> Dated | None:
    """Recruits by year class."""
    series, at_age, recruitment = stock.series, stock.at_age, stock.recruitment
    for assumption in recruitment.assumptions:
        assumption.tell(notes)
    if series is not None:
        if recruitment.listing_lag is None:
            raise stock.lacks("the age of the recruits, to lag them", "stock_recruit:\n  recruit_age: 1")
        assessed = series.years <= (stock.last_year or 9999)
        return series.years[assessed] - recruitment.listing_lag, series.columns["recruits"][assessed]
    if at_age is None or "n" not in at_age or not len(at_age.years):
        return None
    return _recruits_at_age(stock)


def _recruits_at_age(stock: Stock) -> Dated:
    at_age, recruitment = stock.tables[0], stock.recruitment
    if recruitment.age not in at_age.classes:
        raise stock.error("stock_recruit.recruit_age", "is not one of the stock's ages. Choose one of them.")
    return at_age.years - recruitment.lag, at_age["n"][:, at_age.classes == recruitment.age][:, 0]
