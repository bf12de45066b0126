"""ASAP 3, whose reference points use the last year's biology and selectivity."""

from dataclasses import replace

import numpy as np

from fishrp.errors import InputError
from fishrp.models import Integers
from fishrp.models.per_recruit.f_points import F_LIMIT, f_at_spr, f_max, f_tenth, spr_at
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.readers.rdat.parts import Parts
from fishrp.readers.whole_model.output import Comparison, Group, ModelOutput, Quantities
from fishrp.readers.whole_model.self_check import series_comparison

# Assessments fix the steepness at or near 1 in order to have mean recruitment.
_FLAT_STEEPNESS = 0.985
_WEIGHTINGS = {2: "numbers", 3: "biomass"}


def read_asap(parts: Parts) -> ModelOutput:
    if (parts.part("control.parms$directed.fleet").numbers() == 0).any():
        raise InputError(
            f"{parts.source} is not imported, as it has a fleet that is not directed, whose F ASAP holds fixed. "
            "Describe the stock with tables by age, and give that fleet as at_age.bycatch_f."
        )
    years, ages = parts.years(), parts.ages(1, parts.number("parms$nages"))
    is_fecundity = parts.optional("options$isfecund") == 1
    output = ModelOutput(
        program="ASAP",
        years=years,
        ages=ages,
        groups=[Group("", 1.0, _yearly(parts, years, ages, is_fecundity))],
        fbar=(int(parts.number("options$Freport.agemin")), int(parts.number("options$Freport.agemax"))),
        yield_kind="landings",
        numbers_unit=None,
        spawning_unit="units of fecundity" if is_fecundity else None,
        series={"ssb": parts.array("SSB")[: len(years)]},
        management={"Ftarget": "F40%"},
        explanations=[
            f"ASAP's points use the last year alone, so the biology and selectivity years are both {years[-1]}. "
            "Managers' values may rest on averages and projections, and need not equal them."
        ],
    )
    if not ages[0] <= output.fbar[0] <= output.fbar[1] <= ages[-1]:
        raise InputError(f"{parts.source}: the ages of F.report, {output.fbar}, are not among the model's ages.")
    return _with_comparisons(_with_curve(output, parts), parts)


def _yearly(parts: Parts, years: Integers, ages: Integers, is_fecundity: bool) -> Quantities:
    paths = {
        "n": "N.age",
        "f": "F.age",
        "m": "M.age",
        "stock_weight": "WAA.mats$WAA.ssb",
        "landings_weight": "WAA.mats$WAA.catch.all",
        # With isfecund, what ASAP calls maturity is the whole spawning output of a fish.
        "spawning_output" if is_fecundity else "maturity": "maturity",
    }
    table = {name: parts.table(path, years, ages) for name, path in paths.items()}
    table["f_before_spawning"] = table["m_before_spawning"] = np.full(len(ages), parts.number("options$frac.yr.spawn"))
    discarding = [name for name in parts.part("fleet.FAA").names if name.startswith("FAA.discarded.")]
    discarded = sum((parts.table(f"fleet.FAA${name}", years, ages) for name in discarding), np.zeros(table["f"].shape))
    table["landed_fraction"] = np.clip(1 - np.nan_to_num(discarded / table["f"]), 0, 1)
    if discarded.any():
        table["discards_weight"] = parts.table("WAA.mats$WAA.discard.all", years, ages)
    return table


def _with_curve(output: ModelOutput, parts: Parts) -> ModelOutput:
    steepness = parts.number("SR.parms$SR.steepness")
    if steepness < _FLAT_STEEPNESS:
        curve = BevertonHolt.of(parts.number("SR.parms$SR.alpha"), parts.number("SR.parms$SR.beta"))
        return replace(output, curve=curve)
    explanation = (
        f"The steepness is {steepness:g}, which means mean recruitment, so the file has no Fmsy. F40% is the usual "
        "proxy, and brp gives it with its biomass and yield. brp --refit fits curves to the series."
    )
    return replace(output, explanations=[*output.explanations, explanation])


def _with_comparisons(output: ModelOutput, parts: Parts) -> ModelOutput:
    comparisons = [series_comparison(output)]
    weighting = _WEIGHTINGS.get(int(parts.number("options$Freport.wtopt")))
    if weighting:
        doubt = (
            f"{parts.source}: ASAP weights its F by {weighting}, and fishrp gives the plain mean. "
            "Their F points differ, and were not compared."
        )
        return replace(output, comparisons=comparisons, doubts=[doubt])
    output = replace(output, series=output.series | {"fbar": parts.array("F.report")[: len(output.years)]})
    model = output.per_recruit()
    if not model.selectivity[model.fbar].any():
        raise InputError(f"{parts.source} has no fishing in {output.years[-1]}, so no selectivity to use.")
    spr0 = spr_at(model, 0, 0.0)
    computed = {
        "F30": float(f_at_spr(model, 0, 0.3 * spr0)),
        "F40": float(f_at_spr(model, 0, 0.4 * spr0)),
        "F01": f_tenth(model),
        "Fmax": f_max(model),
    }
    # ASAP searches up to a fully selected F of 10, and reports the end of its search if the point lies beyond.
    searched = 0.99 * F_LIMIT * model.selectivity[model.fbar].mean() / model.selectivity.max()
    for name, value in computed.items():
        if parts.number(f"Fref${name}") < searched:
            comparisons.append(Comparison(name, parts.number(f"Fref${name}"), value))
    return replace(output, comparisons=comparisons)
