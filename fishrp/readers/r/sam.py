"""Saved fits of the state-space model SAM (the R package stockassessment)."""

from dataclasses import replace

import numpy as np

from fishrp import limits
from fishrp.models import Integers, Mask, Reals
from fishrp.readers.r.flquant import Quant, weighted_mean
from fishrp.readers.r.objects import RObject
from fishrp.readers.r.saved import SAM, Saved, Totals
from fishrp.readers.r.stream import Damaged

_CATCH_FLEET = 0
_SUM_OF_FLEETS = 7
_FLEET_AXIS = 2
_TOLERANCE = 1e-5
_REPORTED = {"ssb": "logssb", "fbar": "logfbar", "recruits": "logR", "catch": "logCatch", "landings": "logLand"}
# For each slot: the data, the setting that has SAM smooth them, the smoothed values, and the words for them.
_BIOLOGY = {
    "stock.wt": ("stockMeanWeight", "stockWeightModel", "logSW", "stock weights"),
    "mat": ("propMat", "matureModel", "logitMO", "maturity"),
    "m": ("natMor", "mortalityModel", "logNM", "natural mortality"),
    "catch.wt": ("catchMeanWeight", "catchWeightModel", "logCW", "catch weights"),
}


def saved_sam_fit(fit: RObject, name: str, depth: int) -> Saved:
    """The fit as one fleet. Its `problem` is set unless that gives the SSB, mean F and recruits that it reports."""
    data, conf = fit.member("data"), fit.member("conf")
    years = _needed(fit, "data", "years").astype(int)
    first_age, last_age = (int(_needed(fit, "conf", end).flat[0]) for end in ("minAge", "maxAge"))
    if not 0 <= first_age <= last_age <= limits.AGE or len(years) > limits.YEARS:
        raise Damaged(f"it passes the limit of {limits.AGE} ages or {limits.YEARS} years")
    ages = np.arange(first_age, last_age + 1)
    arrays, modelled = _at_age(fit, len(years), len(ages))
    first_fbar_age, last_fbar_age = _needed(fit, "conf", "fbarRange").astype(int).tolist()
    plus_group = conf.member("maxAgePlusGroup").numbers()
    totals = reported_totals(
        years,
        names=fit.member("sdrep").member("value").names,
        values=fit.member("sdrep").member("value").numbers(),
        deviations=fit.member("sdrep").member("sd").numbers(),
    )
    saved = Saved(
        name=name,
        kind=SAM,
        is_stock=True,
        depth=depth,
        slots={slot: Quant.by_year_and_age(values, years, ages) for slot, values in arrays.items()},
        plus_group=bool(plus_group[0] == 1) if len(plus_group) else None,
        fbar=(first_fbar_age, last_fbar_age),
        totals=totals,
        last_catch_year=_last_catch_year(data, years),
        modelled=modelled,
        remarks=_remarks(len(_catch_fleets(fit)), modelled),
    )
    saved.slots["harvest"] = replace(saved.slots["harvest"], unit="f")
    is_in_mean = (ages >= first_fbar_age) & (ages <= last_fbar_age)
    return replace(saved, problem=_disagreement(arrays, is_in_mean, totals))


def reported_totals(years: Integers, names: list[str], values: Reals, deviations: Reals) -> Totals | None:
    """The yearly series in SAM's list of estimates, which holds their logarithms. The catch may end a year early."""
    labels = np.array(names, dtype=object)

    def series(estimates: Reals, label: str) -> Reals:
        return _padded(estimates[labels == label], len(years))

    if np.count_nonzero(labels == "logssb") != len(years):
        return None
    columns = {name: np.exp(series(values, label)) for name, label in _REPORTED.items() if label in names}
    return Totals(years, columns, series(deviations, "logssb") if len(deviations) == len(values) else None)


def _needed(fit: RObject, part: str, name: str) -> Reals:
    values = fit.member(part).member(name).array()
    if not values.size:
        raise Damaged(f"it has no {part}${name}")
    return values


def _padded(values: Reals, year_count: int) -> Reals:
    """Exactly one row for each year. The catch data may stop a year short, and smoothed biology runs on."""
    padded = np.full((year_count, *values.shape[1:]), np.nan)
    padded[: len(values)] = values[:year_count]
    return padded


def _catch_fleets(fit: RObject) -> Integers:
    return np.flatnonzero(_needed(fit, "data", "fleetTypes") == _CATCH_FLEET)


def _at_age(fit: RObject, year_count: int, age_count: int) -> tuple[dict[str, Reals], tuple[str, ...]]:
    """Each quantity as (years, ages), and the names of those that SAM has smoothed.

    Fleets are combined by their shares of F, which leaves the catch, the landings and SSB as they were.
    """

    def by_fleet(values: Reals) -> Reals:
        # Older versions have no dimension for fleets.
        values = _padded(np.atleast_3d(values), year_count)
        if values.shape[1] != age_count:
            raise Damaged(f"it has {age_count} ages, and a table with {values.shape[1]}")
        return values

    def from_data(name: str) -> Reals:
        return by_fleet(_needed(fit, "data", name))

    biology, modelled = {}, []
    for slot, (data_name, setting, estimate, _) in _BIOLOGY.items():
        smoothed = fit.member("pl").member(estimate).array()
        if smoothed.size and (fit.member("conf").member(setting).numbers() > 0).any():
            biology[slot] = by_fleet(1 / (1 + np.exp(-smoothed)) if slot == "mat" else np.exp(smoothed))
            modelled.append(slot)
        else:
            biology[slot] = from_data(data_name)
    f = _f_by_fleet(fit, year_count, age_count)
    arrays = {
        "stock.n": by_fleet(np.exp(_needed(fit, "pl", "logN")).T),
        "harvest": f.sum(axis=_FLEET_AXIS, keepdims=True),
        "m": biology["m"],
        "stock.wt": biology["stock.wt"],
        "mat": biology["mat"],
        "harvest.spwn": weighted_mean(from_data("propF"), f, _FLEET_AXIS),
        "m.spwn": from_data("propM"),
        "catch.wt": weighted_mean(biology["catch.wt"], f, _FLEET_AXIS),
    }
    # The fit does not need the landings, so a fit that was put together by hand may lack them.
    landed, landings_weight, discards_weight = (
        from_data(name) if fit.member("data").member(name).numbers().size else None
        for name in ("landFrac", "landMeanWeight", "disMeanWeight")
    )
    if landed is not None:
        arrays |= _landings(f, landed, landings_weight, discards_weight)
    return {slot: values[:, :, 0] for slot, values in arrays.items()}, tuple(modelled)


def _landings(
    f: Reals, landed: Reals, landings_weight: Reals | None, discards_weight: Reals | None
) -> dict[str, Reals]:
    """SAM takes a negative landed fraction or landings weight as zero."""
    landed = np.maximum(landed, 0)
    arrays = {"landed.fraction": weighted_mean(landed, f, _FLEET_AXIS)}
    if landings_weight is not None:
        arrays["landings.wt"] = weighted_mean(np.maximum(landings_weight, 0), f * landed, _FLEET_AXIS)
    if discards_weight is not None:
        known = np.where(discards_weight < 0, np.nan, discards_weight)
        arrays["discards.wt"] = weighted_mean(known, f * np.maximum(1 - landed, 0), _FLEET_AXIS)
    return arrays


def _f_by_fleet(fit: RObject, year_count: int, age_count: int) -> Reals:
    """F as (years, ages, fleets). The key gives the row of logF for each fleet and age, or −1 for no fishing."""
    key = _needed(fit, "conf", "keyLogFsta")[_catch_fleets(fit)].astype(int)
    if not 0 < key.size * year_count <= limits.TABLE_CELLS or key.shape[1] != age_count:
        raise Damaged("its conf$keyLogFsta does not have a row for each fleet and a column for each age")
    states = _padded(np.exp(_needed(fit, "pl", "logF")).T, year_count)
    return np.where(key.T >= 0, states[:, key.T], 0.0)


def _last_catch_year(data: RObject, years: Integers) -> int | None:
    """The last year with an observed catch, if later years have only surveys."""
    observations = data.member("aux").array()
    if observations.ndim != 2:
        return None
    fleet_types = data.member("fleetTypes").numbers()[observations[:, 1].astype(int) - 1]
    is_catch = np.isin(fleet_types, (_CATCH_FLEET, _SUM_OF_FLEETS)) & np.isfinite(data.member("logobs").numbers())
    if not is_catch.any() or observations[is_catch, 0].max() >= years[-1]:
        return None
    return int(observations[is_catch, 0].max())


def _remarks(fleet_count: int, modelled: tuple[str, ...]) -> tuple[str, ...]:
    remarks = []
    if fleet_count > 1:
        remarks.append(f"The F of SAM's {fleet_count} fleets is summed, and their weights are averaged by catch.")
    if modelled:
        words = " and ".join(_BIOLOGY[slot][3] for slot in modelled)
        remarks.append(f"SAM's own smoothed values are used for {words}, as in the assessment.")
    return tuple(remarks)


def _disagreement(arrays: dict[str, Reals], is_in_mean: Mask, totals: Totals | None) -> str:
    """Guards against forms of SAM that these rules do not cover, such as fishing seasons."""
    if totals is None:
        return "it does not report its SSB (sdrep is missing), so the reading cannot be checked. Save the whole fit."
    survival = np.exp(-arrays["harvest"] * arrays["harvest.spwn"] - arrays["m"] * arrays["m.spwn"])
    spawners = np.where(arrays["mat"] == 0, 0.0, arrays["stock.n"] * survival * arrays["stock.wt"] * arrays["mat"])
    rebuilt = {
        "ssb": ("SSB", spawners.sum(axis=1)),
        "fbar": ("mean F", arrays["harvest"][:, is_in_mean].sum(axis=1) / is_in_mean.sum()),
        "recruits": ("recruitment", arrays["stock.n"][:, 0]),
    }
    for name, (words, values) in rebuilt.items():
        reported = totals.columns.get(name, values)
        differs = np.isfinite(reported) & ~np.isclose(values, reported, rtol=_TOLERANCE, atol=0)
        if differs.any():
            row = np.flatnonzero(differs)[-1]
            return (
                f"its arrays put {words} at {values[row]:.6g} in {totals.years[row]}, but it reports "
                f"{reported[row]:.6g}. It uses a part of SAM that fishrp does not read, such as fishing seasons. "
                "Export its tables by age as CSV."
            )
    return ""
