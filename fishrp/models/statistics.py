"""Regressions and their tests. Inputs are paired arrays without gaps, in any units."""

from typing import NamedTuple

import numpy as np

from fishrp.models import Integers, Reals
from fishrp.models.recruitment.log_errors import autocorrelation
from fishrp.models.solvers import find_root


def varies(values: Reals) -> bool:
    """Whether the values differ by more than rounding error."""
    return len(values) > 1 and bool(np.ptp(values) > 1e-9 * np.abs(values).max())


def two_sided_p(t: float, freedom: float) -> float:
    """The P value of Student's t; NaN with no degrees of freedom."""
    from scipy.special import stdtr

    return float(2 * stdtr(freedom, -abs(t))) if freedom > 0 else np.nan


class Line(NamedTuple):
    slope: float
    intercept: float
    r: float

    def p(self, count: float) -> float:
        """The chance of so strong a correlation among `count` independent pairs."""
        t = self.r * np.sqrt(max(count - 2, 0.0) / max(1 - self.r**2, 1e-300))
        return two_sided_p(t, count - 2)


def straight_line(x: Reals, y: Reals) -> Line:
    """Ordinary least squares; NaN throughout with under three pairs, or if either does not vary."""
    if len(x) < 3 or not (varies(x) and varies(y)):
        return Line(np.nan, np.nan, np.nan)
    r = float(np.corrcoef(x, y)[0, 1])
    slope = r * y.std() / x.std()
    return Line(slope, y.mean() - slope * x.mean(), r)


def effective_size(x: Reals, y: Reals, years: Integers) -> float:
    """How many independent pairs two autocorrelated series are worth. Pyper and Peterman (1998), equation 1."""
    count = len(years)
    shared = 0.0
    for lag in range(1, count // 5 + 1):
        both = autocorrelation(x, years, lag) * autocorrelation(y, years, lag)
        shared += (count - lag) / count * float(np.nan_to_num(both))
    return count / max(1 + 2 * shared, 1.0)


class GammaFit(NamedTuple):
    """ln(mean y) = a + b·x. `explained` is the share of deviance (PED), and `p` is from the F test."""

    a: float
    b: float
    explained: float
    f: float
    p: float
    dispersion: float
    x: Reals

    def band(self, new_x: Reals) -> tuple[Reals, Reals, Reals]:
        """The fitted mean, and its 95% confidence band."""
        from scipy.special import stdtrit

        count, centred = len(self.x), self.x - self.x.mean()
        variance = self.dispersion * (1 / count + (new_x - self.x.mean()) ** 2 / (centred @ centred))
        middle, half = self.a + self.b * new_x, stdtrit(count - 2, 0.975) * np.sqrt(variance)
        return np.exp(middle), np.exp(middle - half), np.exp(np.minimum(middle + half, 700.0))


def gamma_regression(x: Reals, y: Reals) -> GammaFit:
    """A gamma GLM with a log link, for positive y and at least three pairs. McCullagh and Nelder (1989)."""
    z = (x - x.mean()) / x.std()

    def ratios(slope: Reals) -> Reals:
        """y over its fitted mean, with the best intercept for this slope."""
        logs = np.log(y) - slope * z
        scaled = np.exp(logs - logs.max())
        return scaled / scaled.mean()

    def deviance(ratio: Reals) -> float:
        return float(2 * np.sum(ratio - 1 - np.log(ratio)))

    reach = np.array(np.ptp(np.log(y)) + 10.0)
    slope = find_root(lambda slope: ratios(slope) @ z, -reach, reach)
    ratio, b = ratios(slope), float(slope / x.std())
    dispersion = max(float(np.sum((ratio - 1) ** 2)) / (len(y) - 2), 1e-300)
    null = deviance(y / y.mean())
    f = max(null - deviance(ratio), 0.0) / dispersion
    a = float(np.log(y[0] / ratio[0]) - b * x[0])
    return GammaFit(
        a=a,
        b=b,
        explained=1 - deviance(ratio) / null,
        f=f,
        p=two_sided_p(np.sqrt(f), len(y) - 2),
        dispersion=dispersion,
        x=x,
    )


def residuals_of(values: Reals, on: Reals) -> Reals:
    """What is left of `values` after a straight line on another series."""
    x, y = on - on.mean(), values - values.mean()
    return y - x * (x @ y) / (x @ x)
