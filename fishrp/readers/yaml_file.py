"""YAML as plain data with line numbers. Nothing is evaluated, and YAML 1.1's surprises are left out."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, takewhile
from typing import Any

import yaml

from fishrp import limits
from fishrp.errors import InputError, some
from fishrp.readers.text import decode

KeyPath = tuple[str, ...]

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_WHOLE = re.compile(r"[-+]?\d{1,18}", re.ASCII)
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WORDS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_QUOTED_FILE_NAME = re.compile(r'(?i)(?<!\\)"[^"\n]{1,500}\.(csv|tsv|txt|dat|low|xlsx|rdata|rda|rds|yaml|yml)"')
_NOTHING = ("", "~", "null")


@dataclass(frozen=True)
class Document:
    """Parsed YAML. `origins` says where each key came from: a line, or the option that set it."""

    source: str
    data: Any
    origins: dict[KeyPath, str]
    warnings: list[str] = field(default_factory=list)

    def place(self, path: KeyPath) -> str:
        """The file and line of a key, or of the nearest enclosing key that exists."""
        for length in range(len(path), 0, -1):
            if path[:length] in self.origins:
                return f"{self.source}, {self.origins[path[:length]]}"
        return self.source

    def problem(self, key: str | KeyPath, text: str) -> str:
        path = tuple(key.split(".")) if isinstance(key, str) else key
        return f"{self.place(path)}: {'.'.join(path) or 'the file'} {text}"


def read_yaml(data: bytes, source: str) -> Document:
    # Text pasted from a web page or a word processor has no-break spaces where YAML needs plain ones.
    return parse_yaml(decode(data, source).replace("\xa0", " "), source)


def parse_yaml(text: str, source: str) -> Document:
    text = _QUOTED_FILE_NAME.sub(_with_forward_slashes, text)
    builder = _Builder(source, yaml.parse(text, _LOADER))
    try:
        return Document(source, builder.document(), builder.origins, builder.warnings)
    except yaml.MarkedYAMLError as error:
        raise InputError(_syntax_problem(error, text, source)) from None
    except (yaml.YAMLError, UnicodeError):
        odd = re.search(r"[^\t\n\x20-\x7e\xa0-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", text)
        line = text.count("\n", 0, odd.start()) + 1 if odd else 1
        raise InputError(f"{source}, line {line}: there is a control character here. Remove it.") from None


def _with_forward_slashes(quoted: re.Match[str]) -> str:
    """Windows' "Copy as path" gives double quotes, in which YAML would take a backslash and a t for a tab."""
    without_escapes = re.sub(r"\\\\|\\x[0-9A-Fa-f]{2}|\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}", "", quoted[0])
    return quoted[0].replace("\\", "/") if "\\" in without_escapes else quoted[0]


def _syntax_problem(error: yaml.MarkedYAMLError, text: str, source: str) -> str:
    lines = text.split("\n")
    row = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    if "\t" in lines[row]:
        return f"{source}, line {row + 1}: YAML does not allow a tab here. Use spaces."
    if "nesting depth" in str(error.problem):
        return f"{source}, line {row + 1}: nesting passes the limit of {limits.YAML_DEPTH} levels. Flatten it."
    begun = error.context_mark.line if error.context_mark else row
    start = f" in what starts on line {begun + 1}" if begun != row else ""
    return (
        f"{source}, line {row + 1}: this is not valid YAML ({error.problem}{start}). "
        "Check the indentation and brackets, and put quotes around text that holds a colon."
    )


class _Builder:
    """Builds values from parser events, counting as it goes so that aliases cannot blow up."""

    def __init__(self, source: str, events: Iterator[Any]) -> None:
        self.source = source
        self.events = events
        self.origins: dict[KeyPath, str] = {}
        self.anchors: dict[str, Any] = {}
        self.warnings: list[str] = []
        self.count = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, yaml.DocumentStartEvent):
                following = self._value(next(self.events), ())
                if data is not None and following is not None:
                    raise self._error(event, "a second YAML document starts here. Keep one in each file.")
                data = following if data is None else data
        return data

    def _value(self, event: Any, path: KeyPath) -> Any:
        self._count(event, len(path))
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise self._error(event, f"*{event.anchor} is not defined above. Define it, or quote the text.")
            return self._copy(self.anchors[event.anchor], event, len(path))
        if event.tag not in (None, "tag:yaml.org,2002:str"):
            raise self._error(event, f"the tag {event.tag} is not allowed. Write a plain value.")
        value: Any
        if isinstance(event, yaml.ScalarEvent):
            value = event.value if event.style or event.tag else _scalar(event.value)
        elif isinstance(event, yaml.SequenceStartEvent):
            value = self._sequence(path)
        else:
            value = self._mapping(event, path)
        if event.anchor:
            self.anchors[event.anchor] = value
        return value

    def _sequence(self, path: KeyPath) -> list[Any]:
        items: list[Any] = []
        starts = []
        for event in self._events_until(yaml.SequenceEndEvent):
            starts.append(event)
            here = (*path, str(len(items)))
            self.origins[here] = _line(event)
            items.append(self._value(event, here))
        if _may_hold_decimal_commas(items, starts):
            self.warnings.append(
                f"{self.source}, {_line(starts[0])}: {'.'.join(path)} is read as the {len(items)} numbers "
                f"{some(items, 8)}. If some of its commas are decimal marks, write points instead."
            )
        return items

    def _mapping(self, start: Any, path: KeyPath) -> dict[str, Any]:
        mapping: dict[str, Any] = {}
        for event in self._events_until(yaml.MappingEndEvent):
            if not isinstance(event, yaml.ScalarEvent):
                raise self._error(event, "a key must be a plain word. Check the brackets and colons.")
            key = event.value.strip()
            here = (*path, key)
            if key in mapping:
                raise self._error(
                    event, f"the key {'.'.join(here)} is given twice, first on {self.origins[here]}. Keep one."
                )
            self.origins[here] = _line(event)
            mapping[key] = self._value(next(self.events), here)
        return self._with_inherited(mapping, start)

    def _with_inherited(self, mapping: dict[str, Any], event: Any) -> dict[str, Any]:
        """The key << takes in the keys of other sections."""
        inherited = mapping.pop("<<", [])
        for parent in inherited if isinstance(inherited, list) else [inherited]:
            if not isinstance(parent, dict):
                raise self._error(event, "<< must be followed by an alias of a section.")
            mapping = {**parent, **mapping}
        return mapping

    def _events_until(self, end: type) -> Iterator[Any]:
        return takewhile(lambda event: not isinstance(event, end), self.events)

    def _copy(self, value: Any, event: Any, depth: int) -> Any:
        """An alias gets its own copy, so that overriding one place leaves the other alone."""
        self._count(event, depth)
        if isinstance(value, dict):
            return {key: self._copy(item, event, depth + 1) for key, item in value.items()}
        return [self._copy(item, event, depth + 1) for item in value] if isinstance(value, list) else value

    def _count(self, event: Any, depth: int) -> None:
        self.count += 1
        if depth > limits.YAML_DEPTH:
            raise self._error(event, f"nesting passes the limit of {limits.YAML_DEPTH} levels. Flatten it.")
        if self.count > limits.YAML_VALUES:
            raise self._error(
                event, f"values and aliases pass the limit of {limits.YAML_VALUES}. Put long tables in files."
            )

    def _error(self, event: Any, text: str) -> InputError:
        return InputError(f"{self.source}, {_line(event)}: {text}")


def _may_hold_decimal_commas(items: list[Any], events: list[Any]) -> bool:
    """In [0,2, 0,3] the commas with no space after them pair off small whole numbers."""
    if not all(type(item) is int for item in items):
        return False
    is_tight = [after.start_mark.index - before.end_mark.index == 1 for before, after in pairwise(events)]
    if all(is_tight) or any(first and second for first, second in pairwise(is_tight)):
        return False
    return any(tight and item < 1000 for tight, item in zip(is_tight, items, strict=False))


def _line(event: Any) -> str:
    return f"line {event.start_mark.line + 1}"


def _scalar(text: str) -> Any:
    word = text.strip().lower().replace("\u2212", "-")
    if _WHOLE.fullmatch(word):
        return int(word)
    if _DECIMAL.fullmatch(word):
        return float(word)
    return None if word in _NOTHING else _WORDS.get(word, text.strip())
