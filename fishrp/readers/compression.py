"""Unpacks gzip, bzip2 and xz files, up to a stated size."""

import bz2
import gzip
import io
import lzma
import zlib
from collections.abc import Callable
from typing import Any

from fishrp.errors import InputError

_OPENERS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_CHUNK_BYTES = 1 << 22


def unpacked(data: bytes, source: str, most_bytes: int, remedy: str) -> bytes | bytearray:
    """The content of a compressed file, or else the file itself. R packages may compress a file twice."""
    content: bytes | bytearray = data
    for _ in range(2):
        opener = next((opener for magic, opener in _OPENERS.items() if content.startswith(magic)), None)
        if opener is None:
            break
        try:
            content = _first_bytes(opener(io.BytesIO(content)), most_bytes + 1)
        except (OSError, EOFError, zlib.error, lzma.LZMAError):
            raise InputError(f"{source} is damaged or cut short, and cannot be unpacked. Copy it again.") from None
        if len(content) > most_bytes:
            raise InputError(f"{source} unpacks to more than the limit of {most_bytes / 1e6:g} MB. {remedy}")
    return content


def _first_bytes(packed: io.BufferedIOBase, count: int) -> bytearray:
    """Reading in chunks keeps a single copy in memory."""
    content = bytearray()
    while len(content) < count:
        chunk = packed.read(_CHUNK_BYTES)
        if not chunk:
            break
        content += chunk
    return content
