"""Public ASAP and BAM output, through `init` and `brp`, against the values that it reports."""

import contextlib
import gzip
import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fishrp import InputError
from fishrp.readers.rdat.syntax import parse_rdat
from fishrp.readers.whole_model.reading import read_model_assessment
from tests.helpers import analyse, cli, reference

ASAP = ("base3", "gb-yellowtail", "gom-haddock", "white-hake", "yellowtail-simplified")
TONNES_PER_KLB = 0.45359237


def expected(name):
    return json.loads(reference("formats/rdat", name, "expected.json").read_text())


@cache
def text_of(name):
    data = reference("formats/rdat", name, expected(name)["file"]).read_bytes()
    return (gzip.decompress(data) if data.startswith(b"\x1f\x8b") else data).decode("latin-1")


def brp(name):
    ran = cli("init", reference("formats/rdat", name, expected(name)["file"]))
    assert ran.code == 0, ran.err
    result = analyse("brp", "stock.yaml")
    history, listed = result.tables["history"].set_index("year")["SSB"], expected(name)["reported"]["SSB_by_year"]
    assert {year: history[int(year)] for year in listed} == approx(listed, rel=1e-4)
    return result


def edited(name, pattern, replacement):
    text, count = re.subn(pattern, replacement, text_of(name))
    assert count
    return read_model_assessment(text.encode(), "edited.rdat")


@pytest.mark.parametrize("name", ASAP)
def test_brp_gives_asap_s_points_and_no_fmsy(name):
    result, reported = brp(f"asap-{name}"), expected(f"asap-{name}")["reported"]["Fref"]
    rows = {"F30": "F30%", "F40": "F40%", "F01": "F0.1", "Fmax": "Fmax", "Fcurrent": "Fsq"}
    assert {label: result.value(row) for label, row in rows.items()} == approx(reported, rel=1e-4)
    assert "Fmsy" not in set(result.summary["quantity"])


@pytest.mark.parametrize("name", ["gag", "red-snapper", "tilefish", "cobia", "menhaden"])
def test_brp_gives_bam_s_points_within_half_a_step_of_its_grid(name):
    result, shape, reported = brp(f"bam-{name}"), *(expected(f"bam-{name}")[part] for part in ("shape", "reported"))
    parms, at_spr = reported["parms"], reported["spr.brps"]
    for percent in (30, 40):
        assert result.value(f"F{percent}%") == approx(at_spr[f"F{percent}"], abs=shape["spr_grid"]["step"] / 2)
    assert result.value("B_F30%") == approx(at_spr["SSB.F30"], rel=1e-3)
    assert result.value("B0") == approx(parms["R.virgin.bc"] * reported["pr.series"]["spr"][0], rel=1e-5)
    if parms["Fmsy"] == shape["msy_grid"]["end"]:
        assert any("end of its search" in warning for warning in result.notes.warnings)
        return
    assert result.value("Fmsy") == approx(parms["Fmsy"], abs=shape["msy_grid"]["step"] / 2)
    assert result.value("MSY") == approx(parms["msy.klb"] * TONNES_PER_KLB, rel=1e-3)
    # BAM's SSBmsy is the stock at its rounded Fmsy.
    curve = analyse("brp", "stock.yaml", f_grid=f"0:{parms['Fmsy']}:{parms['Fmsy']}").tables["equilibrium"]
    assert curve["spawners"].iloc[-1] == approx(parms["SSBmsy"], rel=1e-5)


def test_menhaden_s_eggs_keep_their_label_and_its_weights_are_mended():
    result = brp("bam-menhaden")
    assert result.row("B0")["unit"] == "billions of eggs"
    assert result.value("yield_F30%") == approx(
        1000 * expected("bam-menhaden")["reported"]["spr.brps"]["L.F30.mt"], rel=1e-3
    )


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "reason"),
    [
        ("asap-gb-yellowtail", r"F40 ?= ?[\d.e+-]+", "F40=0.7", r"F40 is 0\.7 in the file, and 0\.832"),
        (
            "asap-gb-yellowtail",
            r"directed.fleet ?= ?(structure\()?(c\()?\s*1",
            r"directed.fleet=\1\g<2>0",
            "not directed",
        ),
        ("bam-tilefish", r"SSBmsy ?= ?[\d.e+-]+", "SSBmsy=25", r"SSBmsy is 25 in the file, and 19\.91"),
        ("bam-tilefish", "BH-steep", "Ricker-steep", "'Ricker-steep'"),
        ("bam-tilefish", r"\bspawn\.time", "other", r"no parms\$spawn.time"),
    ],
)
def test_what_cannot_be_reproduced_is_refused(name, pattern, replacement, reason):
    with pytest.raises(InputError, match=reason):
        edited(name, pattern, replacement)


def test_a_matrix_is_filled_column_by_column():
    text = """# a comment
    structure(list(info = structure(list('x', "y"), .Names = c("a.b", 'c')),
      N.age = structure(c(1, 2, 3.0e+000, NA, 5, # another
      -6), .Dim = c(2, 3), .Dimnames = list(c("2001", "2002"), NULL))))"""
    parsed = parse_rdat(text, "file")
    assert parsed.member("N.age").array() == approx(np.array([[1, 3, 5], [2, np.nan, -6]]), nan_ok=True)
    assert parsed.member("info").member("c").strings() == ["y"]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (
            'list(a = 1,\nb = file.create("evaluated"))',
            r"line 2: it calls file.create\(\), and fishrp evaluates nothing",
        ),
        ("list(a = c(1, 2", "cut short"),
        ("list(a = 1) list()", "more follows"),
        ("list(" * 1000, "limit of"),
        ("list(metadata = list(model = 'VPA Version 3.1'))", "written by VPA Version 3.1"),
    ],
)
def test_other_text_is_refused_and_never_run(text, reason):
    with pytest.raises(InputError, match=reason):
        read_model_assessment(text.encode(), "file.RDAT")
    assert not Path("evaluated").exists()


PARTS = (
    *("parms", "options", "N.age", "F.age", "M.age", "WAA.ssb", "maturity", "SSB", "Fref", "SR.parms", "fleet.FAA"),
    *("a.series", "t.series", "reprod", "sel.v.wgted.tot", "units.rec", "Fmsy", "BH.steep", "styr", "endyr", ".Dim"),
)
PIECES = ("", ",", ")", "c(", '"', "#", "0", "-1", "NA", "1e308", "99999999999", "NULL", "list()", "²")
edits = st.lists(st.tuples(st.sampled_from(PARTS), st.integers(0, 12), st.sampled_from(PIECES)), min_size=1, max_size=2)


@pytest.mark.parametrize("name", ["asap-gb-yellowtail", "bam-tilefish"])
@settings(max_examples=settings().max_examples // 2)
@given(edits)
def test_a_damaged_file_gives_a_stock_or_an_input_error(name, changes):
    text = text_of(name)
    for part, position, piece in changes:
        start = re.search(rf"{re.escape(part)} ?=|$", text).start() if part in text else 0
        numbers = list(re.compile(r"(?<![\w.])-?\d[\d.e+-]*").finditer(text, start, start + 1000))
        if numbers:
            number = numbers[position % len(numbers)]
            text = text[: number.start()] + piece + text[number.end() :]
    with contextlib.suppress(InputError):
        assert "n" in read_model_assessment(text.encode(), "damaged.rdat").grids
