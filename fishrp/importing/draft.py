"""`init`: a short stock file that points at the user's own files, and says what was inferred and what is missing."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import yaml

from fishrp.errors import InputError, OutputError, spans
from fishrp.importing.discovery import Discovery, discover
from fishrp.readers.grid import Grid
from fishrp.readers.units import COUNT, MASS
from fishrp.readers.yaml_file import Document, KeyPath, parse_yaml
from fishrp.stock.overrides import with_overrides
from fishrp.stock.schema import FORMAT, StockFile
from fishrp.stock.validation import validate

_TEMPLATE = f"""
format: {FORMAT}
name: My stock
units: {{numbers: thousands, weight: kg, biomass: tonnes}}
ages: {{first: 1, last: 6, plus_group: true, fbar: [2, 4]}}
at_age:
  f: [0.1, 0.3, 0.5, 0.5, 0.5, 0.5]
  m: 0.2
  stock_weight: [0.2, 0.6, 1.2, 2.0, 2.9, 4.2]
  maturity: {{curve: logistic, midpoint: 3, slope: 2}}
stock_recruit:
  parameters: {{beverton-holt: {{steepness: 0.8, r0: 100000}}}}
"""
_TEMPLATE_COMMENTS = {
    "name": "every number below is made up: put in your own",
    "ages.fbar": "the ages of the mean F",
    "at_age": "each is a number, a list by age, a file or a curve; or 'table: at_age.csv' for many at once",
    "stock_recruit": "or 'table: sr.csv' (year, ssb, recruits); leave it out if at_age has n by year",
}
_NEEDED = {
    "n": "numbers at age", "f": "fishing mortality at age", "m": "natural mortality",
    "stock_weight": "weights at age in the stock", "maturity": "maturity at age",
}  # fmt: skip


@dataclass
class Draft:
    """`guessed` holds what the user must check, and `missing` what they must still supply."""

    text: str = ""
    inferred: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    comments: dict[str, str] = field(default_factory=dict)


def draft_stock_file(path: Path | None, target: Path, chosen: str | None, overrides: Mapping[str, Any]) -> Draft:
    _refuse_existing(target)
    if path is None:
        draft = Draft(inferred=["It is a template with made-up numbers."], comments=dict(_TEMPLATE_COMMENTS))
        data, guesses = parse_yaml(_TEMPLATE, "the template").data, dict[str, str]()
    else:
        found = discover(path, chosen)
        draft = Draft(inferred=list(found.remarks), guessed=list(found.doubts))
        data, guesses = _described(found, path, target, chosen, draft)
    document = with_overrides(Document(str(target), data, {}), overrides)
    file = validate(StockFile, document.data, document.problem)
    if file.ages and file.ages.fbar:
        document.data["ages"]["fbar"] = list(file.ages.fbar)
    for key, reason in guesses.items():
        if not any(f"{key}.".startswith(f"{given}.") for given in overrides):
            draft.comments[key] = f"CHECK: {reason}"
            draft.guessed.append(f"{key} is a guess ({reason}). Check it in {target}, or give it with --set {key}=...")
    if path is not None:
        draft.missing = list(_missing(file, found.grids))
    lines = [*_yaml_lines(document.data, (), draft.comments), *(f"# TO DO: {line}" for line in draft.missing)]
    draft.text = "\n".join(lines) + "\n"
    return draft


def write_new(target: Path, text: str) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("x", encoding="utf-8", errors="replace") as file:
            file.write(text)
    except OSError as error:
        raise OutputError(f"{target} could not be written: {error.strerror}. Choose another file with -o.") from None


def _refuse_existing(target: Path) -> None:
    if os.path.lexists(target):
        raise InputError(f"{target} exists, and init never overwrites. Choose another name with -o, or remove it.")


def _described(
    found: Discovery, path: Path, target: Path, chosen: str | None, draft: Draft
) -> tuple[dict, dict[str, str]]:
    """The stock file's data, and the reason for each guess in it."""

    def reference(file: Path, **more: Any) -> Any:
        relative = Path(os.path.relpath(file.resolve(), target.parent.resolve())).as_posix()
        name = relative if relative.count("../") < 4 else file.resolve().as_posix()
        more = {key: value for key, value in more.items() if value}
        return {"file": name} | more if more else name

    guesses: dict[str, str] = {}
    title = next((" ".join(about.title.split()) for about in found.about if about.title), "")
    data: dict[str, Any] = {"format": FORMAT, "name": (title or chosen or path.resolve().stem)[:200]}
    data["units"] = _units(found, guesses, draft)
    if found.grids:
        data["ages"] = _ages(found, guesses, draft)
        data["at_age"] = {"table": reference(found.table, object=chosen)} if found.table else {}
        for name, file in found.singles.items():
            unit = found.grids[name].unit
            data["at_age"][name] = reference(
                file, unit=unit if unit in (*MASS, *COUNT) and unit not in data["units"].values() else None
            )
        if found.table:
            draft.inferred.append(
                f"{found.table.name}: {', '.join(name for name in found.grids if name not in found.singles)}"
            )
        draft.inferred += [f"{file.name}: {name}" for name, file in found.singles.items()]
    if found.series and "n" in found.grids:
        draft.inferred.append(
            f"The series of SSB and recruits is computed from the tables by age, not read from {found.series[0].name}."
        )
    elif found.series:
        file, series = found.series
        data["stock_recruit"] = {
            "table": reference(file, object=chosen),
            "recruits_by": series.recruits_by or "year_class",
        }
        if series.recruits_by is None:
            guesses["stock_recruit.recruits_by"] = "say year if recruits are listed in the year they recruit"
        draft.inferred.append(f"{file.name}: {', '.join(series.columns)} for {spans(series.years)}")
    return data, guesses


def _units(found: Discovery, guesses: dict[str, str], draft: Draft) -> dict[str, str]:
    series = found.series[1].units if found.series and "n" not in found.grids else {}
    numbers, weights = found.grids.get("n"), found.grids.get("stock_weight")
    stated = {
        "numbers": (numbers.unit if numbers else series.get("recruits"), COUNT),
        "weight": (weights.unit if weights else None, MASS),
        "biomass": (series.get("ssb"), MASS),
    }
    # Few assessed fish average over 60 kg at any age, and few stay under 60 g at all ages.
    heavy = weights is not None and np.quantile(np.append(weights.values[weights.values > 0], 0), 0.9) > 60
    usual = {"numbers": "thousands", "weight": "g" if heavy else "kg", "biomass": "tonnes"}
    units = {}
    for key, (unit, known) in stated.items():
        units[key] = unit if unit in known and unit else usual[key]
        if unit in known:
            draft.comments[f"units.{key}"] = "as the files state"
        elif key == "weight" and weights:
            guesses["units.weight"] = f"{units[key]}, from the size of the weights"
        elif key == "numbers" or (key == "biomass" and found.series and "n" not in found.grids):
            guesses[f"units.{key}"] = f"the files do not say, and {units[key]} is usual"
    return units


def _ages(found: Discovery, guesses: dict[str, str], draft: Draft) -> dict[str, Any]:
    lead = next(
        (found.grids[name] for name in ("n", "f", "catch_n") if name in found.grids), next(iter(found.grids.values()))
    )
    first, last = int(lead.classes.min()), int(lead.classes.max())
    stated = [about.plus_group for about in found.about if about.plus_group is not None]
    ages: dict[str, Any] = {"first": first, "last": last, "plus_group": any(stated) or not stated}
    if not stated:
        guesses["ages.plus_group"] = f"the files do not say whether age {last} includes older fish"
    if fbar := next(
        (about.fbar for about in found.about if about.fbar and first <= about.fbar[0] <= about.fbar[1] <= last), None
    ):
        ages["fbar"] = list(fbar)
    years = "" if lead.years is None else f", years {spans(lead.years)}"
    draft.inferred.append(
        f"Ages {first}-{last}{'+' * any(stated)}{years}" + (f", mean F over ages {fbar[0]}-{fbar[1]}." if fbar else ".")
    )
    return ages


def _missing(file: StockFile, held: dict[str, Grid]) -> Iterator[str]:
    if file.at_age is None:
        yield "for rm, growth_rate.age_at_maturity, growth_rate.m and growth_rate.spr0; fit-sr needs nothing more"
        return
    if file.ages and file.ages.fbar is None:
        yield "ages.fbar, the ages of the mean F: for example --fbar 2-6, or 'fbar: [2, 6]' under ages"
    for name, words in _NEEDED.items():
        if name not in held and getattr(file.at_age, name) is None and not (name == "n" and file.stock_recruit.table):
            yield f"at_age.{name}, {words}: a file, a list by age or a number, as in --set at_age.{name}=..."
        elif name in held and file.ages and name not in file.at_age.if_empty:
            covered = held[name].classes[np.isfinite(held[name].values)]
            if absent := [age for age in range(file.ages.first, file.ages.last + 1) if age not in covered]:
                yield (
                    f"at_age.{name}, which has no value at age {spans(absent)}: narrow ages.first and ages.last, "
                    f"or give one, as in --set at_age.if_empty.{name}=0"
                )


def _yaml_lines(block: dict[str, Any], path: KeyPath, comments: dict[str, str]) -> Iterator[str]:
    """Sections as indented blocks, and anything within them on one line."""
    for key, value in block.items():
        comment = comments.get(".".join((*path, key)))
        ending, start = f"  # {comment}" if comment else "", f"{'  ' * len(path)}{key}:"
        if isinstance(value, dict) and value and not path:
            yield start + ending
            yield from _yaml_lines(value, (key,), comments)
        else:
            text = yaml.safe_dump([value], default_flow_style=True, width=10**9, allow_unicode=True, sort_keys=False)
            yield f"{start} {text.strip()[1:-1]}{ending}"
