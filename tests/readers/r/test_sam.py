"""The forms of a SAM fit that the public examples do not cover."""

import numpy as np
import pytest
from pytest import approx

from fishrp import InputError
from fishrp.readers.r.workspace import read_assessment
from tests.readers.r import writing as r

ONES = np.ones((len(r.YEARS), len(r.AGES)))


def read(**changes):
    return read_assessment(r.rds(r.sam_fit(**changes)), "fit.rds")


def test_ages_share_a_state_of_f_and_the_last_ssb_has_its_sd():
    fit = read()
    assert fit.grids["f"].values == approx(r.F.ravel(order="F"))
    assert (fit.fbar, fit.plus_group, fit.ssb_log_sd) == ((2, 3), True, approx(0.11))
    assert read(conf={"maxAgePlusGroup": [0, 1]}).plus_group is False


def test_fleets_add_up_and_weigh_in_by_their_catch():
    fit = read(
        data={"fleetTypes": [0, 0], "catchMeanWeight": ONES[..., None] * [1, 3], "landFrac": ONES[..., None] * [1, 0]},
        conf={"keyLogFsta": [[0, 1, 2, 2], [-1, -1, -1, 2]]},
    )
    first_year = {name: list(grid.values[:4]) for name, grid in fit.grids.items()}
    assert first_year["f"] == approx([0.06, 0.24, 0.3, 0.6])
    assert first_year["catch_weight"] == approx([1, 1, 1, 2]) and first_year["landed_fraction"] == [1, 1, 1, 0.5]


@pytest.mark.parametrize(
    ("setting", "estimate", "quantity"),
    [
        ("stockWeightModel", "logSW", "stock_weight"),
        ("mortalityModel", "logNM", "m"),
        ("catchWeightModel", "logCW", "catch_weight"),
    ],
)
def test_modelled_biology_replaces_the_data_and_runs_past_the_last_year(setting, estimate, quantity):
    ssb = 0.5 * r.MATURITY @ r.N if quantity == "stock_weight" else r.SSB
    fit = read(conf={setting: 1}, pl={estimate: np.full((20, 4), np.log(0.5))}, ssb=ssb)
    assert list(fit.grids[quantity].values) == approx([0.5] * ONES.size)


def test_a_model_of_biology_without_estimates_leaves_the_data():
    fit = read(conf={"stockWeightModel": 1}, pl={"logSW": np.zeros((0, 0))})
    assert fit.grids["stock_weight"].values[:4] == approx(r.WEIGHT)


def test_a_fit_without_landings_is_read():
    assert "landed_fraction" not in read(data={"landFrac": []}).grids
    assert {"landed_fraction", "discards_weight"} & set(read(data={"disMeanWeight": []}).grids) == {"landed_fraction"}


def test_a_last_year_of_surveys_alone_is_marked():
    observations = {"aux": [[2011, 1, 2], [2012, 1, 2], [2012, 2, 2]], "logobs": [1, np.nan, 1]}
    assert read(data=observations).last_catch_year == 2011
    assert read(data=observations | {"logobs": [1, 1, 1]}).last_catch_year is None


@pytest.mark.parametrize(
    ("changes", "words"), [({"ssb": 1.01 * r.SSB}, "SSB at"), ({"fbar": r.F[0]}, "mean F at 0.54")]
)
def test_a_fit_that_is_not_reproduced_is_refused_with_both_numbers(changes, words):
    with pytest.raises(InputError, match=f"{words}.* in 2012, but it reports"):
        read(**changes)


def test_the_starting_fits_within_a_fit_of_several_stocks_are_not_taken_for_its_results():
    fit = r.named_list({"north": r.sam_fit()}, **{"class": r.strings("msam", "samset")})
    with pytest.raises(InputError, match="several stocks together"):
        read_assessment(r.rds(fit), "fit.rds")
