"""A stock-recruit table that does not agree with the at-age tables."""

import numpy as np

from fishrp import limits
from fishrp.errors import MissingInput, spans
from fishrp.readers.series import Series
from fishrp.result import Notes
from fishrp.stock.census import Census, census_at_age, spread
from fishrp.stock.stock import Stock

_SSB_TOLERANCE = 0.05


def check_series(stock: Stock) -> None:
    if stock.series is None:
        return
    try:
        census = census_at_age(stock, Notes())
    except MissingInput:
        return  # the analysis that needs the missing input says so
    if census is not None:
        _listed_ssb(stock, stock.series, census)
        _recruit_alignment(stock, stock.series, census)


def _listed_ssb(stock: Stock, series: Series, census: Census) -> None:
    if "ssb" not in series.columns or stock.missing_for("SSB"):
        return
    computed = census.output(stock.recipes["SSB"]).sum(axis=1)
    listed = spread(census.years, series.years, series.columns["ssb"])
    ratio = computed / np.where(listed > 0, listed, np.nan)
    differs = np.abs(ratio - 1) > _SSB_TOLERANCE
    if not differs.any():
        return
    finding = (
        f"{series.table.source}: SSB from the at-age tables is {ratio[differs].min():.3g} to "
        f"{ratio[differs].max():.3g} times the listed SSB in {spans(census.years[differs])}."
    )
    if stock.recruitment.listed_ssb_first:
        stock.notes.warn(
            f"{finding} Curves fitted to the listed SSB then do not match the per-recruit values. Check the units "
            "and the spawning time, or set stock_recruit.spawners: at_age."
        )
    else:
        stock.notes.warn(f"{finding} The at-age SSB is used.")


def _recruit_alignment(stock: Stock, series: Series, census: Census) -> None:
    """The listed recruits should be the numbers at the recruit age, in the year they reach it."""
    at_age, recruitment = census.table, stock.recruitment
    if recruitment.age not in at_age.classes or recruitment.listing_lag is None:
        return
    numbers = at_age["n"][:, at_age.classes == recruitment.age][:, 0]
    assessed = series.years <= (stock.last_year or limits.LAST_YEAR)
    recruiting_years = series.years[assessed] - recruitment.listing_lag + recruitment.lag
    log_ratios = {}
    for shift in range(-6, 7):
        recruits = spread(at_age.years, recruiting_years + shift, series.columns["recruits"][assessed])
        both = (recruits > 0) & (numbers > 0)
        if both.sum() >= 5:
            log_ratios[shift] = np.log(recruits[both] / numbers[both])
    if 0 not in log_ratios:
        return
    best = min(log_ratios, key=lambda shift: log_ratios[shift].std())
    if log_ratios[best].std() < log_ratios[0].std() / 2 - 0.01:
        stock.notes.warn(
            f"{series.table.source}: the recruits look misaligned: they match the numbers at age {recruitment.age} "
            f"when moved by {best:+d} years. Check stock_recruit.recruits_by, recruit_age and lag."
        )
    elif abs(np.median(log_ratios[0])) > np.log(1.1):
        stock.notes.warn(
            f"{series.table.source}: the recruits are {np.exp(np.median(log_ratios[0])):.3g} times the numbers at "
            f"age {recruitment.age}. Check their unit and stock_recruit.recruit_age."
        )
