"""The speed of start-up, of the papers' runs, and of many stocks at once."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from benchmarks.measure import Line, megabytes, on_one_and_two_cores, seconds
from benchmarks.stock import STOCK, TABLES_ONLY


def start_up() -> Iterator[Line]:
    yield Line("fishrp --help", seconds("--help", 40), "s", 0.15)


def simulate() -> Iterator[Line]:
    line = f"simulate cod --scenario all {TABLES_ONLY}"
    yield Line("12 sets x 21 F x 100 years x 100 replicates", seconds(line), "s", 10)
    yield Line("  its memory", megabytes(line), "MB", 1000)
    one, two = on_one_and_two_cores(f"{line} --draws 1000")
    yield Line("ten times that, one job", one, "s")
    yield Line("  speed-up with two jobs", one / two, "times", 1.5, at_least=True)


def reproduce() -> Iterator[Line]:
    yield Line("fishrp reproduce, with figures", seconds("reproduce", 1), "s", 60)
    yield Line("  unchanged rerun", seconds("reproduce", 7), "s", 1)


def many_stocks() -> Iterator[Line]:
    def timed(count: int, run: int) -> float:
        return seconds(f"brp {count} --no-figures -o timed-{count}-{run}", 1)

    for count in (100, 1000):
        shutil.copytree(STOCK.parent, str(count), ignore=shutil.ignore_patterns("*.yaml", "*.json", "atlantic-cod"))
        for number in range(count):
            shutil.copy(STOCK, Path(str(count), f"stock-{number}.yaml"))
    # The short batch is timed on both sides of the long one, since the machine's speed drifts.
    hundred = [timed(100, run) for run in (1, 2)]
    thousand = timed(1000, 1)
    hundred += [timed(100, run) for run in (3, 4)]
    memory = {count: megabytes(f"brp {count} --no-figures -o watched-{count}") for count in (100, 1000)}
    yield Line("fishrp brp on 100 stocks", min(hundred), "s", 15)
    yield Line("  its memory, with the workers", memory[100], "MB")
    yield Line("fishrp brp on 1000 stocks", thousand, "s")
    yield Line("  its memory, with the workers", memory[1000], "MB")
    yield Line("time for 1000 stocks, against 100", thousand / fmean(hundred), "times", 10)
    yield Line("memory for 1000 stocks, against 100", memory[1000] / memory[100], "times", 1.25)


GROUPS = {"help": start_up, "simulate": simulate, "reproduce": reproduce, "batch": many_stocks}
