"""What is wrong with a stock, and which commands it supports, without running any of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fishrp.analyses import COMMANDS, analysis, parse_options
from fishrp.errors import InputError, MissingInput
from fishrp.result import Notes
from fishrp.stock.checks.oddities import with_oddities_explained
from fishrp.stock.load import load_stock
from fishrp.stock.stock import Stock


@dataclass
class Findings:
    """`needs` lists the unsupported commands under what they lack."""

    name: str = ""
    notes: Notes = field(default_factory=Notes)
    problems: list[InputError] = field(default_factory=list)
    supported: list[str] = field(default_factory=list)
    needs: dict[str, list[str]] = field(default_factory=dict)


def check(path: Path, overrides: Mapping[str, Any]) -> Findings:
    try:
        stock = load_stock(path, overrides)
    except InputError as error:
        return Findings(problems=[error])
    findings = Findings(stock.name, stock.notes.copy())
    for command in COMMANDS:
        try:
            _gather(stock, command, findings.notes)
            findings.supported.append(command)
        except MissingInput as error:
            need = (
                f"this needs {error.need}"
                if error.need
                else str(error).removeprefix(f"{stock.document.source}: ").split(". ")[0]
            )
            findings.needs.setdefault(need, []).append(command)
        except InputError as error:
            findings.problems.append(error)
    findings.notes = with_oddities_explained(findings.notes, stock.known_oddities)
    return findings


def first_command(stock: Stock) -> str:
    """The command to start with on a new stock. Raises `InputError` if the stock is not ready for it."""
    command = "brp" if stock.tables else "fit-sr"
    _gather(stock, command, stock.notes.copy())
    return command


def _gather(stock: Stock, command: str, notes: Notes) -> None:
    analysis(command).gather(stock, parse_options(command, {}), notes)
