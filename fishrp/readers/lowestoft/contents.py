"""Which quantity each file of a Lowestoft set holds."""

from pathlib import PurePath

import numpy as np

from fishrp.readers.lowestoft.matrix import Matrix
from fishrp.readers.names import at_age_header

_TYPE_CODES = {
    2: "catch_n",
    3: "catch_weight",
    4: "stock_weight",
    5: "m",
    6: "maturity",
    7: "f_before_spawning",
    8: "m_before_spawning",
    11: "f",
    12: "n",
    22: "discards_n",
    23: "discards_weight",
    25: "catch_n",
    26: "catch_weight",
}


def quantities(matrices: dict[str, Matrix]) -> dict[str, str]:
    """What each file of a set holds, by file name, leaving out those that fishrp does not need."""
    contents = {}
    for file_name, matrix in matrices.items():
        quantity = _quantity(matrix, file_name)
        if quantity:
            contents[file_name] = quantity
    # Where the whole catch has files of its own (types 25 and 26), types 2 and 3 are the landings.
    for catch_code, landings_code, landings in ((25, 2, "landings_n"), (26, 3, "landings_weight")):
        for file_name, quantity in contents.items():
            rival_codes = [matrices[other].type_code for other in contents if contents[other] == quantity]
            if matrices[file_name].type_code == landings_code and catch_code in rival_codes:
                contents[file_name] = landings
    return contents


def _quantity(matrix: Matrix, file_name: str) -> str | None:
    """A standard file name outranks the type code, which is often copied unchanged."""
    by_name = at_age_header(PurePath(file_name).stem).name
    if by_name == "landed_fraction" and np.nanmax(matrix.grid.values, initial=0) > 100:
        return "landings_n"
    is_total_in_weight = matrix.layout == 5 and matrix.type_code == 1
    if is_total_in_weight:
        return None
    return by_name or _TYPE_CODES.get(matrix.type_code)
