"""Names that look like formulas, markup or paths, and every figure drawn at least once."""

import csv
import re
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.image import imread

from fishrp.output.csv_text import count_rows, read_rows, rows_bytes, table_bytes
from fishrp.slugs import slug
from tests.helpers import cli, contents, write_assessment

NAMES = ("=cmd()", "<script>alert(1)</script>", "../x", r"$\frac{$", "\x1b[2J[bold]")


def test_hostile_names_stay_text_everywhere():
    indices = {name: {"of": "SSB", "times": position + 2} for position, name in enumerate(NAMES[:3])}
    stock = write_assessment(name="=1+1", indices=indices).rename("=1+1.yaml")
    ran = cli("spr", stock, "--report", "-o", "out/inner", "--set", f'name="{" ".join(NAMES[:3])} $x^$ \\e[2J"')
    assert ran.code == 0 and "\x1b" not in ran.out
    files = contents("out")
    assert all(name.startswith("inner/=1+1/spr/") and name.count("/") == 3 for name in files)
    for name in (name for name in files if name.endswith(".csv")):
        assert not any(
            cell.startswith(("=", "@")) for row in csv.reader(files[name].decode().splitlines()) for cell in row
        )
    page = files["inner/=1+1/spr/report.html"].decode()
    assert "<script" not in page and "&lt;script&gt;" in page


def test_a_scenario_name_cannot_leave_its_folder():
    Path("c.yaml").write_text(
        "format: 1\nstocks: cod\ncommands: spr\nscenarios: {'../../../x': {at_age.m: 0.3}, '=a()': {}}"
    )
    assert cli("run", "c.yaml", "-o", "out", "--no-figures").code == 0
    assert {path.name for path in Path().iterdir()} == {"c.yaml", "out"}
    assert len([path for path in Path("out/cod").iterdir() if path.is_dir()]) == 3
    assert "cod,'=a()," in Path("out/_all/run/summary.csv").read_text()


@given(st.text(), st.text())
def test_slugs_are_safe_and_distinct(first, second):
    assert re.fullmatch(r"[\w.=+,~-]{1,90}", slug(first), re.ASCII) and ".." not in slug(first)
    assert (slug(first) == slug(second)) == (first == second)


@given(
    st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0\r'")),
    st.floats(-1e308, 1e308),
)
def test_csv_cells_come_back_as_written(text, value):
    (row,) = read_rows(rows_bytes(["text", "value"], [{"text": text, "value": value}]))
    assert row["text"] == text and float(row["value"]) == pytest.approx(value, rel=1e-9)


def test_a_long_table_is_written_whole():
    data = table_bytes(pd.DataFrame({"draw": range(20_001), "note": "two\nlines"}))
    assert count_rows(data) == 20_001 and [int(row["draw"]) for row in read_rows(data)] == list(range(20_001))


def test_a_report_is_self_contained_and_in_order():
    assert cli("advice", "cod", "--draws", 40, "--report").code == 0
    page = Path("results/cod/advice/report.html").read_text()
    assert re.findall("<h2>(.*?)</h2>", page) == [
        "Results",
        "Warnings and assumptions",
        "Figures",
        "Tables",
        "Provenance",
    ]
    assert page.count('src="data:image/png') == page.count("src=") == 3 and "href=" not in page
    assert "Blim for SSB is not declared" in page and "SHA-256" in page
    for path in Path("results/cod/advice").glob("*.png"):
        assert imread(path).shape[1] >= 900 and imread(path).std() > 0.02
