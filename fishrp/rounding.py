"""Numbers as people read them."""

import math


def short(value: float, digits: int = 3) -> str:
    """Three significant digits, and an exponent only for the very small and very large."""
    if not math.isfinite(value):
        return ""
    value = float(f"{value:.{digits}g}")
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e10:
        return f"{value:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    return f"{value:,.{decimals}f}"


def ices_rounded(f: float) -> str:
    """Two significant digits, or three when the first is 1."""
    return short(f, 3 if f"{f:e}".startswith("1") else 2)
