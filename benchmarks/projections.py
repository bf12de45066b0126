"""The speed of `advice` and `project`."""

from collections.abc import Iterator

import numpy as np

from benchmarks.groups import STOCK, TABLES_ONLY
from benchmarks.measure import Line, best_time, megabytes, seconds
from fishrp import load_stock
from fishrp.analyses import parse_options
from fishrp.analyses.advice import command
from fishrp.analyses.shared.model_average import bootstrap
from fishrp.analyses.shared.reporting import LEVELS
from fishrp.models.projection.outcomes import Pooling
from fishrp.models.recruitment.curves import USUAL_CURVES
from fishrp.result import Notes


def advice() -> Iterator[Line]:
    options = parse_options("advice", {})
    (inputs,) = command.gather(load_stock(STOCK), options, Notes())
    projection = command.projection(inputs, bootstrap(inputs.sample.pairs, list(USUAL_CURVES), 1000, 1), options)
    pooling = Pooling(inputs.biomass.blim.value, inputs.biomass.bpa.value, "landings", tuple(LEVELS.values()))
    taken = best_time(lambda: pooling.outcomes(projection, np.linspace(0, 1.2, 41)))
    yield Line("one scan, 41 F x 1000 replicates x 200 years, with its quantiles", taken, "s", 1)
    usual, tenfold = (f"advice {STOCK} {TABLES_ONLY} --draws {draws}" for draws in (1000, 10_000))
    taken = seconds(usual)
    yield Line("fishrp advice", taken, "s", 3.5)
    yield Line("  its memory", megabytes(usual), "MB", 400)
    yield Line("ten times the replicates, against that", seconds(tenfold, 1) / taken, "times", 10)
    yield Line("  its memory", megabytes(tenfold), "MB", 1000)


GROUPS = {"advice": advice}
