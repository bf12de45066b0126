"""The speed of `advice` and `project`."""

from collections.abc import Iterator

import numpy as np

from benchmarks.measure import Line, best_time, megabytes, on_one_and_two_cores, seconds
from benchmarks.stock import STOCK, TABLES_ONLY
from fishrp import load_stock
from fishrp.analyses import parse_options
from fishrp.analyses.advice import sequence
from fishrp.analyses.advice.benchmark import gather
from fishrp.analyses.shared.reporting import LEVELS
from fishrp.models.projection.outcomes import Pooling
from fishrp.result import Notes

_TEN_SCENARIOS = (
    "--f 0 --f 0.1 --f 0.2 --f 0.3 --f 0.4 --f Fsq --catch 100000 --catch 150000 "
    "--rule ices --rule Blim:0,Bpa:0.3 --fmsy 0.2"
)


def advice() -> Iterator[Line]:
    (benchmark,) = gather(load_stock(STOCK), parse_options("advice", {}), Notes())
    projection = sequence.projection(benchmark, sequence.fit_step(benchmark, benchmark.main_step), years=200)
    pooling = Pooling(benchmark.biomass.blim.value, benchmark.biomass.bpa.value, "landings", tuple(LEVELS.values()))
    taken = best_time(lambda: pooling.outcomes(projection, np.linspace(0, 1.2, 41)))
    yield Line("one scan, 41 F x 1000 replicates x 200 years, with its quantiles", taken, "s", 1)
    usual, tenfold = (f"advice {STOCK} {TABLES_ONLY} --draws {draws}" for draws in (1000, 10_000))
    taken = seconds(usual)
    yield Line("fishrp advice", taken, "s", 3.5)
    yield Line("  its memory", megabytes(usual), "MB", 400)
    on_one_core, on_two_cores = on_one_and_two_cores(tenfold)
    yield Line("ten times the replicates on one core, against that", on_one_core / taken, "times", 10)
    yield Line("  the gain from a second core", on_one_core / on_two_cores, "times", 1.5, at_least=True)
    yield Line("  its memory on two cores", megabytes(f"{tenfold} -j 2"), "MB", 1000)


def project() -> Iterator[Line]:
    line = f"project {STOCK} {TABLES_ONLY} --draws 1000 --horizon 30 {_TEN_SCENARIOS}"
    yield Line("fishrp project, 10 scenarios x 1000 replicates x 30 years", seconds(line, 7), "s", 1.5)
    yield Line("  its memory", megabytes(line), "MB", 400)


GROUPS = {"advice": advice, "project": project}
