"""From the text of a Report.sso to a model output, with the comparisons for its check."""

import re
from dataclasses import replace

import numpy as np

from fishrp import limits
from fishrp.errors import InputError, some, spans
from fishrp.models import Integers, Reals
from fishrp.models.per_recruit.f_measures import ExploitationRate, FMeasure, PooledF, SumOfFleets
from fishrp.readers.ss3.benchmarks import Estimates, with_benchmarks
from fishrp.readers.ss3.fleets import AgeSelex, bycatch_counts_as_yield, fishing_fleets
from fishrp.readers.ss3.morphs import Morph, Morphs, group_names
from fishrp.readers.ss3.report import FULL_REPORT, Report
from fishrp.readers.ss3.schedules import ScheduleReader
from fishrp.readers.ss3.scope import refuse_out_of_scope
from fishrp.readers.whole_model.output import Group, ModelOutput
from fishrp.readers.whole_model.self_check import TOLERANCE, worst

PROGRAM = "Stock Synthesis"

_AGES_OF_F = re.compile(r"Z-M;_for_ages_(unweighted_)?(\d{1,3})_(\d{1,3})")
_UNSTATED_UNIT = "units of spawning output"
# The values at which three of the five fecundity functions give a fish's own weight.
_EGGS_AS_WEIGHT = (
    {"Eggs/kg_inter": 1, "Eggs/kg_slope_wt": 0},
    {"Eggs_scalar": 1, "Eggs_exp_wt": 1},
    {"Eggs_intercept": 0, "Eggs_slope_Wt": 1},
)


def read_report(text: str, source: str) -> ModelOutput:
    report = Report(text, source)
    refuse_out_of_scope(report)
    selex, estimates = AgeSelex(report), Estimates.of(report)
    series = report.needed("TIME_SERIES", "Area Yr").where("Era", "TIME")
    years = sorted({int(year) for year in series.cells("Yr")})
    if not years or years[-1] - years[0] >= limits.YEARS:
        raise InputError(f"{series.place} must have years, within the limit of {limits.YEARS}. {FULL_REPORT}")
    fleets = fishing_fleets(report)
    has_fixed_fleet = any(fleet.is_fixed for fleet in fleets)
    reader = ScheduleReader(
        Morphs(report, years),
        selex,
        fleets,
        spawning_time=report.number("Spawn_timing_in_season:", "spawntiming as frac. of year:"),
        bycatch_is_yield=has_fixed_fleet and bycatch_counts_as_yield(report, estimates["Dead_Catch_MSY"]),
    )
    reader = replace(reader, female_factor=_female_factor(reader, estimates), is_biomass=_is_biomass(reader, estimates))
    output = _model_output(reader, estimates)
    if worst(output.comparisons).difference > TOLERANCE:
        # In some reports only the combined rows hold the benchmark's selectivity.
        other = _model_output(replace(reader, uses_combined_rows=True), estimates)
        if worst(other.comparisons).difference <= TOLERANCE:
            return other
    return output


def _female_factor(reader: ScheduleReader, estimates: Estimates) -> float:
    """No line says whether a one-sex model counts only its females, so the first year's SSB must show it."""
    morphs, first_year = reader.morphs, reader.morphs.years[0]
    if not all(morph.is_female for morph in morphs.all):
        return 1.0
    rebuilt = 0.0
    for morph in morphs.all:
        start, middle = (morphs.numbers(morph, [first_year], time) for time in ("B", "M"))
        spawners = np.nan_to_num(start * (middle / start) ** (2 * reader.spawning_time))
        rebuilt += (spawners * reader.selex.rows("Fecund", "NA", [first_year], morph.number))[0, 1:].sum()
    fraction = estimates["FracFemale_GP_1"]
    return fraction if np.isclose(estimates[f"SSB_{first_year}"], rebuilt * fraction, rtol=0.01, atol=0) else 1.0


def _reads_fecundity(report: Report) -> bool:
    """Whether spawning output at age is an input, whose unit no parameter shows."""
    return report.number("Empirical_wt_at_age(0,1):") == 1 or report.number("Maturity:") in (4, 5)


def _is_biomass(reader: ScheduleReader, estimates: Estimates) -> bool:
    """Whether spawning output is the weight of mature fish, and not eggs."""
    morphs = reader.morphs
    if not _reads_fecundity(morphs.report):
        return any(
            all(estimates[f"{label}_Fem_GP_1"] == value for label, value in parameters.items())
            for parameters in _EGGS_AS_WEIGHT
        )
    # The oldest fish are mature, so they give their own weight, or half of it if only the females count.
    female, years = next(morph for morph in morphs.all if morph.is_female), morphs.years[:1]
    output = reader.selex.rows("Fecund", "NA", years, female.number)[0, -1]
    return bool(0.4 < output / morphs.weights(female, years)[0, -1] < 1.5)


def _model_output(reader: ScheduleReader, estimates: Estimates) -> ModelOutput:
    report, years = reader.morphs.report, reader.morphs.years
    entering, first_age = reader.morphs.entering()
    morphs, total = list(entering), sum(entering.values())
    groups = [
        Group(
            name,
            entering[morph] / total,
            yearly={quantity: values[..., first_age:] for quantity, values in reader.yearly(morph).items()},
            benchmark={quantity: values[first_age:] for quantity, values in reader.benchmark(morph).items()},
        )
        for morph, name in zip(morphs, group_names(morphs), strict=True)
    ]
    ages = np.arange(first_age, reader.selex.age_count)
    directed = np.array([group.benchmark["f"] - group.benchmark.get("bycatch_f", 0.0) for group in groups]).T
    if not directed.max() > 0:
        raise InputError(f"{report.source} has no fishing in its benchmark years, so no selectivity. Choose others.")
    fbar, guesses = _fbar(report, ages, directed)
    if not reader.is_biomass:
        guesses["units.spawning_output"] = "the model counts eggs or the like, in a unit that the report does not state"
    elif _reads_fecundity(report):
        guesses["units.biomass"] = "spawning output at age is an input of this model, and its size suggests biomass"
    series = {"ssb": np.array([estimates[f"SSB_{year}"] for year in years])}
    # The reported catch includes any fixed bycatch, whose fish do not have the catch weights.
    if not any(fleet.is_fixed for fleet in reader.fleets):
        series["catch"] = _dead_catch(report, years)
    ssb_sd = estimates.deviations.get(f"SSB_{years[-1]}", np.nan) / estimates[f"SSB_{years[-1]}"]
    output = ModelOutput(
        program=PROGRAM,
        years=np.array(years),
        ages=ages,
        groups=groups,
        fbar=fbar,
        yield_kind="catch",
        numbers_unit="thousands",
        spawning_unit=None if reader.is_biomass else _UNSTATED_UNIT,
        f_measure=_f_measure(reader, morphs, groups, first_age, directed),
        recruitment_sd=estimates["SR_sigmaR"] if estimates["SR_sigmaR"] >= 0 else None,
        series=series,
        ssb_log_sd=float(np.sqrt(np.log1p(ssb_sd**2))) if ssb_sd > 0 else None,
        first_free_class=_first_free_class(estimates),
        benchmark_years=_benchmark_years(report),
        explanations=_explanations(reader),
        guesses=guesses,
    )
    return with_benchmarks(output, report, estimates, total)


def _first_free_class(estimates: Estimates) -> int | None:
    """The start of the main recruitment deviations."""
    matches = (re.fullmatch(r"Main_RecrDev_(\d{1,4})", label) for label in estimates.values)
    return min((int(match[1]) for match in matches if match), default=None)


def _dead_catch(report: Report, years: list[int]) -> Reals:
    """Of all fleets and areas in each year, in tonnes."""
    series = report.needed("TIME_SERIES", "Area Yr").where("Era", "TIME")
    fleets = [series.numbers(header) for header in series.headers if header.startswith("dead(B)")]
    by_row, row_years = np.sum(fleets, axis=0), series.numbers("Yr")
    return np.array([by_row[row_years == year].sum() if fleets else np.nan for year in years])


def _benchmark_years(report: Report) -> str:
    """Newer reports name them, as the first and last year of each kind of average."""
    ends = re.findall(r"\d{1,4}", report.line("Benchmark_years:") or "")
    if len(ends) < 6:
        return ""
    periods = [spans(range(int(ends[start]), int(ends[start + 1]) + 1)) for start in (0, 2, 4)]
    return "biology of {}, selectivity of {}, fleets' shares of {}".format(*periods)


def _basis(report: Report) -> str:
    return report.line("F_report_basis:", "F_std_report_basis:") or ""


def _fbar(report: Report, ages: Integers, directed: Reals) -> tuple[tuple[int, int], dict[str, str]]:
    """The ages of the report's own F, or else a guess: up to five of the most selected, clear of the plus group."""
    named = _AGES_OF_F.search(_basis(report))
    if named and ages[0] <= int(named[2]) <= int(named[3]) <= ages[-1]:
        return (int(named[2]), int(named[3])), {}
    selectivity = directed.sum(axis=1)[: max(len(ages) - 2, 1)]
    selected = ages[: len(selectivity)][selectivity >= 0.8 * selectivity.max()]
    first = int(selected[0])
    last = max(age for age in range(first, first + 5) if set(range(first, age + 1)) <= set(selected))
    return (first, last), {"ages.fbar": "the report names no ages for a mean F, and these are well selected"}


def _f_measure(
    reader: ScheduleReader, morphs: list[Morph], groups: list[Group], first_age: int, directed: Reals
) -> FMeasure:
    report = reader.morphs.report
    basis = _basis(report)
    named = _AGES_OF_F.search(basis)
    if named:
        positions = tuple(range(max(int(named[2]) - first_age, 0), int(named[3]) - first_age + 1))
        kind = "mean F" if named[1] else "F weighted by numbers"
        return PooledF(
            f"{kind} of ages {named[2]}-{named[3]}", positions, pools_ages=not named[1], age_count=len(directed)
        )
    if "sum(full_Fs)" in basis:
        full_f, fixed = (reader.sum_of_full_f(morphs[0], is_fixed) for is_fixed in (False, True))
        return SumOfFleets("sum of the fleets' full F", directed / full_f, fixed)
    if "Exploit" not in basis:
        raise InputError(f"{report.source} states F as '{basis[:80]}', which fishrp does not know. Choose another.")
    stated_age = re.search(r"BioSmry_age:_(\d{1,3})", report.opening_of("TIME_SERIES"))
    summary_age = int(stated_age[1]) if stated_age else 0
    is_counted = (np.arange(first_age, reader.selex.age_count) >= summary_age)[:, None]
    if "Exploit(num)" in basis:
        ones = np.ones(directed.shape)
        return ExploitationRate(f"catch over numbers of age {summary_age}+", ones * is_counted, ones, ones)
    weights = [reader.morphs.weights(morph, [reader.morphs.benchmark_year])[0, first_age:] for morph in morphs]
    return ExploitationRate(
        f"catch over biomass of age {summary_age}+",
        stock_weight=np.array(weights).T * is_counted,
        catch_weight=np.array([group.benchmark["catch_weight"] for group in groups]).T,
        bycatch_weight=np.array([reader.bycatch_weight(morph)[first_age:] for morph in morphs]).T,
    )


def _explanations(reader: ScheduleReader) -> list[str]:
    sentences = []
    fixed = [fleet.name for fleet in reader.fleets if fleet.is_fixed]
    if fixed:
        counts = "counts" if reader.bycatch_is_yield else "does not count"
        sentences.append(f"The bycatch of {some(fixed)} keeps its F whatever the effort, and {counts} as yield.")
    if reader.female_factor != 1:
        sentences.append(f"Spawning output counts females only, as {reader.female_factor:g} of the fish (FracFemale).")
    return sentences
