"""The rules by which a result is `weak`, for every command.

Each function gives the reason, or an empty text if the result passes. Join several with `join_notes`.
"""

import numpy as np

from fishrp.models import Reals
from fishrp.models.recruitment.ar1_errors import RHO_LIMIT
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import GREATEST_EXPONENT, LEAST_EXPONENT
from fishrp.models.recruitment.fit import Fit, Pairs
from fishrp.result import join_notes

# Fewer year classes than this cannot show how recruitment varies.
FEWEST_YEARS = 10
# A stock size or an F this many times beyond the observed range rests on the curve's form, not on data.
FAR = 3.0
# This far out, a wrong unit is likelier than any biology.
SUSPECT = 100.0
# Two series of one index that differ by more than this share do not count the same fish.
_SAME_FISH = 0.1
# The widest gap, in logs, between a modelled and an observed yearly growth.
_SAME_GROWTH = 0.15

NO_DECLINE = "recruitment does not fall at low stock sizes in these data"
NO_PLATEAU = "recruitment does not level off in these data"


def few_years(count: int) -> str:
    """For a result that is estimated from `count` years or year classes."""
    if count >= FEWEST_YEARS:
        return ""
    return f"it rests on only {count} {'year' if count == 1 else 'years'}"


def far_stock_size(name: str, size: float, observed: Reals, index_name: str) -> str:
    """For a result that stands at the stock size `name`, such as Bmsy. `observed` is the index's series."""
    observed = observed[observed > 0]
    if not len(observed) or not 0 < size < np.inf:
        return ""
    if size > FAR * observed.max():
        factor = size / observed.max()
        reason = f"{name} is {_rounded(factor)} times the highest observed {index_name}"
        return f"{reason}: check the units of {index_name} and recruits" if factor > SUSPECT else reason
    if size < observed.min() / FAR:
        return f"{name} is only {size / observed.min():.2g} of the lowest observed {index_name}"
    return ""


def suspect_units(pairs: Pairs, spr0: float, index_name: str) -> str:
    """For a result that sets a stock-recruit series against spawning output per recruit, which is `spr0` unfished.

    The observed recruits, left unfished, would build a stock of about the observed size or some times more.
    """
    unfished = spr0 * pairs.recruits.mean()
    remedy = f"check the units of {index_name} and recruits"
    if unfished > SUSPECT * pairs.spawners.max():
        factor = _rounded(unfished / pairs.spawners.max())
        return f"mean recruitment would give {factor} times the highest observed {index_name} unfished: {remedy}"
    if unfished < pairs.spawners.min() / FAR:
        share = unfished / pairs.spawners.min()
        return f"mean recruitment would give only {share:.2g} of the lowest observed {index_name} unfished: {remedy}"
    return ""


def far_from_recruits(curve: Curve, pairs: Pairs) -> str:
    """For a result from a given curve, which no fit has tied to the observed `pairs`."""
    ratio = float(np.median(curve.recruits(pairs.spawners) / pairs.recruits))
    if 1 / FAR <= ratio <= FAR:
        return ""
    amount = f"{_rounded(ratio)} times" if ratio > 1 else f"only {ratio:.2g} of"
    return f"the given {curve.name} curve predicts {amount} the observed recruits: check its parameters and their units"


def former_m(is_rebuilt: bool) -> str:
    """For a result from a given curve. `is_rebuilt` says that the stock's numbers were rebuilt for another M."""
    return "the curve was given for the numbers under the former M" if is_rebuilt else ""


def other_fish(ratio: float, index_name: str) -> str:
    """For a result that sets a listed series against per-recruit values. `ratio` is listed over computed."""
    if abs(ratio - 1) <= _SAME_FISH:
        return ""
    return (
        f"the listed {index_name} is {ratio:.3g} times that from the numbers at age, so the series and the "
        "per-recruit values do not count the same fish"
    )


def far_f(name: str, f: float, highest_observed: float) -> str:
    """For a result that stands at the mean F `name`, such as Fmsy. `highest_observed` is +inf if none is known."""
    if 0 < FAR * highest_observed < f < np.inf:
        return f"{name} is {_rounded(f / highest_observed)} times the highest observed F"
    return ""


def below_bycatch(name: str, f: float, bycatch_f: float) -> str:
    """For a result at a mean F that no directed fishing can give, as the fixed bycatch alone exceeds it."""
    return f"{name} is below the F of the bycatch alone, {bycatch_f:.3g}" if 0 <= f < bycatch_f * (1 - 1e-6) else ""


def unlike_observed_growth(growth: float, observed: float) -> str:
    """For a yearly growth factor that was modelled from a period's mean rates. A NaN in either passes."""
    limit = np.exp(_SAME_GROWTH)
    if growth > observed * limit or growth < observed / limit:
        return f"the mean rates give a growth of {growth:.3g} a year, but SSB grew by {observed:.3g}"
    return ""


def boundary(best: Fit, pairs: Pairs, is_fixed: bool = False) -> str:
    """For a result from a fit that ran to a limit. `is_fixed` says that a breakpoint or exponent was held."""
    curve, reasons = best.curve, []
    no_decline, no_plateau = (curve.no_decline, curve.no_plateau) if is_fixed else curve.limits_reached(pairs.spawners)
    if no_decline[0]:
        reasons.append(NO_DECLINE)
    elif no_plateau[0]:
        reasons.append(NO_PLATEAU)
    elif not is_fixed and np.isclose(curve.c[0], (LEAST_EXPONENT, GREATEST_EXPONENT), rtol=1e-3).any():
        reasons.append(f"c is at its limit of {curve.c[0]:.2g}")
    if abs(best.rho[0]) > RHO_LIMIT - 1e-3:
        reasons.append("rho is at its limit")
    return f"boundary fit: {join_notes(*reasons)}" if reasons else ""


def pressed_prior(bounds: list[str]) -> str:
    """For a result from a posterior that these bounds of its prior cut off."""
    return f"the posterior presses against {' and '.join(bounds)} in the prior" if bounds else ""


def mostly_undefined(share: float) -> str:
    """For a result that is undefined in this share of its draws."""
    return "the data do not determine it" if share > 0.5 else ""


def _rounded(factor: float) -> str:
    """Two significant digits, without an exponent."""
    return f"{float(f'{factor:.2g}'):.12g}"
