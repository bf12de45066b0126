"""Past a limit fishrp refuses at once, within a small allowance of memory and processor time."""

import gzip
import resource
import zipfile
from pathlib import Path

import pytest

from fishrp import limits
from fishrp.importing import folders
from tests.helpers import cli, program, write_stock


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))


def test_oversized_files_are_refused_under_a_cap_on_memory_and_time():
    with Path("huge.csv").open("wb") as file:
        file.truncate(10 * 2**30)
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/worksheets/sheet1.xml", bytes(limits.UNPACKED_BYTES + 1))
    Path("bomb.rds").write_bytes(gzip.compress(bytes(10**8), 1) * 30)
    Path("years.csv").write_text("year,age,n\n1,1,5\n9999,1,5\n")
    Path("years.dat").write_text("Title\n1 2\n0 999999\n0 999999\n3\n1\n")
    Path("columns.csv").write_text(",".join(map(str, range(100_000))) + "\n1\n")
    for table in ("huge.csv", "bomb.xlsx", "bomb.rds", "years.csv", "years.dat", "columns.csv"):
        write_stock(table.replace(".", "-"), at_age={"n": table})
    write_stock("ages", ages={"last": 10**9})
    Path("deep.yaml").write_text("format: 1\nname: " + "[" * 100_000 + "]" * 100_000)
    laughs = "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
    Path("aliases.yaml").write_text(f"format: 1\na0: &a0 [1]\n{laughs}")
    ran = program("spr", ".", "-j", 1, preexec_fn=capped)
    problems = ran.err.splitlines()
    assert ran.code == 2 and len(problems) == 9 and not Path("results").exists()
    assert all(
        line.startswith("Error: ") and any(word in line for word in ("limit", "within", "to 200")) for line in problems
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "brp cod --draws 1000000000",
        "spr cod --f-grid 0:5:0.0000001",
        "advice cod --draws 200000",
        "simulate cod --scenario all --draws 200000",
        "run many.yaml",
    ],
)
def test_oversized_requests_are_refused(arguments):
    steps = "{from: 1, to: 1000, step: 1}"
    Path("many.yaml").write_text(
        f"format: 1\nstocks: cod\ncommands: spr\nvary: {{at_age.m: {steps}, at_age.f: {steps}}}"
    )
    ran = cli(*arguments.split())
    assert ran.code == 2 and "limit" in ran.err


def test_nothing_in_a_stock_file_is_evaluated():
    Path("evil.yaml").write_text("format: 1\nname: !!python/object/apply:os.mkdir [made]\n")
    ran = cli("check", "evil.yaml")
    assert ran.code == 2 and "line 2" in ran.err and not Path("made").exists()


def test_init_refuses_a_folder_of_too_many_files(monkeypatch):
    monkeypatch.setattr(folders, "_MOST_FILES", 3)
    for number in range(4):
        Path(f"{number}.csv").touch()
    ran = cli("init", ".")
    assert ran.code == 2 and "more than 3 files" in ran.err


def test_a_stacked_file_with_very_many_tables_is_refused_at_once():
    block = "# numbers at age\n,2000\n1,5\n# M at age\n,2000\n1,5\n# maturity at age\n,2000\n1,1\n"
    Path("vpa.csv").write_text(block * 10_000)
    ran = cli("init", "vpa.csv")
    assert ran.code == 2 and "limit of 200" in ran.err
