"""What each fleet kills and keeps, from the table AGE_SELEX."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fishrp import limits
from fishrp.errors import InputError
from fishrp.models import Reals
from fishrp.readers.ss3.report import FULL_REPORT, Report
from fishrp.readers.whole_model.output import Quantities

_CATCH, _BYCATCH = 1, 2
_COMBINED = ("sel_nums", "sel*ret_nums", "dead_nums", "sel*wt", "sel*ret*wt", "dead*wt")


class Fleet(NamedTuple):
    number: str
    area: str
    name: str
    is_fixed: bool


@dataclass(frozen=True)
class Removals:
    """One fleet's effect on one morph, by age or by year and age. Each is an F, or an F times a weight."""

    dead: Reals
    dead_weight: Reals
    kept: Reals
    kept_weight: Reals


class AgeSelex:
    """The table's rows by factor, fleet, year and morph."""

    def __init__(self, report: Report) -> None:
        self._block = report.needed("AGE_SELEX", "Factor Fleet")
        self._rows = self._block.by_key("Factor", "Fleet", "Yr", "Morph")
        self._combined_rows = self._block.where("Factor", *_COMBINED).by_key("Factor", "Fleet", "Morph")
        factors = set(self._block.cells("Factor"))
        absent = [factor for factor in ("Fecund", "Asel2", "F", "bodywt", *_COMBINED) if factor not in factors]
        if absent:
            raise InputError(
                f"{report.source} is a reduced report: AGE_SELEX has no rows of {', '.join(absent)}. {FULL_REPORT}"
            )
        self.age_count = self._block.age_count

    def rows(self, factor: str, fleet: str, years: list[int], morph: str) -> Reals:
        """As (years, ages), with zeros where there is no row."""
        rows = [self._rows.get((factor, fleet, str(year), morph)) for year in years]
        return np.array([self._block.at_age(row) if row else np.zeros(self.age_count) for row in rows])

    def full_f(self, fleet: Fleet, years: list[int], morph: str) -> Reals:
        """The fleet's fully selected F in each year, as a column."""
        f, selectivity = (self.rows(factor, fleet.number, years, morph).sum(axis=1) for factor in ("F", "Asel2"))
        return _ratio(f, selectivity, otherwise=0.0)[:, None]

    def removals(self, fleet: Fleet, years: list[int], morph: str) -> Removals:
        """From each year's selectivity and weights. The rows of F also count the discards that survive."""
        f, weight = (self.rows(factor, fleet.number, years, morph) for factor in ("F", "bodywt"))
        combined = self._combined(fleet, morph)
        return Removals(
            dead=f * _ratio(combined["dead_nums"], combined["sel_nums"]),
            dead_weight=f * weight * _ratio(combined["dead*wt"], combined["sel*wt"]),
            kept=f * _ratio(combined["sel*ret_nums"], combined["sel_nums"]),
            kept_weight=f * weight * _ratio(combined["sel*ret*wt"], combined["sel*wt"]),
        )

    def combined_removals(self, fleet: Fleet, years: list[int], morph: str) -> Removals:
        """From the combined rows alone, which may hold the forecast's selectivity."""
        f, combined = self.full_f(fleet, years, morph), self._combined(fleet, morph)
        return Removals(
            dead=f * combined["dead_nums"],
            dead_weight=f * combined["dead*wt"],
            kept=f * combined["sel*ret_nums"],
            kept_weight=f * combined["sel*ret*wt"],
        )

    def _combined(self, fleet: Fleet, morph: str) -> Quantities:
        rows = {factor: self._combined_rows.get((factor, fleet.number, morph)) for factor in _COMBINED}
        return {factor: self._block.at_age(row) if row else np.zeros(self.age_count) for factor, row in rows.items()}


def fishing_fleets(report: Report) -> list[Fleet]:
    block = report.untitled_block("Fleet fleet_type")
    if block is None:
        raise InputError(f"{report.source} does not list its fleets. {FULL_REPORT}")
    if len(block.rows) > limits.FLEETS:
        raise InputError(f"{report.source} passes the limit of {limits.FLEETS} fleets and surveys.")
    fixed = _fleets_without_catch_in_profile(report) if _BYCATCH in block.numbers("fleet_type") else set()
    columns = (block.cells("Fleet"), block.cells("area"), block.cells("Fleet_name"), block.numbers("fleet_type"))
    return [
        Fleet(number, area, name, is_fixed=kind == _BYCATCH and number in fixed)
        for number, area, name, kind in zip(*columns, strict=True)
        if kind in (_CATCH, _BYCATCH)
    ]


def bycatch_counts_as_yield(report: Report, msy: float) -> bool:
    """It does if the reported MSY is the total of the profile's loop 6, which is the one for MSY."""
    profile = report.block("SPR/YPR_Profile", "SPRloop")
    totals = profile.where("SPRloop", 6).numbers("Tot_Catch") if profile else np.zeros(0)
    return bool(np.isclose(totals, msy, rtol=1e-4).any())


def _fleets_without_catch_in_profile(report: Report) -> set[str]:
    """The profile is run once with the fixed bycatch left out. Its columns are named as in SHRIMP(4)Dead."""
    profile = report.needed("SPR/YPR_Profile", "SPRloop").where("Bycatch", 0)
    columns = [header for header in profile.headers if header.endswith(")Dead")]
    return {
        header.rpartition("(")[2].removesuffix(")Dead") for header in columns if not (profile.numbers(header) > 0).any()
    }


def summed(removals: list[Removals], shape: tuple[int, int]) -> Removals:
    return Removals(
        dead=sum((fleet.dead for fleet in removals), np.zeros(shape)),
        dead_weight=sum((fleet.dead_weight for fleet in removals), np.zeros(shape)),
        kept=sum((fleet.kept for fleet in removals), np.zeros(shape)),
        kept_weight=sum((fleet.kept_weight for fleet in removals), np.zeros(shape)),
    )


def catch_quantities(removals: Removals, body_weight: Reals) -> Quantities:
    """Where nothing is caught, the weight of a fish in the sea stands in."""
    catch_weight = _ratio(removals.dead_weight, removals.dead, otherwise=body_weight)
    return {
        "catch_weight": catch_weight,
        "landed_fraction": np.minimum(_ratio(removals.kept, removals.dead), 1.0),
        "landings_weight": _ratio(removals.kept_weight, removals.kept, otherwise=catch_weight),
    }


def _ratio(part: Reals, whole: Reals, otherwise: Reals | float = 1.0) -> Reals:
    return np.where(whole > 0, part / np.where(whole > 0, whole, 1.0), otherwise)
