"""Which quantity each file of a Lowestoft set holds."""

import re
from pathlib import PurePath

import numpy as np

from fishrp.readers.lowestoft.matrix import Matrix
from fishrp.readers.names import at_age_header

# Type 12 is left out: it is N where F is 11, and F in the files that FLCore writes, where N is 13.
_TYPE_CODES = {
    2: "catch_n",
    3: "catch_weight",
    4: "stock_weight",
    5: "m",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
    11: "f",
    13: "n",
    22: "discards_n",
    23: "discards_weight",
    25: "catch_n",
    26: "catch_weight",
    27: "f",
    28: "n",
}
# Types 2 and 3 are the landings, in a set that gives the discards or the whole catch as well.
_LANDINGS = {2: "landings_n", 3: "landings_weight"}
_WHOLE_CATCH_CODES = (25, 26)
# In SAM's folders these always hold the whole catch.
_SAM_CATCH_FILES = ("cn", "cw")
_HIGHEST_F = 10


def quantities(matrices: dict[str, Matrix]) -> tuple[dict[str, str], list[str]]:
    """What each file of a set holds, by file name, and remarks on that. Files that are not needed are left out."""
    contents = {}
    for file_name, matrix in matrices.items():
        quantity = _quantity(matrix, file_name)
        if quantity:
            contents[file_name] = quantity
    codes = {matrices[file_name].type_code for file_name in contents}
    has_more = "discards_n" in contents.values() or not codes.isdisjoint(_WHOLE_CATCH_CODES)
    remarks = []
    for file_name, quantity in contents.items():
        code = matrices[file_name].type_code
        if code not in _LANDINGS or quantity != _TYPE_CODES[code] or not has_more:
            continue
        if _LANDINGS[code] not in contents.values() and PurePath(file_name).stem.lower() not in _SAM_CATCH_FILES:
            contents[file_name] = _LANDINGS[code]
            remarks.append(
                f"{PurePath(file_name).name} (type {code}) is read as {_LANDINGS[code]}, as FLCore reads it, "
                "because the set also gives the discards or the whole catch."
            )
    return contents, remarks


def _quantity(matrix: Matrix, file_name: str) -> str | None:
    """A standard file name outranks the title and the type code, which are often copied unchanged."""
    if matrix.is_total:
        return None
    stem = PurePath(file_name).stem
    by_name = at_age_header(stem).name
    if by_name == "landed_fraction" and np.nanmax(matrix.grid.values, initial=0) > 100:
        return "landings_n"
    if by_name:
        return by_name
    if matrix.type_code in (11, 12, 13):
        return _numbers_or_f(matrix, stem)
    return _TYPE_CODES.get(matrix.type_code) or at_age_header(matrix.slot).name


def _numbers_or_f(matrix: Matrix, stem: str) -> str:
    """Programs differ over these codes, so the slot in the title, the end of the name, or the values decide."""
    for word in (matrix.slot, re.split(r"[-_. ]", stem)[-1]):
        name = at_age_header(word).name
        if name in ("n", "f"):
            return name
    if re.search(r"(?i)mortality", matrix.title):
        return "f"
    if re.search(r"(?i)numbers", matrix.title) or np.nanmax(matrix.grid.values, initial=0) > _HIGHEST_F:
        return "n"
    return _TYPE_CODES.get(matrix.type_code, "f")
