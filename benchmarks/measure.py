"""Timing in this process, and time and peak memory of the real command."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import psutil


class Cost(NamedTuple):
    seconds: float
    megabytes: float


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


def command(line: str, repeats: int = 3) -> Cost:
    """The fastest of a few runs, with its peak resident memory summed over all its processes."""
    return min(_once(line) for _ in range(repeats))


def _once(line: str) -> Cost:
    start, peak = time.perf_counter(), 0
    arguments = [sys.executable, "-m", "fishrp", *line.split()]
    environment = {name: value for name, value in os.environ.items() if name != "MAKELEVEL"}
    with psutil.Popen(arguments, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, env=environment) as run:
        while run.poll() is None:
            try:
                peak = max(peak, sum(one.memory_info().rss for one in (run, *run.children(recursive=True))))
            except psutil.Error:
                continue
            time.sleep(min(0.05, (time.perf_counter() - start) / 40))
        if run.returncode:
            sys.exit(f"fishrp {line} failed.")
    return Cost(time.perf_counter() - start, peak / 1e6)
