"""A short stock file that points at the user's own files, and says what was inferred and what is missing."""

import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from fishrp.errors import NO_SPACE, InputError, OutputError, some
from fishrp.importing.description import describe
from fishrp.importing.discovery import Discovery, discover, search
from fishrp.importing.folders import Listing, Stage, as_argument, list_files
from fishrp.importing.missing import missing_inputs
from fishrp.importing.passed_over import older_run_warning, why_not_used
from fishrp.importing.proposal import Proposal
from fishrp.importing.template import template
from fishrp.importing.whole_model import is_main_output, propose
from fishrp.readers.files import Files
from fishrp.readers.grid import NoSuchStock
from fishrp.readers.suffixes import is_r_data
from fishrp.readers.yaml_file import Document, KeyPath
from fishrp.stock.overrides import with_overrides
from fishrp.stock.schema import StockFile
from fishrp.stock.validation import validate


@dataclass(frozen=True)
class Draft:
    """`warnings` holds what the user must check, and `missing` what they must still supply."""

    text: str
    inferred: list[str]
    warnings: list[str]
    missing: list[str]


def draft_stock_file(
    path: Path | None, target: Path, overrides: Mapping[str, Any], *, chosen: str | None, iteration: int | None
) -> Draft:
    """`chosen` names one stock, and `iteration` one of its iterations, for the files that hold several."""
    _refuse_existing(target)
    discovery = None
    if path is None:
        proposal = template()
    else:
        proposal, discovery = _proposal(list_files(path), target, chosen, iteration)
    document = with_overrides(Document(str(target), proposal.data, {}), overrides)
    stock_file = validate(StockFile, document.data, document.problem)
    if stock_file.ages and stock_file.ages.fbar:
        document.data["ages"]["fbar"] = list(stock_file.ages.fbar)
    comments = {key: comment for key, comment in proposal.comments.items() if key not in overrides}
    warnings = list(dict.fromkeys(proposal.warnings))
    for key, reason in proposal.guesses.items():
        if not any(f"{key}.".startswith(f"{given}.") for given in overrides):
            comments[key] = f"CHECK: {reason}"
            warnings.append(f"{key} is a guess ({reason}). Check it in {target}, or give it with --set {key}=...")
    missing = list(missing_inputs(stock_file, discovery)) if discovery else []
    lines = [*_yaml_lines(document.data, (), comments), *(f"# TO DO: {line}" for line in missing)]
    return Draft(
        text="\n".join(lines) + "\n",
        inferred=proposal.inferred,
        warnings=warnings,
        missing=missing,
    )


def _proposal(
    listing: Listing, target: Path, chosen: str | None, iteration: int | None
) -> tuple[Proposal, Discovery | None]:
    """From a whole model's output if there is one among the latest files, or else from the files' tables."""
    outputs = [path for path in listing.stages if path.is_file() and is_main_output(path)]
    latest = max((listing.stages[path] for path in outputs), default=Stage.RESULT)
    outputs = [path for path in outputs if listing.stages[path] == latest]
    files = Files()
    if outputs:
        later, later_results = search(files, listing.after(latest), chosen, iteration)
        if later_results is None:
            try:
                proposal = _whole_model(listing, outputs, target)
                proposal.warnings += [why_not_used(listing, later, path) for path in later.unread_results]
                return proposal, None
            except NoSuchStock:
                # Other programs write .rdat files too, and their results may lie beside them as tables.
                _, other_results = search(files, listing.after(Stage.LEFTOVER), chosen, iteration)
                if other_results is None:
                    raise
    discovery = discover(listing, chosen, iteration)
    proposal = describe(discovery, target, chosen)
    if outputs:
        proposal.inferred.append(f"Passed over, as another run: {some(map(listing.name, outputs))}.")
    return proposal, discovery


def _whole_model(listing: Listing, outputs: list[Path], target: Path) -> Proposal:
    if len(outputs) > 1:
        raise InputError(
            f"{listing.root} holds the output of {len(outputs)} runs: {some(map(listing.name, outputs), 20)}. "
            f"Name one, as in: fishrp init {as_argument(outputs[0])}"
        )
    proposal = propose(outputs[0], target)
    others = [
        listing.name(path)
        for path in listing.stages
        if path != outputs[0] and (is_r_data(path.name) or is_main_output(path))
    ]
    if listing.root != outputs[0]:
        proposal.inferred.insert(0, f"The assessment is read from {listing.name(outputs[0])}.")
    if listing.stages[outputs[0]] == Stage.LEFTOVER:
        proposal.warnings.insert(0, older_run_warning(listing.name(outputs[0])))
    if others:
        proposal.inferred.append(f"Passed over: {some(others, 8)}.")
    return proposal


def write_draft(draft: Draft, target: Path) -> None:
    """Writes the whole file or none, so that a full disk leaves nothing in the way of another try."""
    _refuse_existing(target)
    with ExitStack() as undo:
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("x", encoding="utf-8", errors="replace") as file:
                undo.callback(target.unlink, missing_ok=True)
                file.write(draft.text)
        except OSError as error:
            remedy = "Free some space, or choose" if error.errno in NO_SPACE else "Choose"
            raise OutputError(
                f"{target} could not be written: {error.strerror}. {remedy} another file with -o."
            ) from None
        undo.pop_all()


def _refuse_existing(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and init never overwrites. Choose another name with -o, or remove it.")


def _yaml_lines(block: dict[str, Any], path: KeyPath, comments: dict[str, str]) -> Iterator[str]:
    """Sections as indented blocks, and anything within them on one line."""
    for key, value in block.items():
        comment = comments.get(".".join((*path, key)))
        start = "  " * len(path) + f"{key}:"
        ending = f"  # {' '.join(comment.split())}" if comment else ""
        if isinstance(value, dict) and value and not path:
            yield start + ending
            yield from _yaml_lines(value, (key,), comments)
        else:
            yield f"{start} {_on_one_line(value)}{ending}"


def _on_one_line(value: Any) -> str:
    # Inside a list, a lone number or word is written without YAML's end-of-document mark.
    in_list = yaml.safe_dump([value], default_flow_style=True, width=10**9, allow_unicode=True, sort_keys=False)
    return in_list.strip()[1:-1]
