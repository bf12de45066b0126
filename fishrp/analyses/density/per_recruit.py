"""Values per recruit, which have no single value where biology follows density."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from fishrp.analyses.density.points import CONSTANT
from fishrp.analyses.shared.density import DensityDependence, maturity_in
from fishrp.analyses.shared.per_recruit import BEYOND_LIMIT, too_much_left
from fishrp.inputs.age_schedule import AgeSchedule
from fishrp.models.density.equilibrium import ResponsiveModel
from fishrp.models.per_recruit.f_points import f_at_spr, f_tenth, spr_at
from fishrp.result import PER_YEAR, Summary
from fishrp.stock.indices import Index

_PERCENTS = (30, 35, 40)


def responsive_model(
    schedule: AgeSchedule, index: Index, dependence: DensityDependence, skipped: int
) -> ResponsiveModel:
    """The model of one index, without the `skipped` youngest ages."""
    unrecruited = len(schedule.m) - len(dependence.density_weights)
    return ResponsiveModel(
        at_reference=replace(schedule, indices=(index,)).model().without_youngest(skipped),
        density_weights=np.append(np.zeros(unrecruited), dependence.density_weights)[skipped:],
        maturity=maturity_in(schedule, index)[skipped:],
        weight_power=index.weight_power,
        response=dependence.response,
    )


def add_range_rows(
    schedule: AgeSchedule, dependence: DensityDependence, percents: Iterable[float], summary: Summary
) -> None:
    """Today's values, and with a response those at the lowest and the highest observed density."""
    response = dependence.response
    log_densities = {CONSTANT: response.reference}
    if response.acts:
        log_densities |= {"lowest density": response.lowest, "highest density": response.highest}
    for scenario, log_density in log_densities.items():
        weak = "" if scenario == CONSTANT else dependence.weak
        for index in schedule.indices:
            model = responsive_model(schedule, index, dependence, skipped=0).at_density(log_density)
            if index == schedule.indices[0]:
                no_point = f"yield per recruit does not level off below {BEYOND_LIMIT}"
                summary.within(scenario=scenario).add("F0.1", f_tenth(model), PER_YEAR, weak=weak, undefined=no_point)
            rows, unfished = summary.within(scenario=scenario, index=index.name), float(spr_at(model, 0, 0.0))
            rows.add("SPR0", unfished / index.scale, index.per_recruit_unit, weak=weak)
            for percent in sorted({*_PERCENTS, *percents}):
                f = float(f_at_spr(model, 0, unfished * percent / 100))
                rows.add(f"F{percent:g}%", f, PER_YEAR, weak=weak, undefined=too_much_left(percent, index.name))
