"""An assessment may end on a year with surveys alone, whose F is not observed."""

from dataclasses import replace

import numpy as np
from pytest import approx

import fishrp
from fishrp.result import select
from tests.helpers import assessment, write_assessment


def with_surveys_alone_in_2019():
    """F is 0.05 from 2014 to 2018, and is guessed to be 5 in 2019."""
    table = assessment()
    table.loc[table["year"] >= 2014, "f"] = 0.05
    table.loc[table["year"] == 2019, "f"] = 5
    stock = fishrp.load_stock(write_assessment(table))
    return replace(stock, at_age=replace(stock.at_age, last_catch_year=2018))


def test_trends_leaves_that_f_out_of_the_status():
    result = fishrp.analyse("trends", with_surveys_alone_in_2019(), model="ricker")
    f40 = result.value("F40%", scenario="2015-2019")
    assert result.value("F/F40%", scenario="2015-2019") == approx(0.05 / f40)
    assert np.isnan(select(result.tables["status"], quantity="F/F40%", year=2019)["observed"].item())


def test_advice_leaves_that_f_out_of_the_last_five_years():
    result = fishrp.analyse("advice", with_surveys_alone_in_2019(), model="ricker", blim=100, draws=20)
    assert any("in 5 of the last 5 years" in table.to_csv() for table in result.tables.values())


def test_ltre_warns_of_a_period_that_takes_in_that_f():
    def warnings(last_period):
        result = fishrp.analyse("ltre", with_surveys_alone_in_2019(), years=["1990-1999", last_period])
        return " ".join(result.notes.warnings)

    assert "2010-2019 takes in 2019, with no catch data" in warnings("2010-2019")
    assert "no catch data" not in warnings("2010-2018")
