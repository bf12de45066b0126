"""A checked stock: plain arrays in its own units, and settings with their defaults settled."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from fishrp.errors import MissingInput
from fishrp.models import Mask, Reals
from fishrp.readers.grid import Assessment
from fishrp.readers.series import Series
from fishrp.result import Notes, Presentation, Result
from fishrp.stock import defaults, indices
from fishrp.stock.ages import AgeRange
from fishrp.stock.checks.oddities import with_oddities_explained
from fishrp.stock.defaults import Assumption, StandIn
from fishrp.stock.origin import Origin
from fishrp.stock.recruitment import Recruitment
from fishrp.stock.schema.advice import Advice
from fishrp.stock.schema.base import YearSpan
from fishrp.stock.schema.biology import EXAMPLE_AGES, Index, LengthModel, Oddity, Units
from fishrp.stock.schema.density import DensityDependence
from fishrp.stock.schema.egg_exponent import Exponent
from fishrp.stock.schema.growth_rate import GrowthRate, LifeTable
from fishrp.stock.schema.management import Management
from fishrp.stock.schema.quantities import NamedCurve
from fishrp.stock.schema.simulation import Simulation
from fishrp.stock.tables.at_age_table import AtAgeTable, Field


class Group(NamedTuple):
    """A sex, morph or area: its share of the recruits, and its fish as a stock of their own."""

    name: str
    share: float
    stock: "Stock"


@dataclass(frozen=True, kw_only=True)
class Stock(Origin):
    """`dataclasses.replace(stock, at_age=table)` is a sound stock too: all that follows from a table is renewed."""

    name: str
    units: Units
    ages: AgeRange | None
    at_age: AtAgeTable | None
    at_length: AtAgeTable | None
    # The share of each age at each length, as (years of `at_age`, ages, lengths).
    key: Reals | None
    # The curve that gave maturity at age, if one did.
    maturity_curve: NamedCurve | None
    length_model: LengthModel | None
    own_indices: dict[str, Index]
    egg_exponent: Exponent | None
    # The power of body weight in each factor of an index that has one.
    weight_powers: dict[str, float]
    # With groups, `at_age` holds only their pooled n, f and m.
    groups: tuple[Group, ...] = ()
    # In a group's own stock, the mean of all the groups' yearly mean F. A year is closed only if that is zero.
    fishing_of_all_groups: Reals | None = None

    # What the file of at_age.table says besides its quantities.
    assessment: Assessment | None
    # With settings.benchmark, `at_age` held at the schedules behind the assessment model's own reference points.
    benchmark: AtAgeTable | None
    # The numbers at age in the year after the last of `at_age`, if the source has them. Recruits may be NaN.
    next_n: Reals | None
    ssb_log_sd: float | None

    # The factor of `multiply.m`. With groups it is the one on all of them, and each member's includes it.
    m_factor: float
    # The M under which n and f were estimated, if it is not the stock's M. With groups, ask each member.
    assessed_m: Field | None
    asks_to_rebuild: bool
    # If n and f were rebuilt for another M, the stock as it was assessed.
    before_rebuild: "Stock | None" = None

    series: Series | None
    recruitment: Recruitment
    covariates: Series | None
    egg_survey: str | None
    reference_length: float | None

    yield_kind: Literal["landings", "catch"]
    biology_years: list[int] | YearSpan | None
    selectivity_years: list[int] | YearSpan | None
    last_year: int | None
    # What to say of each key that was left out, if a run comes to use it.
    assumptions: dict[str, Assumption]
    known_oddities: list[Oddity]

    # Sections that belong to one command each.
    management: Management
    advice: Advice
    density_dependence: DensityDependence
    simulation: Simulation | None
    growth_rate: GrowthRate
    life_table: LifeTable | None

    @property
    def id(self) -> str:
        return self.path.stem

    @property
    def tables(self) -> list[AtAgeTable]:
        """Those that the stock has, by age first."""
        return [table for table in (self.at_age, self.at_length) if table is not None]

    @property
    def members(self) -> list["Stock"]:
        """Each group's own stock, or this one if it has no groups."""
        return [group.stock for group in self.groups] or [self]

    @property
    def m_is_changed(self) -> bool:
        """Whether the stock file multiplies or replaces the assessment's M, in any group."""
        return any(member.assessed_m is not None or member.m_factor != 1 for member in self.members)

    @property
    def is_rebuilt(self) -> bool:
        return self.before_rebuild is not None

    @property
    def last_catch_year(self) -> int | None:
        """The last year with catch data, if the assessment has later years with surveys only."""
        return self.at_age.last_catch_year if self.at_age else None

    @property
    def plus_group_cells(self) -> Mask:
        """The cells of `at_age` that are, or lie within, their year's plus group."""
        table = self.tables[0]
        rows, columns = table.shape
        oldest = np.full(rows, columns - 1) if table.oldest_columns is None else table.oldest_columns
        return (np.arange(columns) >= oldest[:, None]) & (self.ages is not None and self.ages.plus_group)

    @cached_property
    def given(self) -> frozenset[str]:
        """The quantities that the stock has, by age or by length. With groups, those that all of them have."""
        if self.groups:
            return frozenset.intersection(*(group.stock.given for group in self.groups))
        return frozenset(name for table in self.tables for name in table.fields)

    @cached_property
    def stand_ins(self) -> dict[str, StandIn]:
        return defaults.stand_ins(self.given)

    @cached_property
    def recipes(self) -> dict[str, indices.Index]:
        return indices.recipes(
            self.units, self.own_indices, self.given, weight_powers=self.weight_powers, has_groups=bool(self.groups)
        )

    @property
    def index_names(self) -> list[str]:
        from_weight = [indices.REP] if self.egg_exponent else []
        return [*indices.BUILT_IN, *from_weight, *self.own_indices]

    def quantity(self, name: str, notes: Notes, *, prefer_length: bool = False) -> Field:
        """A quantity, or else its default, which is then listed in `notes`."""
        if self.groups and name not in ("n", "f", "m"):
            raise self.cannot_take_groups("this analysis")
        if name == indices.EGGS_FROM_WEIGHT and self.egg_exponent:
            indices.describe_rep(self.egg_exponent, notes)
            weight = self.quantity("stock_weight", notes)
            return replace(weight, values=weight.values**self.egg_exponent.value)
        stand_in = self.stand_ins.get(name, StandIn(name, ()))
        for remark in stand_in.remarks:
            notes.default(remark)
        if isinstance(stand_in.value, float):
            return self.tables[0].new_field(name, stand_in.value, self.document.source)
        for table in reversed(self.tables) if prefer_length else self.tables:
            if stand_in.value in table:
                return table.fields[stand_in.value]
        raise self.lacks_quantities([stand_in.value])

    def missing_for(self, index: str) -> list[str]:
        """The quantities that an index still needs. With nothing known of the sexes, fSSB would only halve SSB."""
        missing = []
        for factor in self.recipes[index].factors:
            needed = self.stand_ins[factor].value if factor in self.stand_ins else factor
            if factor == indices.EGGS_FROM_WEIGHT:
                needed = "stock_weight"
            if isinstance(needed, str) and needed not in self.given:
                missing.append(needed)
        if index == "fSSB" and self.given.isdisjoint(indices.FEMALES):
            missing.append("female_fraction")
        return missing

    def list_default(self, key: str, notes: Notes) -> None:
        """Say that a run used this key's default, if the key was left out."""
        if key in self.assumptions:
            self.assumptions[key].tell(notes)

    def cannot_take_groups(self, command: str) -> MissingInput:
        has = f"the groups {', '.join(group.name for group in self.groups)}" if self.groups else "a bycatch_f"
        return MissingInput(
            f"{self.document.source}: {command} cannot yet take a stock with {has}. "
            "Use spr, fit-sr, brp, advice, project, sensitivity, indices or rm, which can."
        )

    def lacks_quantities(self, names: list[str], purpose: str = "") -> MissingInput:
        section = f"at_{self.tables[0].axis}" if self.tables else "at_age"
        lines = [f"{section}:", *(f"  {name}: {name}.csv  # or a number, a list or a curve" for name in names)]
        if self.ages is None and self.at_length is None:
            lines.insert(0, EXAMPLE_AGES)
        return self.lacks(f"{', '.join(names)} in the {section} section{purpose}", "\n".join(lines))

    def result(self, command: str, tables: dict, notes: Notes, presentation: Presentation) -> Result:
        notes = with_oddities_explained(notes, self.known_oddities)
        return Result(self.id, self.name, command, tables, notes, presentation)
