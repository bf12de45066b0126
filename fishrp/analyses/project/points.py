"""The reference points that scenarios may name, each worked out only when it is first needed."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from fishrp.analyses.project.options import Options
from fishrp.analyses.shared.management.declared import management_index
from fishrp.analyses.shared.projection.biomass_points import (
    BiomassPoints,
    Point,
    biomass_points,
    equilibrium_point,
    management_point,
)
from fishrp.analyses.shared.projection.recruitment import Curves, FittedCurves, projection_curves
from fishrp.analyses.shared.projection.settings import settings_for, typed_stock_sizes, without_stock_sizes
from fishrp.errors import InputError
from fishrp.inputs.indices import Index
from fishrp.result import Notes
from fishrp.stock.stock import Stock

F_NAMES = ("Fsq", "Fmsy", "Ftarget", "Fbuf", "Flim")
SIZE_NAMES = ("Blim", "Bpa", "Btrigger", "MBAL", "Bbuf", "Btarget")


@dataclass(frozen=True)
class Points:
    """`biomass` is for the index on which recruitment depends. `used_f` collects the values of F that were named."""

    stock: Stock
    options: Options
    settings: Options
    curves: Curves
    biomass: BiomassPoints
    f_status_quo: float
    notes: Notes
    used_f: dict[str, Point] = field(default_factory=dict)

    def f(self, name: str) -> Point:
        if name == "Fsq":
            self.used_f[name] = Point(self.f_status_quo, "the mean F of the selectivity years")
        else:
            self.used_f[name] = self._fmsy if name == "Fmsy" else self._from_management(name)
        return self.used_f[name]

    @property
    def uses_replicates(self) -> bool:
        """Whether Blim, or an F named so far, is a median over replicates whose curves differ."""
        settings = self.settings
        solves_fmsy = "Fmsy" in self.used_f and settings.fmsy is None
        solves_blim = settings.blim_b0 is not None or settings.blim_bmsy is not None
        curves_differ = isinstance(self.curves, FittedCurves) or len(self.curves.models) > 1
        return curves_differ and (solves_fmsy or solves_blim)

    def stock_size(self, name: str, index: Index) -> Point:
        if name not in ("Blim", "Bpa", "Btrigger"):
            if management_index(self.stock) != index:
                raise self.stock.error("management.index", f"is not {index.name}, so a rule on that cannot use {name}.")
            return self._from_management(name)
        biomass = self.biomass if index == self.biomass.index else self._of_other_index(index)
        if name == "Btrigger" and self.settings.btrigger == "p05":
            raise self.stock.error(
                "advice.btrigger", "is p05, which only advice works out. Run that, and give its value with --btrigger."
            )
        point = {"Blim": biomass.blim, "Bpa": biomass.bpa, "Btrigger": biomass.btrigger}[name]
        if np.isnan(point.value):
            raise InputError(
                f"{self.stock.document.source}: the rule needs {name}, and {biomass.blim.how}. Give --blim."
            )
        return point

    def _of_other_index(self, index: Index) -> BiomassPoints:
        """Stock sizes that were typed are in the unit of the first index, so they do not count here."""
        typed, first = typed_stock_sizes(self.options), self.biomass.index.name
        if typed:
            self.notes.warn(
                f"{' and '.join(typed)} is in the unit of {first}, so a rule on {index.name} does not use it. "
                f"For a rule on {first}, write it as {first}=RULE."
            )
        settings = settings_for(self.stock, index.name, without_stock_sizes(self.options), Notes())
        curves = projection_curves(self.stock, index, replace(settings, index=[]), Notes(), prefer_given=True)
        biomass = biomass_points(self.stock, index, curves, self.notes)
        biomass.warn_if_assumed(self.notes)
        return biomass

    def _from_management(self, name: str) -> Point:
        point = management_point(self.stock, name, self.settings, self.notes)
        if point is None:
            example = "0.3" if name in F_NAMES else "100000"
            raise self.stock.lacks(f"{name}, which a scenario names", f"management:\n  {name}: {example}")
        return point

    @cached_property
    def _fmsy(self) -> Point:
        if self.settings.fmsy is not None:
            return Point(self.settings.fmsy, "declared", declared=True)
        breakpoint = self.biomass.breakpoint(self.settings.breakpoint)
        fmsy = equilibrium_point("Fmsy", self.stock, self.biomass.index, self.curves, breakpoint, self.notes)
        remedy = "Run advice, and declare the Fmsy that is adopted with --fmsy or advice.fmsy."
        if not 0 < fmsy.value < np.inf:
            raise InputError(f"{self.stock.document.source}: Fmsy is not declared, and the curves give none. {remedy}")
        self.notes.warn(f"Fmsy is not declared, so {fmsy.value:.3g} is used, {fmsy.how}. {remedy}")
        return fmsy
