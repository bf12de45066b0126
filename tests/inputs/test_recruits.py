"""The age and the lag of recruits, and the fish that spawn before they recruit."""

import numpy as np
import pytest
from pytest import approx

from tests.helpers import analyse, assessment, write_assessment, write_series, write_stock

SSB = np.array([500, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000])


def young_spawners(f=(0, 0, 0.3, 0.3), **sections):
    """Recruits of age 1 follow 1200·S/(600 + S), but are listed at age 3."""
    recruits = 1200 * SSB / (600 + SSB) * np.exp(-0.5 - f[0] - f[1])
    return write_stock(
        ages={"last": 4, "fbar": [3, 4]},
        at_age={"f": list(f), "m": 0.25, "stock_weight": [1, 1.5, 2, 2.5], "maturity": [0.5, 1, 1, 1]},
        stock_recruit=write_series(SSB, recruits, recruit_age=3),
        **sections,
    )


def equilibrium_ssb(f):
    z = np.array(f) + 0.25
    numbers = np.exp(-np.append(0, np.cumsum(z[:-1]))) / [1, 1, 1, 1 - np.exp(-z[-1])]
    return 1200 * numbers @ [0.5, 1.5, 2, 2.5] - 600


@pytest.mark.parametrize("groups", [None, {"north": {"recruit_share": 0.3}, "south": {"recruit_share": 0.7}}])
def test_fish_that_spawn_before_they_recruit_count_per_recruit_as_in_the_series(groups):
    result = analyse("brp", young_spawners(groups=groups), model="bevholt", uncertainty="none")
    assert result.value("B0") == approx(equilibrium_ssb([0, 0, 0, 0]), rel=1e-4) == approx(9264, abs=1)
    # The young spawners alone replace the stock, so no F collapses it.
    assert result.row("Fcrash")["status"] == "undefined"


def test_young_spawners_that_are_fished_are_right_at_the_present_f_and_draw_a_warning():
    f = (0.1, 0.2, 0.3, 0.3)
    result = analyse("brp", young_spawners(f), model="bevholt", uncertainty="none")
    curve = result.tables["equilibrium"]
    assert np.interp(0.3, curve["f"], curve["spawners"]) == approx(equilibrium_ssb(f), rel=1e-3)
    assert "both spawn and are fished" in " ".join(result.notes.warnings)


def autumn_spawners(**section):
    table = assessment()
    return write_assessment(
        table.assign(age=table["age"] - 1),
        ages={"first": 0, "last": 4},
        at_age={"f_before_spawning": 0.67, "m_before_spawning": 0.67},
        stock_recruit=section,
    )


def test_recruits_counted_before_they_were_spawned_draw_a_warning_until_the_lag_is_set():
    assert "set it to 1" in " ".join(analyse("spr", autumn_spawners()).notes.warnings)
    assert not analyse("spr", autumn_spawners(lag=0)).notes.warnings
    result, table = analyse("spr", autumn_spawners(lag=1)), assessment()
    first_pair = result.tables["stock_recruit"].iloc[0]
    assert not result.notes.warnings and first_pair["year"] == 1990
    assert first_pair["recruits"] == table.query("year == 1991 and age == 1")["n"].item()


def test_a_lag_below_the_age_of_the_recruits_draws_a_warning():
    assert "later than their birth" in analyse("spr", write_assessment(stock_recruit={"lag": 0})).notes.warnings[0]
