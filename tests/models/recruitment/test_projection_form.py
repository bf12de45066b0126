"""Projections follow the same curves as the equilibria do, in single precision too."""

import numpy as np
import pytest
from pytest import approx

from fishrp.models.recruitment.curves import curve_class


@pytest.mark.parametrize(
    ("model", "parameters"),
    [
        ("ricker", (3, 2e-6)),
        ("hockey-stick", (3, 2e5)),
        ("beverton-holt", (8e5, 2e5)),
        ("beverton-holt", (8e5, 0)),
        ("shepherd", (3, 2e5, 20)),
        ("shepherd", (1e30, 0.5, 5)),
        ("shepherd", (1e3, 0.5, 0.4)),
        ("depensatory", (8e5, 2e5, 3)),
        ("depensatory", (8e5, 2e5, 0.4)),
    ],
)
def test_the_projection_form_is_the_curve(model, parameters):
    curve, spawners = curve_class(model).of(*parameters), np.array([[1e5], [3e5], [9e5]])
    assert curve.projection_form().recruits(spawners) == approx(curve.recruits(spawners))
    single = curve.projection_form().single_precision(spawner_unit=3e5, recruit_unit=5e5)
    assert 5e5 * single.recruits(np.float32(spawners / 3e5)) == approx(curve.recruits(spawners), rel=1e-4)
