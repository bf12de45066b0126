"""The speed of importing the output of Stock Synthesis and BAM. It needs the reference files."""

from collections.abc import Iterator

from benchmarks.measure import Line
from benchmarks.r_files import init_and_brp
from tests.helpers import REFERENCE

_FILES = {
    "the largest report in scope": "ss3/mako/Report.sso.gz",
    "a report with 10 groups": "ss3/platoons/Report.sso.gz",
    "the largest BAM file": "rdat/bam-red-snapper/bam.rdat.gz",
}


def model_output() -> Iterator[Line]:
    for words, name in _FILES.items():
        path = REFERENCE / "formats" / name
        if path.exists():
            yield Line(f"fishrp init and brp on {words}", init_and_brp(path), "s", 5)
        else:
            print(f"The reference files are not at hand, so the target for {words} is not checked.")


GROUPS = {"stock-synthesis": model_output}
