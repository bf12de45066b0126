"""The curves that a stock file gives for one index, and how to write one that it lacks."""

from fishrp.models.recruitment.curves import curve_class
from fishrp.stock.given_curves import given_parameters
from fishrp.stock.indices import Index
from fishrp.stock.schema.recruitment import Parameters
from fishrp.stock.stock import Stock


def given_for(stock: Stock, index: Index) -> dict[str, Parameters]:
    """Parameters by the name of their curve."""
    return {model: values for (name, model), values in given_parameters(stock).items() if name == index.name}


def example_curve(model: str) -> str:
    """As it is written in a stock file."""
    exponent = ", c: 1.5" if "c" in curve_class(model).parameters else ""
    return f"{model}: {{steepness: 0.75, r0: 1000{exponent}}}"
