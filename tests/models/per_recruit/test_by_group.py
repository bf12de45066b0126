"""Groups and a fixed bycatch, against sums written out fish by fish."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_points import f_tenth

AGES = 6
FBAR = slice(1, 4)


def made_up(seed, groups=2, bycatch=0.0, **changes):
    rng = np.random.default_rng(seed)
    shape = (AGES, groups)
    shares = rng.uniform(0.2, 1, groups)
    parts = {
        "shares": shares / shares.sum(),
        "selectivity": rng.uniform(0.4, 1.5, shape),
        "m": rng.uniform(0.1, 0.5, shape),
        "yield_per_catch": np.cumsum(rng.uniform(0.2, 1, shape), axis=0),
        "output": np.cumsum(rng.uniform(0, 1, shape), axis=0)[None],
        "f_before_spawning": np.full(shape, 0.3),
        "m_before_spawning": np.full(shape, 0.3),
        "bycatch_f": np.full(shape, bycatch),
        "yield_per_bycatch": np.full(shape, 0.1),
    }
    return GroupModel(**(parts | changes), plus_group=True, fbar=FBAR)


def by_hand(model, effort):
    """Mean F, yield and spawning output, with the plus group followed for 400 years."""
    catch = eggs = 0.0
    under_m, survivors = np.zeros(AGES), np.zeros(AGES)
    for group, fish in enumerate(model.shares):
        for year in range(400):
            cell = min(year, AGES - 1), group
            directed, bycatch, m = effort * model.selectivity[cell], model.bycatch_f[cell], model.m[cell]
            z = directed + bycatch + m
            landed = directed * model.yield_per_catch[cell] + bycatch * model.yield_per_bycatch[cell]
            catch += fish * (1 - math.exp(-z)) * landed / z
            eggs += fish * math.exp(-0.3 * z) * model.output[0][cell]
            under_m[cell[0]] += fish * math.exp(-m)
            fish *= math.exp(-z)
            survivors[cell[0]] += fish
    return np.log(under_m / survivors)[FBAR].mean(), catch, eggs


@given(st.integers(0, 999), st.integers(1, 3), st.sampled_from([0.0, 0.07]), st.floats(0.01, 3))
def test_groups_add_up_at_the_mean_f_of_the_pooled_fish(seed, groups, bycatch, effort):
    model = made_up(seed, groups, bycatch)
    f, catch, eggs = by_hand(model, effort)
    outputs = model.at(np.array(f))
    assert (outputs.yields, outputs.spawning[0]) == pytest.approx((catch, eggs), rel=1e-8)


def test_the_unfished_stock_has_no_bycatch_either():
    assert made_up(1, bycatch=0.1).at(np.zeros(())) == pytest.approx((0, by_hand(made_up(1), 0.0)[2]))
    assert made_up(1, bycatch=0.1).lowest_f == pytest.approx(0.1)


def test_groups_that_are_alike_behave_as_one():
    one = made_up(2, groups=1)
    names = ("selectivity", "m", "yield_per_catch", "output", "f_before_spawning", "m_before_spawning")
    twins = made_up(2, **{name: np.repeat(getattr(one, name), 2, axis=-1) for name in names})
    columns = {name: getattr(one, name)[..., 0] for name in names}
    present_f = columns["selectivity"][FBAR].mean()
    columns["selectivity"] = columns["selectivity"] / present_f
    plain = AgeModel(**columns, plus_group=True, present_f=present_f)
    assert f_tenth(twins) == pytest.approx(f_tenth(plain), rel=1e-6)
    f = np.array([0.0, 0.3, 9.0])
    assert twins.without_youngest(2).at(f).spawning == pytest.approx(plain.without_youngest(2).at(f).spawning)


def test_with_an_unfished_area_mean_f_is_weighted_by_the_recruits():
    selectivity = np.column_stack([np.ones(AGES), np.zeros(AGES)])
    model = made_up(3, selectivity=selectivity, shares=np.array([0.25, 0.75]))
    assert not model.is_pooled
    assert model.at(np.array(0.1)).yields == pytest.approx(by_hand(model, 0.4)[1])
