"""Medium-term projections, against FLCore, `advice`, `density` and sums done by hand."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fishrp.result import select
from tests.analyses.density.made_stock import planted
from tests.helpers import analyse, assessment, cli, peer_stock, reference, refusal, write_assessment, write_series

RICKER = {"parameters": {"ricker": {"a": 3, "b": 1 / 900}}}
FEW = {"draws": 200, "horizon": 8}


def path(result, variable, level="p50", **where):
    return select(result.tables["projection"], variable=variable, **where)[level].to_numpy()


def once(stock=None, overrides=None, **options):
    stock = stock or write_assessment(stock_recruit=RICKER)
    return analyse("project", stock, overrides, deterministic=True, **options)


def by_hand(f_at, years, table=None):
    """SSB and catch of the made-up stock, when `f_at` turns each year's SSB into its F."""
    table = assessment() if table is None else table
    last, recent = table[table["year"] == 2019], table[table["year"] >= 2017].groupby("age").mean()
    weight, maturity = recent["stock_weight"].to_numpy(), recent["maturity"].to_numpy()
    n, z = last["n"].to_numpy(), last["f"].to_numpy() + 0.2
    ssb, rows = n @ (last["stock_weight"] * last["maturity"]), []
    for _ in range(years):
        left = n * np.exp(-z)
        n = np.array([3 * ssb * np.exp(-ssb / 900), *left[:3], left[3:].sum()])
        ssb = n @ (weight * maturity)
        z = f_at(ssb) * np.array([0.2, 0.7, 1, 1, 1]) / 0.9 + 0.2
        rows.append((ssb, (n * (z - 0.2) / z * (1 - np.exp(-z))) @ weight))
    return np.array(rows).T


@pytest.mark.parametrize("name", ["ple4", "her-ns", "sai-ns", "had-ns"])
def test_agreement_with_flcore(name):
    peer = select(pd.read_csv(reference("ffwd.csv")), stock=name)
    curve = {"stock_recruit.parameters": {"ricker": {"a": peer["a"].iloc[0].item(), "b": peer["b"].iloc[0].item()}}}
    result = once(peer_stock(name), curve, f=[0.1, 0.4], horizon=10)
    assert result.tables["risk"]["year"].tolist() == peer["year"].tolist()
    for variable in ("SSB", "recruits", "landings", "catch"):
        assert path(result, variable) == approx(peer[variable.lower()].to_numpy(), rel=1e-9)
    fitted = once(peer_stock(name), model="ricker", f=[0.1, 0.4], horizon=10)
    assert path(fitted, "SSB") == approx(peer["ssb"].to_numpy(), rel=1e-5)


def test_a_long_stochastic_run_agrees_with_advice():
    stock = write_assessment(settings={"biology_years": {"last": 10}, "selectivity_years": {"last": 10}})
    shared = {"blim": 500, "draws": 1500, "model": ["ricker", "bevholt"]}
    scan = analyse(
        "advice", stock, f_grid="0.5:1.1:0.6", fcv=0, btrigger=900, projection_years=60, keep_years=20, **shared
    )
    result = analyse("project", stock, f=0.5, rule="ices", fmsy=1.1, btrigger=900, horizon=60, resample=True, **shared)
    for scenario, run, f in (("F=0.5", "advice error", 0.5), ("rule=ices", "advice error and trigger", 1.1)):
        for variable in ("SSB", "landings"):
            row = select(scan.tables["quantiles"], run=run, f=f, variable=variable.lower()).iloc[0]
            for level in ("p05", "p50", "p95"):
                assert path(result, variable, level, scenario=scenario)[-20:].mean() == approx(row[level], rel=0.02)
        risk = select(result.tables["risk"], scenario=scenario)["below_blim"][-20:].mean()
        assert risk == approx(select(scan.tables["risk"], run=run, f=f)["below_blim"].item(), abs=0.015)


def test_each_kind_of_rule_matches_a_sum_by_hand():
    result = once(rule=["ices", "blim:0,800:0.5*Fmsy,1200:0.9"], fmsy=0.8, blim=400, btrigger=1000, horizon=12)
    expected = {
        "rule=ices": by_hand(lambda ssb: 0.8 * min(1, ssb / 1000), 12),
        "rule=Blim:0,800:0.5*Fmsy,1200:0.9": by_hand(lambda ssb: np.interp(ssb, [400, 800, 1200], [0, 0.4, 0.9]), 12),
    }
    for scenario, (ssb, catch) in expected.items():
        assert path(result, "SSB", scenario=scenario) == approx(ssb, rel=1e-3)
        assert result.value("landings_final", scenario=scenario) == approx(catch[-1], rel=1e-3)
        assert result.value("mean_catch", scenario=scenario) == approx(catch.mean(), rel=1e-3)


def test_the_year_of_recovery_and_the_risk():
    ssb, _ = by_hand(lambda _: 0.0, 6)
    bpa = (ssb[1] + ssb[2]) / 2
    result = once(f=[0, 2], blim=ssb[0] - 1, bpa=bpa, horizon=6)
    assert ssb[0] < ssb[1] < bpa and result.value("recovery_year", scenario="F=0") == 2022
    assert [result.value("max_risk_Blim", scenario=scenario) for scenario in ("F=0", "F=2")] == [0, 1]
    assert result.row("recovery_year", scenario="F=2")["status"] == "undefined"


def test_the_uncertain_start_is_lognormal():
    start = by_hand(lambda _: 0.0, 1)[0, 0]
    result = analyse("project", write_assessment(ssb_log_sd=0.3), f=0, horizon=1, draws=4000, blim=start * np.exp(-0.3))
    assert result.value("max_risk_Blim") == approx(0.1587, abs=0.02)
    row = result.row("SSB_final")
    assert [row["lower"], row["value"], row["upper"]] == approx(start * np.exp([-0.4935, 0, 0.4935]), rel=0.03)


def test_recruitment_errors_start_from_the_last_residual():
    table = assessment()
    ssb = (table["n"] * table["stock_weight"] * table["maturity"]).groupby(table["year"]).sum()
    on_curve = 3 * ssb * np.exp(-ssb / 900)
    residual = np.log(table[table["age"] == 1]["n"].iloc[-1] / on_curve[2018])
    stock = write_assessment(stock_recruit=RICKER)
    result = analyse("project", stock, f=0, horizon=1, draws=4000, rho=0.8, recruitment_sd=0.5)
    row = result.row("recruits_final")
    assert row["value"] == approx(on_curve[2019] * np.exp(0.8 * residual), rel=0.02)
    assert np.log(row["upper"] / row["lower"]) / 3.29 == approx(0.5 * 0.6, rel=0.05)


def test_recruits_can_be_drawn_from_chosen_year_classes():
    recruits = assessment().query("age == 1 and year in (2001, 2002)")["n"]
    result = analyse("project", write_assessment(), f=0.5, recruitment_years="2000-2001", **FEW)
    assert path(result, "recruits", "p05") == approx(recruits.min())
    assert path(result, "recruits", "p95") == approx(recruits.max())
    assert result.row("SSB_final")["status"] == "weak"


def test_one_set_of_random_numbers_serves_all_scenarios():
    alone, together = (analyse("project", write_assessment(), f=f, resample=True, **FEW) for f in ([0.4], [0.1, 0.4]))
    assert (path(alone, "SSB", "mean") == path(together, "SSB", "mean", scenario="F=0.4")).all()


def test_a_constant_catch_is_taken_or_the_scenario_says_that_it_is_not():
    result = analyse("project", write_assessment(), catch=[0, 150, 5000], **FEW)
    for level in ("p05", "p95"):
        assert path(result, "catch", level, scenario="catch=150") == approx(150)
    assert result.row("SSB_final", scenario="catch=150")["status"] == "ok"
    assert result.value("F_final", scenario="catch=0") == 0
    assert result.value("catch_cut", scenario="catch=5000") == 1
    assert result.value("F_final", scenario="catch=5000") == approx(2)
    for quantity in ("SSB_final", "landings_final", "max_risk_Blim"):
        row = result.row(quantity, scenario="catch=5000")
        assert row["status"] == "weak" and "cannot be taken" in row["note"]


def test_the_first_year_and_the_limit_on_change():
    assert path(once(f=0, first_catch=300, max_change=0.2, horizon=4), "catch") == approx(300 * 0.8 ** np.arange(4))
    last = assessment().query("year == 2019")
    z = last["f"] + 0.2
    last_catch = (last["n"] * last["f"] / z * (1 - np.exp(-z))) @ last["stock_weight"]
    assert path(once(catch=5000, max_change=0.1, horizon=2), "catch") == approx(last_catch * np.array([1.1, 1.21]))
    status_quo = assessment().query("year >= 2017 and 2 <= age <= 4")["f"].mean()
    assert path(once(f="0.5*Fsq", first_f="fsq", horizon=2), "F") == approx([status_quo, status_quo / 2])


def test_a_declared_point_serves_as_f():
    stock = write_assessment(management={"Ftarget": 0.33}, advice={"fmsy": 0.44})
    assert path(once(stock, f=["Ftarget", "Fmsy"], horizon=1), "F") == approx([0.33, 0.44])
    undeclared = once(f="Fmsy", horizon=1)
    assert undeclared.value("Fmsy") == approx(analyse("brp", "made.yaml", model="ricker").value("Fmsy"))
    assert any("Fmsy is not declared" in warning for warning in undeclared.notes.warnings)


def test_the_assessments_own_numbers_for_the_next_year_are_the_start():
    table = assessment()
    following = table[table["year"] == 2019].assign(year=2020, f=np.nan, n=[777, 500, 300, 100, 50])
    result = once(write_assessment(pd.concat([table, following])), f=0.3, horizon=1)
    recent = table[table["year"] >= 2017].groupby("age").mean()
    assert result.value("SSB_final") == approx(
        following["n"].to_numpy() @ (recent["stock_weight"] * recent["maturity"])
    )
    assert result.value("recruits_final") == 777


def test_a_stock_whose_fishery_is_closed_starts_from_its_last_year():
    table = assessment()
    closed = table.assign(f=table["f"].where(table["year"] < 2019, 0))
    result = once(write_assessment(closed, stock_recruit=RICKER), f=0.4, horizon=5)
    assert path(result, "SSB") == approx(by_hand(lambda _: 0.4, 5, closed)[0], rel=1e-3)


def test_a_rule_on_ssb_shows_its_effect_on_eggs():
    stock = write_assessment(at_age={"fecundity": [0, 1e5, 4e5, 9e5, 2e6]}, advice={"blim": 300, "btrigger": 5000})
    for first in ("SSB", "TEP"):
        result = once(stock, index=[first, "TEP"], rule="ices", fmsy=0.9, model="ricker", horizon=5)
        assert path(result, "F") == approx(0.9 * path(result, "SSB") / 5000)
        assert result.row("TEP_final")["index"] == first and result.value("TEP_final") > 0
    mixed = once(stock, index="TEP", rule="ices", fmsy=0.9, btrigger=1e9, horizon=1)
    assert any("a rule on SSB does not use it" in warning for warning in mixed.notes.warnings)
    on_eggs = once(stock, rule="TEP=0:0,1e15:1", horizon=3)
    assert path(on_eggs, "F") == approx(path(on_eggs, "TEP") / 1e15)


def test_two_equal_groups_project_as_one_stock():
    table = assessment()
    table.assign(n=table["n"] / 2).to_csv("half.csv", index=False)
    half = {"recruit_share": 0.5, "at_age": {"table": "half.csv"}}
    options = {"f": 0.4, "catch": 200, "max_change": 0.3, "horizon": 6}
    whole = once(**options)
    halves = once(write_assessment(name="two", stock_recruit=RICKER, groups={"north": half, "south": half}), **options)
    assert halves.tables["projection"]["p50"].to_numpy() == approx(
        whole.tables["projection"]["p50"].to_numpy(), rel=1e-3
    )


def test_an_f_below_the_bycatch_is_not_met():
    stock = write_assessment(stock_recruit=RICKER, at_age={"bycatch_f": [0.02, 0.05, 0.05, 0.05, 0.05]})
    result = once(stock, f=[0, 0.3], horizon=2)
    assert "bycatch alone" in result.row("SSB_final", scenario="F=0")["note"]
    assert result.row("SSB_final", scenario="F=0.3")["status"] == "ok"


@pytest.mark.parametrize("effect", ["year", "cohort"])
def test_without_noise_it_settles_on_the_equilibrium_of_density(effect):
    section = {"effect": effect, "weight_slope": -0.3, "maturity_slope": -1.0}
    stock = write_assessment(planted(-0.3, -1.0, effect), stock_recruit=RICKER, density_dependence=section)
    points = analyse("density", stock, model="ricker", uncertainty="none")
    fmsy, msy, bmsy = (points.value(name, scenario="density-dependent") for name in ("Fmsy", "MSY", "Bmsy"))
    result = once(stock, f=fmsy, density_dependence=True, horizon=150)
    assert (result.value("SSB_final"), result.value("landings_final")) == approx((bmsy, msy), rel=1e-5)
    assert once(stock, f=fmsy, horizon=150).value("SSB_final") != approx(bmsy, rel=1e-3)
    without_chance = {"given_curves": True, "recruitment_sd": 0, "fcv": 0, "draws": 2, "blim": 100, "keep_years": 2}
    options = without_chance | {"biology_years": {"last": 3}, "average_biology": True, "projection_years": 100}
    long_term = analyse("advice", stock, density_dependence=True, **options)
    assert (long_term.value("Fmsy"), long_term.value("MSY")) == approx((fmsy, msy), rel=0.01)


def test_resampled_years_are_taken_back_to_the_reference_density():
    """All the variation in these weights comes from density, so none is left to resample."""
    section = {"weight_slope": -0.4}
    stock = write_assessment(planted(-0.4, noise=0), stock_recruit=RICKER, density_dependence=section)
    options = {"f": 0.5, "recruitment_sd": 0, "sigma": 0, "resample": True, "draws": 50, "horizon": 5}
    with_response, without = (analyse("project", stock, density_dependence=on, **options) for on in (True, False))
    spreads = [each.row("SSB_final")["upper"] / each.row("SSB_final")["lower"] - 1 for each in (with_response, without)]
    assert spreads[0] < spreads[1] / 20


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"f": "Fmys"}, "Did you mean 'Fmsy'?"),
        ({"f": -0.1}, "from 0 up"),
        ({"f": "nan"}, "from 0 up"),
        ({"f": 35}, "past the limit"),
        ({"f": "Ftarget"}, "management:"),
        ({"rule": "0.3"}, "two or more points"),
        ({"rule": "900:0.3,100:0"}, "from low to high"),
        ({"rule": "XYZ=0:0,1:1"}, "has no index 'XYZ'"),
        ({"first_f": 0.2, "first_catch": 9}, "Keep one"),
        ({"recruitment_years": "1900-1910"}, "1990-2018"),
        ({"horizon": 1000, "draws": 100_000}, "passes the limit"),
    ],
)
def test_a_scenario_that_makes_no_sense_is_refused(options, words):
    assert words in refusal("project", write_assessment(), **{"draws": 5} | options)


def test_a_gap_in_the_last_year_is_refused_and_an_earlier_start_works():
    table = assessment()
    stock = write_assessment(table.assign(n=table["n"].mask((table["year"] == 2019) & (table["age"] == 3))))
    assert "settings.last_year" in refusal("project", stock, deterministic=True)
    assert once(stock, {"settings.last_year": 2018}, horizon=1).tables["risk"]["year"][0] == 2019
    assert cli("check", stock).code == 0
    assert "numbers by year" in refusal("project", "cod")


def test_a_listed_series_that_ends_too_soon_is_refused_and_the_remedy_works():
    series = write_series([500, 700, 900, 600], [900, 1000, 950, 800], first_year=2015, **RICKER)
    stock = write_assessment(stock_recruit=series)
    assert "stock_recruit.spawners: at_age" in refusal("project", stock, deterministic=True)
    result = once(stock, {"stock_recruit.spawners": "at_age"}, f=0.4, horizon=3)
    assert path(result, "SSB") == approx(by_hand(lambda _: 0.4, 3)[0], rel=1e-3)


def test_the_command_draws_its_figures():
    assert cli("project", write_assessment(), "--f", 0.3, "--catch", 100, "--draws", 30, "-j", 1).code == 0
    names = {file.stem for file in Path("results/made/project").glob("*.png")}
    assert names == {"stock", "fishery", "risk", "yield_against_risk"}


@pytest.mark.parametrize(("options", "quantity"), [({"f": "Fmsy"}, "Fmsy"), ({"f": 0.3, "blim_b0": 0.2}, "Blim")])
def test_an_equilibrium_point_says_that_it_leaves_out_density_dependence(options, quantity):
    stock = write_assessment(stock_recruit=RICKER, density_dependence={"weight_slope": -0.3})
    for follows_density in (True, False):
        result = once(stock, density_dependence=follows_density, horizon=1, **options)
        assert ("constant biology" in result.row(quantity)["note"]) == follows_density
        assert any("constant biology" in warning for warning in result.notes.warnings) == follows_density


def test_a_doubt_about_the_first_years_f_reaches_every_scenario():
    few_years = {"management.Ftarget": "Fmed", "stock_recruit.years": {"last": 9}}
    assert once(None, few_years, f=0.3, first_f=0.3, horizon=2).row("SSB_final")["status"] == "ok"
    row = once(None, few_years, f=0.3, first_f="Ftarget", horizon=2).row("SSB_final")
    assert row["status"] == "weak" and "only 9 years" in row["note"]
    stock = write_assessment(stock_recruit=RICKER, at_age={"bycatch_f": [0.02, 0.05, 0.05, 0.05, 0.05]})
    assert "first year's F is below" in once(stock, f=0.3, first_f=0, horizon=2).row("SSB_final")["note"]


def test_the_note_names_the_limits_that_keep_f_from_its_target():
    assert once(f=0, horizon=1).row("F_final")["note"] == "in 2020; F = 0"
    assert once(f=0, first_f=0.3, horizon=1).row("F_final")["note"] == "in 2020; F = 0 after 2020"
    limited = once(f=0, max_change=0.15, horizon=1).row("F_final")
    assert limited["value"] > 0 and "as far as a change in catch of 15% a year allows" in limited["note"]


@pytest.mark.parametrize(("index", "is_idle"), [([], False), ("SSB", True)])
def test_an_egg_exponent_is_idle_only_if_rep_is_not_projected(index, is_idle):
    result = once(egg_exponent=1.2, index=index, horizon=1)
    assert any("--egg-exponent does nothing" in warning for warning in result.notes.warnings) == is_idle


@pytest.mark.parametrize(
    ("options", "is_idle"),
    [({"f": 0.3}, True), ({"f": "Fmsy", "fmsy": 0.3}, True), ({"rule": "ices"}, False), ({"blim_b0": 0.2}, False)],
)
def test_draws_serve_a_deterministic_run_only_for_points_from_the_curves(options, is_idle):
    result = once(write_assessment(), model="ricker", draws=20, horizon=1, **options)
    assert any("--draws does nothing" in warning for warning in result.notes.warnings) == is_idle


@pytest.mark.parametrize("name", ["F", "landings", "catch"])
def test_an_index_cannot_take_the_name_of_a_result_of_the_fishery(name):
    stock = write_assessment(indices={name: {"of": "SSB", "times": 2}})
    assert f"indices.{name} has the name of another result" in refusal("project", stock, index=name, draws=5)
