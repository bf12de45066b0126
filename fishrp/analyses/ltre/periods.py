"""A stock's life table for each period, as the model's parameters: the estimate, then any draws."""

from dataclasses import dataclass

import numpy as np

from fishrp.errors import InputError, Problems, suggest
from fishrp.models import Reals
from fishrp.models.demography.life_table import LifeTable, Parameters, split_age
from fishrp.result import Notes
from fishrp.stock.schema import growth_rate as schema
from fishrp.stock.stock import Stock
from fishrp.stock.validation import validate

_NEARLY_WHOLE = 0.98
_EXAMPLE = """
life_table:
  recruit_age: 2
  periods:
    1947-49:
      p0: 7.15e-5  # survival from egg to recruit; or give lambda
      p1: 0.883    # yearly survival until maturity
      age_at_maturity: 4
      fecundity: {a: 0.374, b: 3.169}
      lengths: [29, 32, 35, 36, 40]  # cm, in each year from maturity
      z: 0.3       # or a list, one shorter than the lengths
"""


@dataclass(frozen=True)
class Periods:
    """`inputs` names the set of inputs in use, and `departure` says how an alternative set came about."""

    inputs: str
    departure: str
    given: dict[str, schema.Period]
    parameters: dict[str, Parameters]

    def estimate(self, name: str) -> Parameters:
        """A period's parameters without their draws."""
        return {key: values[0] for key, values in self.parameters[name].items()}


def life_table_periods(stock: Stock, inputs: str | None, draws: int, seed: int, notes: Notes) -> Periods:
    section = stock.life_table
    if section is None:
        raise stock.lacks("an assessment by year and age, or the life_table section", _EXAMPLE)
    usual = section.basis or "given"
    if inputs is not None and inputs in section.alternatives:
        given, departure = _alternative(stock, section, inputs), section.alternatives[inputs].source
    elif inputs in (None, usual):
        given, departure = section.periods, ""
    else:
        known = suggest(str(inputs), [usual, *section.alternatives])
        raise InputError(f"{stock.document.source} has no set of inputs '{inputs}'. {known}")
    if not any(period.cv for period in given.values()):
        draws = 0
    problems, parameters = Problems(), {}
    generators = np.random.default_rng(seed).spawn(len(given))
    for (name, period), rng in zip(given.items(), generators, strict=True):
        with problems.collect():
            parameters[name] = _parameters(stock, f"life_table.periods.{name}", section.recruit_age, period, draws, rng)
        _note_first_spawning(stock, name, period, notes)
    problems.raise_any()
    return Periods(inputs or usual, departure, given, parameters)


def _note_first_spawning(stock: Stock, name: str, period: schema.Period, notes: Notes) -> None:
    whole, fraction = divmod(period.age_at_maturity, 1)
    if len(period.lengths) == 1:
        notes.method(f"{name} has one length, so every fish spawns once, at age {period.age_at_maturity:g}, and dies.")
        if period.z:
            unused = "is not used, because with one length no fish survives spawning. Remove it, or add lengths."
            notes.warn(stock.document.problem(("life_table", "periods", name, "z"), unused))
    elif fraction > _NEARLY_WHOLE:
        notes.warn(
            stock.document.problem(
                ("life_table", "periods", name, "age_at_maturity"),
                f"is {period.age_at_maturity:g}, so the first length is that of age {whole:g}, when almost no fish "
                f"spawn. If the lengths start at age {whole + 1:g}, give {whole + 1:g}.",
            )
        )


def _alternative(stock: Stock, section: schema.LifeTable, inputs: str) -> dict[str, schema.Period]:
    """The periods, with the changes that another set of inputs makes."""
    key = ("life_table", "alternatives", inputs, "periods")
    periods = {name: period.model_dump(by_alias=True, exclude_unset=True) for name, period in section.periods.items()}
    for name, changes in section.alternatives[inputs].periods.items():
        if name not in periods:
            raise InputError(stock.document.problem((*key, name), f"is not a period. {suggest(name, periods)}"))
        # p0 and lambda stand for each other, so setting one replaces the other.
        if "p0" in changes or "lambda" in changes:
            periods[name] |= {"p0": None, "lambda": None}
        periods[name] |= changes
    data = {"recruit_age": section.recruit_age, "periods": periods}
    return validate(schema.LifeTable, data, lambda path, text: stock.document.problem(key + path[1:], text)).periods


def _parameters(
    stock: Stock, key: str, recruit_age: int, period: schema.Period, draws: int, rng: np.random.Generator
) -> Parameters:
    if period.age_at_maturity < recruit_age:
        raise stock.error(
            f"{key}.age_at_maturity",
            f"is {period.age_at_maturity:g}, which is maturity before recruitment at age {recruit_age}. Correct one.",
        )
    cv = period.cv or schema.Uncertainty()

    def errors(size: float) -> Reals:
        """Lognormal about the estimate, which is the first row."""
        return np.exp(np.append(0.0, rng.standard_normal(draws)) * np.sqrt(np.log1p(size**2)))[:, None]

    def survival(value: float, size: float) -> Reals:
        """The error is on the odds, so that no draw passes 1."""
        odds_factor = errors(min(size / max(1 - value, 1e-9), 1e3))
        return value * odds_factor / (1 - value + value * odds_factor)

    maturing = np.maximum(period.age_at_maturity * errors(cv.age_at_maturity), max(recruit_age, 1))
    stages = len(period.lengths)
    whole, fraction = split_age(maturing, stages)
    parameters = {
        "whole": whole,
        "fraction": fraction,
        "recruit_age": np.full((draws + 1, 1), float(recruit_age)),
        "p0": survival(period.p0 or 1.0, cv.p0),
        "p1": survival(period.p1, cv.p1),
        "a": period.fecundity.a * errors(cv.a),
        "b": period.fecundity.b * errors(cv.b),
        "length": np.array(period.lengths) * errors(cv.lengths),
        "z": np.broadcast_to(period.z or 0.0, stages - 1) * errors(cv.z),
        "present": np.ones((draws + 1, stages)),
    }
    if period.lambda_ is not None:
        parameters["p0"] = LifeTable(parameters).p0_for(period.lambda_ * errors(cv.lambda_))
        if not 0 < parameters["p0"][0, 0] <= 1:
            needed = f"{parameters['p0'][0, 0]:.3g}"
            raise stock.error(
                f"{key}.lambda", f"needs a survival p0 of {needed}, which is impossible. Check the table."
            )
    growth = LifeTable(parameters).growth[0, 0]
    if not 0.01 < growth < 100:
        raise stock.error(key, f"gives a lambda of {growth:.3g}, which no stock has. Check p0 and the fecundity.")
    return parameters
