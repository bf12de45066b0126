"""Stock-recruit parameters that a stock file gives."""

from fishrp.errors import Problems, suggest
from fishrp.inputs.indices import index_names
from fishrp.models.recruitment.stock_recruit import CURVES, Curve
from fishrp.stock.schema.recruitment import Parameters, curve_name
from fishrp.stock.stock import Stock


def given_parameters(stock: Stock) -> dict[tuple[str, str], Parameters]:
    """Parameters by index and curve. Those listed under no index belong to SSB."""
    given: dict[tuple[str, str], Parameters] = {}
    problems = Problems()
    for outer, block in stock.file.stock_recruit.parameters.items():
        nested = block if isinstance(block, dict) else {"": block}
        for inner, parameters in nested.items():
            with problems.collect():
                key = f"stock_recruit.parameters.{outer}.{inner}".rstrip(".")
                index, model = _index_and_curve(stock, key, outer, inner)
                if (index, model) in given:
                    raise stock.error(key, f"gives {model} for {index} a second time. Keep one.")
                if fault := _fault(model, parameters):
                    raise stock.error(key, fault)
                given[index, model] = parameters
    problems.raise_any()
    return given


def given_curve(model: str, parameters: Parameters, spr0: float) -> Curve:
    """`spr0` is unfished spawning output per unit of recruits, which a steepness needs."""
    c = parameters.c or 1.0
    if parameters.steepness is not None and parameters.r0 is not None:
        return CURVES[model].from_steepness(parameters.steepness, parameters.r0, spr0, c)
    return CURVES[model].of(parameters.a or 0.0, parameters.b or 0.0, c)


def _index_and_curve(stock: Stock, key: str, outer: str, inner: str) -> tuple[str, str]:
    indices = index_names(stock)
    index, model = (outer, inner) if inner and inner not in indices else (inner or "SSB", outer)
    try:
        model = curve_name(model)
    except ValueError as error:
        raise stock.error(key, str(error)) from None
    if index not in indices:
        raise stock.error(key, f"has '{index}', which is not an index. {suggest(index, indices)}")
    return index, model


def _fault(model: str, parameters: Parameters) -> str:
    if (parameters.c is None) == (model == "shepherd"):
        return "needs c. Add it." if parameters.c is None else "has c, which only shepherd takes. Remove it."
    if parameters.b == 0 and model != "beverton-holt":
        return "has b = 0, which leaves the stock no finite size. Make it positive."
    if parameters.steepness is None or model == "ricker":
        return ""
    if model == "shepherd":
        most = 0.2 ** (1 - (parameters.c or 1.0))
        return f"needs a steepness below {most:.4g} for this c." if parameters.steepness >= most else ""
    return "needs a steepness of at most 1." if parameters.steepness > 1 else ""
