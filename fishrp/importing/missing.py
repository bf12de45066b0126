"""What a drafted stock file still lacks, and how the user can supply it."""

from collections.abc import Iterator

import numpy as np

from fishrp.errors import spans
from fishrp.importing.discovery import NEEDED, Discovery
from fishrp.readers.grid import Grid
from fishrp.stock.schema import StockFile
from fishrp.stock.schema.biology import Ages


def missing_inputs(stock_file: StockFile, discovery: Discovery) -> Iterator[str]:
    at_age, ages, recruitment = stock_file.at_age, stock_file.ages, stock_file.stock_recruit
    if at_age is None:
        age_is_known = recruitment.recruit_age is not None or recruitment.lag is not None
        if recruitment.recruits_by == "year" and not age_is_known and discovery.summaries[0].series.recruit_age is None:
            yield "stock_recruit.recruit_age, the age of the recruits, as in --set stock_recruit.recruit_age=1"
            return
        yield "for rm, growth_rate.age_at_maturity, growth_rate.m and growth_rate.spr0; fit-sr needs nothing more"
        return
    grids = discovery.grids
    absent = [name for name in NEEDED if name not in grids and getattr(at_age, name) is None]
    if "n" in absent and "f" in absent:
        yield (
            "the fit, which is missing: these files are an assessment's inputs, with no estimates of numbers or F. "
            "Run the assessment, and give init its saved fit (for SAM, run/model.RData) or the assessed FLStock"
        )
    if ages and ages.fbar is None:
        yield "ages.fbar, the ages of the mean F: for example --fbar 2-6, or 'fbar: [2, 6]' under ages"
    for name, words in NEEDED.items():
        if name in absent and not (name == "n" and recruitment.table):
            yield f"at_age.{name}, {words}: a file, a list by age or a number, as in --set at_age.{name}=..."
        elif name in grids and ages and name not in at_age.if_empty:
            yield from _missing_ages(name, grids[name], ages)


def _missing_ages(name: str, grid: Grid, ages: Ages) -> Iterator[str]:
    covered = set(grid.classes[np.isfinite(grid.values)].tolist())
    absent = [age for age in range(ages.first, ages.last + 1) if age not in covered]
    if not covered:
        yield f"at_age.{name}, which is empty in {grid.source}: give it, as in --set at_age.{name}=FILE"
    elif absent:
        # Fish too young to be listed are seldom fished or mature, but they do have numbers, weight and M.
        young = name in ("f", "maturity") and max(absent) < min(covered)
        example = f"at_age.if_empty.{name}=0" if young else f"at_age.if_empty.{name}=VALUE"
        yield (
            f"at_age.{name}, which has no value at age {spans(absent)}: narrow ages.first and ages.last, "
            f"or give one, as in --set {example}"
        )
