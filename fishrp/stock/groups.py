"""A stock with several groups. Each group is loaded as a stock of its own, and then their numbers are pooled."""

from collections.abc import Callable
from copy import deepcopy
from dataclasses import replace
from typing import Any

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, spans
from fishrp.models import TINY, Reals
from fishrp.models.per_recruit.by_group import pooled_mortality
from fishrp.readers.yaml_file import Document
from fishrp.stock.origin import Loading
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.base import FileBlock
from fishrp.stock.stock import Group, Stock
from fishrp.stock.tables.at_age_table import AtAgeTable
from fishrp.stock.tables.files import quantity_names
from fishrp.stock.validation import validate

_FEMALE_FRACTIONS = {"f": 1.0, "female": 1.0, "females": 1.0, "m": 0.0, "male": 0.0, "males": 0.0}
_OF_FEMALES = ("fecundity", "eggs_per_gram", "liver_index", "liver_energy", "female_maturity")
_NEEDED_OF_ALL = ("n", "fecundity", "eggs_per_gram", "liver_index", "liver_energy")


def group_names(loading: Loading) -> list[str]:
    """Those of the groups section, or else those in the at_age section's files. Empty for an ordinary stock."""
    in_files = _groups_in_files(loading)
    declared = list(loading.sections.groups)
    left_out = [name for name in in_files if name not in declared]
    if declared and left_out:
        raise loading.error("groups", f"leaves out {', '.join(left_out)}, which the at_age tables hold. Add it.")
    names = declared or in_files
    if len(names) > limits.GROUPS:
        raise loading.error("groups", f"would number {len(names)}, past the limit of {limits.GROUPS}. Merge some.")
    return names


def _groups_in_files(loading: Loading) -> list[str]:
    section = loading.sections.at_age
    names: dict[str, None] = {}
    if section is None:
        return []
    for key in ("table", *quantity_names(section)):
        given = getattr(section, key)
        if isinstance(given, str | FileBlock):
            try:
                names |= dict.fromkeys(loading.assessment(given).groups)
            except InputError:
                continue  # reading the section reports it, beside any other problem
    return list(names)


def load_groups(loading: Loading, names: list[str], load_one: Callable[[Loading], Stock]) -> Stock:
    """The stock whose `groups` are these, and whose own table holds only their pooled n, F and M."""
    if loading.sections.at_length is not None:
        raise loading.error("at_length", "cannot be used with several groups. Give each group's biology by age.")
    _warn_of_outranked_keys(loading)
    members = []
    for name in names:
        document = _document_of(loading.document, name)
        sections = validate(StockFile, document.data, document.problem)
        try:
            member = load_one(replace(loading, document=document, sections=sections, group=name))
        except InputError as error:
            raise type(error)(*(f"In the group {name}: {problem}" for problem in error.args)) from None
        if member.at_age is None:
            raise loading.error(f"groups.{name}", "has no quantities by age. Give it, or the stock, an at_age section.")
        members.append(member)
    members = _with_their_sexes(names, members)
    _warn_of_partial_quantities(loading, members)
    tables = [member.tables[0] for member in members]
    _refuse_different_years(loading, names, tables)
    shares = _recruit_shares(loading, names, tables)
    groups = tuple(Group(*each) for each in zip(names, shares, members, strict=True))
    common = loading.sections.at_age
    m_factor = common.multiply.get("m", 1.0) if common else 1.0
    return joined(replace(members[0], document=loading.document, m_factor=m_factor), groups)


def joined(stock: Stock, groups: tuple[Group, ...]) -> Stock:
    """The stock with these groups, and with all that follows from their numbers and F."""
    tables = [group.stock.tables[0] for group in groups]
    if stock.ages is not None and stock.ages.fbar is not None and all("f" in table for table in tables):
        fishing = np.mean([table.fishing_level(stock.ages.fbar_columns) for table in tables], axis=0)
        groups = tuple(group._replace(stock=replace(group.stock, fishing_of_all_groups=fishing)) for group in groups)
    shares = np.array([group.share for group in groups])
    next_n = [group.stock.next_n for group in groups if group.stock.next_n is not None]
    return replace(
        stock,
        groups=groups,
        at_age=_pooled(tables, shares),
        next_n=np.sum(next_n, axis=0) if len(next_n) == len(groups) else None,
    )


def _document_of(document: Document, name: str) -> Document:
    """The stock file as it would read for this group alone. Its keys keep their lines."""
    data, origins = deepcopy(document.data), dict(document.origins)
    blocks = {str(key): block for key, block in (data.pop("groups", None) or {}).items()}
    changes = (blocks.get(name) or {}).get("at_age") or {}
    if changes:
        data["at_age"] = _merged(data.get("at_age") or {}, changes)
    for path, origin in document.origins.items():
        if path[:3] == ("groups", name, "at_age"):
            origins[path[2:]] = origin
    return Document(document.source, data, origins)


def _merged(common: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """A group's key outranks the stock's, but a factor for the whole stock acts on top of the group's own."""
    merged = common | {key: value for key, value in changes.items() if value is not None}
    if common.get("if_empty") and changes.get("if_empty"):
        merged["if_empty"] = common["if_empty"] | changes["if_empty"]
    if common.get("multiply"):
        merged["multiply"] = dict(common["multiply"])
        for name, factor in (changes.get("multiply") or {}).items():
            merged["multiply"][name] = float(factor) * float(merged["multiply"].get(name, 1))
    return merged


def _warn_of_outranked_keys(loading: Loading) -> None:
    common, groups = loading.sections.at_age, loading.sections.groups.values()
    if common is None or not groups:
        return
    for key in sorted(common.model_fields_set - {"multiply", "if_empty", "source", "basis"}):
        if all(group.at_age and key in group.at_age.model_fields_set for group in groups):
            loading.notes.warn(loading.document.problem(f"at_age.{key}", "is not used: every group gives its own."))


def _with_their_sexes(names: list[str], members: list[Stock]) -> list[Stock]:
    """The usual default, that half the fish are female, would be wrong in a group that is one sex."""
    fractions = [_FEMALE_FRACTIONS.get(name.lower()) for name in names]
    of_females = [name for name in _OF_FEMALES if any(name in member.given for member in members)]
    males_spawn = any(
        fraction == 0 and "maturity" in member.given and (member.tables[0]["maturity"] > 0).any()
        for fraction, member in zip(fractions, members, strict=True)
    )
    if not of_females and not males_spawn:
        return members  # fSSB would only repeat SSB
    sexed = []
    for name, fraction, member in zip(names, fractions, members, strict=True):
        table, source = member.tables[0], member.document.source
        if fraction is not None and "female_fraction" not in table:
            member.notes.default(f"female_fraction in the group {name}: {fraction:g}")
            table = table.with_field(table.new_field("female_fraction", fraction, source))
        if "female_fraction" in table and not table["female_fraction"].any():
            for quantity in set(of_females) - member.given:
                table = table.with_field(table.new_field(quantity, 0.0, source))
        sexed.append(replace(member, at_age=table))
    return sexed


def _warn_of_partial_quantities(loading: Loading, members: list[Stock]) -> None:
    for name in _NEEDED_OF_ALL:
        if len({name in member.given for member in members}) > 1:
            text = f"gives {name} for some groups only, so it is not used. Give it for all of them."
            loading.notes.warn(loading.document.problem("groups", text))


def _refuse_different_years(loading: Loading, names: list[str], tables: list[AtAgeTable]) -> None:
    for name, table in zip(names, tables, strict=True):
        if not np.array_equal(table.years, tables[0].years):
            raise InputError(
                f"{loading.document.source}: the group {names[0]} covers {spans(tables[0].years) or 'no years'}, and "
                f"{name} covers {spans(table.years) or 'no years'}. Give every group the same years, or end them all "
                "with settings.last_year."
            )


def _recruit_shares(loading: Loading, names: list[str], tables: list[AtAgeTable]) -> list[float]:
    declared = [group.recruit_share for group in loading.sections.groups.values() if group.recruit_share]
    if len(declared) == len(names):
        if abs(sum(declared) - 1) > 0.011:
            raise loading.error("groups", f"has shares of the recruits that add up to {sum(declared):g}. Make it 1.")
        return [share / sum(declared) for share in declared]
    if declared:
        raise loading.error("groups", "gives recruit_share for some groups only. Give it for all of them.")
    if all("n" in table for table in tables):
        recruits = np.array([table["n"][:, 0] for table in tables])
        recruits = recruits[:, recruits.sum(axis=0) > 0]
        if recruits.any(axis=1).all():
            shares = (recruits / recruits.sum(axis=0)).mean(axis=1).tolist()
            listed = ", ".join(f"{name} {share:.3g}" for name, share in zip(names, shares, strict=True))
            loading.notes.default(f"recruit_share: {listed}, the mean shares of the numbers at the first age")
            return shares
    example = "".join(f"\n  {name}: {{recruit_share: {1 / len(names):.4g}}}" for name in names)
    raise InputError(*loading.lacks("each group's share of the recruits", f"groups:{example}").args)


def _pooled(tables: list[AtAgeTable], shares: Reals) -> AtAgeTable:
    """Total numbers, and the M and F that leave the groups' total survivors."""
    first = tables[0]
    total = replace(first, fields={})
    values: dict[str, Reals] = {}
    weights = np.broadcast_to(shares[:, None, None], (len(tables), *first.shape))
    if all("n" in table for table in tables):
        numbers = np.array([table["n"] for table in tables])
        values["n"] = numbers.sum(axis=0)
        weights = np.where(values["n"] > 0, numbers, weights)
    log_weights = np.log(weights + TINY)
    for name in ("m", "f"):
        if all(name in table for table in tables):
            rates = np.array([table[name] for table in tables])
            mortality = np.maximum(pooled_mortality(log_weights, rates, axis=0), 0.0)
            values[name] = np.where(rates.any(axis=0), mortality, 0.0)
            log_weights = log_weights - rates
    for name, cells in values.items():
        by_year = any(table.fields[name].by_year for table in tables)
        total = total.with_field(replace(first.fields[name], values=cells, by_year=by_year))
    return total
