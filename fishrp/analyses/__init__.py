"""A folder for each command. Its `options.py` declares `COMMAND` and `Options`, and its `command.py` has:

- `gather(stock, options, notes)`, which collects the inputs, or says what is missing or wrong;
- `run(stock, options)`, which gives the `Result`.

It may add `compare(tables, notes)`, for what can be said across several stocks, and `COMPARED`,
the names of the tables that it needs from each.
"""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from fishrp.errors import InputError, suggest
from fishrp.options import Command

if TYPE_CHECKING:
    from fishrp.result import Result
    from fishrp.stock.stock import Stock

COMMANDS = (
    "spr",
    "fit-sr",
    "brp",
    "advice",
    "project",
    "indices",
    "density",
    "trends",
    "sensitivity",
    "simulate",
    "rm",
    "ltre",
)


def _module(command: str, name: str) -> ModuleType:
    if command not in COMMANDS:
        raise InputError(f"'{command}' is not an analysis. {suggest(command, COMMANDS)}")
    return import_module(f"fishrp.analyses.{command.replace('-', '_')}.{name}")


def analysis(command: str) -> ModuleType:
    return _module(command, "command")


def declaration(command: str) -> Command:
    return _module(command, "options").COMMAND


def parse_options(command: str, options: Mapping[str, Any]) -> Any:
    """The command's `Options`, from values or text under the names that users give them."""
    from fishrp.analyses.shared.option_checks import checked_options

    return checked_options(command, declaration(command).options, options)


def run_analysis(command: str, stock: "Stock", options: Any) -> "Result":
    """The one way in which a command is run: from the command line, in a batch, or from Python."""
    from fishrp.stock.load import changed_stock

    result = analysis(command).run(changed_stock(stock, options.stock_overrides()), options)
    for warning in options.unused(result):
        result.notes.warn(warning)
    return result


def analyse(command: str, stock: "Stock | str | Path", **options: Any) -> "Result":
    """Run a command on a loaded stock, a stock file or a bundled name, and write nothing.

    Options are those of the command line, with underscores: `analyse("brp", "cod", model="ricker", draws=200)`.
    """
    from fishrp.stock.load import load_stock

    parsed = parse_options(command, options)
    return run_analysis(command, load_stock(stock) if isinstance(stock, str | Path) else stock, parsed)
