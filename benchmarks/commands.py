"""Whole commands as users type them, against release 0.1.0, which is taken from git and timed in the same run."""

import compileall
import io
import math
import os
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Line
from benchmarks.stock import STOCK

_CHECKOUT = Path(__file__).resolve().parents[1]
_RELEASE = "714b7b4"
# What is timed, its command line, how often, and the share of the release's time that it may take.
_COMMANDS = (
    ("brp, with figures", ["brp", str(STOCK)], 5, 0.7),
    ("advice, with figures", ["advice", str(STOCK)], 5, 0.7),
    ("reproduce, with figures", ["reproduce"], 2, 0.7),
    ("fit-sr, Shepherd with --ar1", ["fit-sr", str(STOCK), "--model", "shepherd", "--ar1", "--no-figures"], 2, 0.3),
)


def against_release() -> Iterator[Line]:
    versions = {"now": _CHECKOUT}
    try:
        versions["release"] = _unpacked_release()
    except (OSError, subprocess.CalledProcessError):
        print(f"Release {_RELEASE} is not in this checkout's git history, so the targets against it are not checked.")
    for what, arguments, repeats, share in _COMMANDS:
        fastest = dict.fromkeys(versions, math.inf)
        # Taking turns keeps a drift in the machine's speed out of the ratio.
        for repeat in range(repeats):
            for name, home in versions.items():
                fastest[name] = min(fastest[name], _seconds(home, [*arguments, "--force", "-o", f"{name}-{repeat}"]))
        yield Line(f"fishrp {what}", fastest["now"], "s")
        if "release" in fastest:
            ratio = fastest["now"] / fastest["release"]
            yield Line(f"  against the release's {fastest['release']:.3g} s", ratio, "times", share)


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
    start = time.perf_counter()
    run = subprocess.run(
        [sys.executable, "-m", "fishrp", *arguments], env=environment, capture_output=True, check=False
    )
    if run.returncode:
        sys.exit(f"fishrp {' '.join(arguments)} failed in {home}:\n{run.stderr.decode(errors='replace')}")
    return time.perf_counter() - start


GROUPS = {"commands": against_release}
