"""`--set KEY=VALUE`: changes to a stock file for one run."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from dataclasses import replace
from typing import Any

from fishrp.errors import InputError
from fishrp.readers.yaml_file import Document, parse_yaml


def parse_overrides(settings: Iterable[str]) -> dict[str, Any]:
    """KEY=VALUE texts, with each value read as YAML."""
    overrides = {}
    for setting in settings:
        key, equals, text = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"--set {setting}: write it as KEY=VALUE, such as --set at_age.m=0.2")
        is_mark = text in (",", ".")
        overrides[key.strip()] = text if is_mark else parse_yaml(text, f"--set {key}").data
    return overrides


def with_overrides(document: Document, overrides: Mapping[str, Any]) -> Document:
    data, origins = deepcopy(document.data), dict(document.origins)
    for key, value in overrides.items():
        path = tuple(key.split("."))
        set_key(data, path, deepcopy(value))
        origins = {known: origin for known, origin in origins.items() if known[: len(path)] != path}
        for length in range(1, len(path) + 1):
            origins.setdefault(path[:length], f"--set {key}")
    return replace(document, data=data, origins=origins)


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
    if isinstance(inner, str):
        # A bare file name is short for {file: name}, so its sheet or decimal mark can be set.
        data[key] = {"file": inner}
    elif not isinstance(inner, dict) and not (isinstance(inner, list) and path[1].isdecimal()):
        data[key] = {}
    elif isinstance(inner, dict) and path[0].endswith(("years", "exclude")):
        # A span is either the last few years or a range; setting one replaces the other.
        for rival in ("from", "to") if path[1] == "last" else ("last",):
            inner.pop(rival, None)
    set_key(data[key], path[1:], value)
