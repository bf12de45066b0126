"""Public Stock Synthesis reports, through `init` and `brp`, against the values that they print."""

import contextlib
import gzip
import json
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from fishrp import InputError, limits
from fishrp.readers.whole_model.reading import read_model_assessment
from tests.helpers import analyse, cli, reference

WITH_MSY = (
    *("herring", "pacific-hake", "petrale-biomass", "vermilion-snapper"),
    *("simple-small", "simple-discard", "big-skate", "adriatic-hake"),
)
WITH_PROXY = ("aleutian-cod", "platoons", "three-areas")


def expected(name):
    return json.loads(reference("formats/ss3", name, "expected.json").read_text())


@cache
def text_of(name):
    return gzip.decompress(reference("formats/ss3", name, "Report.sso.gz").read_bytes()).decode()


def imported(name):
    ran = cli("init", reference("formats/ss3", name, "Report.sso.gz"))
    assert ran.code == 0, ran.err
    return ran


def edited(name, pattern, replacement):
    text, count = re.subn(pattern, replacement, text_of(name))
    assert count
    return read_model_assessment(text.encode(), "Report.sso")


@pytest.mark.parametrize("name", [*WITH_MSY, *WITH_PROXY])
def test_brp_gives_the_reported_values(name):
    ran, reported = imported(name), expected(name)["reported"]
    result = analyse("brp", "stock.yaml")
    at_spr = f"F{100 * expected(name)['shape']['spr_target']:g}%"
    at_target = f"{round(100 * reported['SSB_Btgt'] / reported['SSB_unfished'], 1):g}%B0"
    rows = {
        "SSB_unfished": "B0",
        "annF_SPR": f"{at_spr}_own",
        "SSB_SPR": f"Beq_{at_spr}",
        "Dead_Catch_SPR": f"yieldeq_{at_spr}",
        "SSB_Btgt": "Btarget",
        "annF_Btgt": f"F_{at_target}_own",
        "Dead_Catch_Btgt": f"yield_{at_target}",
    }
    if name in WITH_MSY:
        rows |= {"annF_MSY": "Fmsy_own", "SSB_MSY": "Bmsy", "Dead_Catch_MSY": "MSY"}
    assert {label: result.value(row) for label, row in rows.items()} == approx(
        {label: reported[label] for label in rows}, rel=1e-3
    )
    history = result.tables["history"].set_index("year")["SSB"]
    assert {year: history[int(year)] for year in reported["SSB_by_year"]} == approx(reported["SSB_by_year"], rel=1e-4)
    assert not [warning for warning in result.notes.warnings if "times the reported" in warning]
    for said in (ran.err, " ".join(result.notes.warnings)):
        assert ("the report's MSY is only a proxy" in said) == ("the report's" in said) == (name in WITH_PROXY)


def test_another_curve_leaves_the_per_recruit_points():
    assert "function 7 is not Beverton-Holt" in imported("mako").out
    reported = expected("mako")["reported"]
    percent = 100 * reported["SPR_MSY"]
    result = analyse("brp", "stock.yaml", percent=[percent])
    assert result.value(f"F{percent:g}%_own") == approx(reported["annF_MSY"], rel=1e-3)
    assert "Fmsy" not in set(result.summary["quantity"])


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("sablefish", "Pope's approximation"),
        ("southern-hake", "4 seasons"),
        ("two-morphs", "2 seasons and movement"),
        ("brief-report", "reduced report"),
    ],
)
def test_models_out_of_scope_are_refused_by_name(name, reason):
    ran = cli("init", reference("formats/ss3", name))
    assert ran.code == 2 and reason in ran.err and not Path("stock.yaml").exists()


@pytest.mark.parametrize(
    ("pattern", "replacement", "reason"),
    [
        ("CV_young_Fem", "Herm_Infl_age", "sex change"),
        ("CV_young_Fem", "M2_pred1", "predators"),
        (r"#V3\.30\.\d+", "#V3.30.11", "3.30.11"),
        (r"#V3\.30\.\d+", "#V3.24", "3.24"),
        (r"\n(SSB_SPR|annF_MSY) ", "\nother ", "no benchmarks"),
    ],
)
def test_other_features_are_refused_by_name(pattern, replacement, reason):
    with pytest.raises(InputError, match=reason):
        edited("simple-small", pattern, replacement)


def test_a_report_that_is_not_reproduced_is_refused_with_both_numbers():
    true = expected("simple-small")["reported"]["Dead_Catch_SPR"]
    with pytest.raises(InputError, match=f"Dead_Catch_SPR is 1234 in the file, and {int(true)}"):
        edited("simple-small", r"\nDead_Catch_SPR \S+", "\nDead_Catch_SPR 1234")


def test_a_search_for_msy_that_stopped_short_is_said():
    assert "stopped short" in edited("simple-small", r"\nannF_MSY \S+", "\nannF_MSY 0.19").doubts[0]


def test_a_folder_gives_its_report_whatever_the_line_ends():
    Path("run").mkdir()
    Path("run/Report.sso").write_bytes(text_of("simple-small").replace("\r", "").replace("\n", "\r\n").encode())
    Path("run/CompReport.sso").write_text("#V3.30.23\nComposition_Database\n")
    assert cli("init", "run").code == 0
    written = yaml.safe_load(Path("stock.yaml").read_text())
    assert written["at_age"] == {"table": "run/Report.sso"} and list(written["groups"]) == ["female", "male"]
    assert written["stock_recruit"]["parameters"]["beverton-holt"]["steepness"] == approx(0.8)
    assert written["settings"] == {"yield": "catch", "benchmark": True}


@pytest.mark.parametrize(
    ("name", "unit"), [("vermilion-snapper", "eggs"), ("petrale-biomass", "tonnes"), ("three-areas", "tonnes")]
)
def test_eggs_are_told_from_biomass_and_take_the_user_s_label(name, unit):
    assert ("units.spawning_output is a guess" in imported(name).err) == (unit == "eggs")
    label = {"units.spawning_output": "eggs"} if unit == "eggs" else {}
    assert analyse("brp", "stock.yaml", label).row("B0")["unit"] == unit


@pytest.mark.parametrize("name", ["aleutian-cod", "simple-small"])
def test_recruits_are_paired_with_the_spawners_of_their_year(name):
    imported(name)
    reported = {int(year): float(value) for year, value in re.findall(r"\nRecr_(\d{4}) (\S+)", text_of(name))}
    pairs = analyse("spr", "stock.yaml").tables["stock_recruit"].head(10)
    ratios = pairs["recruits"] / [reported[year] for year in pairs["year"]]
    # The cod settle a month before the 1 January on which they are counted, and some die in between.
    survival = ratios[0] if name == "aleutian-cod" else 1
    assert list(ratios) == approx([survival] * len(ratios), rel=1e-4) and 0.95 < survival <= 1


@pytest.mark.parametrize("name", ["adriatic-hake", "vermilion-snapper"])
def test_our_own_questions_can_be_asked(name):
    imported(name)
    result = analyse("brp", "stock.yaml", refit=True, model=["ricker"], egg_exponent=1.5, uncertainty="none")
    assert result.value("Fmsy", index="REP") > 0 and result.value("Fmsy", index="SSB") > 0
    if name == "adriatic-hake":
        # Eggs that rise faster than weight lean on old fish, which fishing removes first.
        assert result.value("F40%", index="REP") < result.value("F40%", index="SSB")


def test_year_classes_that_only_repeat_the_model_s_curve_are_not_fitted():
    imported("vermilion-snapper")
    first = min(map(int, re.findall(r"Main_RecrDev_(\d{4})", text_of("vermilion-snapper"))))
    assert analyse("spr", "stock.yaml").tables["stock_recruit"]["year"].min() == first > 1990


def test_limits_are_kept(monkeypatch):
    for limit, value in (("REPORT_CELLS", 1000), ("GROUPS", 1), ("FLEETS", 2), ("UNPACKED_BYTES", 1000)):
        with monkeypatch.context() as patch, pytest.raises(InputError, match="limit of"):
            patch.setattr(limits, limit, value)
            read_model_assessment(gzip.compress(text_of("simple-small").encode(), 1), f"{limit}.sso.gz")


TABLES = (
    *("DEFINITIONS", "Fleet fleet_type", "PARAMETERS", "DERIVED_QUANTITIES", "SSB_unfished", "RECRUITMENT_DIST_Bmark"),
    *("MORPH_INDEXING", "TIME_SERIES", "SPAWN_RECRUIT", "AGE_SELEX", "Fecund", "F 1", "bodywt", "sel_nums"),
    *("NUMBERS_AT_AGE", "Natural_Mortality", "MEAN_BODY_WT(Begin)", "Biology_at_age_in_endyr", "Benchmark_years"),
)
PIECES = ("", " ", "\n", "\n\n", "0", "-1", "nan", "1e308", "99999999999", "x", "²", "_")
edits = st.lists(
    st.tuples(st.sampled_from(TABLES), st.integers(0, 150), st.sampled_from([0, 1, 1, 1, 30]), st.sampled_from(PIECES)),
    min_size=1,
    max_size=3,
)


@given(edits)
def test_a_damaged_report_gives_a_stock_or_an_input_error(changes):
    text = text_of("simple-small")
    for table, start, count, piece in changes:
        at = max(text.find(f"\n{table}"), 0)
        words = text[at:].split(" ", 200)
        text = text[:at] + " ".join([*words[:start], piece, *words[start + count :]])
    with contextlib.suppress(InputError):
        assessment = read_model_assessment(text.encode(), "Report.sso")
        assert np.isfinite(assessment.grids["n"].classes).all()
