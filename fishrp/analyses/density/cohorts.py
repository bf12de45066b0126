"""Each observed cohort's own SSB per recruit, beside the classical value from the biology years."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT
from fishrp.analyses.shared.weak import few_years
from fishrp.errors import spans
from fishrp.inputs.averaging_years import AveragingYears
from fishrp.inputs.requirements import require_schedules
from fishrp.models import Integers, Reals
from fishrp.models.change.stacked import StackedModels
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.f_points import spr_at
from fishrp.result import PER_YEAR, Summary
from fishrp.stock.census import Census
from fishrp.stock.stock import Stock
from fishrp.stock.tables.at_age_table import AtAgeTable, product

_PERCENTS = (35, 40)
QUANTITIES = ("SPR_fished", "SPR0", *(f"F{percent}%" for percent in _PERCENTS))


def add_cohorts(stock: Stock, years: AveragingYears, summary: Summary) -> dict[str, pd.DataFrame]:
    """Add the spread among cohorts to the summary, and give the tables behind it. SPR is for one fish."""
    ssb = stock.recipes["SSB"]
    schedule = years.schedule([ssb])
    classical = schedule.model()
    classical = replace(classical, output=classical.output / ssb.scale)
    cohorts = _cohorts_table(stock, years, classical)
    as_today = replace(classical, selectivity=classical.selectivity * schedule.fbar)
    today = _per_recruit_values(StackedModels.of([as_today]), classical.selectivity)
    for quantity in QUANTITIES:
        unit = PER_YEAR if quantity.startswith("F") else ssb.per_recruit_unit
        summary.within(scenario="classical", index="SSB").add(
            f"cohort_{quantity}",
            float(today[quantity][0]),
            unit,
            note="from the means of the biology and selectivity years",
            undefined=f"more than that share of unfished SSB per recruit is left even at {BEYOND_LIMIT}",
        )
        _add_spread(cohorts, quantity, unit, summary.within(index="SSB"))
    if cohorts.empty:
        return {"cohorts": cohorts}
    f = np.linspace(0, 1.1 * max(cohorts["mean_f"].max(), schedule.fbar), 111)
    return {"cohorts": cohorts, "classical_spr": pd.DataFrame({"f": f, "spr": spr_at(classical, 0, f)})}


def _cohorts_table(stock: Stock, years: AveragingYears, classical: AgeModel) -> pd.DataFrame:
    """A row for each cohort that was seen at every age."""
    table, notes = stock.tables[0], years.notes
    ages = np.arange(len(table.classes))[:, None]
    first_rows = np.arange(len(table.years) - len(ages) + 1)

    # These pick (ages, cohorts) out of (years, ages).
    cells = first_rows + ages, ages

    def along_cohorts(quantity: str) -> Reals:
        return stock.quantity(quantity, notes).values[cells]

    f, m = along_cohorts("f"), along_cohorts("m")
    output = Census(stock, table, table.years, table["n"], notes).per_fish(stock.recipes["SSB"])[cells]
    f_before, m_before = (product(along_cohorts(f"{rate}_before_spawning"), output != 0) for rate in ("f", "m"))
    complete = np.isfinite(f + m + output + f_before + m_before).all(axis=0) & (output.sum(axis=0) > 0)
    if classical.plus_group:
        complete &= m[-1] > 0
    year_classes = _year_classes(stock, table)[first_rows]
    if not complete.all():
        notes.method(f"The cohorts of {spans(year_classes[~complete])} lack a value at some age, and are left out.")
    if not complete.any():
        return pd.DataFrame(columns=["year_class", "mean_f", *QUANTITIES])

    as_fished = StackedModels(
        selectivity=f[:, complete],
        m=m[:, complete],
        yield_per_catch=np.zeros_like(m[:, complete]),
        output=output[None, :, complete],
        f_before_spawning=f_before[:, complete],
        m_before_spawning=m_before[:, complete],
        plus_group=classical.plus_group,
    )
    mean_f = as_fished.selectivity[require_schedules(stock).fbar_columns].mean(axis=0)
    values = _per_recruit_values(as_fished, classical.selectivity)
    return pd.DataFrame({"year_class": year_classes[complete], "mean_f": mean_f} | values)


def _per_recruit_values(as_fished: StackedModels, selectivity: Reals) -> dict[str, Reals]:
    """The models' selectivity is their F at age. Fx% takes one `selectivity`, so that only the biology differs."""
    unfished = as_fished.unfished(0)
    values = {"SPR_fished": as_fished.at(np.ones(1)).spawning[0], "SPR0": unfished}
    fished_alike = replace(as_fished, selectivity=selectivity[:, None])
    for percent in _PERCENTS:
        f = fished_alike.f_at_spr(0, unfished * percent / 100)
        values[f"F{percent}%"] = np.where(np.isfinite(f), f, np.nan)
    return values


def _year_classes(stock: Stock, table: AtAgeTable) -> Integers:
    """Of the fish at the first age in each year."""
    years_to_recruitment = (stock.recruitment.age or 0) - int(table.classes[0])
    return table.years + years_to_recruitment - stock.recruitment.lag


def _add_spread(cohorts: pd.DataFrame, quantity: str, unit: str, summary: Summary) -> None:
    """The least, the median and the greatest value among the cohorts."""
    known = cohorts[["year_class", quantity]].dropna()
    values, year_classes = known[quantity].to_numpy(dtype=float), known["year_class"].to_numpy()
    for which, pick in (("lowest", np.min), ("median", np.median), ("highest", np.max)):
        rows = summary.within(scenario=f"{which} cohort")
        if not len(values):
            rows.add(f"cohort_{quantity}", np.nan, unit, undefined="no cohort that was seen at every age has it")
            continue
        value = float(pick(values))
        note = f"of {len(values)} cohorts" if which == "median" else f"year class {year_classes[values == value][0]}"
        rows.add(f"cohort_{quantity}", value, unit, note=note, weak=few_years(len(values)))
