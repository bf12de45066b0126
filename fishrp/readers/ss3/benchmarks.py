"""The reference points that a report gives, and the checks and remarks that follow from them."""

import re
from dataclasses import dataclass, replace

import numpy as np

from fishrp.errors import InputError
from fishrp.models.per_recruit.by_group import GroupModel
from fishrp.models.per_recruit.f_points import SEARCH_GRID, spr_at
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.models.recruitment.equilibrium import equilibrium
from fishrp.readers.ss3.report import FULL_REPORT, Report
from fishrp.readers.whole_model.output import Comparison, ModelOutput
from fishrp.readers.whole_model.self_check import TOLERANCE

_BEVERTON_HOLT = ("3", "6")
_CONSTANT = "4"


@dataclass(frozen=True)
class Estimates:
    """The tables DERIVED_QUANTITIES and PARAMETERS, by label. What is absent is NaN."""

    values: dict[str, float]
    deviations: dict[str, float]

    @classmethod
    def of(cls, report: Report) -> "Estimates":
        derived = report.needed("DERIVED_QUANTITIES", "Label Value")
        parameters = report.needed("PARAMETERS", "Num Label")
        # Version 3.30.13 writes Fstd_ for annF_.
        labels = [label.replace("Fstd_", "annF_").replace("_Unfished", "_unfished") for label in derived.cells("Label")]
        values = dict(zip(parameters.cells("Label"), parameters.numbers("Value"), strict=True))
        values |= dict(zip(labels, derived.numbers("Value"), strict=True))
        estimates = cls(values, dict(zip(labels, derived.numbers("StdDev"), strict=True)))
        if not (estimates["SSB_SPR"] > 0 and estimates["SSB_unfished"] > 0) and not estimates["annF_MSY"] > 0:
            raise InputError(f"{report.source} has no benchmarks (SSB_SPR) to check an import against. {FULL_REPORT}")
        return estimates

    def __getitem__(self, label: str) -> float:
        return self.values.get(label, np.nan)


def with_benchmarks(output: ModelOutput, report: Report, estimates: Estimates, entering: float) -> ModelOutput:
    """Adds the curve and the comparisons. `entering` is the fish of the first age for each of the model's recruits."""
    model = output.per_recruit()
    spr0 = output.unfished_spr()
    r0 = np.exp(estimates["SR_LN(R0)"]) * entering
    function = _curve_number(report)
    if function not in (*_BEVERTON_HOLT, _CONSTANT):
        return _without_curve(
            output, model, estimates, function, Comparison("SSB_unfished", estimates["SSB_unfished"], r0 * spr0)
        )
    steepness = next(
        (value for label, value in estimates.values.items() if re.fullmatch("SR_BH\\w*_steep", label)), np.nan
    )
    follows_virgin = re.search(r"\n1 +# timevary_bio_4SRR", report.opening_of("SPAWN_RECRUIT"))
    curve = BevertonHolt.from_steepness(
        1.0 if function == _CONSTANT else steepness, r0, estimates["SSB_Virgin"] / r0 if follows_virgin else spr0
    )
    output = replace(output, curve=curve)
    spr, ssb, catch = _equilibrium(output, model, estimates["annF_SPR"])
    comparisons = [
        Comparison("SSB_unfished", estimates["SSB_unfished"], curve.equilibrium(np.array(spr0)).item()),
        Comparison("SSB_SPR", estimates["SSB_SPR"], ssb),
        Comparison("Dead_Catch_SPR", estimates["Dead_Catch_SPR"], catch),
    ]
    management: dict[str, str | float] = {"Ftarget": f"F{round(100 * spr / spr0, 1):g}%"}
    if estimates["SSB_Btgt"] > 0:
        management["Btarget"] = f"{estimates['SSB_Btgt'] / estimates['SSB_unfished']:.4g} B0"
    return replace(
        output,
        comparisons=comparisons,
        management=management,
        explanations=[*output.explanations, _msy_explanation(estimates)],
        doubts=[*output.doubts, *_msy_doubts(output, model, estimates, report.source)],
    )


def _curve_number(report: Report) -> str:
    match = re.search(r"Function: *(\d+)|\n(\d+) +# SR_Function", report.opening_of("SPAWN_RECRUIT"))
    return (match[1] or match[2]) if match else "unknown"


def _equilibrium(output: ModelOutput, model: GroupModel, reported_f: float) -> tuple[float, float, float]:
    """Spawning output per recruit, spawning output and dead catch, at an F as the report measures it."""
    f = output.f_measure.mean_f_for(model, reported_f) if output.f_measure and reported_f > 0 else np.nan
    if not np.isfinite(f):
        return np.nan, np.nan, np.nan
    return spr_at(model, 0, f).item(), *output.equilibrium_at(f)


def _without_curve(
    output: ModelOutput, model: GroupModel, estimates: Estimates, function: str, unfished: Comparison
) -> ModelOutput:
    spr, _, _ = _equilibrium(output, model, estimates["annF_MSY"])
    ratio = spr / output.unfished_spr()
    explanation = (
        f"The model's stock-recruit function {function} is not Beverton-Holt, and is not imported. "
        "brp gives the per-recruit points, and with --refit those of curves fitted to the series."
    )
    return replace(
        output,
        comparisons=[unfished, Comparison("SPR_MSY", estimates["SPR_MSY"], ratio)],
        explanations=[*output.explanations, explanation],
    )


def _proxy(estimates: Estimates) -> str | None:
    """What the report's MSY is a copy of, if it is not a maximum of its own."""
    for reported, target, words in (
        ("SSB_MSY", "SSB_SPR", "its SPR target"),
        ("SSB_MSY", "SSB_Btgt", "its biomass target"),
        ("annF_MSY", "annF_F01", "F0.1"),
    ):
        if np.isclose(estimates[reported], estimates[target], rtol=1e-2 if target == "annF_F01" else 1e-5, atol=0):
            return words
    return None


def _msy_explanation(estimates: Estimates) -> str:
    return (
        f"The report gives annF_SPR {estimates['annF_SPR']:.6g}, annF_MSY {estimates['annF_MSY']:.6g}, "
        f"SSB_MSY {estimates['SSB_MSY']:.6g} and Dead_Catch_MSY {estimates['Dead_Catch_MSY']:.6g}."
    )


def _msy_doubts(output: ModelOutput, model: GroupModel, estimates: Estimates, source: str) -> list[str]:
    ending = "brp's Fmsy and MSY are the true maximum of the dead catch under the model's curve, and will differ."
    proxy = _proxy(estimates)
    if proxy:
        return [f"{source}: the report's MSY is only a proxy, taken at {proxy}. {ending}"]
    highest = np.nanmax(equilibrium(model, 0, output.curve, SEARCH_GRID).yields) if output.curve else np.nan
    if highest > estimates["Dead_Catch_MSY"] * (1 + TOLERANCE):
        return [f"{source}: the report's MSY is not the largest catch, so it follows another rule. {ending}"]
    below, reported, above = (
        _equilibrium(output, model, share * estimates["annF_MSY"])[2] for share in (0.99, 1, 1.01)
    )
    if max(below, above) > reported:
        return [f"{source}: the report's search for MSY stopped short, on a flat yield curve. {ending}"]
    return []
