"""The speed of `density`, `trends` and `ltre` on an assessment."""

from collections.abc import Iterator

from benchmarks.measure import Line, megabytes, seconds
from benchmarks.stock import STOCK, TABLES_ONLY


def biology() -> Iterator[Line]:
    for command, options, target in (("density", "--draws 1000", 3), ("trends", "", 2), ("ltre", "", None)):
        line = f"{command} {STOCK} {TABLES_ONLY} {options}"
        yield Line(f"fishrp {command} {options}".strip(), seconds(line), "s", target)
        yield Line("  its memory", megabytes(line), "MB", 500)


GROUPS = {"biology": biology}
