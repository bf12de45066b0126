"""The ways to give a quantity by age or length: a number, a list, a file, or a named curve."""

import re
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import BaseModel, BeforeValidator, Field, Tag

from fishrp.models import Reals
from fishrp.models.per_recruit import life_history
from fishrp.readers.units import COUNT, ENERGY, LENGTH, MASS, SHARE
from fishrp.stock.schema.base import (
    FileBlock,
    NotNegative,
    Number,
    Positive,
    Sourced,
    by_form,
    form_of,
    unit_from,
)

Unit = Annotated[str, unit_from([*MASS, *COUNT, *SHARE, *LENGTH, *ENERGY])]
Numbers = Annotated[
    Annotated[Number, Tag("<number>")] | Annotated[list[Number], Tag("<list>")],
    by_form(form_of, "a number or a list of numbers"),
]


class Values(Sourced):
    """A number or a list, with its unit or source."""

    values: Numbers
    unit: Unit | None = None


class QuantityFile(FileBlock):
    unit: Unit | None = Field(None, description="The unit in the file, if not the stock's own.")
    column: str | None = Field(None, description="Which quantity to take, if the file holds several.")


class NamedCurve(Sourced):
    of: Literal["age", "length", "weight"] | None = Field(None, description="What the curve is a function of.")
    unit: Unit | None = Field(None, description="The unit that the curve gives, if not the stock's own.")

    def at(self, x: Reals) -> Reals:
        raise NotImplementedError


class VonBertalanffy(NamedCurve):
    curve: Literal["von-bertalanffy"]
    of: Literal["age"] = "age"
    linf: Positive
    k: Positive
    t0: Number = 0.0

    def at(self, x: Reals) -> Reals:
        return life_history.von_bertalanffy(x, self.linf, self.k, self.t0)


class Increments(NamedCurve):
    curve: Literal["increments"]
    of: Literal["age"] = "age"
    first: Positive
    increments: list[NotNegative]

    def at(self, x: Reals) -> Reals:
        return life_history.lengths_from_increments(self.first, np.array(self.increments), len(x))


class Power(NamedCurve):
    """a·x^b, which a yearly covariate X may multiply by X^covariate_exponent · exp(covariate_slope·X)."""

    curve: Literal["length-weight", "power"]
    of: Literal["age", "length", "weight"] = "length"
    a: Positive
    b: Number
    covariate: str | None = None
    covariate_exponent: Number = 0.0
    covariate_slope: Number = 0.0

    def at(self, x: Reals) -> Reals:
        return life_history.power_law(x, self.a, self.b)


class Logistic(NamedCurve):
    curve: Literal["logistic"]
    midpoint: Number
    slope: Number

    def at(self, x: Reals) -> Reals:
        return life_history.logistic_ogive(x, self.midpoint, self.slope)


class Ogive(NamedCurve):
    curve: Literal["normal", "exponential"]
    mean: Positive
    sd: Positive

    def at(self, x: Reals) -> Reals:
        shape = life_history.normal_ogive if self.curve == "normal" else life_history.exponential_ogive
        return shape(x, self.mean, self.sd)


class Polynomial(NamedCurve):
    """Coefficients from the constant upwards, in x + shift. It is flat outside `within`."""

    curve: Literal["polynomial"]
    coefficients: list[Number] = Field(min_length=1, max_length=10)
    shift: Number = 0.0
    within: tuple[Number, Number] | None = None
    zero_below: Number | None = None

    def at(self, x: Reals) -> Reals:
        x = x + self.shift
        bounded = np.clip(x, min(self.within), max(self.within)) if self.within else x
        values = np.polyval(self.coefficients[::-1], bounded)
        return values if self.zero_below is None else np.where(x < self.zero_below, 0.0, values)


class Points(NamedCurve):
    """Straight lines through [x, value] points, flat beyond the ends."""

    curve: Literal["points"]
    points: list[tuple[Number, Number]] = Field(min_length=1)

    def at(self, x: Reals) -> Reals:
        known_x, known_values = np.array(sorted(self.points)).T
        return np.interp(x, known_x, known_values)


_CURVE_FAMILIES = {"length-weight": "power", "normal": "ogive", "exponential": "ogive"}


def _form(value: Any) -> str:
    keys = value.__dict__ if isinstance(value, BaseModel) else value
    if not isinstance(keys, dict):
        return form_of(value)
    if "curve" in keys:
        name = str(keys["curve"]).lower()
        return f"<curve {_CURVE_FAMILIES.get(name, name)}>"
    return "<file>" if "file" in keys else "<values>" if "values" in keys else "<unknown>"


def _unquoted(value: Any) -> Any:
    """A number in quotes is that number, and not the name of a file."""
    is_number = isinstance(value, str) and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value.strip())
    return float(value) if is_number else value


Quantity = Annotated[
    Annotated[Number, Tag("<number>")]
    | Annotated[list[Number], Tag("<list>")]
    | Annotated[str, Tag("<text>")]
    | Annotated[Values, Tag("<values>")]
    | Annotated[QuantityFile, Tag("<file>")]
    | Annotated[VonBertalanffy, Tag("<curve von-bertalanffy>")]
    | Annotated[Increments, Tag("<curve increments>")]
    | Annotated[Power, Tag("<curve power>")]
    | Annotated[Logistic, Tag("<curve logistic>")]
    | Annotated[Ogive, Tag("<curve ogive>")]
    | Annotated[Polynomial, Tag("<curve polynomial>")]
    | Annotated[Points, Tag("<curve points>")],
    by_form(
        _form,
        "a number, a list, a file name, or a block with one of the keys values, file or curve. The curves are "
        "von-bertalanffy, increments, length-weight, power, logistic, normal, exponential, polynomial and points",
    ),
    BeforeValidator(_unquoted),
]
