"""The way in: from the bytes of a Report.sso or an .rdat file, gzipped or not, to its checked contents."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.readers.cache import parsed_once
from fishrp.readers.compression import unpacked
from fishrp.readers.grid import Assessment
from fishrp.readers.rdat.reading import read_rdat
from fishrp.readers.ss3.reading import read_report
from fishrp.readers.text import decode
from fishrp.readers.whole_model.output import ModelOutput
from fishrp.readers.whole_model.self_check import refuse_disagreement
from fishrp.readers.whole_model.tables import as_assessment

# What numpy and Python raise when the parts of a damaged file do not fit together.
_MALFORMED = (ValueError, IndexError, ArithmeticError, StopIteration)


def read_model_assessment(data: bytes, source: str) -> Assessment:
    output = read_model_output(data, source)
    with _refusing_damage(source):
        return as_assessment(output, source)


def read_model_output(data: bytes, source: str) -> ModelOutput:
    return parsed_once(data, partial(_read, data, source), label=source)


def _read(data: bytes, source: str) -> ModelOutput:
    content = unpacked(data, source, limits.UNPACKED_BYTES, "Name the model's own output file.")
    text = decode(bytes(content), source)
    read = read_report if source.lower().removesuffix(".gz").endswith(".sso") else read_rdat
    with _refusing_damage(source):
        output = read(text, source)
    refuse_disagreement(output, source)
    return output


@contextmanager
def _refusing_damage(source: str) -> Iterator[None]:
    """A value that is not a number needs no warning, since it fails the file's own check."""
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            yield
    except _MALFORMED:
        raise InputError(
            f"{source} is damaged or cut short: its tables do not fit together. Use the file as the model wrote it."
        ) from None
