"""Options and endings that the commands share."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fishrp.errors import FishrpError, InputError
from fishrp.options import CommandOptions, Kind, Option

if TYPE_CHECKING:
    from fishrp.batch.job import Setup
    from fishrp.batch.runner import Outcome


class WarningCommand(click.Command):
    """click keeps the last value of an option that is given twice. That, and an empty value, draw a warning."""

    def parse_args(self, context: click.Context, arguments: list[str]) -> list[str]:
        values, _, as_given = self.make_parser(context).parse_args(list(arguments))
        for option in dict.fromkeys(as_given):
            if isinstance(option, click.Option) and not (option.multiple or option.is_flag or option in RUNNING):
                if as_given.count(option) > 1:
                    click.echo(f"Warning: {option.opts[-1]} takes one value, so only the last is used.", err=True)
                if values.get(option.name or "") == "":
                    click.echo(f"Warning: {option.opts[-1]} is empty, so it is not used.", err=True)
        return super().parse_args(context, arguments)


def example(*commands: str) -> str:
    return "\b\nExample:\n" + "\n".join(f"  {command}" for command in commands)


def value(flag: str, metavar: str, help: str) -> click.Option:
    """An option that is passed on as text, for the analysis to check."""
    return click.Option([flag], metavar=metavar, help=help)


def switch(flag: str, help: str) -> click.Option:
    return click.Option([flag], is_flag=True, help=help)


def click_option(declared: Option) -> click.Option:
    """click gets no default and no type: what the user typed is passed on, for the analysis to check."""
    help = declared.help
    if declared.kind is Kind.SWITCH:
        return switch(declared.flag, help)
    if declared.repeats:
        help += " Repeats."
    if declared.shown_default:
        help += f"  [default: {declared.shown_default}]"
    return click.Option([declared.flag], metavar=declared.metavar, help=help, multiple=declared.repeats)


STOCKS = click.Argument(["stocks"], metavar="STOCK...", nargs=-1, required=True)
SET = click.Option(
    ["--set", "settings"], metavar="KEY=VALUE", multiple=True, help="Change a key of the stock file. Repeats."
)
QUIET = click.Option(["-q", "--quiet"], is_flag=True, help="Print nothing unless something is wrong.")
SEED = click_option(CommandOptions.declared()["seed"])
REPORT = switch("--report", "Also write a self-contained report.html.")
RUNNING = [
    click.Option(["-o", "--output"], metavar="DIR", default="results", show_default=True, help="Where results go."),
    click.Option(["-j", "--jobs"], metavar="JOBS", type=int, default=-1, help="Most cores to use.  [default: all]"),
    switch("--no-figures", "Write tables only."),
    switch("--force", "Run even if the results are up to date, or came from another stock file."),
    QUIET,
]


def take_setup(values: dict[str, Any]) -> "Setup":
    """Remove the options that say how to run, leaving those of the analysis."""
    from fishrp.batch.job import Setup

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    jobs = values.pop("jobs")
    if jobs == 0:
        raise click.UsageError("-j must be a number of cores, or -1 for all of them.")
    return Setup(
        output=Path(values.pop("output")),
        workers=min(jobs, cores) if jobs > 0 else max(cores + 1 + jobs, 1),
        figures=not values.pop("no_figures"),
        report=values.pop("report", False),
        force=values.pop("force"),
        scheduler=values.pop("scheduler", None),
        wait=values.pop("wait", 0),
    )


def parse_overrides(settings: tuple[str, ...]) -> dict[str, Any]:
    """KEY=VALUE texts, with each value read as YAML."""
    from fishrp.readers.yaml_file import parse_yaml

    overrides = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {setting}: write it as KEY=VALUE, such as --set at_age.m=0.2")
        is_mark = text in (",", ".")
        overrides[key.strip()] = text if is_mark else parse_yaml(text, f"--set {key}").data
    return overrides


def given(values: dict[str, Any]) -> dict[str, Any]:
    """The options that the user typed."""
    return {name: list(item) if isinstance(item, tuple) else item for name, item in values.items() if item}


def show_folder_warnings(
    outcomes: "list[Outcome]", setup: "Setup", *, quiet: bool, config: str = "", is_news: bool = False
) -> None:
    """Name the results that were taken over or left out of date; under --quiet, only if this run wrote something."""
    from fishrp.batch.stale import left_behind
    from fishrp.output.terminal import say

    warnings = [warning for outcome in outcomes for warning in outcome.warnings]
    if not quiet or is_news or any(outcome.saved and outcome.saved.is_new for outcome in outcomes):
        warnings += left_behind(outcomes, setup, all_variants_of=config)
    for warning in warnings:
        say(f"Warning: {warning}", error=True)


def show_errors(errors: list[FishrpError]) -> int:
    """Print each problem once, and give the exit code: 2 if bad input explains them all."""
    from fishrp.output.terminal import say

    for problem in dict.fromkeys(problem for error in errors for problem in error.args):
        say(f"Error: {problem}", error=True)
    return min((error.exit_code for error in errors), default=0)
