"""`init`, `check`, `stocks` and `schema`."""

import json
from pathlib import Path
from textwrap import indent
from typing import Any

import click

from fishrp.cli.shared import QUIET, SET, STOCKS, example, parse_overrides, show_errors, value
from fishrp.errors import FishrpError, InputError


def _init(path: str | None, output: str, settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.importing.draft import draft_stock_file, write_draft
    from fishrp.output.terminal import progress_bars, say

    target = Path(output)
    if values["fbar"]:
        settings = (f"ages.fbar={values['fbar']}", *settings)
    overrides = parse_overrides(settings)
    source = Path(path) if path else None
    with progress_bars(quiet=quiet):
        draft = draft_stock_file(source, target, overrides, chosen=values["object"], iteration=values["iteration"])
    write_draft(draft, target)
    if not quiet:
        say("\n".join([f"Wrote {target}.", *(f"  {line}" for line in draft.inferred)]))
    for warning in draft.warnings:
        say(f"Warning: {warning}", error=True)
    if draft.missing:
        say("\n".join([f"Still to supply in {target}:", *(f"  {line}" for line in draft.missing)]), error=quiet)
    else:
        _try_out(target, draft.warnings, quiet)
    return 0


def _try_out(target: Path, warned: list[str], quiet: bool) -> None:
    """Loads the new stock file, so that a fault or a failed cross-check shows at once."""
    from fishrp.batch.checking import first_command
    from fishrp.importing.folders import as_argument
    from fishrp.output.terminal import say
    from fishrp.stock.load import load_stock

    try:
        stock = load_stock(target)
        command = first_command(stock)
    except InputError as error:
        say("\n".join([f"Still to mend in {target}:", indent(str(error), "  ")]), error=True)
        return
    for warning in stock.notes.warnings:
        if warning not in (*stock.notes.harmless, *warned):
            say(f"Warning: {warning}", error=True)
    if not quiet:
        say("\n".join([*stock.notes.checks, f"Next: fishrp {command} {as_argument(target)}"]))


def _check(stocks: tuple[str, ...], settings: tuple[str, ...], quiet: bool) -> int:
    from fishrp.batch.checking import check
    from fishrp.output.terminal import progress_bars, say
    from fishrp.stock.bundled import find_all

    paths, unknown = find_all(stocks)
    codes = [show_errors(list(unknown))]
    for path in paths:
        with progress_bars(quiet=quiet):
            findings = check(path, parse_overrides(settings))
        for warning in findings.notes.warnings:
            if not (quiet and warning in findings.notes.harmless):
                say(f"Warning: {warning}", error=True)
        codes.append(show_errors(list[FishrpError](findings.problems)))
        if not quiet and (findings.supported or not findings.problems):
            state = "has errors" if findings.problems else "is valid"
            say(f"{path.stem} {state}. It supports: {', '.join(findings.supported) or 'no command yet'}.")
            for need, commands in findings.needs.items():
                say(f"  Not {', '.join(commands)}: {need}.")
    return max(codes)


def _stocks(copy: str | None) -> None:
    if copy:
        _copy_data(copy)
    else:
        _list_stocks()


def _copy_data(name: str) -> None:
    from fishrp.importing.examples import copy_data_files
    from fishrp.output.terminal import say

    copies = copy_data_files(name)
    say("\n".join([*(f"Wrote {path}." for path in copies), f"Next: fishrp init {name}"]))


def _list_stocks() -> None:
    from fishrp.batch.checking import check
    from fishrp.output.headline import Block
    from fishrp.output.terminal import show_block
    from fishrp.stock.bundled import bundled_stocks, yaml_files

    rows = []
    for name, path in bundled_stocks().items():
        files = yaml_files(path)
        findings = check(files[0], {})
        rows.append([name, findings.name if len(files) == 1 else f"{len(files)} stocks", " ".join(findings.supported)])
    show_block(Block("", ["Name", "Stock", "Commands"], rows, 3))


def _schema() -> None:
    from fishrp.stock.schema import json_schema

    click.echo(json.dumps(json_schema(), indent=1))


COMMANDS = [
    click.Command(
        "init",
        params=[
            click.Argument(["path"], required=False),
            click.Option(
                ["-o", "--output"], metavar="FILE", default="stock.yaml", show_default=True, help="What to write."
            ),
            value("--fbar", "FROM-TO", "The ages of the mean F."),
            value("--object", "NAME", "One stock out of an R file or a SAG table."),
            click.Option(
                ["--iteration"],
                type=click.IntRange(min=1),
                metavar="N",
                help="One iteration of an FLStock, in place of their median.",
            ),
            SET,
            QUIET,
        ],
        callback=_init,
        short_help="Start a stock file from the files you have.",
        help="Write a stock file that points at the assessment in PATH, a file or a folder.\n\n"
        "It reads SAM fits, FLStock objects, Stock Synthesis, ASAP and BAM output, TAF and stockassessment.org "
        "folders, CSV, .xlsx, Lowestoft files and ICES SAG tables. "
        "With no PATH it writes a template. It never overwrites.",
        epilog=example("fishrp init my-assessment/ --fbar 2-6 -o stock.yaml", "fishrp init -o template.yaml"),
    ),
    click.Command(
        "check",
        params=[STOCKS, SET, QUIET],
        callback=_check,
        short_help="Report every problem in a stock file and its tables.",
        help="Report every problem and likely mistake in a stock file and its tables, and the commands it supports.",
        epilog=example("fishrp check icelandic-cod"),
    ),
    click.Command(
        "stocks",
        params=[value("--copy", "NAME", "Copy a stock's data files into a new folder, to try init on.")],
        callback=_stocks,
        help="List the bundled stocks and the commands each supports.",
        epilog=example("fishrp stocks", "fishrp stocks --copy icelandic-cod"),
    ),
    click.Command(
        "schema",
        callback=_schema,
        help="Print the JSON Schema of stock files, for editors.",
        epilog=example("fishrp schema > stock.schema.json"),
    ),
]
