"""Warnings that a stock file has explained, which become plain notes."""

from dataclasses import replace

from fishrp.result import Notes
from fishrp.stock.schema.biology import Oddity


def with_oddities_explained(notes: Notes, oddities: list[Oddity]) -> Notes:
    if not oddities:
        return notes
    explained = replace(notes.copy(), warnings=[], harmless=[])
    for warning in notes.warnings:
        reasons = [oddity.reason for oddity in oddities if oddity.about.lower() in warning.lower()]
        if reasons:
            explained.method(f"{warning} This is known: {reasons[0]}")
        else:
            explained.warn(warning, harmless=warning in notes.harmless)
    return explained
