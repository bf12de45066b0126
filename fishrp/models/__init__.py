"""The mathematics: pure numpy functions and small frozen dataclasses, in a folder for each subject."""

import sys
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Reals = NDArray[np.floating[Any]]
    Integers = NDArray[np.integer[Any]]
    Mask = NDArray[np.bool_]
else:
    # Only type checkers need more, and `--help` is quicker without numpy.
    Reals = Integers = Mask = Any

# The smallest positive number, which keeps a logarithm or a quotient finite where a stock has died out.
TINY = sys.float_info.min
