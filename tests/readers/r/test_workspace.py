"""Which object of a workspace is read, and how its dimensions come down to tables by age and year."""

import numpy as np
import pytest
from pytest import approx

from fishrp import InputError
from fishrp.readers.r.workspace import read_assessment
from tests.readers.r import writing as r


def read(name=None, iteration=None, **objects):
    return read_assessment(r.workspace(objects), "saved.RData", name=name, iteration=iteration)


def table(grids, quantity):
    """By age and year."""
    return grids[quantity].values.reshape(-1, len(r.AGES)).T


def test_an_flstock_gives_its_ages_and_units():
    stock = read(stock=r.flstock(units={"stock.n": "10^6", "stock.wt": "g", "mat": "1"}, plus_group=np.nan))
    assert (stock.title, stock.fbar, stock.plus_group) == ("Made-up", (2, 3), False)
    assert [stock.grids[name].unit for name in ("n", "stock_weight", "maturity")] == ["millions", "g", "proportion"]


def test_a_stock_is_joined_to_the_fit_that_holds_its_results():
    stock = read(stock=r.unassessed_flstock(), fit=r.a4a_fit())
    assert table(stock.grids, "n") == approx(r.N) and table(stock.grids, "f") == approx(r.F)
    assert stock.grids["n"].unit == "thousands"
    assert stock.remarks == ["stock is joined to fit (a4aFitSA), which holds its numbers and F."]


def test_a_stock_joined_to_a_sam_fit_takes_its_ssb_and_uncertainty():
    stock = read("stock+fit", stock=r.unassessed_flstock(), fit=r.sam_fit())
    assert stock.reported.columns["ssb"] == approx(r.SSB) and stock.ssb_log_sd == approx(0.11)


def test_of_two_fits_the_user_chooses_one():
    objects = {"stock": r.unassessed_flstock(), "base": r.a4a_fit(), "high": r.a4a_fit(2 * r.N)}
    with pytest.raises(InputError, match=r"base, high\. Choose one with --object stock\+FIT"):
        read(**objects)
    assert table(read("stock+high", **objects).grids, "n") == approx(2 * r.N)


def test_a_stock_keeps_its_own_results_and_says_that_the_fit_beside_it_differs():
    stock = read(stock=r.flstock(), fit=r.a4a_fit(2 * r.N))
    assert table(stock.grids, "n") == approx(r.N)
    assert "--object stock+fit" in stock.doubts[0]
    assert read(stock=r.flstock(), fit=r.a4a_fit()).doubts == []


def test_a_stock_without_a_fit_has_no_numbers():
    assert {"n", "f"}.isdisjoint(read(stock=r.unassessed_flstock()).grids)


def test_a_stock_is_found_inside_an_operating_model():
    observed = r.s4("FLoem", {"observations": r.named_list({"stk": r.flstock({"stock.n": 2 * r.N})})})
    stock = read(om=r.s4("FLom", {"sr": r.compiled_function(), "stock": r.flstock()}), oem=observed)
    assert table(stock.grids, "n") == approx(r.N)
    assert stock.remarks == ["The FLStock om@stock is read, and not oem@observations$stk."]
    assert "as an FLoem observes it" in read(oem=observed).doubts[0]


def test_the_final_run_is_preferred_to_a_list_of_earlier_ones():
    peels = r.named_list({"2011": r.flstock({"stock.n": 2 * r.N}), "2010": r.flstock({"stock.n": 3 * r.N})})
    assert table(read(retro=peels, run=r.flstock()).grids, "n") == approx(r.N)
    assert table(read("2010", retro=peels, run=r.flstock()).grids, "n") == approx(3 * r.N)
    with pytest.raises(InputError, match=r"2 stocks: retro\$2011, retro\$2010"):
        read(retro=peels)
    with pytest.raises(InputError, match="Did you mean 'run'"):
        read("ruin", retro=peels, run=r.flstock())


def test_iterations_give_their_median_or_the_one_chosen():
    stock = r.flstock({"stock.n": r.N.reshape(4, -1, 1, 1, 1, 1) * [5, 1, 2]}, iter="123")
    median, first = read(stock=stock), read(stock=stock, iteration=1)
    assert table(median.grids, "n") == approx(2 * r.N) and "median of 3 iterations" in median.remarks[0]
    assert table(first.grids, "n") == approx(5 * r.N) and first.remarks == ["Iteration 1 of 3 is used."]
    with pytest.raises(InputError, match="from 1 to 3"):
        read(stock=stock, iteration=4)


def test_units_that_fish_the_same_numbers_are_summed_as_fleets():
    by_fleet = {"harvest": r.F[..., None] * [0.25, 0.75], "catch.n": r.N[..., None] * [0.1, 0.3]}
    stock = read(stock=r.flstock(by_fleet | {"catch.wt": np.array([[[1, 2]]])}, unit_names=["trawl", "nets"]))
    assert table(stock.grids, "n") == approx(r.N) and table(stock.grids, "f") == approx(r.F)
    assert table(stock.grids, "catch_n") == approx(0.4 * r.N) and stock.grids["catch_weight"].values == approx(1.75)
    assert not stock.groups


def test_sexes_are_groups_even_if_their_numbers_are_equal():
    stock = read(stock=r.flstock({"harvest": r.F[..., None] * [1, 2]}, unit_names="FM"))
    assert table(stock.groups["M"], "f") == approx(2 * r.F) and table(stock.grids, "n") == approx(2 * r.N)


@pytest.mark.parametrize(
    ("stock", "words"),
    [
        (r.flstock(season="12"), "2 seasons"),
        (r.flstock({"stock.n": r.N.reshape(4, -1, 1, 1, 1) * [1, 2]}, area="NS"), "2 areas with their own fish"),
        (r.flstock(unit_names=["a", "b"]), "not clear what should be added"),
        (r.flstock(units={"harvest": "hr"}), "a harvest rate"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_forms_are_refused_by_name(stock, words):
    with pytest.raises(InputError, match=words):
        read(stock=stock)
