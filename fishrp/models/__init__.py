"""The mathematics: pure numpy functions and small frozen dataclasses."""

from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
