"""`run` and `reproduce`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fishrp.cli.shared import RUNNING, SEED, SET, example, given, show_errors, take_setup, value
from fishrp.errors import FishrpError

if TYPE_CHECKING:
    from fishrp.batch.runner import Outcome
    from fishrp.output.saved import Saved

_SCHEDULER = value("--scheduler", "ADDRESS", "Run the jobs on this Dask scheduler's workers.")
# Both commands always write a report. The flag is accepted so that scripts can pass it to any command.
_REPORT = click.Option(["--report"], is_flag=True, hidden=True, expose_value=False)


def _run(config: str, settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.sweep import run_config
    from fishrp.output import terminal
    from fishrp.stock.overrides import parse_overrides

    setup = take_setup(values)
    with terminal.progress_bars(quiet=quiet):
        combined, outcomes = run_config(Path(config), setup, given(values), parse_overrides(settings))
    return show_errors(_shown(combined, outcomes, quiet))


def _reproduce(papers: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.papers.reproduce import regressions, reproduce
    from fishrp.output import terminal

    with terminal.progress_bars(quiet=quiet):
        combined, outcomes = reproduce(papers, take_setup(values))
    errors = _shown(combined, outcomes, quiet)
    lost = regressions(combined)
    if lost:
        errors.append(FishrpError(*lost))
    return show_errors(errors)


def _shown(combined: "Saved | None", outcomes: "list[Outcome]", quiet: bool) -> list[FishrpError]:
    """Print a batch's warnings and tables, and give its errors, each with the job it came from."""
    from fishrp.batch.combined import succeeded
    from fishrp.output import terminal

    terminal.show_warnings(*succeeded(outcomes), quiet=quiet)
    if not quiet:
        ran = sum(bool(outcome.saved and outcome.saved.is_new) for outcome in outcomes)
        failed = sum(outcome.saved is None for outcome in outcomes)
        terminal.say(f"{len(outcomes)} jobs: {ran} run, {len(outcomes) - ran - failed} up to date, {failed} failed.")
        if combined:
            terminal.show_combined(combined, [])
    return [
        type(outcome.error)(*(f"{outcome.job.name}: {problem}" for problem in outcome.error.args))
        for outcome in outcomes
        if outcome.error
    ]


COMMANDS = [
    click.Command(
        "run",
        params=[click.Argument(["config"]), SET, SEED, *RUNNING, _SCHEDULER, _REPORT],
        callback=_run,
        short_help="A batch of stocks, commands and scenarios from a config.",
        help="Run every job of CONFIG, and show what moves each reference point.\n\n"
        "CONFIG is a YAML file, or a bundled example: natural-mortality, reproductive-potential, working-group.",
        epilog=example("fishrp run natural-mortality -j 2"),
    ),
    click.Command(
        "reproduce",
        params=[click.Argument(["papers"], metavar="[PAPER]...", nargs=-1), *RUNNING, _SCHEDULER, _REPORT],
        callback=_reproduce,
        short_help="The tables and figures of the five papers, with a scorecard.",
        help="Redo the papers' tables and figures, and score every published number.\n\n"
        "PAPER is rochet-spr, marshall, cervino, myers or rochet-ltre; by default all five. "
        "The command fails if a number that should reproduce does not.",
        epilog=example("fishrp reproduce", "fishrp reproduce myers --no-figures"),
    ),
]
