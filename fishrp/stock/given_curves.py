"""Stock-recruit parameters that a stock file gives."""

from fishrp.errors import Problems, suggest
from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import curve_class
from fishrp.stock.schema.recruitment import Parameters, curve_name
from fishrp.stock.stock import Stock


def given_parameters(stock: Stock) -> dict[tuple[str, str], Parameters]:
    """Parameters by index and curve. Those listed under no index belong to SSB."""
    given: dict[tuple[str, str], Parameters] = {}
    problems = Problems()
    for outer, block in stock.recruitment.parameters.items():
        nested = block if isinstance(block, dict) else {"": block}
        for inner, parameters in nested.items():
            with problems.collect():
                key = f"stock_recruit.parameters.{outer}.{inner}".rstrip(".")
                index, model = _index_and_curve(stock, key, outer, inner)
                if (index, model) in given:
                    raise stock.error(key, f"gives {model} for {index} a second time. Keep one.")
                problem = _problem(curve_class(model), parameters)
                if problem:
                    raise stock.error(key, problem)
                given[index, model] = parameters
    problems.raise_any()
    return given


def given_curve(model: str, parameters: Parameters, spr0: float) -> Curve:
    """`spr0` is unfished spawning output per unit of recruits, which a steepness needs."""
    c = parameters.c or 1.0
    if parameters.steepness is not None and parameters.r0 is not None:
        return curve_class(model).from_steepness(parameters.steepness, parameters.r0, spr0, c)
    return curve_class(model).of(parameters.a or 0.0, parameters.b or 0.0, c)


def _index_and_curve(stock: Stock, key: str, outer: str, inner: str) -> tuple[str, str]:
    indices = stock.index_names
    index, model = (outer, inner) if inner and inner not in indices else (inner or "SSB", outer)
    try:
        model = curve_name(model)
    except ValueError as error:
        raise stock.error(key, str(error)) from None
    if index not in indices:
        raise stock.error(key, f"has '{index}', which is not an index. {suggest(index, indices)}")
    return index, model


def _problem(kind: type[Curve], parameters: Parameters) -> str:
    """What is wrong with these parameters, and the remedy; empty if nothing is."""
    if parameters.c is None and "c" in kind.parameters:
        return "needs c. Add it."
    if parameters.c is not None and "c" not in kind.parameters:
        return f"has c, which {kind.name} does not take. Remove it."
    if parameters.steepness is not None:
        return kind.steepness_problem(parameters.steepness, parameters.c or 1.0)
    return kind.b_problem(parameters.b or 0.0)
