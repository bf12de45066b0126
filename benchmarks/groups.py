"""The measurements. They use North Sea plaice (ple4) where the reference files are at hand, and else Icelandic cod."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Line, best_time, megabytes, seconds
from fishrp import load_stock
from fishrp.analyses import parse_options
from fishrp.analyses.advice import command as advice
from fishrp.analyses.advice.scans import Scan
from fishrp.analyses.brp import command as brp
from fishrp.analyses.shared.estimates import USUAL_MODELS, fit
from fishrp.analyses.shared.model_average import bootstrap
from fishrp.models.recruitment.equilibrium import reference_points
from fishrp.result import Notes
from fishrp.stock.bundled import STOCKS

_PLE4 = Path(__file__).resolve().parents[2] / "shared/reference/stocks/ple4/ple4.yaml"
STOCK = _PLE4 if _PLE4.exists() else STOCKS / "icelandic-cod.yaml"
TABLES_ONLY = "--no-figures --force"


def equilibrium() -> Iterator[Line]:
    stock, options = load_stock(STOCK), parse_options("brp", {})
    inputs, wanted = brp.gather(stock, options, Notes())
    curves = [fit(stock, one.sample, one.model, options, Notes()).draws for one in wanted]
    slowest = max(best_time(lambda own=own: reference_points(inputs.schedules.recruited, 0, own)) for own in curves)
    yield Line("reference points for 1000 draws, slowest curve", 1000 * slowest, "ms", 50)
    yield Line("fishrp brp, 3 curves x 1000 resamples", seconds(f"brp {STOCK} {TABLES_ONLY}"), "s", 1.5)
    yield Line("fishrp --help", seconds("--help", 7), "s", 0.15)


def bayes() -> Iterator[Line]:
    stock, options = load_stock(STOCK), parse_options("brp", {"uncertainty": "bayes"})
    sample = brp.gather(stock, options, Notes())[1][0].sample
    for model in (*USUAL_MODELS, "shepherd"):
        taken = best_time(lambda model=model: fit(stock, sample, model, options, Notes()))
        yield Line(f"1000 posterior draws, {model}", taken, "s", 0.1)
    hake = seconds(f"brp hake --refit --uncertainty bayes --model ricker --model bevholt {TABLES_ONLY}")
    yield Line("the whole hake analysis, 8 fits x 1000 draws", hake, "s", 3)


def simulate() -> Iterator[Line]:
    line = f"simulate cod --scenario all {TABLES_ONLY}"
    yield Line("12 sets x 21 F x 100 years x 100 replicates", seconds(line), "s", 10)
    yield Line("  its memory", megabytes(line), "MB", 1000)
    # Taking turns keeps a drift in the machine's speed out of the ratio.
    one, two = np.min([[seconds(f"{line} --draws 1000 -j {jobs}", 1) for jobs in (1, 2)] for _ in range(3)], axis=0)
    yield Line("ten times that, one job", one, "s")
    yield Line("  speed-up with two jobs", one / two, "times", 1.5, at_least=True)


def projections() -> Iterator[Line]:
    options = parse_options("advice", {})
    (inputs,) = advice.gather(load_stock(STOCK), options, Notes())
    projection = advice.projection(inputs, bootstrap(inputs.sample.pairs, list(USUAL_MODELS), 1000, 1), options)
    limits = (inputs.biomass.blim.value, inputs.biomass.bpa.value)
    taken = best_time(lambda: Scan("", projection, limits, "landings").run(np.linspace(0, 1.2, 41)))
    yield Line("one scan, 41 F x 1000 replicates x 200 years, with its quantiles", taken, "s", 1)
    usual, tenfold = (f"advice {STOCK} {TABLES_ONLY} --draws {draws}" for draws in (1000, 10_000))
    taken = seconds(usual)
    yield Line("fishrp advice", taken, "s", 3.5)
    yield Line("  its memory", megabytes(usual), "MB", 400)
    yield Line("ten times the replicates, against that", seconds(tenfold, 1) / taken, "times", 10)
    yield Line("  its memory", megabytes(tenfold), "MB", 1000)


def reproduce() -> Iterator[Line]:
    yield Line("fishrp reproduce, with figures", seconds("reproduce", 1), "s", 60)
    yield Line("  unchanged rerun", seconds("reproduce"), "s", 1)


def many_stocks() -> Iterator[Line]:
    taken, memory = {}, {}
    for count in (100, 1000):
        folder = Path(str(count))
        shutil.copytree(STOCK.parent, folder, ignore=shutil.ignore_patterns("*.yaml", "*.json", "atlantic-cod"))
        for number in range(count):
            shutil.copy(STOCK, folder / f"stock-{number}.yaml")
        taken[count] = seconds(f"brp {folder} --no-figures -o timed-{count}", 1)
        memory[count] = megabytes(f"brp {folder} --no-figures -o watched-{count}")
        yield Line(f"fishrp brp on {count} stocks", taken[count], "s", 15 if count == 100 else None)
        yield Line("  its memory, with the workers", memory[count], "MB")
    yield Line("time for 1000 stocks, against 100", taken[1000] / taken[100], "times", 10)
    yield Line("memory for 1000 stocks, against 100", memory[1000] / memory[100], "times", 1.25)


GROUPS = {
    "brp": equilibrium,
    "bayes": bayes,
    "simulate": simulate,
    "advice": projections,
    "reproduce": reproduce,
    "batch": many_stocks,
}
