"""The speed and memory of stock-recruit fits, and of the reference points that follow from them."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Line, best_time, megabytes, seconds
from benchmarks.stock import STOCK, TABLES_ONLY
from fishrp import load_stock
from fishrp.analyses import parse_options
from fishrp.analyses.brp import command as brp
from fishrp.analyses.shared.estimates import fit
from fishrp.models.recruitment.curves import CURVE_NAMES
from fishrp.models.recruitment.equilibrium import reference_points
from fishrp.result import Notes


def equilibrium() -> Iterator[Line]:
    stock, options = load_stock(STOCK), parse_options("brp", {})
    inputs = brp.gather(stock, options, Notes())
    model = inputs.per_recruit.schedules.recruited
    curves = [fit(stock, curve.sample, curve.model, options, Notes()).draws for curve in inputs.curves]
    slowest = max(best_time(partial(reference_points, model, 0, curve)) for curve in curves)
    yield Line("reference points for 1000 draws, slowest default curve", 1000 * slowest, "ms", 50)
    yield Line("fishrp brp, 3 curves x 1000 resamples", seconds(f"brp {STOCK} {TABLES_ONLY}", 7), "s", 1.5)


def bayes() -> Iterator[Line]:
    stock, options = load_stock(STOCK), parse_options("brp", {"uncertainty": "bayes"})
    sample = brp.gather(stock, options, Notes()).curves[0].sample
    fits = [partial(fit, stock, sample, model, options, Notes()) for model in CURVE_NAMES]
    # The curves take turns, so that one slow second of the machine cannot hold all the runs of one of them.
    turns = [[best_time(one, 1) for one in fits] for _ in range(20)]
    for model, taken in zip(CURVE_NAMES, np.min(turns, axis=0), strict=True):
        yield Line(f"1000 posterior draws, {model}", float(taken), "s", 0.1)
    hake = seconds(f"brp hake --refit --uncertainty bayes --model ricker --model bevholt {TABLES_ONLY}")
    yield Line("the whole hake analysis, 8 fits x 1000 draws", hake, "s", 3)


def long_series() -> Iterator[Line]:
    """The longest series and the most draws that fishrp takes. Every curve resamples in the same blocks."""
    rng = np.random.default_rng(1)
    ssb = rng.lognormal(7, 0.6, 1000)
    recruits = 900 * ssb / (500 + ssb) * rng.lognormal(0, 0.5, 1000)
    pd.DataFrame({"year": 1001 + np.arange(1000), "ssb": ssb, "recruits": recruits}).to_csv("long.csv", index=False)
    Path("long.yaml").write_text("format: 1\nstock_recruit: {table: long.csv, recruits_by: year_class}\n")
    for uncertainty in ("bootstrap", "bayes"):
        line = f"fit-sr long.yaml --model ricker --draws 200000 --uncertainty {uncertainty} {TABLES_ONLY}"
        yield Line(f"memory of fit-sr, 1000 years x 200,000 draws, {uncertainty}", megabytes(line), "MB", 1000)


GROUPS = {"brp": equilibrium, "bayes": bayes, "long-series": long_series}
