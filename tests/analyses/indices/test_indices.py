"""Each index on an example worked by hand, and the three ways of judging one."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import optimize, stats

from fishrp.analyses.shared.projection.biomass_points import precautionary_buffer
from fishrp.models.statistics import effective_size, gamma_regression
from fishrp.result import select
from tests.helpers import analyse, assessment, refusal, write_assessment, write_stock

# In 2001, 20, 40 and 20 thousand mature fish weigh 20, 80 and 80 tonnes.
TABLE = """year,age,n,maturity,stock_weight,length
2000,1,100,0.1,1,40
2000,2,60,0.6,2,50
2000,3,30,1,2,60
2001,1,100,0.2,1,40
2001,2,50,0.8,2,50
2001,3,20,1,4,60
"""
BIOLOGY = {
    "table": "at_age.csv", "stock_weight": None, "maturity": None, "female_fraction": [0.5, 0.5, 0.75],
    "fecundity": [1e5, 3e5, 8e5], "liver_index": 0.05, "liver_energy": 20,
}  # fmt: skip
EGGS = np.array([10 * 1e5, 20 * 3e5, 15 * 8e5]) / 1e6


def entropy(parts, base):
    return stats.entropy(parts, base=base)


def worked(**sections):
    Path("at_age.csv").write_text(TABLE)
    result = analyse("indices", write_stock(at_age=BIOLOGY | sections.pop("at_age", {}), **sections))
    return result.tables["series"].set_index("year").loc[2001]


UNFISHED = np.array([1, np.exp(-0.2), np.exp(-0.4) / (1 - np.exp(-0.2))]) * EGGS / [100, 50, 20]
BY_HAND = {
    "SSB": 180,
    "SSB_constant": 100 * 0.15 * 1 + 50 * 0.7 * 2 + 20 * 1 * 3,
    "fSSB": 10 + 40 + 60,
    "TEP": 19,
    "TLE": 110e6 * 0.05 * 20 / 1e6,
    "H": entropy([20, 40, 20], 10),
    "Hobs": entropy(EGGS, 2),
    "percent_Hmax": 100 * entropy(EGGS, 2) / entropy(UNFISHED, 2),
    "mean_age": (20 + 160 + 240) / 180,
    "first_time_share": (20 + 80 * 0.7 / 0.8 + 80 * 0.4) / 180,
    "female_share": 110 / 180,
    "eggs_per_SSB": 19 / 180,
    "fulton_K": np.average(1e5 * np.array([1, 2, 4]) / np.array([40, 50, 60]) ** 3, weights=[20, 40, 20]),
    "weight_at_length": np.exp(np.polyval(np.polyfit(np.log([40, 50, 60]), np.log([1, 2, 4]), 1), np.log(55))),
}


@pytest.mark.parametrize("index", BY_HAND)
def test_worked_example(index):
    assert worked(covariates={"reference_length": 55})[index] == approx(BY_HAND[index])


def test_fecundity_per_gram_from_length_and_with_a_yearly_covariate():
    assert worked(at_age={"fecundity": None, "eggs_per_gram": 500})["TEP"] == approx(110e6 * 500 / 1e9)
    power, by_length = (
        {"curve": "power", "a": 2, "b": 3},
        2e3 * np.array([10, 20, 15]) @ np.array([40, 50, 60]) ** 3 / 1e9,
    )
    assert worked(at_age={"fecundity": power})["TEP"] == approx(by_length)
    Path("prey.csv").write_text("year,prey\n2000,1\n2001,4\n")
    fed = power | {"covariate": "prey", "covariate_exponent": 0.5}
    assert worked(at_age={"fecundity": fed}, covariates={"table": "prey.csv"})["TEP"] == approx(2 * by_length)


def test_an_age_length_key_carries_biology_at_length_to_ages():
    Path("key.csv").write_text("age,length,proportion\n1,30,1\n2,30,0.5\n2,40,0.5\n3,40,1\n")
    at_length = {"key": "key.csv", "fecundity": [1e5, 5e5]}
    series = worked(at_age={"fecundity": None}, lengths={"first": 30, "last": 40, "step": 10}, at_length=at_length)
    assert series["TEP"] == approx((10 * 1e5 + 20 * 3e5 + 15 * 5e5) / 1e6)


def test_numbers_at_length_give_indices_without_ages():
    Path("n.csv").write_text("year,length,n\n2000,30,10\n2000,40,5\n2001,30,8\n2001,40,6\n")
    at_length = {"table": "n.csv", "stock_weight": [1, 2], "maturity": [0.5, 1], "eggs_per_gram": 100}
    stock = write_stock(ages=None, at_age=None, lengths={"first": 30, "last": 40, "step": 10}, at_length=at_length)
    result = analyse("indices", stock)
    assert list(result.tables["series"]["SSB"]) == [15, 16] and result.value("latest", index="TEP") == approx(0.8)
    assert "age" in select(result.tables["not_computed"], index="H")["needs"].item()


def test_what_cannot_be_computed_is_listed_with_its_needs():
    needs = analyse("indices", "icelandic-cod").tables["not_computed"].set_index("index")["needs"]
    assert "fecundity" in needs["TEP"] and "liver_index" in needs["TLE"]
    assert "fecundity" in refusal("indices", "icelandic-cod", index="TEP")


def test_with_constant_eggs_per_gram_and_sex_ratio_every_f_point_is_the_same_for_all_indices():
    stock = write_assessment(at_age={"eggs_per_gram": 400, "female_fraction": 0.45})
    for command, options in (("brp", {}), ("advice", {"blim_type": 5, "projection_years": 60, "keep_years": 20})):
        rows = select(analyse(command, stock, draws=40, **options).summary, unit="per year")
        ssb = select(rows, index="SSB")
        for index in ("fSSB", "TEP"):
            assert list(select(rows, index=index)["value"]) == approx(list(ssb["value"]), rel=2e-3, nan_ok=True)
        assert len(ssb) > 8


def test_the_check_values_of_the_case_studies():
    iceland = analyse("indices", "icelandic-cod", {"stock_recruit.spawners": "table"}, years="1955-1997")
    assert iceland.value("n", index="H") == 43
    assert (iceland.value("r2", index="H"), iceland.value("r2", index="SSB")) == approx((0.31, 0.03), abs=0.005)
    of_2005 = {"at_age": None, "stock_recruit.table": "data/arctic_cod_sr_2005.csv"}
    arctic = analyse("indices", "arctic-cod", of_2005, years="1946-1998")
    assert arctic.value("PED") == approx(0.0246, abs=5e-5) and "51 degrees" in arctic.row("glm_F")["note"]
    assert 160_000 * precautionary_buffer(0.246) == approx(240_000, rel=1e-3)


def test_a_covariate_is_judged_in_all_three_ways_on_the_years_it_shares():
    rng, years = np.random.default_rng(3), np.arange(1998, 2020)
    past = analyse("indices", write_assessment(assessment())).tables["series"].set_index("year").loc[years]
    survey = past["SSB"] * np.exp(rng.normal(0, 0.2, len(years)))
    pd.DataFrame({"year": years, "eggs": survey}).to_csv("survey.csv", index=False)
    result = analyse(
        "indices", "made.yaml", {"covariates": {"table": "survey.csv", "egg_survey": "eggs"}}, model="ricker"
    )
    against = stats.pearsonr(past["SSB"], survey)
    assert (result.value("survey_r", index="SSB"), result.value("survey_P", index="SSB")) == approx(tuple(against))
    past = past.assign(eggs=survey).dropna(subset="recruits")
    assert result.value("n", index="eggs") == len(past) < result.value("n", index="SSB")
    assert result.value("r2_baseline", index="eggs") == approx(stats.pearsonr(past["SSB"], past["recruits"])[0] ** 2)
    y, design = np.log(past["recruits"] / past["SSB"]), np.column_stack([np.ones(len(past)), past["SSB"], past["eggs"]])
    coefficients, (squares,), *_ = np.linalg.lstsq(design, y)
    t = coefficients[2] / np.sqrt(squares / (len(y) - 3) * np.linalg.inv(design.T @ design)[2, 2])
    assert result.value("added_term", index="eggs") == approx(coefficients[2])
    assert result.value("added_term_P", index="eggs") == approx(2 * stats.t.sf(abs(t), len(y) - 3))
    residuals = y - np.polyval(np.polyfit(past["SSB"], y, 1), past["SSB"])
    assert result.value("residual_r", index="eggs") == approx(stats.pearsonr(past["eggs"], residuals)[0])


def test_the_gamma_glm_maximises_the_gamma_likelihood():
    rng = np.random.default_rng(1)
    x = rng.uniform(0, 2, 40)
    y = rng.gamma(3, np.exp(1 + 0.7 * x) / 3)
    best = optimize.minimize(lambda p: np.sum(y * np.exp(-p[0] - p[1] * x) + p[0] + p[1] * x), [0, 0], tol=1e-10)
    fit = gamma_regression(x, y)
    assert (fit.a, fit.b) == approx(best.x, abs=1e-5)
    assert fit.p == approx(stats.f.sf(fit.f, 1, 38))


def test_autocorrelated_series_are_worth_fewer_years():
    rng, years = np.random.default_rng(1), np.arange(400)
    x, y = rng.normal(size=(2, 400))
    assert effective_size(x, y, years) > 340
    smooth = [np.convolve(series, 0.8 ** np.arange(40))[:400] for series in (x, y)]
    assert effective_size(*smooth, years) == approx(400 * (1 - 0.64) / (1 + 0.64), rel=0.35)


def test_a_judgement_on_few_years_is_weak():
    for years, status in (("1980-1987", "weak"), ("1980-1989", "ok")):
        result = analyse("indices", "icelandic-cod", years=years, index="H", model="ricker")
        assert {result.row(quantity, index="H")["status"] for quantity in ("r2", "PED", "added_term")} == {status}


def test_two_sexes_add_up_and_each_matures_on_its_own_ogive():
    table = assessment()
    groups = {
        "female": {"recruit_share": 0.5, "at_age": {"maturity": [0, 0, 1, 1, 1]}},
        "male": {"recruit_share": 0.5, "at_age": {"maturity": [0, 1, 1, 1, 1]}},
    }
    result = analyse("indices", write_assessment(table, groups=groups))
    biomass = table.assign(b=table["n"] * table["stock_weight"]).pivot(index="year", columns="age", values="b")
    females, males = biomass.loc[:, 3:].sum(axis=1), biomass.loc[:, 2:].sum(axis=1)
    series = result.tables["series"].set_index("year").loc[biomass.index]
    assert list(series["female_share"]) == approx(list(females / (females + males)))
    assert list(series["first_time_share"]) == approx(list((biomass[2] + biomass[3]) / (females + males)))
    assert dict(result.tables["not_computed"].to_numpy())["fulton_K"] == "a stock with one group"


def test_eggs_from_weight_stand_in_for_counted_eggs():
    table = assessment()
    result = analyse("indices", write_assessment(table), egg_exponent="1.3")
    last = table[table["year"] == 2019]
    eggs = (last["n"] * last["maturity"] * last["stock_weight"] ** 1.3).to_numpy()[1:]
    assert result.value("latest", index="Hobs") == approx(stats.entropy(eggs, base=2))
    assert result.value("baseline_r", index="REP") > 0.9


def test_a_covariate_may_supply_an_index_or_share_the_name_of_a_column():
    years = np.arange(1990, 2020)
    pd.DataFrame({"year": years, "TEP": 1 + years % 7, "judged": 2 + years % 5}).to_csv("own.csv", index=False)
    stock = write_assessment(covariates={"table": "own.csv", "egg_survey": "judged"})
    result = analyse("indices", stock, model="ricker")
    assert "TEP" not in set(result.tables["not_computed"]["index"])
    series = result.tables["series"].set_index("year").loc[years]
    assert series["judged"].dtype == bool and series["judged (covariate)"].tolist() == list(2 + years % 5)
    alone = analyse("indices", stock, model="ricker", index="tep")
    assert alone.value("survey_r", index="TEP") == approx(stats.pearsonr(years % 7, years % 5)[0])
