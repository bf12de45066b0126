"""Every run is checked against the assessment's own totals, and a disagreement names its cause."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishrp import load_stock
from tests.helpers import assessment, cli, reference, write_assessment

TABLE = assessment(range(2000, 2016)).assign(
    f=lambda table: table["f"] * (1 - 0.05 * table["age"]), catch_weight=lambda table: table["stock_weight"] + 0.3
)
N, F, M, WEIGHT, MATURITY, CATCH_WEIGHT = (
    TABLE.pivot(index="year", columns="age", values=name)
    for name in ("n", "f", "m", "stock_weight", "maturity", "catch_weight")
)
FBAR = F[[2, 3, 4]].mean(axis=1)
CATCH = (N * F / (F + M) * (1 - np.exp(-F - M)) * CATCH_WEIGHT).sum(axis=1)


def ssb(f_share=0.0, m_share=0.0, weight=WEIGHT):
    return (N * np.exp(-F * f_share - M * m_share) * weight * MATURITY).sum(axis=1)


def checked(overrides=None, **columns):
    pd.DataFrame({"SSB": ssb(), "Fbar": FBAR, "Catch": CATCH} | columns).rename_axis("Year").to_csv("summary.csv")
    return load_stock(write_assessment(TABLE, cross_check="summary.csv"), overrides).notes


def remedy(warning):
    """The keys that a warning says to set."""
    return dict(re.findall(r"(\w+\.\w+): (\[.*?\]|[\d.]*\d)", warning.partition(" set ")[2]))


def test_agreement_is_one_line_of_output():
    notes = checked()
    line = "Agrees with summary.csv in 2000-2015: SSB, mean F and catch within 0.1%."
    assert notes.checks == [line] and not notes.warnings
    assert line in cli("spr", "made.yaml", "--no-figures").out


@pytest.mark.parametrize("shares", [(0.4167, 0.4167), (0.1, 0.6)])
def test_the_spawning_time_that_reconciles_ssb_is_given_and_works(shares):
    (warning,) = checked(SSB=ssb(*shares)).warnings
    keys = {key: float(value) for key, value in remedy(warning).items()}
    assert keys == {"at_age.f_before_spawning": approx(shares[0]), "at_age.m_before_spawning": approx(shares[1])}
    assert not checked(keys, SSB=ssb(*shares)).warnings
    assert "time of spawning" in cli("spr", "made.yaml", "--no-figures", "-q").err


def test_the_ages_of_a_reported_mean_f_are_given_and_work():
    (warning,) = checked(Fbar=F[[1, 2, 3]].mean(axis=1)).warnings
    assert remedy(warning) == {"ages.fbar": "[1, 3]"}
    assert not checked({"ages.fbar": [1, 3]}, Fbar=F[[1, 2, 3]].mean(axis=1)).warnings


def test_a_disagreement_in_the_last_years_can_be_cut_off():
    revised = ssb() * np.where(N.index > 2013, 1.3, 1)
    (warning,) = checked(SSB=revised).warnings
    assert remedy(warning) == {"settings.last_year": "2013"}
    assert not checked({"settings.last_year": 2013}, SSB=revised).warnings


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"SSB": ssb() * 1000}, "points to the units"),
        ({"SSB": ssb().shift(1)}, "one year later"),
        ({"SSB": ssb() / 2}, "only females"),
        ({"SSB": ssb(weight=CATCH_WEIGHT)}, "catch weights"),
        ({"SSB": (N * WEIGHT).sum(axis=1)}, "total biomass"),
        ({"SSB": ssb(0.5, 0.5) * np.tile([0.97, 1.03], 8)}, "0.50 of the year brings a typical year within 3%"),
        ({"SSB": ssb() * np.linspace(0.8, 1.2, 16)}, "same run"),
        ({"Fbar": (F * N)[[2, 3, 4]].sum(axis=1) / N[[2, 3, 4]].sum(axis=1)}, "weighted by numbers"),
        ({"Catch": CATCH * 0.6}, "reported catch"),
    ],
)
def test_likely_causes(columns, cause):
    notes = checked(**columns)
    assert len(notes.warnings) == 1 and cause in notes.warnings[0] and not notes.harmless


def test_rounding_and_an_observed_catch_are_no_disagreement():
    notes = checked(SSB=ssb().round(), Fbar=FBAR.round(2), Catch=CATCH * np.tile([0.95, 1.05, 1.2, 1], 4))
    assert not notes.warnings and "catch typically within 5.1%" in notes.checks[0]


def test_a_stated_unit_is_obeyed():
    pd.DataFrame({"SSB (kt)": ssb() / 1000}).to_csv("summary.csv")
    stock = write_assessment(TABLE, cross_check="summary.csv")
    assert not load_stock(stock).notes.warnings
    assert "points to the units" in " ".join(load_stock(stock, {"units.numbers": "millions"}).notes.warnings)


@pytest.mark.parametrize("change", [{"at_age.multiply.stock_weight": 1.5}, {"at_age.m": 0.3, "at_age.rebuild": True}])
def test_a_sensitivity_run_is_checked_as_it_was_assessed(change):
    notes = checked(change)
    assert "SSB, mean F and catch within 0.1%" in notes.checks[0] and not notes.warnings


def test_a_quantity_given_in_place_of_the_assessments_is_the_cause():
    (warning,) = checked({"at_age.maturity": [0, 0, 0.5, 1, 1]}).warnings
    assert "likely cause is at_age.maturity" in warning


def test_the_check_can_be_turned_off_and_says_when_it_has_nothing_to_compare():
    notes = checked({"cross_check": False}, SSB=ssb() * 2)
    assert not notes.warnings and not notes.checks
    Path("summary.csv").write_text("year,ssb\n1950,10\n")
    assert "cross_check is not used" in load_stock("made.yaml").notes.warnings[0]


def test_a_taf_summary_shows_that_the_spawning_time_is_missing():
    cli("init", reference("faults/taf-summary-ignored/taf"), "--fbar", "4-5")
    (warning,) = [warning for warning in load_stock("stock.yaml").notes.warnings if "reported SSB" in warning]
    assert remedy(warning) == {"at_age.f_before_spawning": "0.4167", "at_age.m_before_spawning": "0.4167"}
    mended = load_stock("stock.yaml", {key: float(value) for key, value in remedy(warning).items()})
    assert "SSB" in mended.notes.checks[0]
