"""Inputs that a stock file gives, but that no command can use."""

from fishrp.errors import some, spans, suggest
from fishrp.readers.names import by_year_header, squeeze
from fishrp.readers.series import Series
from fishrp.stock.indices import BUILT_IN
from fishrp.stock.origin import Loading
from fishrp.stock.overrides import value_at
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.quantities import NamedCurve
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import CATCHES, AtAgeTable
from fishrp.stock.validation import keys_beside

# Each of these is of use only with all of the quantities after it.
_PARTNERS = {
    "liver_index": ("liver_energy",),
    "liver_energy": ("liver_index",),
    "bycatch_weight": ("bycatch_f",),
    "discards_n": ("landed_fraction",),
    "discards_weight": ("landed_fraction", "catch_weight"),
}


def check_unused(loading: Loading, stock: Stock) -> None:
    _quantities_without_partners(stock)
    if stock.at_age is not None:
        _outranked_quantities(loading, stock.at_age)
        _factors_that_miss_ssb(loading, stock.at_age)
    _keys_without_data(loading, stock)
    if stock.series is not None:
        _series_columns(stock, stock.series)


def check_empty_keys(loading: Loading) -> None:
    """A key with no value counts as left out, so the schema does not see that it is mistyped."""
    document = loading.document
    for path, origin in document.origins.items():
        if not path or path[-1].isdecimal() or value_at(document.data, path) is not None:
            continue
        known = keys_beside(StockFile, path)
        if known is None or path[-1] in known:
            continue
        text = f"is not a known key. {suggest(path[-1], known)}"
        if origin.startswith("--set"):
            raise loading.error(".".join(path), text)
        loading.notes.warn(document.problem(path, text))


def _quantities_without_partners(stock: Stock) -> None:
    for table in stock.tables:
        for name, partners in _PARTNERS.items():
            missing = [partner for partner in partners if partner not in stock.given]
            if name in table and missing and table[name].any():
                needs = "catch_n or landings_n" if name == "discards_n" else " and ".join(missing)
                stock.notes.warn(f"{table.fields[name].source}: {name} is not used without {needs}.")
        if "eggs_per_gram" in table and "fecundity" in stock.given:
            stock.notes.warn(f"{table.fields['eggs_per_gram'].source}: eggs_per_gram is not used, as fecundity is.")
    if stock.at_age is not None and stock.at_length is not None and "selectivity" in stock.at_length:
        stock.notes.warn(stock.document.problem("at_length.selectivity", "is not used, as F is given by age."))


def _outranked_quantities(loading: Loading, at_age: AtAgeTable) -> None:
    """A table often says one thing twice, which needs only a note. A factor that does nothing is a slip."""
    section = loading.sections.at_age
    if section is None:
        return
    stated = {name for name, field in at_age.fields.items() if not field.is_derived}
    idle: list[str] = []
    if "landed_fraction" in stated or "landed_fraction" not in at_age:
        idle += CATCHES
    elif stated >= set(CATCHES):
        idle.append("catch_n")
    if stated >= {"catch_weight", "landings_weight"}:
        idle.append("discards_weight")
    idle = [name for name in idle if name in stated]
    if idle:
        loading.notes.method(f"The yield follows from the other quantities, without {' or '.join(idle)}.")
    for name in idle:
        if name in section.multiply:
            text = "does not change the yield, which follows from the other quantities."
            loading.notes.warn(loading.document.problem(f"at_age.multiply.{name}", text))
    by_landings = loading.sections.settings.yield_ == "landings" and "landings_weight" in stated
    if by_landings and "catch_weight" in section.multiply and "landings_weight" not in section.multiply:
        text = "does not change the yield, which is landings. Multiply landings_weight too."
        loading.notes.warn(loading.document.problem("at_age.multiply.catch_weight", text))


def _factors_that_miss_ssb(loading: Loading, at_age: AtAgeTable) -> None:
    section = loading.sections.at_age
    if section is None or "spawning_output" not in at_age or "spawning_output" in section.multiply:
        return
    follows_weight = isinstance(section.spawning_output, NamedCurve) and section.spawning_output.of == "weight"
    for name in ("maturity",) if follows_weight else ("maturity", "stock_weight"):
        if name in section.multiply:
            text = "does not change SSB, which is the sum of spawning_output. Multiply spawning_output too."
            loading.notes.warn(loading.document.problem(f"at_age.multiply.{name}", text))


def _keys_without_data(loading: Loading, stock: Stock) -> None:
    sections, unused = loading.sections, {}
    years = [year for table in stock.tables for year in table.years]
    if not years:
        for key in ("biology_years", "selectivity_years"):
            if getattr(sections.settings, key) is not None:
                unused[f"settings.{key}"] = "is not used, as no quantity is given by year."
    if stock.series is not None:
        years += stock.series.years.tolist()
    elif sections.stock_recruit.recruits_by == "year_class":
        unused["stock_recruit.recruits_by"] = "is not used without a table: numbers at age are listed by year."
    if years and stock.last_year is not None and stock.last_year > max(years):
        unused["settings.last_year"] = f"is {stock.last_year}, but the assessment covers {spans(years)}."
    if sections.lengths is not None and sections.at_length is None:
        unused["lengths"] = "is not used without an at_length section."
    if "spawning_output" in sections.units.model_fields_set and "spawning_output" not in stock.given:
        unused["units.spawning_output"] = "is not used without at_age.spawning_output."
    for key, text in unused.items():
        stock.notes.warn(loading.document.problem(key, text))


def _series_columns(stock: Stock, series: Series) -> None:
    indices = {squeeze(name) for name in (*BUILT_IN, *stock.own_indices)}
    unread = [header for header in series.table.headers if header and by_year_header(header).name is None]
    unused = [header for header in unread if squeeze(header) not in indices]
    if unused:
        stock.notes.method(f"These columns of stock_recruit.table are not used: {some(unused)}.")
    other_yield = "catch" if stock.yield_kind == "landings" else "landings"
    if other_yield in series.columns and stock.yield_kind not in series.columns:
        stock.notes.method(f"The {other_yield} of stock_recruit.table is not used, as the yield is {stock.yield_kind}.")
