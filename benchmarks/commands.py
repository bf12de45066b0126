"""Whole commands as users type them, against release 0.1.0, which is taken from git and timed in the same run."""

import compileall
import io
import os
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Line, mean_times
from benchmarks.stock import STOCK

_CHECKOUT = Path(__file__).resolve().parents[1]
_RELEASE = "714b7b4"
# What is timed, its command line, how often, and the share of the release's time that it may take.
_COMMANDS = (
    ("brp, with figures", ["brp", str(STOCK)], 10, 0.7),
    ("advice, with figures", ["advice", str(STOCK)], 20, 0.7),
    ("reproduce, with figures", ["reproduce"], 3, 0.7),
    ("fit-sr, Shepherd with --ar1", ["fit-sr", str(STOCK), "--model", "shepherd", "--ar1", "--no-figures"], 2, 0.3),
)


def against_release() -> Iterator[Line]:
    versions = [_CHECKOUT]
    try:
        versions.append(_unpacked_release())
    except (OSError, subprocess.CalledProcessError):
        print(f"Release {_RELEASE} is not in this checkout's git history, so the targets against it are not checked.")
    for what, arguments, repeats, share in _COMMANDS:
        now, *release = mean_times([partial(_seconds, home, arguments) for home in versions], repeats)
        yield Line(f"fishrp {what}", now, "s")
        if release:
            yield Line(f"  against the release's {release[0]:.3g} s", now / release[0], "times", share)


def _unpacked_release() -> Path:
    archive = subprocess.run(
        ["git", "archive", "--format=zip", _RELEASE], cwd=_CHECKOUT, capture_output=True, check=True
    )
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall("release")
    compileall.compile_dir("release/fishrp", quiet=1)
    return Path("release").resolve()


def _seconds(home: Path, arguments: list[str]) -> float:
    """One run of the fishrp in that folder, start-up included."""
    environment = os.environ | {"PYTHONPATH": str(home)}
    output = tempfile.mkdtemp(dir=".")
    start = time.perf_counter()
    run = subprocess.run(
        [sys.executable, "-m", "fishrp", *arguments, "-o", output], env=environment, capture_output=True, check=False
    )
    if run.returncode:
        sys.exit(f"fishrp {' '.join(arguments)} failed in {home}:\n{run.stderr.decode(errors='replace')}")
    return time.perf_counter() - start


GROUPS = {"commands": against_release}
