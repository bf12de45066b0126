"""Merges the oldest ages into a plus group, so that each year keeps its numbers, its survivors and its SSB."""

from dataclasses import replace

import numpy as np

from fishrp.models import Reals
from fishrp.models.per_recruit.by_age import caught_share
from fishrp.stock.tables.at_age_table import ASSESSED_M, COUNTS, AtAgeTable, Field, product


def with_plus_group_formed(table: AtAgeTable, column: int) -> AtAgeTable:
    """The table up to the age in `column`, which then holds all older fish too. It must have n."""
    old = {name: field.values[:, column:] for name, field in table.fields.items()}
    merged = {name: old[name].sum(axis=1) for name in COUNTS if name in old} | _mortalities(old)
    for name, weights in _weights(old).items():
        if name not in merged:
            merged[name] = _mean(old[name], weights, old["n"])
    classes = table.classes[: column + 1]
    fields = {name: _shortened(field, classes, merged[name]) for name, field in table.fields.items()}
    oldest = None if table.oldest_columns is None else np.minimum(table.oldest_columns, column)
    return replace(table, classes=classes, fields=fields, oldest_columns=oldest)


def _mortalities(old: dict[str, Reals]) -> dict[str, Reals]:
    """The rates that leave the same survivors, at the year's end and at spawning. M acts first, and F on the rest."""
    merged = {}
    at_end = at_spawning = old["n"]
    if ASSESSED_M in old:
        merged[ASSESSED_M] = _pooled(old[ASSESSED_M], at_end)
    for rate in ("m", "f"):
        if rate not in old:
            continue
        merged[rate] = _pooled(old[rate], at_end)
        at_end = product(at_end, np.exp(-old[rate]))
        share = f"{rate}_before_spawning"
        if share in old:
            early = product(old[share], old[rate])
            usual = _mean(old[share], old["n"], old["n"])
            merged[share] = np.divide(_pooled(early, at_spawning), merged[rate], out=usual, where=merged[rate] > 0)
            at_spawning = product(at_spawning, np.exp(-early))
    if "bycatch_f" in old and "f" in old:
        share_of_f = np.divide(old["bycatch_f"], old["f"], out=np.zeros(old["f"].shape), where=old["f"] > 0)
        merged["bycatch_f"] = merged["f"] * _mean(share_of_f, old["n"] * old["f"], old["n"])
    return merged


def _weights(old: dict[str, Reals]) -> dict[str, Reals]:
    """For each quantity, the fish or the biomass over which it is averaged."""
    n = old["n"]

    def given(name: str, otherwise: Reals | float = 1.0) -> Reals:
        return old[name] if name in old else np.broadcast_to(otherwise, n.shape)

    early = sum(product(given(rate, 0.0), given(f"{rate}_before_spawning", 0.0)) for rate in ("f", "m"))
    alive = product(n, np.exp(-early))
    spawners = product(alive, given("maturity"))
    females = product(alive, given("female_fraction"))
    mothers = product(females, given("female_maturity", given("maturity")))
    mothers_weight = product(mothers, given("stock_weight"))
    caught = product(n, caught_share(given("f"), given("m", 0.0)))
    weights = {
        "maturity": alive,
        "spawning_output": alive,
        "female_fraction": alive,
        "female_maturity": females,
        "fecundity": mothers,
        "eggs_per_gram": mothers_weight,
        "liver_index": mothers_weight,
        "liver_energy": product(mothers_weight, given("liver_index")),
        "length": n,
        "catch_weight": caught,
        "landed_fraction": caught,
        "landings_weight": product(caught, given("landed_fraction")),
        "discards_weight": product(caught, 1 - given("landed_fraction")),
        "bycatch_weight": product(n, given("bycatch_f")),
    }
    return {name: weights.get(name, spawners) for name in old}


def _mean(values: Reals, weights: Reals, numbers: Reals) -> Reals:
    """Over ages. Where the weights are zero or unknown the numbers serve, and without fish the youngest age does."""
    youngest = np.arange(values.shape[1]) == 0
    for fallback in (numbers, youngest):
        weights = np.where(weights.sum(axis=1, keepdims=True) > 0, weights, fallback)
    return product(weights, values).sum(axis=1) / weights.sum(axis=1)


def _pooled(rates: Reals, numbers: Reals) -> Reals:
    """Written so that rates of zero give exactly zero, which marks a closed fishery."""
    deaths = np.minimum(_mean(-np.expm1(-rates), numbers, numbers), 1 - 1e-15)
    return -np.log1p(-deaths)


def _shortened(field: Field, classes: Reals, plus_group: Reals) -> Field:
    column = len(classes) - 1
    unobserved = field.unobserved
    if unobserved is not None:
        unobserved = np.column_stack([unobserved[:, :column], unobserved[:, column:].all(axis=1)])
    return replace(
        field,
        classes=classes,
        values=np.column_stack([field.values[:, :column], plus_group]),
        by_year=field.by_year or not np.allclose(plus_group, plus_group[0], rtol=1e-12),
        lines=field.lines[:, : column + 1],
        unobserved=unobserved,
    )
