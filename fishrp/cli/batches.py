"""`run` and `reproduce`."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fishrp.cli.shared import (
    RUNNING,
    SEED,
    SET,
    WarningCommand,
    example,
    given,
    parse_overrides,
    show_errors,
    show_folder_warnings,
    take_setup,
    value,
)
from fishrp.errors import FishrpError, some

if TYPE_CHECKING:
    from fishrp.batch.runner import Outcome
    from fishrp.output.saved import Saved

_SCHEDULER = value("--scheduler", "ADDRESS", "Run the jobs on this Dask scheduler's workers.")
_WAIT = click.Option(
    ["--wait"],
    metavar="SECONDS",
    type=click.IntRange(min=0, max=10**7),
    default=60,
    show_default=True,
    help="Give up once the scheduler has had no worker for this long.",
)
# Both commands always write a report. The flag is accepted so that scripts can pass it to any command.
_REPORT = click.Option(["--report"], is_flag=True, hidden=True, expose_value=False)


def _run(config: str, settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.stale import earlier_config
    from fishrp.batch.sweep import run_config, run_folder
    from fishrp.output import terminal

    setup = take_setup(values)
    folder = run_folder(setup)
    earlier = earlier_config(folder)
    with terminal.progress_bars(quiet=quiet):
        combined, outcomes = run_config(Path(config), setup, given(values), parse_overrides(settings))
    errors = _shown(combined, outcomes, quiet)
    show_folder_warnings(outcomes, setup, quiet=quiet, config=config, is_news=bool(combined and combined.is_new))
    if earlier and not combined:
        terminal.say(f"Warning: no job succeeded, so {folder} still holds the results of an earlier run.", error=True)
    elif earlier and earlier != earlier_config(folder):
        terminal.say(f"Warning: {folder} held the results of {earlier}. Give each config its own -o.", error=True)
    return show_errors(errors)


def _reproduce(papers: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.papers.reproduce import regressions, reproduce
    from fishrp.output import terminal

    setup = take_setup(values)
    with terminal.progress_bars(quiet=quiet):
        combined, outcomes = reproduce([paper.lower() for paper in papers], setup)
    errors = _shown(combined, outcomes, quiet)
    show_folder_warnings(outcomes, setup, quiet=quiet)
    lost = regressions(combined)
    if lost:
        errors.append(FishrpError(*lost))
    return show_errors(errors)


def _shown(combined: "Saved | None", outcomes: "list[Outcome]", quiet: bool) -> list[FishrpError]:
    """Print a batch's warnings and tables, and give its errors, each with the job it came from."""
    from fishrp.batch.combined import succeeded
    from fishrp.output import terminal

    terminal.show_warnings(*succeeded(outcomes), quiet=quiet)
    if combined:
        terminal.show_warnings(combined, quiet=quiet)
    if not quiet:
        ran = sum(bool(outcome.saved and outcome.saved.is_new) for outcome in outcomes)
        failed = sum(outcome.saved is None for outcome in outcomes)
        terminal.say(f"{len(outcomes)} jobs: {ran} run, {len(outcomes) - ran - failed} up to date, {failed} failed.")
        if combined:
            terminal.show_combined(combined, [])
    return _job_errors(outcomes)


def _job_errors(outcomes: "list[Outcome]") -> list[FishrpError]:
    """Each problem once, behind the names of the jobs that it stopped."""
    jobs: dict[tuple[type[FishrpError], str], list[str]] = {}
    for outcome in outcomes:
        if outcome.error:
            for problem in outcome.error.args:
                jobs.setdefault((type(outcome.error), problem), []).append(outcome.job.name)
    return [kind(f"{some(names, 3)}: {problem}") for (kind, problem), names in jobs.items()]


COMMANDS = [
    WarningCommand(
        "run",
        params=[click.Argument(["config"]), SET, SEED, *RUNNING, _SCHEDULER, _WAIT, _REPORT],
        callback=_run,
        short_help="A batch of stocks, commands and scenarios from a config.",
        help="Run every job of CONFIG, and show what moves each reference point.\n\n"
        "CONFIG is a YAML file, or a bundled example: natural-mortality, reproductive-potential, working-group.",
        epilog=example("fishrp run natural-mortality -j 2"),
    ),
    click.Command(
        "reproduce",
        params=[click.Argument(["papers"], metavar="[PAPER]...", nargs=-1), *RUNNING, _SCHEDULER, _WAIT, _REPORT],
        callback=_reproduce,
        short_help="The tables and figures of the five papers, with a scorecard.",
        help="Redo the papers' tables and figures, and score every published number.\n\n"
        "PAPER is rochet-spr, marshall, cervino, myers or rochet-ltre; by default all five. "
        "The command fails if a number that should reproduce does not.",
        epilog=example("fishrp reproduce", "fishrp reproduce myers --no-figures"),
    ),
]
