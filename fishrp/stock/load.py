"""From a stock file to a checked `Stock`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from fishrp import limits
from fishrp.errors import InputError, Problems
from fishrp.readers.files import Files
from fishrp.readers.suffixes import R_SUFFIXES
from fishrp.readers.yaml_file import Document, read_yaml
from fishrp.result import Notes
from fishrp.stock.ages import AgeRange
from fishrp.stock.bundled import find_stocks
from fishrp.stock.checks.cells import check_cells
from fishrp.stock.checks.oddities import with_oddities_explained
from fishrp.stock.checks.reported import check_reported
from fishrp.stock.checks.series import check_series
from fishrp.stock.checks.unused import check_empty_keys, check_unused
from fishrp.stock.defaults import Assumption
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.groups import group_names, load_groups
from fishrp.stock.indices import REP, check_own_indices, weight_powers
from fishrp.stock.origin import Loading
from fishrp.stock.overrides import with_overrides
from fishrp.stock.rebuild import as_assessed, with_changed_m
from fishrp.stock.recruitment import read_series, settle_recruitment
from fishrp.stock.schema import FORMAT, StockFile
from fishrp.stock.schema.biology import Covariates
from fishrp.stock.schema.egg_exponent import exponent_of
from fishrp.stock.schema.quantities import NamedCurve
from fishrp.stock.stock import Stock
from fishrp.stock.tables.age_length_key import read_key
from fishrp.stock.tables.sections import ByAge, read_at_age, read_at_length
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


def changed_stock(stock: Stock, overrides: Mapping[str, Any]) -> Stock:
    """The stock as `--set` would make it, from the files that were read already."""
    if not overrides:
        return stock
    return stock_from(stock.path, with_overrides(stock.document, overrides), stock.files)


def read_document(files: Files, path: Path, kind: str) -> Document:
    """A stock file or config, once it is known to be one that this version can read."""
    if path.suffix.lower() in (".csv", ".xlsx", *R_SUFFIXES, ".dat"):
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
    sections = validate(StockFile, document.data, document.problem)
    loading = Loading(path=path, document=document, files=files, notes=Notes(), sections=sections)
    for warning in document.warnings:
        loading.notes.warn(warning)
    check_empty_keys(loading)
    _warn_of_assumed_units(loading)
    stock = _load(loading)
    if stock.egg_exponent and stock.missing_for(REP):
        raise stock.lacks_quantities(stock.missing_for(REP), " for the egg exponent")
    check_series(as_assessed(stock))
    check_reported(loading, stock, _load)
    stock = with_changed_m(stock)
    return replace(stock, notes=with_oddities_explained(stock.notes, stock.known_oddities))


def _load(loading: Loading) -> Stock:
    names = group_names(loading)
    return load_groups(loading, names, _load_one) if names else _load_one(loading)


def _load_one(loading: Loading) -> Stock:
    problems = Problems()
    stock = _assemble(loading, problems)
    with problems.collect():
        given_parameters(stock)
    problems.raise_any()
    check_cells(loading, stock)
    check_unused(loading, stock)
    return stock


def _assemble(loading: Loading, problems: Problems) -> Stock:
    """A table that cannot be read is left out, so that the problems of all of them are found in one run."""
    sections = loading.sections
    covariate_section = sections.covariates or Covariates()
    covariates = series = at_length = key = None
    by_age = ByAge()
    with problems.collect():
        check_own_indices(loading)
    if covariate_section.table:
        with problems.collect():
            covariates = loading.source(covariate_section.table).series()
    with problems.collect():
        series = read_series(loading)
    with problems.collect():
        by_age = read_at_age(loading, covariates)
    with problems.collect():
        at_length = read_at_length(loading, covariates)
    if not problems.found:
        with problems.collect():
            key = read_key(loading, by_age.table, at_length)
    maturity = sections.at_age.maturity if sections.at_age else None
    biology = sections.at_age or sections.at_length
    return Stock(
        path=loading.path,
        document=loading.document,
        files=loading.files,
        notes=loading.notes,
        name=sections.name or loading.path.stem,
        units=sections.units,
        ages=_age_range(sections),
        at_age=by_age.table,
        at_length=at_length,
        key=key,
        maturity_curve=maturity if isinstance(maturity, NamedCurve) else None,
        length_model=sections.length_model,
        own_indices=sections.indices,
        egg_exponent=None if sections.egg_exponent is None else exponent_of(sections.egg_exponent),
        weight_powers=weight_powers(sections),
        assessment=by_age.assessment,
        benchmark=by_age.benchmark,
        next_n=by_age.next_n,
        ssb_log_sd=sections.ssb_log_sd,
        m_factor=biology.multiply.get("m", 1.0) if biology else 1.0,
        assessed_m=by_age.assessed_m,
        asks_to_rebuild=sections.at_age is not None and sections.at_age.rebuild,
        series=series,
        recruitment=settle_recruitment(loading, series, by_age.table),
        covariates=covariates,
        egg_survey=covariate_section.egg_survey,
        reference_length=covariate_section.reference_length,
        yield_kind=sections.settings.yield_,
        biology_years=sections.settings.biology_years,
        selectivity_years=sections.settings.selectivity_years,
        last_year=sections.settings.last_year,
        assumptions=_assumptions(loading),
        known_oddities=sections.known_oddities,
        density_dependence=sections.density_dependence,
        management=sections.management,
        advice=sections.advice,
        simulation=sections.simulation,
        growth_rate=sections.growth_rate,
        life_table=sections.life_table,
    )


def _age_range(sections: StockFile) -> AgeRange | None:
    ages = sections.ages
    if ages is None:
        return None
    return AgeRange(first=ages.first, last=ages.last, plus_group=ages.has_plus_group, fbar=ages.fbar)


def _assumptions(loading: Loading) -> dict[str, Assumption]:
    sections = loading.sections
    assumptions = {}
    if "yield_" not in sections.settings.model_fields_set:
        assumptions["settings.yield"] = Assumption("settings.yield: landings")
    if sections.ages is not None and sections.ages.plus_group is None and not sections.ages.form_plus_group:
        text = loading.document.problem("ages.plus_group", "is not given, and is taken to be true.")
        assumptions["ages.plus_group"] = Assumption(text, doubtful=True)
    return assumptions


def _warn_of_assumed_units(loading: Loading) -> None:
    sections = loading.sections
    by_age = sections.at_age or any(group.at_age for group in sections.groups.values())
    if by_age or sections.at_length or sections.stock_recruit.table:
        for name in ("numbers", "weight", "biomass"):
            if name not in sections.units.model_fields_set:
                loading.notes.warn(f"units.{name} is not given, and is taken to be {getattr(sections.units, name)}.")
