"""Builds the data objects in an .RData or .rds file, and passes over the rest. Nothing is evaluated."""

import struct
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from fishrp import limits
from fishrp.models import Reals
from fishrp.progress import tracked
from fishrp.readers.r import skipping
from fishrp.readers.r.objects import NOTHING, RObject
from fishrp.readers.r.skipping import HAS_ATTRIBUTES, HAS_TAG, NA_LENGTH, Skipper
from fishrp.readers.r.stream import BinaryStream, Damaged

_IS_LATIN_1 = 1 << 14
_PROGRESS_BYTES = 5_000_000
_VECTORS = (skipping.LOGICAL, skipping.INTEGER, skipping.REAL, skipping.STRINGS)


def read_objects(stream: BinaryStream, label: str) -> RObject:
    """The saved object. That of a workspace is a list, with the saved names as its tags."""
    step_count = len(stream.data) // _PROGRESS_BYTES
    steps = tracked(range(step_count), step_count, label)
    next_step_at = 0

    def on_progress(position: int) -> None:
        nonlocal next_step_at
        while position >= next_step_at and next(steps, None) is not None:
            next_step_at += _PROGRESS_BYTES

    builder = _Builder(stream, on_progress)
    try:
        saved = builder.item(0)
    finally:
        for _ in steps:
            pass
    if builder.position > len(stream.data):
        raise Damaged("it is cut short")
    return saved


class _Builder:
    def __init__(self, stream: BinaryStream, on_progress: Callable[[int], None]) -> None:
        self.stream = stream
        self.position = stream.start
        self._skipper = Skipper(stream, on_progress)
        self._unpack = struct.Struct(f"{stream.byte_order}I").unpack_from
        self._built = 0
        self._expanded = 0.0

    def item(self, depth: int) -> RObject:
        flags = self._integer(self.position)
        kind = flags & 0xFF
        if depth <= limits.R_LIST_DEPTH:
            if kind in _VECTORS:
                return self._vector(flags)
            if kind == skipping.LIST and self._integer(self.position + 4) <= limits.R_LIST_LENGTH:
                return self._list(flags, depth)
            if kind == skipping.PAIRLIST:
                return self._pairlist(depth)
            if kind == skipping.S4:
                self.position += 4
                return self._with_attributes(self._new(is_s4=True), flags, depth)
            if kind == skipping.ALTREP:
                return self._alternative_form(depth)
        self._skip()
        return NOTHING

    def _integer(self, position: int) -> int:
        return self._unpack(self.stream.data, position)[0]

    def _skip(self, items: int = 1) -> None:
        self.position = self._skipper.skip(self.position, items)

    def _new(self, is_s4: bool = False) -> RObject:
        self._built += 1
        if self._built > limits.R_OBJECTS:
            raise Damaged(f"it passes the limit of {limits.R_OBJECTS} objects")
        self._skipper.on_progress(self.position)
        return RObject(is_s4=is_s4)

    def _vector(self, flags: int) -> RObject:
        kind, length, start = flags & 0xFF, self._integer(self.position + 4), self.position + 8
        vector = self._new()
        self.position = start
        if kind == skipping.STRINGS:
            vector.strings = partial(self._strings, start, length)
            self._skip(length)
        elif kind == skipping.REAL:
            vector.numbers = partial(self.stream.reals, start, length)
            self.position += length * self.stream.real_bytes
        else:
            vector.numbers = partial(self.stream.integers, start, length)
            self.position += length * 4
        if flags & HAS_ATTRIBUTES:
            vector.read_attributes = partial(self._attributes_at, self.position)
            self._skip()
        return vector

    def _list(self, flags: int, depth: int) -> RObject:
        length = self._integer(self.position + 4)
        self.position += 8
        built = self._new()
        built.members = [self.item(depth + 1) for _ in range(length)]
        return self._with_attributes(built, flags, depth)

    def _pairlist(self, depth: int) -> RObject:
        """A chain of tagged values: the form of a workspace, and of an object's attributes."""
        built = self._new()
        flags = self._integer(self.position)
        while flags & 0xFF == skipping.PAIRLIST and len(built.members) < limits.R_LIST_LENGTH:
            self.position += 4
            if flags & HAS_ATTRIBUTES:
                self._skip()
            built.tags.append(self._symbol() if flags & HAS_TAG else "")
            built.members.append(self.item(depth + 1))
            flags = self._integer(self.position)
        self._skip()
        return built

    def _with_attributes(self, built: RObject, flags: int, depth: int) -> RObject:
        if flags & HAS_ATTRIBUTES:
            built.read_attributes = partial(_by_tag, self.item(depth + 1))
        return built

    def _attributes_at(self, position: int) -> dict[str, RObject]:
        self.position = position
        return _by_tag(self.item(0))

    def _symbol(self) -> str:
        start, flags = self.position, self._integer(self.position)
        self._skip()
        if flags & 0xFF == skipping.SYMBOL:
            name_position = start + 4
        elif flags & 0xFF == skipping.REFERENCE:
            name_position = self._skipper.references[(flags >> 8 or self._integer(start + 4)) - 1]
        else:
            return ""
        # No name that matters is long, and one long name could be referred to a million times.
        if not name_position or self._integer(name_position + 4) > 1000:
            return ""
        return self._strings(name_position, 1)[0]

    def _strings(self, position: int, count: int) -> list[str]:
        if count > limits.TABLE_CELLS:
            raise Damaged(f"a vector passes the limit of {limits.TABLE_CELLS} values")
        strings = []
        for _ in range(count):
            flags, length = self._integer(position), self._integer(position + 4)
            if flags & 0xFF != skipping.CHARACTERS:
                raise Damaged("a text is missing")
            position += 8
            if length == NA_LENGTH:
                strings.append("NA")
                continue
            strings.append(_decoded(self.stream.characters(position, length), flags))
            position += 4 if self.stream.is_text else length
        return strings

    def _alternative_form(self, depth: int) -> RObject:
        """Since R 3.5, a vector may be saved as a recipe (ALTREP): its class, its state and its attributes."""
        self.position += 4
        if self._integer(self.position) & (0xFF | HAS_ATTRIBUTES | HAS_TAG) != skipping.PAIRLIST:
            raise Damaged("a vector has no class")
        self.position += 4
        form = self._symbol()
        self._skip()
        state = self.item(depth + 1)
        attributes = self.item(depth + 1)
        inner = state.members[0] if state.members else NOTHING
        built = self._new()
        if form in ("compact_intseq", "compact_realseq"):
            built.numbers = partial(self._sequence, state)
        elif form == "deferred_string":
            built.strings = partial(_numbers_as_text, inner)
        elif form.startswith("wrap_"):
            built = replace(inner)
        built.read_attributes = partial(_by_tag, attributes)
        return built

    def _sequence(self, state: RObject) -> Reals:
        """R stores 1:n as three numbers, whatever n is."""
        length, first, step = state.numbers()
        self._expanded += length
        if not (length >= 0 and self._expanded <= limits.TABLE_CELLS):
            raise Damaged(f"its sequences pass the limit of {limits.TABLE_CELLS} values")
        return first + step * np.arange(int(length))


def _by_tag(pairlist: RObject) -> dict[str, RObject]:
    return dict(zip(pairlist.tags, pairlist.members, strict=False))


def _decoded(characters: bytes, flags: int) -> str:
    try:
        return characters.decode("latin-1" if flags & _IS_LATIN_1 else "utf-8")
    except UnicodeDecodeError:  # written on Windows, in its own code page
        return characters.decode("cp1252", errors="replace")


def _numbers_as_text(vector: RObject) -> list[str]:
    return [f"{number:.15g}" for number in vector.numbers()]
