"""Finds the end of an item in R's serialization format without building it.

The format gives no item's size, so functions, byte code and environments must be walked through to reach the data
after them. They can fill a hundred megabytes, which is why this is one flat loop. The format is described in the
manual "R Internals", section 1.8.
"""

import struct
from collections.abc import Callable

from fishrp.readers.r.stream import BinaryStream, Damaged

SYMBOL = 1
PAIRLIST = 2
ENVIRONMENT = 4
CALL = 6
CHARACTERS = 9
LOGICAL = 10
INTEGER = 13
REAL = 14
COMPLEX = 15
STRINGS = 16
LIST = 19
EXPRESSIONS = 20
BYTE_CODE = 21
EXTERNAL_POINTER = 22
WEAK_REFERENCE = 23
RAW = 24
S4 = 25
ALTREP = 238
NULL = 254
REFERENCE = 255

HAS_ATTRIBUTES = 1 << 9
HAS_TAG = 1 << 10
NA_LENGTH = 0xFFFFFFFF

_PAIRS = frozenset({PAIRLIST, CALL, 3, 5, 17})  # with closures, promises and dots
_PRIMITIVES = frozenset({7, 8})
_CONSTANTS = frozenset({241, 242, 250, 251, 252, 253})  # such as the global environment
_NAMED_ENVIRONMENTS = frozenset({247, 248, 249})  # persistent names, packages and namespaces

# Byte code keeps its calls as cells, with types of their own.
_CELLS_WITH_ATTRIBUTES = frozenset({239, 240})
_REPEATED_CELL = 243
_CELL_TO_REPEAT = 244

_DEEPEST_BYTE_CODE = 10_000
_MOST_REFERENCES = 5_000_000


class Skipper:
    """Later items refer to earlier symbols and environments by number, so `references` lists them as they pass.

    It holds the position of each symbol's name, and 0 for anything else.
    """

    def __init__(self, stream: BinaryStream, on_progress: Callable[[int], None]) -> None:
        self.stream = stream
        self.on_progress = on_progress
        self.references: list[int] = []
        self._listed_to = 0
        self._unpack = struct.Struct(f"{stream.byte_order}I").unpack_from
        self._element_bytes = {
            LOGICAL: 4,
            INTEGER: 4,
            REAL: stream.real_bytes,
            COMPLEX: 2 * stream.real_bytes,
            RAW: 4 if stream.is_text else 1,
        }

    def skip(self, position: int, items: int = 1) -> int:
        """The position after this many items. Reading past the end raises `struct.error`.

        Every item is a fixed part followed by other items, so it is enough to count those still to come.
        Within byte code, `cells` counts the constants and parts of calls that are due after them.
        """
        data, unpack, is_text = self.stream.data, self._unpack, self.stream.is_text
        cells = 0
        around_byte_code: list[tuple[int, int]] = []
        while True:
            while items:
                (flags,) = unpack(data, position)
                position += 4
                kind = flags & 0xFF
                items -= 1
                if kind == REFERENCE:
                    if flags == REFERENCE:  # a large number follows the flags
                        position += 4
                    continue
                if kind == NULL:
                    continue
                if flags & HAS_ATTRIBUTES:
                    items += 1
                if kind in _PAIRS:
                    items += 3 if flags & HAS_TAG else 2
                elif kind == CHARACTERS:
                    (length,) = unpack(data, position)
                    position += 4
                    if length != NA_LENGTH:
                        position += 4 if is_text else length
                elif kind in self._element_bytes:
                    position += 4 + unpack(data, position)[0] * self._element_bytes[kind]
                elif kind in (STRINGS, LIST, EXPRESSIONS):
                    items += unpack(data, position)[0]
                    position += 4
                elif kind == BYTE_CODE:
                    around_byte_code.append((items, cells))
                    if len(around_byte_code) > _DEEPEST_BYTE_CODE:
                        raise Damaged("its byte code is nested without end")
                    self.on_progress(position)
                    position, cells = self._byte_code_body(position + 4)
                    items = 0
                elif kind not in _CONSTANTS and kind != S4:
                    position, children = self._rare_item(kind, position)
                    items += children
            if not cells:
                if not around_byte_code:
                    return position
                items, cells = around_byte_code.pop()
                continue
            (kind,) = unpack(data, position)
            position += 4
            cells -= 1
            if kind == _CELL_TO_REPEAT:
                (kind,) = unpack(data, position + 4)
                position += 8
            if kind == PAIRLIST or kind == CALL:  # noqa: SIM109 (the hottest line)
                items = 1
                cells += 2
            elif kind == _REPEATED_CELL:
                position += 4
            elif kind in _CELLS_WITH_ATTRIBUTES:
                items = 2
                cells += 2
            elif kind == BYTE_CODE:
                position, constants = self._byte_code_body(position)
                cells += constants
            else:
                items = 1

    def _byte_code_body(self, position: int) -> tuple[int, int]:
        """The position after a vector of instructions, and the number of constants that follow."""
        data = self.stream.data
        if self._unpack(data, position)[0] & (0xFF | HAS_ATTRIBUTES) != INTEGER:
            raise Damaged("its byte code has no instructions")
        position += 8 + 4 * self._unpack(data, position + 4)[0]
        return position + 4, self._unpack(data, position)[0]

    def _rare_item(self, kind: int, position: int) -> tuple[int, int]:
        """The position after an item's fixed part, and the number of items within it."""
        data = self.stream.data
        if kind == ALTREP:
            return position, 3
        if kind in _PRIMITIVES:
            return position + 4 + (4 if self.stream.is_text else self._unpack(data, position)[0]), 0
        self._list_reference(position, is_symbol=kind == SYMBOL)
        if kind == SYMBOL:
            return position, 1
        if kind == ENVIRONMENT:
            return position + 4, 4
        if kind in _NAMED_ENVIRONMENTS:
            return position + 8, self._unpack(data, position + 4)[0]
        if kind == EXTERNAL_POINTER:
            return position, 2
        if kind == WEAK_REFERENCE:
            return position, 0
        raise Damaged(f"it holds an item of type {kind}, which R does not have")

    def _list_reference(self, position: int, is_symbol: bool) -> None:
        # Attributes are passed over first and read later, and must not be listed twice.
        if position > self._listed_to:
            self._listed_to = position
            self.references.append(position if is_symbol else 0)
            if len(self.references) > _MOST_REFERENCES:
                raise Damaged(f"it passes the limit of {_MOST_REFERENCES} symbols and environments")
