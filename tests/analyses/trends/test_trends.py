"""`trends`, against direct solutions for real stocks, `brp`, and changes that were planted."""

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.analyses.by_hand import SOLVED_DIRECTLY
from tests.analyses.density.made_stock import with_plus_group_lowered
from tests.helpers import (
    PEER_STOCKS,
    analyse,
    assessment,
    cli,
    peer_results,
    peer_stock,
    refusal,
    write_assessment,
    write_series,
    write_stock,
)

CAUSES = ("weight", "maturity", "m", "selectivity", "discards", "recruitment")
POINTS = ("Fmsy", "MSY", "Bmsy", "B0", "Fcrash", "F35%", "F40%", "SPR0", "F0.1", "Fmax")
YEARS = np.arange(1975, 2020)
PERIODS = ["1990-1994", "2015-2019"]


def contributions(result, point):
    return {cause: result.value(f"{point}_from_{cause}") for cause in CAUSES}


def steady_biology(**years):
    table = assessment(**years)
    table["stock_weight"] = table.groupby("age")["stock_weight"].transform("first")
    table["f"] = table["age"].map({1: 0.2, 2: 0.7, 3: 1, 4: 1, 5: 1}) * (0.5 + 0.3 * np.sin(table["year"] / 4))
    return table


def write_shifted(factor, table=None):
    """Recruits lie about a Ricker curve, and from the year class 2000 about `factor` times it."""
    rng = np.random.default_rng(1)
    ssb = rng.uniform(200, 1500, len(YEARS))
    recruits = 3 * ssb * np.exp(-ssb / 900 + rng.normal(0, 0.15, len(YEARS))) * np.where(YEARS >= 2000, factor, 1)
    table = steady_biology(years=YEARS) if table is None else table
    return write_assessment(table.drop(columns="n"), stock_recruit=write_series(ssb, recruits, 1975))


@pytest.mark.parametrize("name", PEER_STOCKS)
def test_real_stocks_match_direct_solutions_and_contributions_sum_to_the_change(name):
    result = analyse("trends", peer_stock(name), model="ricker")
    sums = {point: sum(contributions(result, point).values()) for point in POINTS}
    split = {point: total for point, total in sums.items() if np.isfinite(total)}
    assert split.keys() >= {"Fmsy", "MSY", "Bmsy", "B0", "F35%", "F40%", "SPR0", "F0.1"}
    assert split == approx({point: result.value(f"{point}_change") for point in split}, rel=1e-9)
    if name in SOLVED_DIRECTLY:
        direct = peer_results(name, "direct")["trends"]
        values = [result.value("F40%", scenario=f"{first}-{last}") for first, last in direct["periods"]]
        assert values == approx(direct["F40%"], rel=1e-5)
        assert contributions(result, "F40%") == approx(direct["F40%_from"] | {"recruitment": 0}, rel=1e-5)


@pytest.mark.parametrize(("model", "recruit_age"), [("ricker", 1), ("hockey-stick", 1), ("beverton-holt", 3)])
def test_a_period_and_its_window_have_the_points_of_brp_for_those_years(model, recruit_age):
    stock, years = write_shifted(1.0, assessment(YEARS)), {"from": 2001, "to": 2004}
    recruits = {"stock_recruit.recruit_age": recruit_age}
    result = analyse("trends", stock, recruits, years="2001-2004", window=4, model=model)
    settings = recruits | {"settings.biology_years": years, "settings.selectivity_years": years}
    brp = analyse("brp", stock, settings, model=model, uncertainty="none")
    for point in POINTS:
        row, in_window = brp.row(point), select(result.tables["points"], quantity=point, year=2004).iloc[0]
        for ours in (result.row(point, scenario="2001-2004"), in_window):
            assert ours["value"] == approx(row["value"], rel=1e-6, nan_ok=True) and ours["status"] == row["status"]
    assert result.row("Fmsy_change")["scenario"] == "2001-2004 to 2016-2019"


@pytest.mark.parametrize(
    ("cause", "quantity"),
    [
        ("weight", "stock_weight"),
        ("maturity", "maturity"),
        ("m", "m"),
        ("selectivity", "f"),
        ("discards", "landed_fraction"),
    ],
)
def test_a_single_cause_takes_the_whole_change(cause, quantity):
    table = steady_biology().assign(landed_fraction=1.0)
    table.loc[(table["year"] > 2010) & (table["age"] == 2), quantity] *= 0.5
    result = analyse("trends", write_assessment(table), years=PERIODS, model="ricker")
    change = result.value("Fmsy_change")
    assert abs(change) > 1e-3
    assert contributions(result, "Fmsy") == dict.fromkeys(CAUSES, 0) | {cause: approx(change)}


def test_a_planted_regime_is_recovered_and_explains_the_change():
    result = analyse("trends", write_shifted(0.5), years=PERIODS, model="ricker")
    assert result.value("regime_start") == 2000 and result.value("regime_P") < 0.01
    earlier, later = select(result.summary, quantity="regime_multiplier")["value"]
    assert later / earlier == approx(0.5, rel=0.1)
    assert result.value("Fmsy_from_recruitment") == approx(result.value("Fmsy_change"))
    # On a Ricker curve B0 is ln(a·SPR0)/b, so a multiplier of a moves it by its logarithm over b.
    b = analyse("fit-sr", "made.yaml", model="ricker", uncertainty="none").value("b")
    assert result.value("B0_change") == approx(np.log(later / earlier) / b)
    assert result.value("F40%_change") == 0


def test_without_a_shift_nothing_changes():
    result = analyse("trends", write_shifted(1.0), years=PERIODS)
    assert result.row("regime_start")["status"] == "undefined" and "no shift" in result.presentation.opening[-1]
    assert result.value("MSY_change") == approx(0, abs=1e-6)


def test_status_is_against_the_point_of_the_day():
    table = assessment()
    table.loc[table["year"] > 2005, "m"] = 0.35
    result = analyse("trends", write_assessment(table), model="ricker")
    fmsy = select(result.tables["points"], quantity="Fmsy").set_index("year")["value"]
    f = table[(table["year"] == 2000) & table["age"].between(2, 4)]["f"].mean()
    row = select(result.tables["status"], quantity="F/Fmsy", year=2000).iloc[0]
    assert [row["over_point_of_the_day"], row["over_latest_point"]] == approx([f / fmsy[2000], f / fmsy[2019]])


def test_a_mixture_with_no_solution_leaves_the_split_undefined():
    """Heavy fish make up for a high M in the later period. With the earlier weights the stock is not viable."""
    table = steady_biology()
    table.loc[table["year"] > 2010, ["m", "stock_weight"]] *= [6, 30]
    stock = write_assessment(table.drop(columns="n"), stock_recruit={"parameters": {"ricker": {"a": 0.8, "b": 0.001}}})
    result = analyse("trends", stock, years=PERIODS)
    assert result.row("Fmsy_change")["status"] == "ok" and "mixture" in result.row("Fmsy_from_m")["note"]


def test_closed_years_keep_the_selectivity_and_count_for_status():
    table = steady_biology()
    table.loc[(table["year"] >= 2015) | (table["year"] == 1992), "f"] = 0
    result = analyse("trends", write_assessment(table), years=PERIODS, model="ricker")
    assert result.value("F40%_change") == 0 and result.value("F/Fmsy", scenario="2015-2019") == 0
    assert any("closed" in warning and "2015-2019" in warning for warning in result.notes.warnings)


@pytest.mark.parametrize("years", [range(1990, 2000), range(2010, 2020)])
def test_a_moving_plus_group_changes_no_point_if_the_old_fish_are_alike(years):
    table = steady_biology()
    table.loc[table["age"] >= 4, "stock_weight"] = 2.0
    result = analyse("trends", write_assessment(with_plus_group_lowered(table, years)), years=PERIODS, model="ricker")
    assert [result.value("F40%_change"), result.value("SPR0_change")] == [0, 0]


def test_windows_that_lack_a_weight_are_named_and_the_rest_are_solved():
    table = assessment()
    table.loc[(table["year"] <= 1995) & (table["age"] == 3), "stock_weight"] = np.nan
    result = analyse("trends", write_assessment(table), model="ricker")
    assert any("The windows that end in 1994" in warning for warning in result.notes.warnings)
    assert 1994 not in set(result.tables["points"]["year"]) and result.value("F40%", scenario="2015-2019") > 0


def test_without_recruits_there_are_per_recruit_points():
    result = analyse("trends", write_assessment(assessment().drop(columns="n")))
    assert np.isfinite(result.value("F40%_change")) and "Fmsy" not in set(result.summary["quantity"])
    assert result.presentation.opening[0].startswith("F40% on SSB is")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"years": "1980-1995"}, "asks for 1980, but the assessment covers 1990-2019"),
        ({"years": ["1990-1994"] * 2}, "twice"),
        ({"years": [*PERIODS, "2000-2004"]}, "at most twice"),
        ({"years": "2015-2019"}, "Add a second --years"),
        ({"window": 30}, "Give --window 15 or less"),
    ],
)
def test_impossible_periods_are_refused(options, words):
    assert words in refusal("trends", write_assessment(), **options)


def test_stocks_with_no_years_or_with_groups_are_refused():
    assert "by year and age" in refusal("trends", write_stock())
    groups = {"female": {"recruit_share": 0.5}, "male": {"recruit_share": 0.5}}
    assert "trends cannot yet take a stock with the groups" in refusal("trends", write_assessment(groups=groups))


def test_the_command_says_why_and_draws_its_figures(tmp_path):
    ran = cli("trends", write_shifted(0.5), "--years", PERIODS[0], "--model", "ricker", "-o", "out")
    assert ran.code == 0 and "The change comes from recruitment -" in " ".join(ran.out.split())
    assert {path.stem for path in tmp_path.glob("out/made/trends/*.png")} == {"points", "causes", "regimes"}


@pytest.mark.parametrize(("length", "status"), [(8, "weak"), (12, "ok")])
def test_points_that_rest_on_a_short_regime_are_weak(length, status):
    rng = np.random.default_rng(1)
    ssb = rng.uniform(200, 1500, len(YEARS))
    recruits = 3 * ssb * np.exp(-ssb / 900 + rng.normal(0, 0.1, len(YEARS)))
    recruits[-length:] /= 2
    table = steady_biology(years=YEARS).drop(columns="n")
    stock = write_assessment(table, stock_recruit=write_series(ssb, recruits, 1975))
    result = analyse("trends", stock, model="ricker", years=["1980-1984", "2015-2019"])
    assert result.value("regime_start") == 2020 - length
    assert [result.row("MSY", scenario=period)["status"] for period in ("1980-1984", "2015-2019")] == ["ok", status]
    assert result.row("F40%", scenario="2015-2019")["status"] == "ok"
    varied = analyse("sensitivity", stock, model="ricker", draws=10)
    assert varied.row("MSY", scenario=f"Recruitment as since {2020 - length}")["status"] == status


def test_the_managers_curve_is_used_even_if_it_is_not_a_usual_one():
    stock, managers = write_shifted(1.0), {"management.model": "shepherd"}
    result = analyse("trends", stock, managers)
    assert result.tables["models"]["model"].tolist() == ["shepherd"]
    only_given = {"management.fit_curves": False, "stock_recruit.parameters": {"ricker": {"a": 3, "b": 1 / 900}}}
    assert any("so ricker is used" in text for text in analyse("trends", stock, managers | only_given).notes.warnings)


def test_a_series_that_is_not_fitted_is_not_called_missing():
    result = analyse("trends", write_shifted(1.0), {"management.fit_curves": False})
    assert "management.fit_curves is false" in result.row("regime_start")["note"]


def test_young_spawners_draw_the_warning_of_brp():
    result = analyse("trends", write_assessment(stock_recruit={"recruit_age": 3}), model="ricker")
    assert any("both spawn and are fished" in warning for warning in result.notes.warnings)
