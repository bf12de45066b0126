"""The stream of values inside an R file, in its binary or its text form."""

import re
import struct

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.compression import unpacked

SAVE_ALONE = "In R, save the stock or the fit alone, as in saveRDS(stock, 'stock.rds')."

_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_HEADER = re.compile(rb"(RD[ABX][23]\r?\n)?([ABX])\r?\n")
_ESCAPE = re.compile(rb"\\([0-7]{3}|.)", re.DOTALL)
_INTEGER_NA = -(2**31)


class Damaged(Exception):
    """The stream breaks R's format. The argument says how."""


class BinaryStream:
    """R's usual form, in which an integer takes four bytes and a real number eight."""

    real_bytes = 8
    is_text = False

    def __init__(self, data: bytes | bytearray, start: int, byte_order: str) -> None:
        self.data = data
        self.start = start
        self.byte_order = byte_order

    def integers(self, position: int, count: int) -> Reals:
        values = np.frombuffer(self.data, f"{self.byte_order}i4", count, position)
        return np.where(values == _INTEGER_NA, np.nan, values)

    def reals(self, position: int, count: int) -> Reals:
        values = np.frombuffer(self.data, f"{self.byte_order}f8", count, position)
        # R's NA is a signalling NaN, which would raise a warning in every later operation.
        with np.errstate(invalid="ignore"):
            return np.where(np.isnan(values), np.nan, values).astype(float)

    def characters(self, position: int, length: int) -> bytes:
        return bytes(self.data[position : position + length])


class TextStream(BinaryStream):
    """The form written by `ascii = TRUE`: one value to a line.

    Each line stands in `data` as one integer, so that the same code walks through both forms.
    """

    real_bytes = 4
    is_text = True

    def __init__(self, text: bytes) -> None:
        self.lines = text.splitlines()
        slots = np.fromiter(map(_line_as_integer, self.lines), ">i4", len(self.lines))
        super().__init__(slots.tobytes(), 0, ">")

    def reals(self, position: int, count: int) -> Reals:
        lines = self.lines[position // 4 : position // 4 + count]
        return np.array([_line_as_real(line.decode("ascii")) for line in lines], dtype=float)

    def characters(self, position: int, length: int) -> bytes:
        return _ESCAPE.sub(_unescaped, self.lines[position // 4])


def open_stream(data: bytes, source: str) -> BinaryStream:
    """The stream in an .RData, .rda or .rds file, with `start` at its first object."""
    content = unpacked(data, source, limits.R_UNPACKED_BYTES, SAVE_ALONE)
    if content.startswith(_ZSTANDARD):
        raise InputError(f"{source} is compressed with zstd. In R, save it again with compress = 'gzip'.")
    if content.startswith(b"version https://git-lfs"):
        raise InputError(f"{source} is a Git LFS pointer, and not the file itself. Fetch it with: git lfs pull")
    header = _HEADER.match(content)
    if header is None:
        raise InputError(f"{source} was not written by R's save() or saveRDS(). {SAVE_ALONE}")
    stream: BinaryStream
    if header[2] != b"A":
        stream = BinaryStream(content, header.end(), ">" if header[2] == b"X" else "<")
    elif content.count(b"\n") + content.count(b"\r") > limits.TABLE_CELLS:
        raise InputError(f"{source} passes the limit of {limits.TABLE_CELLS} lines for R's text form. {SAVE_ALONE}")
    else:
        stream = TextStream(bytes(content[header.end() :]))
    _pass_versions(stream)
    return stream


def _pass_versions(stream: BinaryStream) -> None:
    """The stream opens with its own version and two of R's. Version 3 adds the name of an encoding."""
    version, _, _, name_length = struct.unpack_from(f"{stream.byte_order}4I", stream.data, stream.start)
    if version not in (2, 3):
        raise Damaged(f"its format is version {version}, and R writes 2 or 3")
    stream.start += 12
    if version == 3:
        stream.start += 4 + (4 if stream.is_text else name_length)


def _line_as_integer(line: bytes) -> int:
    if len(line) <= 11 and line.removeprefix(b"-").isdigit() and abs(int(line)) < 2**31:
        return int(line)
    return _INTEGER_NA


def _line_as_real(line: str) -> float:
    if line == "NA":
        return np.nan
    return float.fromhex(line) if "x" in line else float(line)


def _unescaped(escape: re.Match[bytes]) -> bytes:
    code = escape[1]
    if len(code) == 3:
        return bytes([int(code, 8) % 256])
    return {b"n": b"\n", b"t": b"\t", b"r": b"\r"}.get(code, code)
