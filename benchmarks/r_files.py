"""The speed of reading R files: a SAM fit, and a workspace that drags whole packages along."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Line, megabytes, seconds
from benchmarks.stock import TABLES_ONLY
from tests.helpers import REFERENCE
from tests.readers.r import writing

_SAM_FIT = REFERENCE / "formats/sam/plaice-ns-2022/SAM_run7.RData"
_WORKSPACE_BYTES = 100_000_000


def init_and_brp(path: Path, repeats: int = 3) -> float:
    """The fastest of a few runs of both commands. `init` never overwrites, so each run has its own stock file."""
    names = [f"{path.resolve().parent.name}-{run}.yaml" for run in range(repeats)]
    return min(seconds(f"init {path} -o {name}", 1) + seconds(f"brp {name} {TABLES_ONLY}", 1) for name in names)


def r_files() -> Iterator[Line]:
    fit = _SAM_FIT if _SAM_FIT.exists() else writing.save("fit.RData", fit=writing.sam_fit())
    which = "a SAM fit" if _SAM_FIT.exists() else "a small made-up SAM fit"
    yield Line(f"fishrp init and brp on {which}", init_and_brp(fit), "s", 4)

    # Saved packages are mostly byte code, at about 6 kB for a function.
    function = writing.compiled_function(calls=130)
    package = writing.environment({f"f{number}": function for number in range(_WORKSPACE_BYTES // len(function))})
    workspace = writing.save("workspace.RData", package=package, stock=writing.flstock())
    yield Line("fishrp init on a workspace of 100 MB", seconds(f"init {workspace} -o large.yaml", 1), "s", 10)
    yield Line("  its memory", megabytes(f"init {workspace} -o watched.yaml"), "MB", 500)
    yield Line(
        "  sensitivity on it, which loads it a dozen times",
        seconds(f"sensitivity large.yaml {TABLES_ONLY}", 1),
        "s",
        15,
    )


GROUPS = {"r-files": r_files}
