"""`--set KEY=VALUE`: changes to a stock file for one run."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from typing import Any

from fishrp.errors import InputError, did_you_mean, some
from fishrp.readers.yaml_file import Document, KeyPath
from fishrp.stock.schema.base import span_from_text
from fishrp.stock.tables.at_age_table import CATCHES, SHARES, WEIGHTS

# Null takes these out of the table too. For other quantities it means that the table's own are used.
_CATCH_KEYS = [("at_age", name) for name in CATCHES]
# Blocks within a section whose keys do not belong together, unlike those of a curve or a span of years.
_LISTS_OF_KEYS = ("multiply", "if_empty", "at_age")


def with_overrides(document: Document, overrides: Mapping[str, Any]) -> Document:
    data, origins, warnings = deepcopy(document.data), dict(document.origins), list(document.warnings)
    for key, value in overrides.items():
        path = tuple(key.split("."))
        surprise = _surprise(data, path, value)
        if surprise:
            warnings.append(surprise)
        if value is None and value_at(data, path) is None and path[-2:] in _CATCH_KEYS:
            _ignore(data, path)
        set_key(data, path, deepcopy(value))
        origins = {known: origin for known, origin in origins.items() if known[: len(path)] != path}
        for length in range(1, len(path) + 1):
            origins.setdefault(path[:length], f"--set {key}")
    return replace(document, data=data, origins=origins, warnings=warnings)


def _surprise(data: Any, path: KeyPath, value: Any) -> str:
    """A warning for a change that does more, or less, than it seems to; empty for any other."""
    key, before, block = ".".join(path), value_at(data, path), value_at(data, path[:-1])
    if not isinstance(block, dict):
        return ""
    if value is None:
        return _removes_nothing(path, block) if before is None else ""
    if isinstance(value, dict) and isinstance(before, dict) and (len(path) == 1 or path[-1] in _LISTS_OF_KEYS):
        dropped = [str(name) for name in before if name not in value and name not in ("source", "basis")]
        if dropped:
            return (
                f"--set {key} replaces the whole block, and so drops its {some(dropped)}. "
                f"To keep the rest, set one key at a time, as in {key}.{next(iter(value), 'KEY')}."
            )
    if path[-2:] == ("at_age", "m") and before not in (None, value) and ("n" in block or "table" in block):
        return (
            f"--set {key} leaves any numbers and F as they were estimated under the former M, so it means that M "
            "changes from now on. To keep the catches, set at_age.multiply.m with at_age.rebuild: true."
        )
    return ""


def _removes_nothing(path: KeyPath, block: dict) -> str:
    key, parent, name = ".".join(path), path[-2] if len(path) > 1 else "", path[-1]
    if parent == "at_age" and "table" in block and name in (*SHARES, *WEIGHTS):
        return f"--set {key}=null leaves any {name} of the table in use. To leave it out, set at_age.ignore: [{name}]."
    # The schema finds a mistyped key, but not a mistyped name of the user's own.
    nearest = did_you_mean(name, map(str, block))
    if parent in ("multiply", "if_empty", "indices", "groups", "parameters", "priors") and nearest:
        return f"--set {key}=null removes nothing. {nearest}"
    return ""


def _ignore(data: Any, path: KeyPath) -> None:
    ignored = value_at(data, (*path[:-1], "ignore")) or []
    set_key(data, (*path[:-1], "ignore"), [*(ignored if isinstance(ignored, list) else [ignored]), path[-1]])


def value_at(data: Any, path: KeyPath) -> Any:
    """None if there is no such key."""
    for part in path:
        if isinstance(data, list) and part.isdecimal() and int(part) < len(data):
            data = data[int(part)]
        else:
            data = data.get(part) if isinstance(data, dict) else None
    return data


def set_key(data: Any, path: tuple[str, ...], value: Any) -> None:
    """Set a nested key, making blocks on the way. A number picks an item of a list, counting from 0."""
    key: Any = path[0]
    if isinstance(data, list):
        if not (key.isdecimal() and int(key) < len(data)):
            raise InputError(f"--set: '{key}' is not a position in a list of {len(data)}. Count from 0.")
        key = int(key)
    if len(path) == 1:
        if value is None and isinstance(data, dict):
            data.pop(key, None)
        else:
            data[key] = value
        return
    inner = data[key] if isinstance(data, list) else data.get(key)
    holds_years = path[0].endswith(("years", "exclude"))
    if holds_years and isinstance(inner, str):
        inner = data[key] = span_from_text(inner)
    if isinstance(inner, str) and not holds_years:
        # A bare file name is short for {file: name}, so its sheet or decimal mark can be set.
        data[key] = {"file": inner}
    elif not isinstance(inner, dict) and not (isinstance(inner, list) and path[1].isdecimal()):
        data[key] = {}
    elif isinstance(inner, dict) and holds_years:
        # A span is either the last few years or a range; setting one replaces the other.
        for rival in ("from", "to") if path[1] == "last" else ("last",):
            inner.pop(rival, None)
    set_key(data[key], path[1:], value)
