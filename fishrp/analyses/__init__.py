"""One module for each command. Each has the same three names:

- `Options`, the command's options;
- `gather(stock, options, notes)`, which collects its inputs, or says what is missing or wrong;
- `run(stock, options)`, which gives the `Result`.

A module may add `compare(tables, notes)`, for what can be said across several stocks, and `COMPARED`,
the names of the tables that it needs from each.
"""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Any

from fishrp.errors import InputError, suggest
from fishrp.result import Result

if TYPE_CHECKING:
    from fishrp.stock.stock import Stock

COMMANDS = ("spr", "fit-sr", "brp", "advice", "indices", "simulate", "rm", "ltre")


def analysis(command: str) -> ModuleType:
    if command not in COMMANDS:
        raise InputError(f"'{command}' is not an analysis. {suggest(command, COMMANDS)}")
    return import_module(f"fishrp.analyses.{command.replace('-', '_')}.command")


def parse_options(command: str, options: Mapping[str, Any]) -> Any:
    from fishrp.stock.validation import validate

    def problem(path: tuple[str, ...], text: str) -> str:
        return f"The option --{path[0].replace('_', '-')} {text}" if path else f"The options of {command}: {text}"

    return validate(analysis(command).Options, dict(options), problem)


def analyse(command: str, stock: "Stock | str | Path", **options: Any) -> Result:
    """Run a command on a loaded stock, a stock file or a bundled name, and write nothing.

    Options are those of the command line, with underscores: `analyse("brp", "cod", model="ricker", draws=200)`.
    """
    from fishrp.stock.load import load_stock

    parsed = parse_options(command, options)
    return analysis(command).run(load_stock(stock) if isinstance(stock, str | Path) else stock, parsed)
