"""`density`, on stocks whose response is known and against direct solutions for real ones."""

from itertools import product

import numpy as np
import pytest
from pytest import approx

from fishrp.result import select
from tests.analyses.by_hand import SOLVED_DIRECTLY
from tests.analyses.density.made_stock import (
    PATTERN,
    M,
    next_year,
    planted,
    responding,
    ricker,
    with_plus_group_lowered,
)
from tests.helpers import (
    PEER_STOCKS,
    analyse,
    assessment,
    cli,
    peer_results,
    peer_stock,
    refusal,
    saved,
    write_assessment,
    write_stock,
)

QUICK = {"model": "ricker", "uncertainty": "none"}
POINTS = ("Fmsy", "MSY", "Bmsy", "B0", "Fcrash")
DEPENDENT = "density-dependent"
GIVEN_RICKER = {"parameters": {"ricker": {"a": 3, "b": 1 / 900}}}


def by_year(table, quantity):
    return table.pivot(index="year", columns="age", values=quantity).to_numpy()


@pytest.mark.parametrize(
    ("name", "effect"), [*product(PEER_STOCKS, ["year"]), *product(["ple4", "her-ns", "sai-ns"], ["cohort"])]
)
def test_real_stocks_match_direct_solutions(name, effect):
    result = analyse("density", peer_stock(name), effect=effect, all_slopes=True, **QUICK)
    assert result.value("Fmsy", scenario=DEPENDENT) > 0
    if name not in SOLVED_DIRECTLY:
        return
    direct = peer_results(name, "direct")[f"density_{effect}"]
    for quantity in ("weight_slope", "maturity_slope", "reference_density"):
        assert result.value(quantity) == approx(direct[quantity] or np.nan, rel=1e-5, nan_ok=True)
    assert [result.value("lowest_density"), result.value("highest_density")] == approx(direct["density_range"])
    for scenario, key in (("constant", "constant"), (DEPENDENT, "all_slopes")):
        for point in ("Fmsy", "MSY", "Bmsy", "B0"):
            assert result.value(point, scenario=scenario) == approx(direct[key][point], rel=1e-5)
    assert ("observed, and" in result.row("Fmsy", scenario=DEPENDENT)["note"]) != direct["all_slopes"]["inside"]


@pytest.mark.parametrize(("slope", "recruit_age"), [(0.0, 1), (-1e-9, 1), (-1e-9, 3)])
def test_slopes_of_zero_give_the_points_and_intervals_of_brp(slope, recruit_age):
    """The tiny slope goes through the whole density-dependent solver. Fish of age 2 spawn."""
    slopes = {"weight_slope": slope, "maturity_slope": slope}
    stock = write_assessment(density_dependence=slopes, stock_recruit={"recruit_age": recruit_age})
    options = {"draws": 20, "model": "ricker" if recruit_age > 1 else []}
    density, brp = analyse("density", stock, **options), analyse("brp", stock, **options)
    for row in brp.summary[brp.summary["quantity"].isin(POINTS)].itertuples():
        for scenario in ("constant", DEPENDENT):
            ours = density.row(row.quantity, scenario=scenario, model=row.model)
            expected = approx([row.value, row.lower, row.upper], rel=1e-4, nan_ok=True)
            assert list(ours[["value", "lower", "upper"]]) == expected
            assert ours["status"] == row.status


@pytest.mark.parametrize("effect", ["year", "cohort"])
def test_planted_slopes_are_recovered_and_applied(effect):
    result = analyse("density", write_assessment(planted(-0.25, -1.0, effect)), effect=effect, **QUICK)
    weight = result.row("weight_slope")
    assert weight["value"] == approx(-0.25, abs=0.02) and weight["status"] == "ok"
    assert result.value("maturity_slope") == approx(-1.0, rel=0.05)
    assert result.value("weight_slope_applied") == weight["value"]
    assert result.value("Fcrash", scenario=DEPENDENT) > result.value("Fcrash", scenario="constant")


@pytest.mark.parametrize(("slope", "words"), [(0.0, "no evidence that weight"), (0.2, "Weight rises with density")])
def test_no_slope_or_a_positive_one_is_applied_only_when_asked(slope, words):
    stock = write_assessment(planted(slope))
    result = analyse("density", stock, **QUICK)
    assert result.value("weight_slope_applied") == 0 and words in result.presentation.opening[0]
    assert result.value("Bmsy", scenario=DEPENDENT) == result.value("Bmsy", scenario="constant")
    asked = analyse("density", stock, all_slopes=True, **QUICK)
    assert asked.value("weight_slope_applied") == asked.value("weight_slope") != 0


def test_a_response_that_may_be_a_trend_makes_the_points_weak():
    table, rng = assessment(range(1950, 2020)), np.random.default_rng(1)
    time = (table["year"] - 1950) / 70
    table["n"] *= np.exp(1.2 * time)
    table["stock_weight"] *= np.exp(-time + rng.normal(0, 0.01, len(table)))
    result = analyse("density", write_assessment(table), all_slopes=True, **QUICK)
    for row in (result.row("weight_slope"), result.row("Fmsy", scenario=DEPENDENT)):
        assert row["status"] == "weak" and "trend in time" in row["note"]
    assert result.row("Fmsy", scenario="constant")["status"] == "ok"


@pytest.mark.parametrize("extrapolate", [False, True])
def test_a_stock_run_forward_with_given_slopes_settles_on_the_points(extrapolate):
    table = planted(-0.25, -1.0)
    section = {"weight_slope": -0.3, "maturity_slope": -0.8, "extrapolate": extrapolate}
    stock = write_assessment(table, density_dependence=section, stock_recruit=GIVEN_RICKER)
    result = analyse("density", stock, model="ricker")
    weight, maturity = (by_year(table, quantity)[-3:].mean(axis=0) for quantity in ("stock_weight", "maturity"))
    observed = np.log(by_year(table, "n") @ weight)

    def settled(mean_f):
        n, f = np.full(5, 300.0), PATTERN * mean_f
        for _ in range(400):
            x = np.log(n @ weight) if extrapolate else np.clip(np.log(n @ weight), observed.min(), observed.max())
            weights, mature = responding(weight, maturity, x - observed[-4:-1].mean(), -0.3, -0.8)
            ssb, catch = n @ (weights * mature), (n * f / (f + M) * (1 - np.exp(-f - M))) @ weights
            n = 0.5 * n + 0.5 * next_year(n, f, ricker(ssb))
        return ssb, catch

    fmsy, msy, bmsy, b0 = (result.value(point, scenario=DEPENDENT) for point in POINTS[:4])
    assert settled(fmsy) == approx((bmsy, msy), rel=1e-5) and settled(0.0)[0] == approx(b0, rel=1e-5)
    assert settled(0.97 * fmsy)[1] < msy > settled(1.03 * fmsy)[1]
    assert (result.row("Fcrash", scenario=DEPENDENT)["status"] == "undefined") == extrapolate


def test_the_error_of_a_given_slope_gives_a_given_curve_intervals():
    section = {"weight_slope": -0.3, "weight_slope_se": 0.1}
    stock = write_assessment(planted(), density_dependence=section, stock_recruit=GIVEN_RICKER)
    result = analyse("density", stock, model="ricker", draws=400)
    row = result.row("Fcrash", scenario=DEPENDENT)
    assert not result.notes.warnings
    for end, slope in (("lower", -0.3 + 0.1645), ("upper", -0.3 - 0.1645)):
        at_end = analyse("density", stock, {"density_dependence.weight_slope": slope}, **QUICK)
        assert row[end] == approx(at_end.value("Fcrash", scenario=DEPENDENT), rel=0.05)


@pytest.mark.parametrize("in_eggs", [False, True])
def test_a_cohort_has_its_own_spawning_per_recruit(in_eggs):
    table, at_age = planted(-0.25, -1.0), {}
    output = table["stock_weight"] * table["maturity"]
    if in_eggs:
        output = 7 * output * table["stock_weight"]
        table.assign(eggs=output).pivot(index="year", columns="age", values="eggs").to_csv("eggs.csv")
        at_age = {"spawning_output": "eggs.csv"}
    cohorts = analyse("density", write_assessment(table, at_age=at_age), **QUICK).tables["cohorts"]
    cohort = table[table["year"] - table["age"] == 1980]
    output = output[cohort.index].to_numpy()

    def spr(f):
        numbers = np.exp(-np.cumsum([0, *(f + M)[:-1]]))
        numbers[-1] /= 1 - np.exp(-f[-1] - M)
        return numbers @ output

    row = select(cohorts, year_class=1980).iloc[0]
    assert len(cohorts) == 56
    assert [row["SPR_fished"], row["SPR0"]] == approx([spr(cohort["f"].to_numpy()), spr(np.zeros(5))])
    assert spr(PATTERN * row["F40%"]) == approx(0.4 * row["SPR0"])


def test_closures_and_gaps_leave_the_slope_as_it_is():
    table = planted(-0.25)
    table.loc[table["year"].isin([1975, 1976, 2019]), "f"] = 0
    table.loc[(table["year"] == 1990) & (table["age"] == 3), "stock_weight"] = np.nan
    table.loc[(table["year"] == 2000) & (table["age"] == 2), "n"] = np.nan
    result = analyse("density", write_assessment(table), **QUICK)
    assert result.value("weight_slope") == approx(-0.25, abs=0.02)
    assert any("n is not complete in 2000" in warning for warning in result.notes.warnings)
    assert 1987 not in set(result.tables["cohorts"]["year_class"])


@pytest.mark.parametrize("years", [range(1960, 1990), range(1995, 2020)])
def test_a_moving_plus_group_makes_no_step_in_density_or_weight(years):
    table = planted(-0.25)
    whole = analyse("density", write_assessment(table), **QUICK)
    moved = analyse("density", write_assessment(with_plus_group_lowered(table, years)), **QUICK)
    ratio = (moved.tables["density"]["density"] / whole.tables["density"]["density"]).to_numpy()
    assert ratio[:30].mean() == approx(ratio[35:].mean(), rel=0.01)
    assert moved.value("weight_slope") == approx(-0.25, abs=0.02)


def test_a_short_series_has_no_slope_and_says_why():
    row = analyse("density", write_assessment(planted(-0.25, years=9)), **QUICK).row("weight_slope")
    assert row["status"] == "undefined" and "needs 10 years" in row["note"]


def test_without_f_and_m_there_are_slopes_and_no_points():
    result = analyse("density", "arctic-cod")
    assert result.value("weight_slope") < 0
    assert "needs f, m" in result.row("Fmsy", scenario=DEPENDENT)["note"]


def test_without_a_curve_the_points_are_undefined_and_the_remedy_gives_them():
    stock = write_assessment(management={"fit_curves": False})
    assert "--refit" in analyse("density", stock).row("Fmsy", scenario=DEPENDENT)["note"]
    refitted = analyse("density", stock, refit=True, uncertainty="none")
    assert refitted.value("Fmsy", scenario=DEPENDENT, model="ricker") > 0


def test_stocks_that_cannot_show_density_are_refused():
    assert "numbers by year and age" in refusal("density", write_stock())
    groups = {"female": {"recruit_share": 0.5}, "male": {"recruit_share": 0.5}}
    assert "density cannot yet take a stock with the groups" in refusal("density", write_assessment(groups=groups))


def test_the_command_writes_its_tables_and_figures(tmp_path):
    ran = cli("density", write_assessment(planted(-0.25, -1.0)), "--model", "ricker", "--draws", 20, "-o", "out")
    folder = tmp_path / "out" / "made" / "density"
    assert ran.code == 0 and "Weight falls by 16% when density doubles" in ran.out
    assert {path.stem for path in folder.glob("*.png")} == {"response", "yield_curves", "cohorts"}
    ratio = saved(folder).row("Fcrash_ratio")
    assert 1 < ratio["lower"] < ratio["value"] < ratio["upper"]
