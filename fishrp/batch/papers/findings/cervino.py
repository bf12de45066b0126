"""Cerviño et al. (2013): how the reference points of hake move from SSB to egg production."""

from collections.abc import Iterator, Mapping

from fishrp.batch.papers.findings.evidence import SIGNIFICANT, falls, listed, rises
from fishrp.batch.papers.paper import Independence
from fishrp.batch.papers.scorecard import Conclusion
from fishrp.result import Result, select

# In the order in which large fish count for more.
_INDICES = ("SSB", "fSSB", "EPct", "EPexp")
_CURVES = {"ricker": "Ricker", "beverton-holt": "Beverton-Holt"}
_PRINTED, _REFITTED = "on the printed a and b", "on curves refitted to the reconstructed series"


def conclusions(results: Mapping[str, Result]) -> Iterator[Conclusion]:
    given, refit = results["cervino-given/hake"], results["cervino-refit/hake"]
    yield _trend(given, "F35%", "", "falls", "per recruit")
    for model in _CURVES:
        yield _trend(refit, "steepness", model, "rises", _REFITTED)
        yield _trend(given, "Fmsy", model, "rises", _PRINTED)
        yield _trend(refit, "Fmsy", model, "rises", _REFITTED)
        yield _trend(given, "MSY", model, "rises" if model == "ricker" else "falls", _PRINTED)
        yield _trend(given, "Fcrash", model, "falls", _PRINTED)
        yield _trend(given, "SPRmsy", model, "falls", _PRINTED)
    yield _fmsy_about_fmax(given)
    yield _best_fit(refit)
    yield _no_correlation_with_recruits(results["cervino-indices/hake"])


def _by_index(result: Result, quantity: str, model: str) -> list[float]:
    return [result.value(quantity, index=index, model=model) for index in _INDICES]


def _trend(result: Result, quantity: str, model: str, direction: str, inputs: str) -> Conclusion:
    values = _by_index(result, quantity, model)
    subject = f"{_CURVES[model]} {quantity}" if model else quantity
    return Conclusion(
        claim=f"{subject} {direction} from SSB through fSSB and EPct to EPexp, {inputs}",
        holds=rises(values) if direction == "rises" else falls(values),
        evidence=listed(values, 4),
        independence=Independence.CALIBRATED,
    )


def _fmsy_about_fmax(result: Result) -> Conclusion:
    highest_beverton_holt = max(_by_index(result, "Fmsy", "beverton-holt"))
    values = [highest_beverton_holt, result.value("Fmax"), min(_by_index(result, "Fmsy", "ricker"))]
    return Conclusion(
        claim="Fmsy is below Fmax under Beverton-Holt and above it under Ricker, for every index",
        holds=rises(values),
        evidence=f"the highest Beverton-Holt Fmsy, Fmax and the lowest Ricker Fmsy are {listed(values)}",
        independence=Independence.CALIBRATED,
    )


def _best_fit(result: Result) -> Conclusion:
    best = select(result.summary, quantity="DIC").nsmallest(2, "value")
    return Conclusion(
        claim="Egg production does not improve the fit: the best curves are Ricker on SSB and on fSSB",
        holds=set(best["model"]) == {"ricker"} and set(best["index"]) == {"SSB", "fSSB"},
        evidence=f"the lowest DIC is that of {' and then '.join(best['model'] + ' on ' + best['index'])}",
        independence=Independence.CALIBRATED,
    )


def _no_correlation_with_recruits(result: Result) -> Conclusion:
    lowest_p = min(_by_index(result, "P", ""))
    return Conclusion(
        claim="No index is correlated with recruitment",
        holds=lowest_p > SIGNIFICANT,
        evidence=f"r = {listed(_by_index(result, 'r', ''), 2)}, and the lowest P is {lowest_p:.2f}",
        independence=Independence.CALIBRATED,
    )
