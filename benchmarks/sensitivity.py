"""The speed of `sensitivity`."""

from collections.abc import Iterator

from benchmarks.measure import Line, megabytes, seconds
from benchmarks.stock import STOCK, TABLES_ONLY


def sensitivity() -> Iterator[Line]:
    for flags, target, repeats in (("", 6, 3), ("--advice", 25, 1)):
        line = f"sensitivity {STOCK} {TABLES_ONLY} {flags}"
        yield Line(f"fishrp sensitivity {flags}", seconds(line, repeats), "s", target)
        yield Line("  its memory, with the workers", megabytes(line), "MB", 500)


GROUPS = {"sensitivity": sensitivity}
