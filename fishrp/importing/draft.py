"""A short stock file that points at the user's own files, and says what was inferred and what is missing."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from fishrp.errors import InputError, OutputError, spans
from fishrp.importing.description import describe
from fishrp.importing.discovery import discover
from fishrp.importing.models import model_of
from fishrp.importing.template import template
from fishrp.readers.grid import Grid
from fishrp.readers.yaml_file import Document, KeyPath
from fishrp.stock.overrides import with_overrides
from fishrp.stock.schema import StockFile
from fishrp.stock.validation import validate

_NEEDED = {
    "n": "numbers at age",
    "f": "fishing mortality at age",
    "m": "natural mortality",
    "stock_weight": "weights at age in the stock",
    "maturity": "maturity at age",
}


@dataclass(frozen=True)
class Draft:
    """`warnings` holds what the user must check, and `missing` what they must still supply."""

    text: str
    side_tables: dict[str, str]
    inferred: list[str]
    warnings: list[str]
    missing: list[str]


def draft_stock_file(path: Path | None, target: Path, chosen: str | None, overrides: Mapping[str, Any]) -> Draft:
    """`chosen` names one stock, for the files that hold several."""
    _refuse_existing(target)
    model = model_of(path) if path and path.is_file() else None
    grids = None
    if path is None:
        proposal = template()
    elif model:
        proposal = model.propose(path, target)
    else:
        discovery = discover(path, chosen)
        proposal, grids = describe(discovery, path, target, chosen), discovery.grids
    document = with_overrides(Document(str(target), proposal.data, {}), overrides)
    stock_file = validate(StockFile, document.data, document.problem)
    if stock_file.ages and stock_file.ages.fbar:
        document.data["ages"]["fbar"] = list(stock_file.ages.fbar)
    comments, warnings = dict(proposal.comments), list(proposal.warnings)
    for key, reason in proposal.guesses.items():
        if not any(f"{key}.".startswith(f"{given}.") for given in overrides):
            comments[key] = f"CHECK: {reason}"
            warnings.append(f"{key} is a guess ({reason}). Check it in {target}, or give it with --set {key}=...")
    missing = [] if grids is None else list(_missing(stock_file, grids))
    lines = [*_yaml_lines(document.data, (), comments), *(f"# TO DO: {line}" for line in missing)]
    return Draft(
        text="\n".join(lines) + "\n",
        side_tables=proposal.side_tables,
        inferred=proposal.inferred,
        warnings=warnings,
        missing=missing,
    )


def write_draft(draft: Draft, target: Path) -> None:
    texts = {target.parent / name: text for name, text in draft.side_tables.items()} | {target: draft.text}
    for path in texts:
        _refuse_existing(path)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        for path, text in texts.items():
            with path.open("x", encoding="utf-8", errors="replace") as file:
                file.write(text)
    except OSError as error:
        raise OutputError(f"{target} could not be written: {error.strerror}. Choose another file with -o.") from None


def _refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and init never overwrites. Choose another name with -o, or remove it.")


def _missing(stock_file: StockFile, grids: dict[str, Grid]) -> Iterator[str]:
    at_age, ages = stock_file.at_age, stock_file.ages
    if at_age is None:
        yield "for rm, growth_rate.age_at_maturity, growth_rate.m and growth_rate.spr0; fit-sr needs nothing more"
        return
    if ages and ages.fbar is None:
        yield "ages.fbar, the ages of the mean F: for example --fbar 2-6, or 'fbar: [2, 6]' under ages"
    for name, words in _NEEDED.items():
        if name not in grids:
            series_stands_in = name == "n" and stock_file.stock_recruit.table
            if getattr(at_age, name) is None and not series_stands_in:
                yield f"at_age.{name}, {words}: a file, a list by age or a number, as in --set at_age.{name}=..."
        elif ages and name not in at_age.if_empty:
            covered = grids[name].classes[np.isfinite(grids[name].values)]
            absent = [age for age in range(ages.first, ages.last + 1) if age not in covered]
            if absent:
                yield (
                    f"at_age.{name}, which has no value at age {spans(absent)}: narrow ages.first and ages.last, "
                    f"or give one, as in --set at_age.if_empty.{name}=0"
                )


def _yaml_lines(block: dict[str, Any], path: KeyPath, comments: dict[str, str]) -> Iterator[str]:
    """Sections as indented blocks, and anything within them on one line."""
    for key, value in block.items():
        comment = comments.get(".".join((*path, key)))
        start = "  " * len(path) + f"{key}:"
        ending = f"  # {comment}" if comment else ""
        if isinstance(value, dict) and value and not path:
            yield start + ending
            yield from _yaml_lines(value, (key,), comments)
        else:
            yield f"{start} {_on_one_line(value)}{ending}"


def _on_one_line(value: Any) -> str:
    # Inside a list, a lone number or word is written without YAML's end-of-document mark.
    in_list = yaml.safe_dump([value], default_flow_style=True, width=10**9, allow_unicode=True, sort_keys=False)
    return in_list.strip()[1:-1]
