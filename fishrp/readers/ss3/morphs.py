"""The groups of a model: each morph in each area, with its share of the recruits, its numbers and its M."""

from dataclasses import dataclass

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.ss3.report import FULL_REPORT, Block, Report

_FEMALE = "1"
_BY_MORPH = "Area Bio_Pattern"


@dataclass(frozen=True)
class Morph:
    """One sex, growth pattern, settlement and platoon in one area, by the report's own numbers."""

    number: str
    area: str
    pattern: str
    sex: str
    settlement: str
    platoon: str

    @property
    def is_female(self) -> bool:
        """So is every fish of a one-sex model."""
        return self.sex == _FEMALE


class Morphs:
    """`benchmark_year` is three before the first. Stock Synthesis keeps its benchmark averages under it."""

    def __init__(self, report: Report, years: list[int]) -> None:
        self.report = report
        self.years = years
        self.benchmark_year = years[0] - 3
        self._numbers = report.needed("NUMBERS_AT_AGE", _BY_MORPH)
        self._number_rows = self._numbers.by_key("Area", "Morph", "Yr", "Beg/Mid")
        keys = self._numbers.where("Era", "VIRG").by_key("Morph", "Area", "Bio_Pattern", "Sex", "Settlement", "Platoon")
        if len(keys) > limits.GROUPS or len(keys) * len(years) * self._numbers.age_count > limits.TABLE_CELLS:
            raise InputError(f"{report.source} passes the limit of {limits.GROUPS} morphs in all its areas.")
        self.all = [Morph(*key) for key in reversed(keys)]
        self._m = report.block("Natural_Mortality_Bmark", "Bio_Pattern Sex") or report.needed(
            "Natural_Mortality", _BY_MORPH
        )
        self.has_yearly_m = "Yr" in self._m
        self._m_rows = self._m.by_key(
            "Bio_Pattern", "Sex", "Settlement", *(("Area", "Yr") if self.has_yearly_m else ())
        )
        self._weights = report.block("MEAN_BODY_WT(Begin)", "Morph Yr") or report.block(
            "MEAN_BODY_WT(begin)", "Morph Yr"
        )
        self._weight_rows = self._weights.by_key("Morph", "Yr") if self._weights else {}
        self._distribution = report.needed("RECRUITMENT_DIST_Bmark", "Settle#")

    def numbers(self, morph: Morph, years: list[int], time: str = "B") -> Reals:
        """As (years, ages), at the beginning (B) or the middle (M) of the year."""
        keys = [(morph.area, morph.number, str(year), time) for year in years]
        return _at_age(self._numbers, self._number_rows, keys)

    def m(self, morph: Morph, years: list[int]) -> Reals:
        """Platoons share one row. Before version 3.30.20 there is only the benchmark's M."""
        key = (morph.pattern, morph.sex, morph.settlement)
        keys = [(*key, morph.area, str(year)) if self.has_yearly_m else key for year in years]
        return _at_age(self._m, self._m_rows, keys)

    def weights(self, morph: Morph, years: list[int]) -> Reals:
        """Kg per fish on 1 January."""
        if self._weights:
            weight_keys = [(morph.number, str(year)) for year in years]
            if all(key in self._weight_rows for key in weight_keys):
                return _at_age(self._weights, self._weight_rows, weight_keys)
        # Biomass has no benchmark year, for which the last year then stands.
        years = [self.years[-1] if year == self.benchmark_year else year for year in years]
        biomass = self.report.needed("BIOMASS_AT_AGE", _BY_MORPH)
        keys = [(morph.area, morph.number, str(year), "B") for year in years]
        total = _at_age(biomass, biomass.by_key("Area", "Morph", "Yr", "Beg/Mid"), keys)
        return np.nan_to_num(total / self.numbers(morph, years), posinf=0.0)

    def entering(self) -> tuple[dict[Morph, float], int]:
        """The fish of each morph on 1 January of the age of entry, per recruit; and that age."""
        platoon_shares = self._platoon_shares()
        entering, ages = {}, set()
        for morph in self.all:
            row = self._distribution.where("G_pattern", morph.pattern).where("Area", morph.area)
            row = row.where("settle_timing#", morph.settlement)
            if row.rows:
                age = int(row.numbers("Age")[0])
                share = self._share_at_entry(morph, row, age) * platoon_shares.get(morph.number, 1.0)
                if share > 0:
                    entering[morph] = share
                    ages.add(age)
        if len(ages) != 1:
            raise InputError(
                f"{self.report.source} is not imported: fishrp needs recruits that all settle at one age, "
                f"and RECRUITMENT_DIST_Bmark gives {len(ages)} ages."
            )
        return entering, ages.pop()

    def _share_at_entry(self, morph: Morph, row: Block, age: int) -> float:
        """Fish that settle during the year are counted as if they had been there since 1 January."""
        if "recr_dist_F" in row or morph.is_female:
            own_column = "recr_dist_F" if morph.is_female else "recr_dist_M"
            column = "Frac/sex" if "Frac/sex" in row else own_column
            m = self.m(morph, [self.benchmark_year])[0, age]
            return float(row.numbers(column)[0] * np.exp(m * row.numbers("Time_w/in_seas")[0]))
        # Older reports give only the females' share. The unfished numbers show the sex ratio.
        place = (morph.area, morph.pattern, morph.settlement, morph.platoon)
        female = next(
            (other for other in self.all if (other.area, other.pattern, other.settlement, other.platoon) == place),
            morph,
        )
        if not female.is_female:
            raise InputError(f"{self.report.source}: morph {morph.number} is male, and has no females. {FULL_REPORT}")
        males, females = (self.numbers(sex, [self.years[0] - 2])[0, age] for sex in (morph, female))
        return self._share_at_entry(female, row, age) * males / females if females else 0.0

    def _platoon_shares(self) -> dict[str, float]:
        index = self.report.block("MORPH_INDEXING", "Index GP")
        return dict(zip(index.cells("Index"), index.numbers("Platoon_Dist"), strict=True)) if index else {}


def group_names(morphs: list[Morph]) -> list[str]:
    """Such as female, or male-area-2: only what tells the groups apart."""
    parts = [
        part for part in ("area", "pattern", "settlement", "platoon") if len({getattr(m, part) for m in morphs}) > 1
    ]
    has_sexes = len({morph.sex for morph in morphs}) > 1
    names = []
    for morph in morphs:
        words = ["female" if morph.is_female else "male"] if has_sexes else []
        names.append("-".join(words + [f"{part}-{getattr(morph, part)}" for part in parts]))
    return names


def _at_age(block: Block, rows: dict[tuple[str, ...], list[str]], keys: list) -> Reals:
    for key in keys:
        if key not in rows:
            raise InputError(f"{block.place} has no row for {' '.join(key)}. {FULL_REPORT}")
    return np.array([block.at_age(rows[key]) for key in keys])
