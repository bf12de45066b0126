"""The stock file that `init` writes when it is given no data."""

from fishrp.importing.proposal import Proposal
from fishrp.stock.schema import FORMAT


def template() -> Proposal:
    return Proposal(
        data={
            "format": FORMAT,
            "name": "My stock",
            "units": {"numbers": "thousands", "weight": "kg", "biomass": "tonnes"},
            "ages": {"first": 1, "last": 6, "plus_group": True, "fbar": [2, 4]},
            "at_age": {
                "f": [0.1, 0.3, 0.5, 0.5, 0.5, 0.5],
                "m": 0.2,
                "stock_weight": [0.2, 0.6, 1.2, 2.0, 2.9, 4.2],
                "maturity": {"curve": "logistic", "midpoint": 3, "slope": 2},
            },
            "stock_recruit": {"parameters": {"beverton-holt": {"steepness": 0.8, "r0": 100000}}},
        },
        comments={
            "name": "every number below is made up: put in your own",
            "ages.fbar": "the ages of the mean F",
            "at_age": "each is a number, a list by age, a file or a curve; or 'table: at_age.csv' for many at once",
            "stock_recruit": "or 'table: sr.csv' (year, ssb, recruits); leave it out if at_age has n by year",
        },
        inferred=["It is a template with made-up numbers."],
    )
