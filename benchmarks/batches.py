"""The speed of start-up, of the papers' runs, and of many stocks at once."""

import shutil
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Line, megabytes, on_one_and_two_cores, seconds
from benchmarks.stock import STOCK, TABLES_ONLY


def start_up() -> Iterator[Line]:
    yield Line("fishrp --help", seconds("--help", 7), "s", 0.15)


def simulate() -> Iterator[Line]:
    line = f"simulate cod --scenario all {TABLES_ONLY}"
    yield Line("12 sets x 21 F x 100 years x 100 replicates", seconds(line), "s", 10)
    yield Line("  its memory", megabytes(line), "MB", 1000)
    one, two = on_one_and_two_cores(f"{line} --draws 1000")
    yield Line("ten times that, one job", one, "s")
    yield Line("  speed-up with two jobs", one / two, "times", 1.5, at_least=True)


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


GROUPS = {"help": start_up, "simulate": simulate, "reproduce": reproduce, "batch": many_stocks}
