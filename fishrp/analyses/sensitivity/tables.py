"""The tables of `sensitivity`."""

import math

import pandas as pd

from fishrp.analyses.sensitivity.change import BASE, Change, NotTried
from fishrp.analyses.sensitivity.effects import Effect, Points, has_interval, interval_percents, ranked
from fishrp.analyses.sensitivity.opening import signed_percent
from fishrp.result import SummaryRow
from fishrp.rounding import short

_EFFECT_COLUMNS = [
    "quantity",
    "rank",
    "subject",
    "change",
    "compared_with",
    "base",
    "value",
    "unit",
    "percent",
    "interval_lower_percent",
    "interval_upper_percent",
    "times_interval",
    "status",
]


def effects_table(effects: list[Effect], quantities: list[str]) -> pd.DataFrame:
    rows = []
    for quantity in quantities:
        for rank, effect in enumerate(ranked(effects, quantity), start=1):
            lower, upper = interval_percents(effect.base)
            rows.append(
                {
                    "quantity": quantity,
                    "rank": rank,
                    "subject": effect.change.subject,
                    "change": effect.change.name,
                    "compared_with": effect.change.compared_with,
                    "base": effect.start.value,
                    "value": effect.point.value,
                    "unit": effect.point.unit,
                    "percent": effect.percent,
                    "interval_lower_percent": lower,
                    "interval_upper_percent": upper,
                    "times_interval": effect.times_interval,
                    "status": effect.status,
                }
            )
    return pd.DataFrame(rows, columns=_EFFECT_COLUMNS)


def ranking_table(base: Points, effects: list[Effect], shown: list[str], interval_name: str) -> pd.DataFrame:
    """Text for people to read: a row for each change, in the order of its effect on the first point shown."""
    rows = {"Base": {quantity: _value(base[quantity]) for quantity in shown}}
    if any(has_interval(base[quantity]) for quantity in shown):
        rows[f"Its {interval_name}"] = {quantity: _interval(base[quantity]) for quantity in shown}
    for quantity in shown:
        for effect in ranked(effects, quantity):
            name = effect.change.name
            if effect.change.compared_with != BASE:
                name += " †"
            rows.setdefault(name, {})[quantity] = _changed_value(effect)
    return pd.DataFrame(
        [{"change": name} | {quantity: cells.get(quantity, "") for quantity in shown} for name, cells in rows.items()]
    )


def _value(point: SummaryRow) -> str:
    if point.status == "undefined":
        return "undefined"
    return f"{short(point.value)}*" if point.status == "weak" else short(point.value)


def _interval(point: SummaryRow) -> str:
    if not has_interval(point):
        return ""
    return f"{short(point.lower) or '?'} to {short(point.upper) or '?'}"


def _changed_value(effect: Effect) -> str:
    if math.isnan(effect.percent):
        return _value(effect.point)
    return f"{_value(effect.point)} ({signed_percent(effect.percent)})"


def tried_table(changes: list[Change]) -> pd.DataFrame:
    """How to repeat each run on its own."""
    rows = [
        {"change": change.name, "compared_with": change.compared_with, "run": f"{change.command} {change.arguments()}"}
        for change in changes
    ]
    return pd.DataFrame(rows, columns=["change", "compared_with", "run"])


def not_tried_table(not_tried: list[NotTried]) -> pd.DataFrame:
    return pd.DataFrame([(each.subject, each.reason) for each in not_tried], columns=["change", "reason"])
