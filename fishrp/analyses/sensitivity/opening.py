"""The few sentences that open the report, for a chair to read out."""

from fishrp.analyses.sensitivity.base import REFITTED, Base
from fishrp.analyses.sensitivity.change import NotTried
from fishrp.analyses.sensitivity.effects import Effect, Points, has_interval, ranked
from fishrp.errors import in_words
from fishrp.result import SummaryRow
from fishrp.rounding import short

_MOST_NAMED = 3
# A smaller change, in percent, is not worth a chair's breath.
_NEGLIGIBLE = 0.5


def opening_sentences(
    base: Base, points: Points, effects: list[Effect], not_tried: list[NotTried], shown: list[str], interval_name: str
) -> list[str]:
    """The first of the points `shown` leads."""
    lead = points[shown[0]]
    on_lead = ranked(effects, lead.quantity)
    sentences = [
        *_undefined_points(points, shown),
        *_base_value(base, lead, interval_name),
        *_largest_effects(lead, on_lead),
        *_against_interval(lead, on_lead, interval_name),
        *_other_points(effects, shown[1:]),
    ]
    if any(effect.change.compared_with == REFITTED for effect in effects):
        sentences.append("Changes that need a new fit (†) are measured from the refitted curve, not the given one.")
    if any(effect.status == "weak" for effect in effects if effect.point.quantity in shown):
        sentences.append("A weak result, starred in the table, is one that the data do not determine well.")
    findings = [each.finding for each in not_tried if each.finding]
    if findings:
        sentences.append(f"The data show {in_words(findings)}.")
    impossible = [_in_sentence(each.subject) for each in not_tried if not each.finding]
    if impossible:
        sentences.append(f"These could not be tried: {in_words(impossible)}.")
    return sentences


def signed_percent(percent: float) -> str:
    return "0%" if abs(percent) < _NEGLIGIBLE else f"{percent:+,.0f}%"


def _undefined_points(points: Points, shown: list[str]) -> list[str]:
    first = next(iter(points.values()))
    if first.quantity in shown:
        return []
    return [f"{first.quantity} is undefined: {first.reason}."]


def _base_value(base: Base, lead: SummaryRow, interval_name: str) -> list[str]:
    if lead.status == "undefined":
        return [f"{lead.quantity} is undefined: {lead.reason}."]
    sentence = f"{lead.quantity} is {short(lead.value)}"
    if short(lead.lower) and short(lead.upper):
        sentence += f" ({interval_name} {short(lead.lower)} to {short(lead.upper)})"
    if lead.model and base.curve:
        sentence += f" on {base.curve}"
    if lead.status == "weak":
        return [f"{sentence}.", f"That value is weak: {lead.reason}."]
    return [f"{sentence}."]


def _largest_effects(lead: SummaryRow, effects: list[Effect]) -> list[str]:
    moving = [effect for effect in effects if abs(effect.percent) >= _NEGLIGIBLE]
    lost = [_in_sentence(effect.change.name) for effect in effects if effect.point.status == "undefined"]
    sentences = []
    if moving:
        sentences.append(f"It moves most with {in_words([_described(effect) for effect in moving[:_MOST_NAMED]])}.")
    elif len(lost) < len(effects) and lead.status != "undefined":
        sentences.append("No change that was tried moves it.")
    if lost and lead.status != "undefined":
        sentences.append(f"It is undefined with {in_words(lost)}.")
    return sentences


def _against_interval(lead: SummaryRow, effects: list[Effect], interval_name: str) -> list[str]:
    if not effects or not has_interval(lead):
        return []
    count = sum(effect.beyond_interval for effect in effects)
    verb = "take" if count > 1 else "takes"
    return [f"Of the {len(effects)} changes tried, {count or 'none'} {verb} it outside its {interval_name}."]


def _other_points(effects: list[Effect], quantities: list[str]) -> list[str]:
    sentences = []
    for quantity in quantities:
        largest = ranked(effects, quantity)[:1]
        if largest and abs(largest[0].percent) >= _NEGLIGIBLE:
            sentences.append(f"{quantity} moves most with {_described(largest[0])}.")
    return sentences


def _described(effect: Effect) -> str:
    mark = ", weak" if effect.status == "weak" else ""
    return f"{_in_sentence(effect.change.name)} ({signed_percent(effect.percent)}{mark})"


def _in_sentence(name: str) -> str:
    return f"“{name}”"
