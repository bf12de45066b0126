"""Timing in this process, and time and peak memory of the real command."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from statistics import fmean
from typing import NamedTuple

import psutil


class Line(NamedTuple):
    """One measurement. The target is an upper bound unless `at_least`; None means that it is only reported."""

    what: str
    value: float
    unit: str
    target: float | None = None
    at_least: bool = False

    @property
    def met(self) -> bool:
        return self.target is None or (self.value >= self.target if self.at_least else self.value <= self.target)


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def _started(line: str) -> psutil.Popen:
    environment = {name: value for name, value in os.environ.items() if name != "MAKELEVEL"}
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    return psutil.Popen([sys.executable, "-m", "fishrp", *line.split()], env=environment, **quiet)


def seconds(line: str, repeats: int = 3) -> float:
    """The fastest of a few runs of a command, start-up included."""

    def run() -> None:
        if _started(line).wait():
            sys.exit(f"fishrp {line} failed.")

    return best_time(run, repeats)


def mean_times(runs: Sequence[Callable[[], float]], repeats: int) -> list[float]:
    """For times that are to be compared. Taking turns keeps a drift in the machine's speed out of their ratio.

    The fastest runs would not do: a run on one core falls in a quiet spell more often than a run that needs two.
    """
    turns = [[run() for run in runs] for _ in range(repeats)]
    return [fmean(times) for times in zip(*turns, strict=True)]


def on_one_and_two_cores(line: str) -> list[float]:
    return mean_times([partial(seconds, f"{line} -j {cores}", 1) for cores in (1, 2)], 7)


def megabytes(line: str) -> float:
    """Peak resident memory, summed over a command's processes. Watching slows it, so this is a run of its own."""
    run, peak = _started(line), 0
    while run.poll() is None:
        with suppress(psutil.Error):
            peak = max(peak, sum(one.memory_info().rss for one in (run, *run.children(recursive=True))))
        time.sleep(0.02)
    if run.returncode:
        sys.exit(f"fishrp {line} failed.")
    return peak / 1e6
