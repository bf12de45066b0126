"""An assessment model's own measure of F, beside the mean F."""

import numpy as np
import pytest
from pytest import approx

from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_measures import ApicalF, ExploitationRate, PooledF, SumOfFleets
from tests.helpers import analyse, cli, reference

ONES = np.ones((2, 1))
# Two ages without a plus group. At a mean F of 0.3 they have an F of 0.2 and 0.4.
MODEL = GroupModel(
    shares=np.ones(1),
    selectivity=np.array([[0.5], [1.0]]),
    m=0.1 * ONES,
    yield_per_catch=np.array([[1.0], [3.0]]),
    output=ONES[None],
    f_before_spawning=0 * ONES,
    m_before_spawning=0 * ONES,
    bycatch_f=0 * ONES,
    yield_per_bycatch=0 * ONES,
    plus_group=False,
    fbar=slice(0, 2),
)
OLDER = np.exp(-0.3)
CATCH = 0.2 / 0.3 * (1 - np.exp(-0.3)) + 3 * OLDER * 0.4 / 0.5 * (1 - np.exp(-0.5))


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (ApicalF(""), 0.4),
        (SumOfFleets("", selectivity=np.array([[0.25], [0.5]]), fixed=0), 0.8),
        (ExploitationRate("", np.array([[0], [2.0]]), MODEL.yield_per_catch, ONES), CATCH / (2 * OLDER)),
        (PooledF("", (0, 1), pools_ages=False, age_count=2), 0.3),
        (
            PooledF("", (0, 1), pools_ages=True, age_count=2),
            np.log((1 + OLDER) / (np.exp(-0.2) + OLDER * np.exp(-0.4))),
        ),
    ],
)
def test_each_measure_matches_a_sum_by_hand(measure, expected):
    assert measure.at(MODEL, np.array([0.3])) == approx([expected])
    assert measure.mean_f_for(MODEL, expected) == approx(0.3)


def imported(name):
    assert cli("init", reference("formats/ss3", name), "-q").code == 0


def test_the_ages_of_the_mean_f_change_neither_the_model_s_own_f_nor_msy():
    imported("simple-small")
    usual, younger = (analyse("brp", "stock.yaml", {"ages.fbar": ages}) for ages in ([11, 15], [2, 4]))
    assert younger.value("Fmsy") < 0.9 * usual.value("Fmsy")
    for name in ("Fmsy_own", "F40%_own", "MSY", "Bmsy"):
        assert younger.value(name) == approx(usual.value(name), rel=1e-5)
    assert usual.row("Fmsy_own")["unit"] == "sum of the fleets' full F"


def test_a_measure_that_rests_on_the_benchmark_s_weights_is_left_out_for_other_years():
    imported("pacific-hake")
    result = analyse("brp", "stock.yaml", {"settings.biology_years": [2010]})
    assert "Fmsy_own" not in set(result.summary["quantity"])
    assert any("is not shown" in note for note in result.notes.methods)
