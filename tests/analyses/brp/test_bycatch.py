"""MSY on stock T when a part of its F is a bycatch that does not scale with effort."""

import numpy as np
import pytest
from pytest import approx

from tests.analyses.by_hand import spr_of_t
from tests.helpers import analyse, write_stock


def with_bycatch(bycatch_f, **at_age):
    """The stock collapses where SPR is 2, at an F of 0.5997."""
    curve = {"parameters": {"bevholt": {"a": 100, "b": 200}}}
    return analyse("brp", write_stock(at_age={"f": 0.9, "bycatch_f": bycatch_f} | at_age, stock_recruit=curve))


@pytest.mark.parametrize("bycatch_f", [0.05, 0.597])
def test_msy_is_the_peak_of_the_directed_yield(bycatch_f):
    f = np.linspace(bycatch_f, 0.6, 100_000)
    yields = (100 - 200 / spr_of_t(f)) * (1 + spr_of_t(f)) * (f - bycatch_f) / (f + 0.2) * -np.expm1(-f - 0.2)
    result = with_bycatch(bycatch_f)
    assert (result.value("Fmsy"), result.value("MSY")) == approx((f[yields.argmax()], yields.max()), rel=1e-4)
    assert result.value("B0") == approx(100 * spr_of_t(0) - 200)


def test_a_bycatch_that_collapses_the_stock_leaves_no_msy():
    result = with_bycatch(0.8)
    assert all("bycatch alone collapses" in result.row(name)["note"] for name in ("Fmsy", "MSY", "Bmsy"))
    assert result.row("Fcrash")["status"] == "weak" and result.row("B0")["status"] == "ok"


def test_a_landed_bycatch_beyond_the_peak_leaves_no_room_for_directed_fishing():
    row = with_bycatch(0.5, bycatch_weight=[1, 2, 3]).row("Fmsy")
    assert row["value"] == approx(0.5, rel=1e-5) and "no directed fishing" in row["note"]
