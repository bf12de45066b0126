"""The stocks that come with fishrp."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishrp
from fishrp.stock.bundled import STOCKS, bundled_stocks, yaml_files
from tests.helpers import analyse, cli


@pytest.mark.parametrize("name", bundled_stocks())
def test_they_load_without_warnings(name):
    for path in yaml_files(bundled_stocks()[name]):
        assert fishrp.load_stock(path).notes.warnings == []
    checked = cli("check", name)
    assert (checked.code, checked.err) == (0, "")


def test_arctic_cod_fecundity_is_the_fit_to_its_records():
    fish = pd.read_csv(STOCKS / "data/arctic_cod_fecundity.csv")

    def eggs(records, length):
        return np.exp(np.polyval(np.polyfit(np.log(records["length_cm"]), np.log(records["eggs"]), 1), np.log(length)))

    last = pd.read_csv(STOCKS / "data/arctic_cod_at_age.csv").query("year == 2017")
    length = (1000 * last["stock_weight"] / 0.008) ** (1 / 3.035)
    billions = (0.5 * last["n"] * last["maturity"] * eggs(fish, length)).sum() / 1e6
    assert analyse("indices", "arctic-cod", index="TEP").value("latest", index="TEP") == approx(billions, rel=1e-3)
    yearly = pd.read_csv(STOCKS / "data/arctic_cod_capelin.csv")
    assert list(yearly["eggs_at_70_cm"]) == approx([eggs(year, 70) for _, year in fish.groupby("year")], abs=500)
