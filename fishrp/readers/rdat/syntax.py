"""The part of R's language that ADMB2R writes: the calls structure, list and c, of texts, numbers and NA."""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.r.objects import NOTHING, RObject

_BLANKS = re.compile(r"(?:\s++|#[^\n]*+)*+")
_NAME = re.compile(r"([A-Za-z.][\w.]{0,200}+)\s*+=")
_CALL = re.compile(r"([A-Za-z.][\w.:]{0,200}+)\s*+\(")
_TEXT = re.compile(r"""'[^']*+'|"(?:[^"\\]++|\\.)*+\"""", re.DOTALL)
_WORD = re.compile(r"[\w.+-]++")
# Most of a file is vectors of plain numbers, which are converted only if they are needed.
_PLAIN_NUMBERS = re.compile(r"""c\(([^()"'=#]*+)\)""")
_ATTRIBUTES = {".Names": "names", ".Dim": "dim", ".Dimnames": "dimnames"}


def parse_rdat(text: str, source: str) -> RObject:
    parser = _Parser(text, source)
    parsed = parser.value(depth=0)
    parser.pass_blanks()
    if parser.position < len(text):
        raise parser.error("more follows the end of the list")
    return parsed


class _Parser:
    def __init__(self, text: str, source: str) -> None:
        self.text = text
        self.source = source
        self.position = 0
        self.value_count = 0

    def error(self, problem: str, position: int | None = None) -> InputError:
        line = self.text.count("\n", 0, self.position if position is None else position) + 1
        return InputError(f"{self.source}, line {line}: {problem}. Use the .rdat file as the model wrote it.")

    def pass_blanks(self) -> None:
        self._take(_BLANKS)

    def value(self, depth: int) -> RObject:
        self.value_count += 1
        if depth > limits.R_LIST_DEPTH or self.value_count > limits.R_OBJECTS:
            raise self.error(f"it passes the limit of {limits.R_OBJECTS} values or {limits.R_LIST_DEPTH} levels")
        self.pass_blanks()
        start = self.position
        text = self._take(_TEXT)
        if text:
            return RObject(strings=partial(list, [text[0][1:-1]]))
        numbers = self._take(_PLAIN_NUMBERS)
        if numbers:
            return RObject(numbers=partial(self._numbers, numbers[1], start))
        call = self._take(_CALL)
        if call:
            return self._call(call[1], depth)
        word = self._take(_WORD)
        if word is None:
            raise self.error("a value is missing" if start < len(self.text) else "the file is cut short")
        return NOTHING if word[0] == "NULL" else RObject(numbers=partial(self._numbers, word[0], start))

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position)
        if match:
            self.position = match.end()
        return match

    def _call(self, function: str, depth: int) -> RObject:
        if function not in ("structure", "list", "c"):
            raise self.error(f"it calls {function}(), and fishrp evaluates nothing")
        names, values = self._arguments(depth)
        if function == "list":
            return RObject(members=values, tags=names if any(names) else [])
        if function == "c":
            return RObject(
                numbers=lambda: np.concatenate([np.zeros(0), *(value.numbers() for value in values)]),
                strings=lambda: [text for value in values for text in value.strings()],
                tags=names if any(names) else [],
            )
        if not values:
            raise self.error("structure() is empty")
        attributes = {_ATTRIBUTES.get(name, name): value for name, value in zip(names[1:], values[1:], strict=True)}
        tags = [] if "names" in attributes else values[0].tags
        return replace(values[0], read_attributes=attributes.copy, tags=tags)

    def _arguments(self, depth: int) -> tuple[list[str], list[RObject]]:
        names: list[str] = []
        values: list[RObject] = []
        self.pass_blanks()
        while not self.text.startswith(")", self.position):
            if values:
                if not self.text.startswith(",", self.position):
                    raise self.error(
                        "a comma is missing" if self.position < len(self.text) else "the file is cut short"
                    )
                self.position += 1
                self.pass_blanks()
            name = self._take(_NAME)
            names.append(name[1] if name else "")
            values.append(self.value(depth + 1))
            self.pass_blanks()
        self.position += 1
        return names, values

    def _numbers(self, text: str, position: int) -> Reals:
        if text.count(",") >= limits.TABLE_CELLS:
            raise self.error(f"a vector passes the limit of {limits.TABLE_CELLS} values", position)
        words = text.replace("NA", "nan").split(",") if text.strip() else []
        try:
            values = np.array(words, dtype=float)
        except ValueError:
            raise self.error("a value is not a number", position) from None
        return np.where(np.isfinite(values), values, np.nan)
