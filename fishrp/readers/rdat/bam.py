"""The Beaufort Assessment Model. Each stock has its own version of it, so names drift."""

import re
from dataclasses import replace

import numpy as np

from fishrp.errors import InputError, spans
from fishrp.models import Reals
from fishrp.models.per_recruit.f_measures import ApicalF
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.readers.rdat.parts import Parts
from fishrp.readers.units import COUNT, MASS
from fishrp.readers.whole_model.output import Comparison, Group, ModelOutput, Quantities, as_maturity_and_weight
from fishrp.readers.whole_model.self_check import TOLERANCE

# The units that end the names of weights, in kg.
_SUFFIXES = {"klb": 1000 * MASS["lb"], "mt": MASS["tonnes"]}
_IN_TONNES = re.compile(r"metric ton(ne)?s?|mt", re.IGNORECASE)


def read_bam(parts: Parts) -> ModelOutput:
    years = parts.years()
    ages = parts.ages(parts.number("a.series$age"), len(parts.array("a.series$age")))
    numbers_unit = _numbers_unit(parts)
    is_biomass = bool(_IN_TONNES.fullmatch(parts.text("info$units.ssb"))) and numbers_unit == "ones"
    benchmark = _benchmark(parts, len(ages), is_biomass)
    yearly = benchmark | {"n": parts.table("N.age", years, ages), "f": parts.table("F.age", years, ages)}
    if parts.has("M.age"):
        yearly["m"] = parts.table("M.age", years, ages)
    if parts.has("SSB.age.pred") and parts.has("N.age.spawn") and not is_biomass:
        yearly["spawning_output"] = parts.table("SSB.age.pred", years, ages) / parts.table("N.age.spawn", years, ages)
    apical_age = int(ages[np.argmax(benchmark["f"])])
    is_assessed = np.isin(parts.array("t.series$year"), years)
    lag, sigma = parts.optional("parms$rec.lag"), parts.optional("parms$R.sigma.par")
    output = ModelOutput(
        program="BAM",
        title=parts.text("info$species"),
        years=years,
        ages=ages,
        groups=[Group("", 1.0, yearly, benchmark)],
        fbar=(apical_age, apical_age),
        yield_kind="landings",
        numbers_unit=numbers_unit,
        biomass_scale=COUNT[numbers_unit] / MASS["tonnes"],
        spawning_unit=None if is_biomass else parts.text("info$units.ssb")[:60] or "units of spawning output",
        f_measure=ApicalF("F of the most selected age"),
        curve=_curve(parts),
        recruitment_sd=sigma if sigma > 0 else None,
        lag=int(lag) if lag >= 0 else None,
        first_free_class=_first_free_class(parts, lag if lag >= 0 else ages[0]),
        series={"ssb": parts.array("t.series$SSB")[is_assessed]},
        explanations=[f"BAM's F is that of the most selected age, so the mean F is that of age {apical_age} alone."],
    )
    return _with_points(_with_weights_in_step(_with_reported_ssb(output), parts), parts)


def _first_free_class(parts: Parts, lag: float) -> int | None:
    """The deviation of recruitment is zero in the years before BAM estimates it."""
    if not parts.has("t.series$logR.dev"):
        return None
    years = parts.array("t.series$year")[np.abs(parts.array("t.series$logR.dev")) > 0]
    return int(years[0] - lag) if len(years) else None


def _numbers_unit(parts: Parts) -> str:
    label = parts.text("info$units.rec").lower()
    for pattern, unit in (("billion", "billions"), ("million", "millions"), ("thousand|1000", "thousands")):
        if re.search(pattern, label):
            return unit
    if not re.fullmatch(r"(numbers?( of)?)? ?(fish)?", label):
        raise InputError(f"{parts.source} counts recruits in '{label[:40]}', which is not a unit that fishrp knows.")
    return "ones"


def _benchmark(parts: Parts, age_count: int, is_biomass: bool) -> Quantities:
    """The file holds the schedules behind its points, with the fleets combined at their recent shares of F."""
    selectivity = parts.array("sel.age$sel.v.wgted.tot")
    landed = parts.array("sel.age$sel.v.wgted.L")
    output = parts.array("a.series$reprod.endyr" if parts.has("a.series$reprod.endyr") else "a.series$reprod")
    landings_weight = _weight(parts, "wgted.L.")
    if landings_weight is None:
        raise InputError(f"{parts.source} has no column of a.series named like wgted.L.klb, for the landings' weight.")
    table = {
        "f": selectivity,
        "m": parts.array("a.series$M"),
        "landed_fraction": np.minimum(np.nan_to_num(landed / selectivity, nan=1.0), 1.0),
        "landings_weight": landings_weight,
        "f_before_spawning": np.full(age_count, parts.number("parms$spawn.time")),
        "m_before_spawning": np.full(age_count, parts.number("parms$spawn.time")),
    }
    discards_weight = _weight(parts, "wgted.D.")
    if discards_weight is not None:
        table["discards_weight"] = discards_weight
    weight = parts.array("a.series$wgt.mt") * MASS["tonnes"] if parts.has("a.series$wgt.mt") else landings_weight
    if is_biomass:
        table |= as_maturity_and_weight(output * MASS["tonnes"], weight)
    else:
        table |= {"spawning_output": output, "stock_weight": weight}
        table |= _mature_females(parts)
    if any(values.shape != (age_count,) for values in table.values()):
        raise InputError(f"{parts.source}: a.series and sel.age do not have a value for each of the {age_count} ages.")
    return table


def _mature_females(parts: Parts) -> Quantities:
    """Their share of the fish at each age, for the indices other than the model's own."""
    if not parts.has("a.series$mat.female"):
        return {}
    sex_ratios = [f"a.series${name}" for name in parts.part("a.series").names if name.startswith("prop.female")]
    return {"maturity": parts.array("a.series$mat.female") * (parts.array(sex_ratios[0]) if sex_ratios else 1.0)}


def _weight(parts: Parts, marker: str) -> Reals | None:
    """In kg, from the column whose name holds the marker and ends in a unit."""
    for name in parts.part("a.series").names:
        suffix = name.rpartition(".")[2]
        if marker in name and suffix in _SUFFIXES:
            return parts.array(f"a.series${name}") * _SUFFIXES[suffix]
    return None


def _curve(parts: Parts) -> BevertonHolt:
    """BAM's equilibrium is bias-corrected, which gives another Beverton-Holt curve."""
    kind, r0 = parts.text("info$rec.model"), parts.number("parms$R0")
    if kind == "Mean":
        return BevertonHolt.of(r0 * parts.number("parms$Mean.biascorr"), 0.0)
    if kind != "BH-steep":
        raise InputError(
            f"{parts.source} is not imported, as its recruitment model is '{kind[:40]}'. "
            "fishrp reads BH-steep and Mean. Export its tables by age as CSV."
        )
    median = BevertonHolt.from_steepness(parts.number("parms$BH.steep"), r0, parts.number("parms$BH.Phi0"))
    return BevertonHolt(median.a * parts.number("parms$BH.biascorr"), median.b)


def _with_reported_ssb(output: ModelOutput) -> ModelOutput:
    """BAM counts the first year's spawners under its initial F, and may write only one year's output per fish."""
    factors = output.series["ssb"] / output.rebuilt_ssb()
    differs = ~np.isclose(factors, 1, rtol=0, atol=1e-5)
    if not differs.any():
        return output
    (group,) = output.groups
    name = "spawning_output" if output.spawning_unit else "stock_weight"
    scaled = group.yearly[name] * np.where(differs, factors, 1.0)[:, None]
    remark = (
        f"BAM's tables by age miss its own SSB by up to {100 * np.abs(factors - 1).max():.2g}% in "
        f"{spans(output.years[differs])}, where {name} is scaled to match it."
    )
    return replace(output, groups=[replace(group, yearly=group.yearly | {name: scaled})], remarks=[remark])


def _reported_msy(parts: Parts) -> tuple[str, float]:
    """The name of the file's MSY, and its value in tonnes."""
    if parts.has("parms$msy.klb"):
        return "msy.klb", parts.number("parms$msy.klb") * _SUFFIXES["klb"] / MASS["tonnes"]
    return "msy.mt", parts.number("parms$msy.mt") * (1000 if "1000" in parts.text("info$units.landings") else 1)


def _with_weights_in_step(output: ModelOutput, parts: Parts) -> ModelOutput:
    """Weights labelled as tonnes may be kg, which only the reported MSY shows."""
    _, landings = output.equilibrium_at(parts.number("parms$Fmsy"))
    if not np.isclose(landings / 1000, _reported_msy(parts)[1], rtol=TOLERANCE, atol=0):
        return output
    (group,) = output.groups
    mislabelled = {"landings_weight", "discards_weight"} | (set() if parts.has("a.series$wgt.mt") else {"stock_weight"})

    def in_kg(table: Quantities) -> Quantities:
        return {name: values / 1000 if name in mislabelled else values for name, values in table.items()}

    remark = "The weights of the landings are taken as 1000 times less than their label says, as BAM's own MSY shows."
    group = replace(group, yearly=in_kg(group.yearly), benchmark=in_kg(group.benchmark))
    return replace(output, groups=[group], remarks=[*output.remarks, remark])


def _with_points(output: ModelOutput, parts: Parts) -> ModelOutput:
    fmsy, (msy_name, msy) = parts.number("parms$Fmsy"), _reported_msy(parts)
    ssb, landings = output.equilibrium_at(fmsy)
    comparisons = [
        Comparison("unfished spawners per recruit", parts.number("pr.series$spr"), output.unfished_spr()),
        Comparison("SSBmsy", parts.number("parms$SSBmsy"), ssb),
        Comparison("MSY", msy, landings),
    ]
    explanation = (
        f"The file gives Fmsy {fmsy:g}, SSBmsy {parts.number('parms$SSBmsy'):.6g} and "
        f"{msy_name} {parts.number(f'parms${msy_name}'):.6g}, which is {msy:.6g} tonnes."
    )
    doubts = []
    if fmsy >= np.nanmax(parts.array("eq.series$F.eq")):
        doubts.append(f"{parts.source}: BAM's Fmsy of {fmsy:g} is the end of its search, and not a maximum.")
    elif output.curve and output.curve.b.item() == 0:
        doubts.append(f"{parts.source}: recruitment is constant in this model, so its Fmsy is only Fmax, a proxy.")
    # The biomass at an SPR point uses a recruitment that is chosen stock by stock.
    management: dict[str, str | float] = {}
    if parts.optional("spr.brps$R.F30") > 0:
        management["recruits"] = parts.number("spr.brps$R.F30")
    return replace(
        output,
        comparisons=comparisons,
        management=management,
        explanations=[*output.explanations, explanation],
        doubts=doubts,
    )
