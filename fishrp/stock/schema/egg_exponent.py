"""The exponent b in eggs = a·weight^b: a number, or a species from the bundled table.

The table's values were fitted to the fecundity records that Barneche, Robertson, White and Marshall (2018) compiled
(doi:10.5281/zenodo.1213118, CC0), with FishBase's length-weight exponents, unless a row names another source.
"""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator

from fishrp.errors import did_you_mean

# Measured exponents lie between 0.6 and 2. One near 3 is almost surely an exponent of length.
_LOWEST, _HIGHEST = 0.25, 2.5

_SHORT_NAMES = {
    "cod": "Gadus morhua",
    "hake": "Merluccius merluccius",
    "plaice": "Pleuronectes platessa",
    "sole": "Solea solea",
    "herring": "Clupea harengus",
    "mackerel": "Scomber scombrus",
    "sardine": "Sardina pilchardus",
    "seabass": "Dicentrarchus labrax",
    "rockfish": "Sebastes",
}


@dataclass(frozen=True)
class Exponent:
    """`origin` says where the value comes from, and `caution` what is doubtful about it, if anything."""

    value: float
    origin: str = "as given"
    caution: str = ""


@cache
def species_exponents() -> dict[str, Exponent]:
    """By scientific, common and short name, in lower case."""
    exponents = {}
    with Path(__file__).with_name("egg_exponents.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            interval = f" (95% interval {row['lower']}-{row['upper']})" if row["lower"] else ""
            origin = f"the value for {row['common_name']}{interval}, {row['source']}"
            exponent = Exponent(float(row["exponent"]), origin, row["caution"])
            exponents[row["species"].lower()] = exponents[row["common_name"].lower()] = exponent
    return exponents | {name: exponents[species.lower()] for name, species in _SHORT_NAMES.items()}


def exponent_of(choice: float | str) -> Exponent:
    """For a value that `EggExponent` has accepted."""
    return species_exponents()[choice] if isinstance(choice, str) else Exponent(choice)


def _number_or_species(value: Any) -> float | str:
    try:
        number = float(str(value))
    except ValueError:
        return _species(str(value))
    if not _LOWEST <= number <= _HIGHEST:
        raise ValueError(
            f"is {value}, but must be from {_LOWEST} to {_HIGHEST}. It is an exponent of weight: "
            "divide an exponent of length by that of the length-weight relation, which is about 3."
        )
    return number


def _species(text: str) -> str:
    name = " ".join(text.lower().replace("-", " ").replace("_", " ").split())
    if name in species_exponents():
        return name
    nearest = did_you_mean(name, species_exponents())
    hint = f" {nearest}" if nearest else ""
    raise ValueError(
        f"is '{text}', which is neither a number nor a species in fishrp's table.{hint} "
        "Give a number such as 1.2, or 'all' for the mean of all species."
    )


EggExponent = Annotated[float | str, BeforeValidator(_number_or_species)]
