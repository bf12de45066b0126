"""The commands that analyse stocks, made from their declarations. The analyses check their own options."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fishrp import analyses
from fishrp.cli import shared
from fishrp.cli.shared import REPORT, RUNNING, SEED, SET, STOCKS
from fishrp.errors import FishrpError
from fishrp.options import CommandOptions

if TYPE_CHECKING:
    from fishrp.batch.job import Job, Setup
    from fishrp.batch.runner import Outcome
    from fishrp.output.saved import Saved

_MOST_SHOWN_IN_FULL = 3


def _analyse(command: str, stocks: tuple[str, ...], settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.combined import combine, succeeded
    from fishrp.batch.job import Job, refuse_clashes
    from fishrp.batch.runner import run_jobs
    from fishrp.output import terminal
    from fishrp.stock.bundled import find_all

    setup, overrides = shared.take_setup(values), shared.parse_overrides(settings)
    paths, unknown = find_all(stocks)
    refuse_clashes(paths)
    jobs = [Job(path, command, shared.given(values), overrides) for path in paths]
    in_full = not quiet and len(jobs) <= _MOST_SHOWN_IN_FULL
    with terminal.progress_bars(quiet=quiet):
        outcomes = _run_and_show(jobs, setup) if in_full else run_jobs(jobs, setup)
    in_brief = [] if in_full else succeeded(outcomes)
    terminal.show_warnings(*in_brief, quiet=quiet)
    errors: list[FishrpError] = [*unknown, *(outcome.error for outcome in outcomes if outcome.error)]
    try:
        combined = combine(outcomes, setup)
    except FishrpError as error:
        combined, errors = None, [*errors, error]
    if combined:
        terminal.show_warnings(combined, quiet=quiet)
        if not quiet:
            terminal.show_combined(combined, in_brief)
    shared.show_folder_warnings(outcomes, setup, quiet=quiet)
    return shared.show_errors(errors)


def _run_and_show(jobs: "list[Job]", setup: "Setup") -> "list[Outcome]":
    """Print each stock's numbers as soon as they are known, which is before its figures are drawn."""
    from fishrp.batch.runner import as_finished
    from fishrp.output import terminal

    shown: set[Path] = set()

    def show_once(saved: "Saved") -> None:
        if saved.folder not in shown:
            if shown:
                terminal.say()
            shown.add(saved.folder)
            terminal.show_warnings(saved, quiet=False)
            terminal.show_numbers(saved)

    outcomes = {}
    for position, outcome in as_finished(jobs, setup, preview=show_once):
        outcomes[position] = outcome
        if outcome.saved:
            show_once(outcome.saved)
            terminal.show_ending(outcome.saved)
    return [outcomes[position] for position in sorted(outcomes)]


def _command(name: str) -> click.Command:
    declared, common = analyses.declaration(name), CommandOptions.declared()
    options = [option for field, option in declared.options.declared().items() if field not in common]
    return shared.WarningCommand(
        name,
        params=[STOCKS, *map(shared.click_option, options), SET, SEED, *RUNNING, REPORT],
        callback=partial(_analyse, name),
        short_help=declared.summary,
        help=f"{declared.summary}\n\nSTOCK is a stock file, a folder of them, or a name from `fishrp stocks`.",
        epilog=shared.example(*(f"fishrp {name} {arguments}" for arguments in declared.examples)),
    )


COMMANDS = [_command(name) for name in analyses.COMMANDS]
