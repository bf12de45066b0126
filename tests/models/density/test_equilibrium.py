"""The density-dependent equilibrium on any curve, against the ordinary one and against its own definition."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from fishrp.models.density.equilibrium import ResponsiveModel, responsive_points, steady_state
from fishrp.models.density.response import Response
from fishrp.models.per_recruit.by_age import AgeModel
from fishrp.models.recruitment.curves import CURVE_NAMES, curve_class
from fishrp.models.recruitment.equilibrium import reference_points

WEIGHT, MATURITY, M = np.array([0.2, 0.6, 1.1, 1.7, 2.4]), np.array([0, 0.3, 0.8, 1, 1]), 0.2
AGES = AgeModel(
    selectivity=np.array([0.4, 0.8, 1, 1, 1]),
    m=np.full(5, M),
    yield_per_catch=WEIGHT,
    output=(WEIGHT * MATURITY)[None],
    f_before_spawning=np.zeros(5),
    m_before_spawning=np.zeros(5),
    plus_group=True,
)
SPR0 = float(AGES.at(np.zeros(())).spawning[0])

curves = st.builds(
    lambda name, steepness, r0: curve_class(name).from_steepness(steepness, r0, SPR0, c=2.0),
    st.sampled_from(CURVE_NAMES),
    st.floats(0.3, 0.95),
    st.floats(30, 3000),
)


def model(weight_slope, maturity_slope, extrapolate=False):
    slopes = np.array([[weight_slope], [maturity_slope]])
    response = Response(*slopes, np.log(1000), np.log(300), np.log(3000), extrapolate)
    return ResponsiveModel(AGES, WEIGHT, MATURITY, 1.0, response)


@settings(max_examples=12)
@given(curves, st.booleans())
def test_with_no_slopes_the_points_are_the_ordinary_ones(curve, extrapolate):
    ours, ordinary = responsive_points(model(0.0, 0.0, extrapolate), curve), reference_points(AGES, 0, curve)
    for point in ("Fmsy", "MSY", "B0", "Fcrash"):
        assert ours[point] == approx(ordinary[point], rel=1e-4), point


@given(curves, st.floats(-0.5, 0.2), st.floats(-2, 1), st.floats(0, 0.5))
def test_a_steady_state_has_the_density_that_its_fish_respond_to(curve, weight_slope, maturity_slope, f):
    density, spawners, recruits, _ = np.ravel(steady_state(model(weight_slope, maturity_slope), curve, np.array([[f]])))
    z = AGES.selectivity * f + M
    numbers = recruits * np.exp(-np.cumsum([0, *z[:-1]]))
    numbers[-1] /= 1 - np.exp(-z[-1])
    departure = np.log(np.clip(density, 300, 3000) / 1000)
    odds_factor = np.exp(maturity_slope * departure)
    mature = MATURITY * odds_factor / (1 - MATURITY + MATURITY * odds_factor)
    assert density == approx(numbers @ WEIGHT)
    assert spawners == approx(numbers @ (mature * WEIGHT) * np.exp(weight_slope * departure))
    assert recruits == approx(curve.recruits(np.array([spawners]))[0], rel=1e-6)
