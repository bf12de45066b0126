"""Awkward but valid assessments, against a short calculation that shares no code with fishrp."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import brentq

import fishrp
from tests.helpers import analyse, write_stock

YEARS = list(range(2000, 2014))
SOME_YEARS = st.sets(st.sampled_from(YEARS), max_size=4)
# The units of numbers, weight and biomass, and their sizes in thousands, kg and tonnes.
UNITS = [
    (("thousands", "kg", "tonnes"), (1, 1, 1)),
    (("millions", "g", "kt"), (1e3, 1e-3, 1e3)),
    (("ones", "lb", "kg"), (1e-3, 0.45359237, 1e-3)),
]


@dataclass
class Case:
    seed: int
    first_age: int
    ages: int
    plus_group: bool
    closed: set
    # The years in which the plus group is one age lower, and what the cells beyond it hold.
    lowered: range
    blank: float
    # The years in which the second age has no weight, and those in which it was not caught.
    gaps: set
    uncaught: set
    spawning_time: float
    units: tuple


CASES = st.builds(
    Case,
    seed=st.integers(0, 10**6),
    first_age=st.sampled_from([0, 1, 3]),
    ages=st.sampled_from([4, 8, 70]),
    plus_group=st.booleans(),
    closed=SOME_YEARS | st.just(set(YEARS[-4:])),
    lowered=st.sampled_from([range(0), range(2000, 2006), range(2009, 2014), range(2012, 2014)]),
    blank=st.sampled_from([0.0, math.nan]),
    gaps=SOME_YEARS | st.sampled_from([{2012}, {2011, 2012, 2013}]),
    uncaught=st.sampled_from([set(), {2012}, {2004, 2013}]),
    spawning_time=st.sampled_from([0, 0.4]),
    units=st.sampled_from(UNITS),
)


def true_cells(case):
    """For each year, a list of cells by age, which ends with that year's oldest age. Every age spawns."""
    rng, cells = np.random.default_rng(case.seed), {}
    for year in YEARS:
        count = case.ages - (case.plus_group and year in case.lowered)
        level = 0 if year in case.closed else rng.uniform(0.5, 2) / case.ages
        cells[year] = [
            {
                "n": 1000 * math.exp(-3 * age / case.ages) * rng.uniform(0.5, 2),
                "f": level * rng.uniform(0.5, 1.5),
                "m": rng.uniform(2, 3) / case.ages,
                "stock_weight": math.nan if age == 1 and year in case.gaps else (age + rng.uniform(1, 2)) / case.ages,
                "maturity": min(1, 2 * (age + 1) / case.ages) * rng.uniform(0.8, 1),
                "landings_weight": (age + rng.uniform(1, 2)) / case.ages,
                "landed": None if level == 0 or (age == 1 and year in case.uncaught) else rng.uniform(0.5, 1),
            }
            for age in range(count)
        ]
    return cells


def written(case, cells):
    (numbers, weight, biomass), (per_number, per_weight, _) = case.units
    rows = []
    for year, by_age in cells.items():
        for age, cell in enumerate(by_age):
            landed = cell["landed"]
            catch = {"landings_n": 100 * landed, "discards_n": 100 * (1 - landed)} if landed else {}
            rows.append({"year": year, "age": case.first_age + age, "landings_n": 0, "discards_n": 0} | cell | catch)
        if len(by_age) < case.ages:
            rows.append(dict.fromkeys(rows[-1], case.blank) | {"year": year, "age": case.first_age + len(by_age)})
    table = pd.DataFrame(rows).drop(columns="landed")
    table["n"] /= per_number
    table[["stock_weight", "landings_weight"]] /= per_weight
    table.to_csv("awkward.csv", index=False)
    first, time = case.first_age, case.spawning_time
    return write_stock(
        base={"format": 1},
        units={"numbers": numbers, "weight": weight, "biomass": biomass},
        ages={
            "first": first,
            "last": first + case.ages - 1,
            "plus_group": case.plus_group,
            "fbar": [first + 1, first + 2],
        },
        at_age={"table": "awkward.csv", "f_before_spawning": time, "m_before_spawning": time},
    )


def ssb(case, by_age):
    """In tonnes."""
    return sum(
        cell["n"] * math.exp(-case.spawning_time * (cell["f"] + cell["m"])) * cell["stock_weight"] * cell["maturity"]
        for cell in by_age
    )


def per_recruit(case, cells):
    """A function from mean F to yield and SSB per recruit in kg, or None if an age has no weight to average."""
    fished = [year for year in YEARS if year not in case.closed][-3:]
    for year in fished:
        for cell in cells[year]:
            cell["pattern"] = cell["f"] / ((cells[year][1]["f"] + cells[year][2]["f"]) / 2)

    def means(name, years):
        by_age = ([cells[year][min(age, len(cells[year]) - 1)][name] for year in years] for age in range(case.ages))
        known = ([value for value in values if value is not None and not math.isnan(value)] for values in by_age)
        return [sum(values) / len(values) if values else math.nan for values in known]

    biology = [means(name, YEARS[-3:]) for name in ("m", "stock_weight", "maturity", "landings_weight")]
    schedule = list(zip(means("pattern", fished), means("landed", fished), *biology, strict=True))

    def at(f):
        alive, landings, spawning = 1.0, 0.0, 0.0
        for age, (pattern, landed, m, weight, maturity, landings_weight) in enumerate(schedule):
            z = f * pattern + m
            fish = alive / (1 - math.exp(-z)) if case.plus_group and age == case.ages - 1 else alive
            landings += fish * (1 - math.exp(-z)) * f * pattern / z * landed * landings_weight
            spawning += fish * math.exp(-case.spawning_time * z) * weight * maturity
            alive *= math.exp(-z)
        return landings, spawning

    return None if np.isnan(schedule).any() else at


@settings(max_examples=50, phases=[Phase.generate])
@given(CASES)
def test_ssb_bloss_and_per_recruit_points_are_right_or_the_run_says_why_not(case):
    cells = true_cells(case)
    at, (_, (_, per_weight, per_biomass)) = per_recruit(case, cells), case.units
    try:
        result = analyse("brp", written(case, cells), model="ricker", uncertainty="none")
    except fishrp.InputError as error:
        assert at is None and f"stock_weight is empty for age {case.first_age + 1} in 2011-2013" in str(error)
        return
    expected = [ssb(case, cells[year]) / per_biomass for year in YEARS]
    computed = result.tables["history"].set_index("year")["SSB"].reindex(YEARS)
    assert computed.to_numpy() == approx(expected, nan_ok=True)
    assert result.value("Bloss") == approx(np.nanmin(expected))
    assert bool(case.gaps) == any("(Bloss)" in warning for warning in result.notes.warnings)

    def slope(f):
        return (at(f + 1e-7)[0] - at(f - 1e-7)[0]) / 2e-7

    assert result.value("SPR0") == approx(at(0)[1] / per_weight)
    for name, condition in {
        "F40%": lambda f: at(f)[1] - 0.4 * at(0)[1],
        "F0.1": lambda f: slope(f) - 0.1 * slope(0),
    }.items():
        if condition(10) < 0:
            assert result.value(name) == approx(brentq(condition, 0, 10), rel=1e-4)
        else:
            assert result.row(name)["status"] == "undefined" and result.row(name)["note"]
