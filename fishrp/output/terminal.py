"""Results on standard output; warnings, errors and progress on standard error."""

import errno
import os
import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from fishrp import progress
from fishrp.output.headline import Block, blocks, brief_rows, doubts, headline_rows, opening_block, plain_block
from fishrp.output.saved import CHANGES, MANIFEST, SUMMARY, Saved

_MOST_LINES = 12
_MOST_ROWS = 24
_GAP = 2
# A column of words that is wider than this wraps, and so does not start another table.
_WIDEST_COLUMN = 28


def say(text: str = "", *, error: bool = False) -> None:
    stream = sys.stderr if error else sys.stdout
    try:
        print(_printable(text), file=stream, flush=True)
    except OSError as failure:
        # A reader such as `head` has had enough, and the results must still be written. Windows reports EINVAL.
        if failure.errno not in (errno.EPIPE, errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _printable(text: str) -> str:
    """A name from a file must not be able to move the cursor or recolour the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def _width() -> int:
    return max(shutil.get_terminal_size((110, 24)).columns, 60)


def _remark(text: str) -> None:
    say(textwrap.fill(text, _width(), subsequent_indent="  ", break_on_hyphens=False))


def show_numbers(saved: Saved) -> None:
    """All that can be said of one result before its folder is written."""
    manifest, presentation, rows = saved.manifest, saved.presentation, headline_rows(saved)
    say(f"{manifest['name']}: {manifest['command']}\n")
    _show_opening(saved)
    opening_table = opening_block(saved)
    for block in [opening_table] if opening_table else blocks(rows, ices=presentation.ices_rounding):
        show_block(block)
    _show_extra_tables(saved)
    for line in (*_first(doubts(rows), SUMMARY), *_first(manifest["methods"], MANIFEST)):
        _remark(line)
    for line in manifest["checks"]:
        _remark(line)
    if manifest["defaults"]:
        _remark(f"Defaults taken: {'; '.join(_first(manifest['defaults'], 'manifest.json'))}.")


def _show_opening(saved: Saved) -> None:
    if saved.presentation.opening:
        say(textwrap.fill(" ".join(saved.presentation.opening), _width(), break_on_hyphens=False) + "\n")


def show_ending(saved: Saved) -> None:
    """What moved since the last run, and where the results are."""
    if saved.is_new:
        _show_changes(saved)
        say(f"Results: {saved.folder}")
    else:
        say(f"Results: {saved.folder} (up to date; --force runs it again)")


def show_combined(combined: Saved, in_brief: list[Saved]) -> None:
    say()
    _show_opening(combined)
    if in_brief:
        _show_brief(in_brief)
    _show_extra_tables(combined)
    show_ending(combined)


def _show_extra_tables(saved: Saved) -> None:
    for name in saved.presentation.tables:
        rows, title = saved.rows(f"{name}.csv"), name.replace("_", " ").capitalize()
        if len(rows) > _MOST_ROWS:
            title += f" (the first {_MOST_ROWS} of {len(rows)} rows of {name}.csv)"
        if rows:
            show_block(plain_block(title, rows[:_MOST_ROWS]))


def _show_brief(members: list[Saved]) -> None:
    """One line for each stock and case."""
    rows = [row for saved in members for row in brief_rows(saved)]
    for block in blocks(rows, ices=members[0].presentation.ices_rounding, intervals=False):
        show_block(block)
    if any(row["status"] != "ok" for row in rows):
        _remark("* marks a weak value. The note column of summary.csv says why one is weak or undefined.")
    for line in _first(_shared_methods(members), "each manifest.json"):
        _remark(line)


def _shared_methods(members: list[Saved]) -> list[str]:
    shared = members[0].manifest["methods"]
    for saved in members:
        methods = saved.manifest["methods"]
        shared = [method for method in shared if method in methods]
    return shared


def _show_changes(saved: Saved) -> None:
    rows = saved.rows(CHANGES)
    if not rows:
        return
    leading = saved.presentation.brief
    rows.sort(key=lambda row: (row["quantity"] not in leading, not row["percent"]))
    same = [name for name in ("stock", "index") if len({row[name] for row in rows} - {""}) <= 1]
    shown = [{name: cell for name, cell in row.items() if name not in same} for row in rows[:_MOST_LINES]]
    say()
    show_block(plain_block(f"Changed since the last run ({len(rows)} in {CHANGES})", shown))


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
    if len(lines) <= _MOST_LINES:
        return lines
    return [*lines[:_MOST_LINES], f"and {len(lines) - _MOST_LINES} more in {where}"]


def show_block(block: Block) -> None:
    """A table too wide for the terminal is cut into several, each with its stub columns."""
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    if block.title:
        say(block.title)
    if len(_column_groups(block)) > 1:
        intervals_below = [[re.sub(r" (?=\([-\d?])", "\n", cell) for cell in row] for row in block.rows]
        block = replace(block, rows=intervals_below)
    for columns in _column_groups(block):
        table = Table(box=None, show_header=any(block.headers), pad_edge=False)
        for column in columns:
            table.add_column(Text(_printable(block.headers[column])), overflow="fold")
        for row in block.rows:
            table.add_row(*(Text(_printable(row[column])) for column in columns))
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
    for column in range(block.stubs, len(widths)):
        taken = sum(widths[earlier] for earlier in groups[-1])
        if groups[-1] != stubs and taken + min(widths[column], _WIDEST_COLUMN) > _width():
            groups.append(stubs.copy())
        groups[-1].append(column)
    return groups


@contextmanager
def progress_bars(*, quiet: bool) -> Iterator[None]:
    if quiet or not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    # Results for the same screen must be printed above the bars. Those for a file or a pipe are left alone.
    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bars:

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
