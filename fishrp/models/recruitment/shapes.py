"""The terms in which curves are fitted.

Every curve is ln(R/S) = intercept + g(S). The intercept is a mean, so only the shape g is searched.
"""

from typing import NamedTuple

import numpy as np

from fishrp.models import Reals

# The bend may lie a million times beyond the data, where the likelihood has reached its limit.
REACH = np.log(1e6)


class CentredLogs(NamedTuple):
    """`x` is ln S and `y` is ln(R/S), each less its mean, which makes a search the same in any units."""

    x: Reals
    y: Reals
    x_centre: float
    y_centre: float

    @classmethod
    def of(cls, spawners: Reals, recruits: Reals) -> "CentredLogs":
        x, y = np.log(spawners), np.log(recruits / spawners)
        return cls(x=x - x.mean(), y=y - y.mean(), x_centre=x.mean(), y_centre=y.mean())


class Shape(NamedTuple):
    """Per resample: ln of the S at which the curve bends, on the scale of `x`; the exponent c; g in each year."""

    position: Reals
    exponent: Reals
    g: Reals
