"""What the tests of several papers' conclusions share."""

from collections.abc import Iterable
from itertools import pairwise

# A P value below this is significant.
SIGNIFICANT = 0.05


def rises(values: Iterable[float]) -> bool:
    return all(first < second for first, second in pairwise(values))


def falls(values: Iterable[float]) -> bool:
    return rises(-value for value in values)


def listed(values: Iterable[float], digits: int = 3) -> str:
    return ", ".join(f"{value:.{digits}g}" for value in values)
