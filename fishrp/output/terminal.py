"""Results on standard output; warnings, errors and progress on standard error."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from fishrp import progress
from fishrp.output.headline import Block, blocks, chosen_rows, doubts, plain_block
from fishrp.output.saved import CHANGES, Saved

_MOST_LINES, _MOST_ROWS = 12, 24
_GAP = 2


def say(text: str = "", *, error: bool = False) -> None:
    print(_printable(text), file=sys.stderr if error else sys.stdout)


def _printable(text: str) -> str:
    """A name from a file must not be able to move the cursor or recolour the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def _width() -> int:
    return max(shutil.get_terminal_size((110, 24)).columns, 60)


def _remark(text: str) -> None:
    say(textwrap.fill(text, _width(), subsequent_indent="  ", break_on_hyphens=False))


def show_result(saved: Saved, *, first: bool = True) -> None:
    manifest, rows = saved.manifest, chosen_rows(saved, "headline")
    labels = manifest["labels"]
    say("\n" * (not first) + f"{manifest['name']}: {manifest['command']}\n")
    for block in blocks(rows, ices="ices_rounding" in labels):
        show_block(block)
    show_extra_tables(saved)
    for line in (*_first(doubts(rows), "summary.csv"), *_first(manifest["methods"], "manifest.json")):
        _remark(line)
    if manifest["defaults"]:
        _remark(f"Defaults taken: {'; '.join(_first(manifest['defaults'], 'manifest.json'))}.")
    show_changes(saved)
    show_place(saved)


def show_combined(combined: Saved, in_brief: list[Saved]) -> None:
    say()
    if in_brief:
        show_brief(in_brief)
    show_extra_tables(combined)
    show_changes(combined)
    show_place(combined)


def show_extra_tables(saved: Saved) -> None:
    for name in saved.manifest["labels"].get("show", "").split():
        if rows := saved.rows(f"{name}.csv"):
            part = f" (the first {_MOST_ROWS} of {len(rows)} rows of {name}.csv)" * (len(rows) > _MOST_ROWS)
            show_block(plain_block(name.replace("_", " ").capitalize() + part, rows[:_MOST_ROWS]))


def show_brief(members: list[Saved]) -> None:
    """One line for each stock and case."""
    rows = [row for saved in members for row in chosen_rows(saved, "brief")]
    for block in blocks(rows, ices="ices_rounding" in members[0].manifest["labels"], intervals=False):
        show_block(block)
    if any(row["status"] != "ok" for row in rows):
        _remark("* marks a weak value. The note column of summary.csv says why one is weak or undefined.")
    for line in _first(_shared_methods(members), "each manifest.json"):
        _remark(line)


def _shared_methods(members: list[Saved]) -> list[str]:
    shared = members[0].manifest["methods"]
    for saved in members:
        own = saved.manifest["methods"]
        shared = [method for method in shared if method in own]
    return shared


def show_changes(saved: Saved) -> None:
    rows = saved.rows(CHANGES) if saved.is_new else []
    if rows:
        leading = set(saved.manifest["labels"].get("brief", "").split())
        rows.sort(key=lambda row: (row["quantity"] not in leading, not row["percent"]))
        same = [name for name in ("stock", "index") if len({row[name] for row in rows} - {""}) <= 1]
        shown = [{name: cell for name, cell in row.items() if name not in same} for row in rows[:_MOST_LINES]]
        say()
        show_block(plain_block(f"Changed since the last run ({len(rows)} in {CHANGES})", shown))


def show_place(saved: Saved) -> None:
    say(f"Results: {saved.folder}" + " (up to date; --force runs it again)" * (not saved.is_new))


def show_warnings(*results: Saved, quiet: bool) -> None:
    """Under --quiet, only what may change a result, and only when it is first found: cron mails every line."""
    lines = []
    for saved in results:
        manifest = saved.manifest
        for warning in manifest["warnings"]:
            if not (quiet and (warning in manifest["harmless_warnings"] or not saved.is_new)):
                lines.append(warning if manifest["stock"] in warning else f"{manifest['stock']}: {warning}")
    for line in dict.fromkeys(lines):
        say(f"Warning: {line}", error=True)


def _first(lines: list[str], where: str) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"and {rest} more in {where}"] * (rest > 0)


def show_block(block: Block) -> None:
    """A table too wide for the terminal is cut into several, each with its stub columns."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if block.title:
        say(block.title)
    if len(_column_groups(block)) > 1:
        stacked = [[re.sub(r" (?=\([-\d?])", "\n", cell) for cell in row] for row in block.rows]
        block = replace(block, rows=stacked)
    for columns in _column_groups(block):
        table = Table(box=None, show_header=any(block.headers), pad_edge=False)
        for at in columns:
            table.add_column(Text(_printable(block.headers[at])), overflow="fold")
        for row in block.rows:
            table.add_row(*(Text(_printable(row[at])) for at in columns))
        console = Console(width=_width(), color_system=None)
        with console.capture() as captured:
            console.print(table)
        say("".join(f"{line.rstrip()}\n" for line in captured.get().splitlines()))


def _column_groups(block: Block) -> list[list[int]]:
    widths = [
        max(len(line) for cell in cells for line in cell.split("\n")) + _GAP
        for cells in zip(block.headers, *block.rows, strict=True)
    ]
    stubs = list(range(block.stubs))
    groups = [stubs.copy()]
    for at in range(block.stubs, len(widths)):
        # A long column of words wraps instead.
        if (
            len(groups[-1]) > len(stubs)
            and sum(widths[column] for column in groups[-1]) + min(widths[at], 28) > _width()
        ):
            groups.append(stubs.copy())
        groups[-1].append(at)
    return groups


@contextmanager
def progress_bars(*, quiet: bool) -> Iterator[None]:
    if quiet or not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:

        def watch(items: Iterable[Any], total: int, label: str) -> Iterator[Any]:
            task = bars.add_task(label, total=total)
            bars.refresh()
            for item in items:
                yield item
                bars.advance(task)
            bars.remove_task(task)

        token = progress.watcher.set(watch)
        try:
            yield
        finally:
            progress.watcher.reset(token)
