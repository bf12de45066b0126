"""`init`, `check`, `stocks` and `schema`."""

import json
from pathlib import Path
from typing import Any

import click

from fishrp.cli.shared import QUIET, SET, STOCKS, example, show_errors, value
from fishrp.errors import FishrpError


def _init(path: str | None, output: str, settings: tuple[str, ...], quiet: bool, **values: Any) -> int:
    from fishrp.batch.checking import check
    from fishrp.importing.draft import draft_stock_file, write_draft
    from fishrp.output.terminal import say
    from fishrp.stock.overrides import parse_overrides

    target = Path(output)
    if values["fbar"]:
        settings = (f"ages.fbar={values['fbar']}", *settings)
    overrides = parse_overrides(settings)
    draft = draft_stock_file(Path(path) if path else None, target, values["object"], overrides)
    write_draft(draft, target)
    if not quiet:
        say("\n".join([f"Wrote {target}.", *(f"  {line}" for line in draft.inferred)]))
    for warning in draft.warnings:
        say(f"Warning: {warning}", error=True)
    if draft.missing:
        say("\n".join([f"Still to supply in {target}:", *(f"  {line}" for line in draft.missing)]), error=quiet)
    elif not quiet:
        findings = check(target, {})
        supported = [] if findings.problems else findings.supported
        command = next((name for name in ("brp", "fit-sr") if name in supported), "check")
        say(f"Next: fishrp {command} {target}")
    return 0


def _check(stocks: tuple[str, ...], settings: tuple[str, ...], quiet: bool) -> int:
    from fishrp.batch.checking import check
    from fishrp.output.terminal import say
    from fishrp.stock.bundled import find_all
    from fishrp.stock.overrides import parse_overrides

    paths, unknown = find_all(stocks)
    codes = [show_errors(list(unknown))]
    for path in paths:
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


def _stocks() -> None:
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
            SET,
            QUIET,
        ],
        callback=_init,
        short_help="Start a stock file from the files you have.",
        help="Write a stock file that points at the assessment in PATH, a file or a folder.\n\n"
        "It reads CSV, .xlsx, Lowestoft files, FLStock objects and ICES SAG tables. "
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
        callback=_stocks,
        help="List the bundled stocks and the commands each supports.",
        epilog=example("fishrp stocks"),
    ),
    click.Command(
        "schema",
        callback=_schema,
        help="Print the JSON Schema of stock files, for editors.",
        epilog=example("fishrp schema > stock.schema.json"),
    ),
]
