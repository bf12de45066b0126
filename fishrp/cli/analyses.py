"""The commands that analyse stocks. Their options are checked by the analyses themselves."""

from functools import partial
from typing import Any

import click

from fishrp.analyses import COMMANDS as ANALYSES
from fishrp.analyses import declaration
from fishrp.cli.shared import REPORT, RUNNING, SEED, SET, STOCKS, click_option, example, given, show_errors, take_setup
from fishrp.errors import FishrpError
from fishrp.options import CommandOptions

_MOST_SHOWN_IN_FULL = 3


def _analyse(command: str, stocks: tuple[str, ...], settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.combined import combine, succeeded
    from fishrp.batch.job import Job, refuse_clashes
    from fishrp.batch.runner import run_jobs
    from fishrp.output import terminal
    from fishrp.stock.bundled import find_all
    from fishrp.stock.overrides import parse_overrides

    setup, overrides = take_setup(values), parse_overrides(settings)
    paths, unknown = find_all(stocks)
    refuse_clashes(paths)
    with terminal.progress_bars(quiet=quiet):
        outcomes = run_jobs([Job(path, command, given(values), overrides) for path in paths], setup)
    errors: list[FishrpError] = [*unknown, *(outcome.error for outcome in outcomes if outcome.error)]
    members = succeeded(outcomes)
    try:
        combined = combine(outcomes, setup)
    except FishrpError as error:
        combined, errors = None, [*errors, error]
    for position, saved in enumerate(members):
        terminal.show_warnings(saved, quiet=quiet)
        if not quiet and len(members) <= _MOST_SHOWN_IN_FULL:
            if position:
                terminal.say()
            terminal.show_numbers(saved)
            terminal.show_ending(saved)
    if combined:
        terminal.show_warnings(combined, quiet=quiet)
        if not quiet:
            terminal.show_combined(combined, members if len(members) > _MOST_SHOWN_IN_FULL else [])
    return show_errors(errors)


def _command(name: str) -> click.Command:
    declared = declaration(name)
    common = CommandOptions.declared()
    own_options = [click_option(option) for field, option in declared.options.declared().items() if field not in common]
    return click.Command(
        name,
        params=[STOCKS, *own_options, SET, SEED, *RUNNING, REPORT],
        callback=partial(_analyse, name),
        short_help=declared.summary,
        help=f"{declared.summary}\n\nSTOCK is a stock file, a folder of them, or a name from `fishrp stocks`.",
        epilog=example(*(f"fishrp {name} {arguments}" for arguments in declared.examples)),
    )


COMMANDS = [_command(name) for name in ANALYSES]
