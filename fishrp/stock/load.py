"""From a stock file to a validated `Stock`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, Problems
from fishrp.inputs.indices import check_own_indices, factor_axis, factor_name
from fishrp.inputs.plausibility import warn_of_likely_mistakes
from fishrp.readers.files import Files
from fishrp.readers.series import Series
from fishrp.readers.yaml_file import Document, read_yaml
from fishrp.result import Notes
from fishrp.stock.bundled import find_stocks
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.overrides import with_overrides
from fishrp.stock.schema import FORMAT, StockFile
from fishrp.stock.stock import Stock
from fishrp.stock.tables.age_length_key import read_key
from fishrp.stock.tables.at_age_table import AtAgeTable
from fishrp.stock.tables.quantities import Keyed, build_structure
from fishrp.stock.tables.tidying import refuse_impossible, with_discards, without_forecast
from fishrp.stock.units import to_stock_units
from fishrp.stock.validation import validate


def load_stock(stock: str | Path, overrides: Mapping[str, Any] | None = None) -> Stock:
    """Read a stock file or a bundled stock, with any keys changed as `--set` would: {"at_age.m": 0.2}.

    Raises `InputError` with every problem found.
    """
    paths = find_stocks(stock)
    if len(paths) > 1:
        raise InputError(f"{stock} holds {len(paths)} stocks. Load one at a time, such as {paths[0].stem}.")
    files = Files()
    document = read_document(files, paths[0], "stock")
    return stock_from(paths[0], with_overrides(document, overrides or {}), files)


def read_document(files: Files, path: Path, kind: str) -> Document:
    """A stock file or config, once it is known to be one that this version can read."""
    if path.suffix.lower() in (".csv", ".xlsx", ".rdata", ".rda", ".rds", ".dat"):
        raise InputError(f"{path} holds data, and is not a {kind} file. Make one with: fishrp init {path}")
    document = read_yaml(files.read(path, limits.YAML_BYTES), str(path))
    if not isinstance(document.data, dict):
        raise InputError(f"{path} is not a {kind} file: it should be YAML that starts with 'format: {FORMAT}'.")
    if document.data.get("format") == str(FORMAT):
        document.data["format"] = FORMAT
    version = document.data.get("format")
    if isinstance(version, int) and version > FORMAT:
        raise InputError(document.problem("format", f"is {version}, and this fishrp reads {FORMAT}. Upgrade fishrp."))
    if version is None:
        raise InputError(f"{path}: the key format is missing. Add 'format: {FORMAT}' as the first line.")
    return document


def stock_from(path: Path, document: Document, files: Files) -> Stock:
    file = validate(StockFile, document.data, document.problem)
    stock = Stock(path, file, document, files, Notes())
    _note_assumed_units(stock)
    problems = Problems()
    for check in (given_parameters, check_own_indices):
        with problems.collect():
            check(stock)
    for add in (_with_covariates, _with_series, _with_ages, _with_lengths):
        with problems.collect():
            stock = add(stock)
    problems.raise_any()
    stock = _with_key(stock)
    warn_of_likely_mistakes(stock)
    return stock


def _note_assumed_units(stock: Stock) -> None:
    file = stock.file
    if file.at_age or file.at_length or file.stock_recruit.table:
        for name in ("numbers", "weight", "biomass"):
            if name not in file.units.model_fields_set:
                stock.notes.warn(f"units.{name} is not given, and is taken to be {getattr(file.units, name)}.")


def _with_covariates(stock: Stock) -> Stock:
    section = stock.file.covariates
    return replace(stock, covariates=stock.source(section.table).series()) if section and section.table else stock


def _with_series(stock: Stock) -> Stock:
    reference = stock.file.stock_recruit.table
    if reference is None:
        return stock
    series = stock.source(reference).series()
    _refuse_unusable(series)
    columns = {
        name: values * to_stock_units(stock.file.units, name, series.units[name], series.table.source, stock.notes)
        if name in series.units
        else values
        for name, values in series.columns.items()
    }
    return replace(stock, series=replace(series, columns=columns))


def _refuse_unusable(series: Series) -> None:
    table, problems = series.table, Problems()
    if "recruits" not in series.columns:
        problems.found.append(f"{table.source}: no column is headed 'recruits'. Give year, ssb and recruits.")
    if np.ptp(series.years) >= limits.YEARS:
        problems.found.append(f"{table.source}: the years pass the limit of {limits.YEARS}. Look for a mistyped one.")
    for name, values in series.columns.items():
        for at in np.flatnonzero((values < 0) | (values > 1e30))[:5]:
            problems.found.append(
                f"{table.source}, line {table.lines[at]}: {name} is {values[at]:g} in {series.years[at]}, "
                "which is impossible. Leave a missing value empty."
            )
    problems.raise_any()


def _index_factors(stock: Stock, axis: str) -> Keyed:
    return {
        factor_name(name): (f"indices.{name}.times", index.times)
        for name, index in stock.file.indices.items()
        if factor_axis(stock, index) == axis
    }


def _checked(stock: Stock, structure: AtAgeTable) -> AtAgeTable:
    structure = without_forecast(stock, structure)
    refuse_impossible(stock, structure)
    return structure


def _with_ages(stock: Stock) -> Stock:
    ages, section = stock.file.ages, stock.file.at_age
    if section is None:
        return stock
    if ages is None:
        raise stock.lacks("the ages section", "ages: {first: 1, last: 10, plus_group: true, fbar: [2, 6]}")
    classes = np.arange(ages.first, ages.last + 1, dtype=float)
    at_age = _checked(stock, build_structure(stock, "age", classes, section, _index_factors(stock, "age")))
    return replace(stock, at_age=with_discards(stock, at_age))


def _with_lengths(stock: Stock) -> Stock:
    lengths, section, model = stock.file.lengths, stock.file.at_length, stock.file.length_model
    if section is None:
        return stock
    if lengths is None:
        raise stock.lacks("the lengths section", "lengths: {first: 1, last: 129, step: 1}")
    classes = lengths.first + lengths.step * np.arange(round((lengths.last - lengths.first) / lengths.step) + 1)
    extra = _index_factors(stock, "length") | ({"m": ("length_model.m", model.m)} if model else {})
    return replace(stock, at_length=_checked(stock, build_structure(stock, "length", classes, section, extra)))


def _with_key(stock: Stock) -> Stock:
    reference = stock.file.at_length.key if stock.file.at_length else None
    if stock.at_age is None or stock.at_length is None:
        if reference is not None:
            raise stock.error("at_length.key", "needs numbers in an at_age section. Add them, or remove the key.")
        return stock
    if stock.file.length_model is not None:
        raise stock.error("length_model", "and at_age are two ways to describe the stock. Keep one.")
    if reference is None:
        raise stock.lacks("an age-length key to join at_length to at_age", "at_length:\n  key: key.csv")
    return replace(stock, key=read_key(stock, reference, stock.at_age, stock.at_length))
