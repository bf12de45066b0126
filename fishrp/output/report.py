"""One self-contained HTML page: headline numbers, warnings and assumptions, figures, tables, provenance."""

import json
from base64 import b64encode
from dataclasses import replace
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined

from fishrp.errors import some
from fishrp.output.csv_text import count_rows, read_rows
from fishrp.output.headline import Block, blocks, brief_rows, doubts, headline_rows, opening_block, plain_block
from fishrp.output.saved import CHANGES, SUMMARY, Saved

# Past these, a page is too heavy to open or print, and the CSV files serve better.
_MOST_ROWS = 60
_MOST_SUMMARY_ROWS = 1000
_MOST_MEMBERS_DRAWN = 4
_REMARKS = {"Warnings": "warnings", "Checks": "checks", "Methods": "methods", "Defaults taken": "defaults"}


def report_bytes(saved: Saved, members: list[Saved]) -> bytes:
    manifest, presentation = saved.manifest, saved.presentation
    rows = (brief_rows(saved) if members else headline_rows(saved))[:_MOST_SUMMARY_ROWS]
    leading_tables = [*presentation.tables, *presentation.report_tables]
    shown = [_captioned(saved, _title(name), f"{name}.csv") for name in leading_tables]
    # A page with no summary is about its own figures and methods, and takes only warnings from its members.
    covered = members if SUMMARY in saved.hashes else []
    drawn = [saved, *covered] if len(covered) <= _MOST_MEMBERS_DRAWN else [saved]
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True).from_string(
        files("fishrp.output").joinpath("report.html").read_text(encoding="utf-8")
    )
    page = template.render(
        manifest=manifest,
        opening=presentation.opening,
        headline=blocks(rows, ices=presentation.ices_rounding, intervals=not members) + shown,
        opening_table=opening_block(saved),
        doubts=doubts([row for member in covered for row in brief_rows(member)] if members else rows),
        remarks={
            heading: _remarks(saved, members if key == "warnings" else covered, key)
            for heading, key in _REMARKS.items()
        },
        figures=[figure for part in drawn for figure in _figures(part, named=part is not saved)],
        tables=[_table(saved, name) for name in saved.hashes if name.endswith(".csv") and name != CHANGES],
        provenance=[_provenance(part) for part in [saved, *members][:_MOST_ROWS]],
    )
    return page.encode(errors="replace")


def _captioned(saved: Saved, title: str, name: str) -> Block:
    return replace(plain_block(title, saved.rows(name)), caption=saved.presentation.captions.get(name, ""))


def _title(name: str) -> str:
    return name.removesuffix(".png").replace("_", " ").replace("/", ": ").capitalize()


def _remarks(saved: Saved, members: list[Saved], key: str) -> list[str]:
    """Each remark once, with the stocks that it concerns unless that is all of them."""
    stocks: dict[str, dict[str, None]] = {remark: {} for remark in saved.manifest[key]}
    everyone = set()
    for member in members:
        manifest = member.manifest
        everyone.add(manifest["stock"])
        for remark in manifest[key]:
            stocks.setdefault(remark, {})[manifest["stock"]] = None
    return [
        f"{some(names)}: {remark}" if names and set(names) != everyone else remark for remark, names in stocks.items()
    ]


def _figures(saved: Saved, *, named: bool) -> list[dict[str, str]]:
    captions = saved.presentation.captions
    prefix = f"{saved.manifest['stock']}, {saved.folder.name}: " if named else ""
    return [
        {"caption": prefix + captions.get(name, _title(name)), "data": b64encode(saved.read(name)).decode()}
        for name in saved.hashes
        if name.endswith(".png")
    ]


def _table(saved: Saved, name: str) -> tuple[Block, str]:
    data = saved.read(name)
    count = count_rows(data)
    most = _MOST_SUMMARY_ROWS if name in (SUMMARY, "scorecard.csv") else _MOST_ROWS
    if count > most:
        return plain_block(name, read_rows(data, 5)), f"The first 5 of {count} rows. The CSV file has them all."
    return plain_block(name, read_rows(data)), ""


def _provenance(saved: Saved) -> Block:
    manifest: dict[str, Any] = saved.manifest
    rows = [["version", f"fishrp {manifest['version']}"]]
    rows += [[key, json.dumps(manifest[key])] for key in ("seed", "options", "overrides") if manifest.get(key)]
    rows += [[name, f"SHA-256 {sha}"] for name, sha in manifest.get("inputs", {}).items()]
    rows += [[key or "source", text] for key, text in manifest.get("sources", {}).items()]
    return Block(f"{manifest['stock']} {saved.folder.name or manifest['command']}".strip(), ["", ""], rows, 1)
