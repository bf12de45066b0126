"""From what the user typed after --f, --catch and --rule to the targets of a projection."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise

from fishrp import limits
from fishrp.analyses.project.options import Options
from fishrp.analyses.project.points import F_NAMES, SIZE_NAMES, Points
from fishrp.analyses.shared.projection.biomass_points import Point, warn_if_other_unit
from fishrp.analyses.shared.projection.recruitment import sample_of
from fishrp.errors import InputError, suggest
from fishrp.inputs.indices import Index
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.models.projection.medium_term import ConstantCatch, ConstantF, Rule, Target
from fishrp.result import Notes, join_notes

_ICES_RULE = "0:0,Btrigger:Fmsy"
_MULTIPLE = re.compile(r"(?:(?P<factor>\d+\.?\d*|\.\d+)\s*[*x]?\s*)?(?P<name>[A-Za-z]\w*)")


@dataclass(frozen=True)
class Scenario:
    """`weak` is why a point that the scenario or its first year names is weak."""

    name: str
    target: Target
    meaning: str
    weak: str = ""


def rule_index_names(options: Options) -> list[str]:
    return [_index_and_points(text)[0] for text in options.rule]


def _index_and_points(rule: str) -> tuple[str, str]:
    index, _, points = rule.rpartition("=")
    return index.strip() or "SSB", points.strip()


def scenarios(options: Options, indices: list[Index], points: Points) -> list[Scenario]:
    f_texts = options.f
    if not (options.f or options.catch or options.rule):
        f_texts = ["0", "Fsq"]
        points.notes.default("scenarios: --f 0 and --f Fsq")
    unit = points.stock.units.biomass
    listed = [
        *(_constant_f(text, points) for text in f_texts),
        *(
            Scenario(f"catch={catch:.10g}", ConstantCatch(catch), f"{catch:.10g} {unit} a year")
            for catch in options.catch
        ),
        *(_rule(text, indices, points) for text in options.rule),
    ]
    if options.first_f is not None:
        doubt = _f(options.first_f, "--first-f", points).weak
        listed = [replace(scenario, weak=join_notes(scenario.weak, doubt)) for scenario in listed]
    return list({scenario.name: scenario for scenario in listed}.values())


def first_year_target(options: Options, points: Points) -> ConstantF | ConstantCatch | None:
    if options.first_f is not None:
        return ConstantF(_f(options.first_f, "--first-f", points).value)
    return None if options.first_catch is None else ConstantCatch(options.first_catch)


def _constant_f(text: str, points: Points) -> Scenario:
    f = _f(text, "--f", points)
    return Scenario(f"F={f.how}", ConstantF(f.value), f"F = {f.value:.4g}", f.weak)


def _rule(text: str, indices: list[Index], points: Points) -> Scenario:
    index_name, written = _index_and_points(text)
    position = [index.name.lower() for index in indices].index(index_name.lower())
    index, is_ices = indices[position], written.lower() == "ices"
    pairs = [pair.split(":") for pair in (_ICES_RULE if is_ices else written).split(",")]
    if len(pairs) < 2 or any(len(pair) != 2 for pair in pairs):
        raise InputError(
            f"The option --rule is '{text}', but must be ices, or two or more points of stock size and F, "
            "such as 50000:0,150000:0.3."
        )
    sizes = [_quantity(size, "--rule", SIZE_NAMES, lambda name: points.stock_size(name, index)) for size, _ in pairs]
    f_values = [_f(f, "--rule", points) for _, f in pairs]
    if any(later.value < earlier.value for earlier, later in pairwise(sizes)):
        listed = ", ".join(f"{size.value:.6g}" for size in sizes)
        raise InputError(f"The option --rule '{text}' has the stock sizes {listed}. List its points from low to high.")
    observed = sample_of(points.stock, index, None, "", Notes())
    warn_if_other_unit("The last stock size of a rule", sizes[-1].value, observed, points.notes)
    corners = list(zip(sizes, f_values, strict=True))
    name = "ices" if is_ices else ",".join(f"{size.how}:{f.how}" for size, f in corners)
    through = ", ".join(f"{f.value:.4g} at {size.value:.6g}" for size, f in corners)
    return Scenario(
        name=f"rule={name}" if index.name == "SSB" else f"rule={index.name}={name}",
        target=Rule(tuple(size.value for size in sizes), tuple(f.value for f in f_values), position),
        meaning=f"F follows {index.name} in {index.unit}: {through}",
        weak=join_notes(*(point.weak for point in (*sizes, *f_values))),
    )


def _f(text: str, flag: str, points: Points) -> Point:
    f = _quantity(text, flag, F_NAMES, points.f)
    if f.value > F_LIMIT:
        raise InputError(f"The option {flag} has an F of {f.value:g}, past the limit of {F_LIMIT:g}. F is per year.")
    return f


def _quantity(text: str, flag: str, names: tuple[str, ...], named: Callable[[str], Point]) -> Point:
    """A number, or a multiple of a named point. Its `how` is the tidy way to write it."""
    try:
        number = float(text)
    except ValueError:
        return _multiple(text.strip(), flag, names, named)
    if not 0 <= number < limits.NUMBER:
        raise InputError(f"The option {flag} has {text}, which must be a number from 0 up.")
    return Point(abs(number), f"{abs(number):.10g}")


def _multiple(text: str, flag: str, names: tuple[str, ...], named: Callable[[str], Point]) -> Point:
    parts, known = _MULTIPLE.fullmatch(text), {name.lower(): name for name in names}
    name = known.get(parts["name"].lower().removeprefix("msy_")) if parts else None
    if parts is None or name is None:
        raise InputError(f"The option {flag} has '{text}', which is no number or known point. {suggest(text, names)}")
    factor, point = float(parts["factor"] or 1), named(name)
    return Point(factor * point.value, name if factor == 1 else f"{factor:g}*{name}", point.weak)
