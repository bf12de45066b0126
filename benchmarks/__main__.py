import compileall
import os
import pkgutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

from benchmarks.measure import Line
from fishrp.process import tune_process

tune_process()  # as the command does


def all_groups() -> dict[str, Callable[[], Iterator[Line]]]:
    """Each module here lists its measurements in GROUPS."""
    groups = {}
    for module in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if module.name != "__main__":
            groups |= getattr(import_module(f"benchmarks.{module.name}"), "GROUPS", {})
    return groups


def main(wanted: list[str]) -> int:
    from benchmarks.stock import STOCK

    groups = all_groups()
    if not set(wanted) <= set(groups):
        sys.exit(f"Choose among: {', '.join(groups)}")
    print(f"The assessment is {STOCK.stem}.")
    compileall.compile_dir(Path(__file__).parents[1] / "fishrp", quiet=1)  # as pip does on installing
    missed = 0
    for name in wanted or groups:
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            for line in groups[name]():
                target = "" if line.target is None else f"{'>=' if line.at_least else '<='} {line.target:g}"
                print(
                    f"{name:17}{line.what:68}{line.value:8.3g} {line.unit:6}{target:9}{'' if line.met else 'MISSED'}",
                    flush=True,
                )
                missed += not line.met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
