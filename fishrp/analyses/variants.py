"""Runs one stock under several changed assumptions, as a batch runs its scenarios, but in memory."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from fishrp.analyses import analysis, parse_options, run_analysis
from fishrp.errors import InputError
from fishrp.progress import tracked, unwatched
from fishrp.readers import cache as parsed_files
from fishrp.result import Result
from fishrp.stock.load import changed_stock
from fishrp.stock.stock import Stock
from fishrp.workers import Assistants


@dataclass(frozen=True, kw_only=True)
class Variant:
    """`options` are the command's own, and `overrides` are dotted keys of the stock file."""

    command: str
    options: Mapping[str, Any] = field(default_factory=dict)
    overrides: Mapping[str, Any] = field(default_factory=dict)


def run_variant(stock: Stock, variant: Variant, cores: int = 1) -> Result:
    options = parse_options(variant.command, {**variant.options, "jobs": cores})
    return run_analysis(variant.command, changed_stock(stock, variant.overrides), options)


def run_variants(stock: Stock, variants: Sequence[Variant], cores: int) -> list[Result | InputError]:
    """Each variant's result, in order, with no table but the summary; or why the stock cannot take that variant."""
    modules = {analysis(variant.command).__name__ for variant in variants}
    with (
        parsed_files.folder_for_workers() as folder,
        Assistants(min(cores, len(variants)) - 1, *modules) as assistants,
    ):
        attempts = assistants.starmap(_attempt, [(stock, variant, folder) for variant in variants])
        return list(tracked(attempts, len(variants), "Changes"))


def _attempt(stock: Stock, variant: Variant, shared_folder: Path) -> Result | InputError:
    try:
        with parsed_files.sharing(shared_folder), unwatched():
            result = run_variant(stock, variant)
    except InputError as error:
        return error.with_traceback(None)
    return replace(result, tables={"summary": result.summary})
