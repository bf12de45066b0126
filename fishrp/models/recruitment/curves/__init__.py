"""The stock-recruit curves, one class to a file, and the list of them.

To add a curve, write its class in a file of its name and add that name to `CURVE_NAMES`. Options, help
and colours follow from the list. This module imports no numpy, so that `--help` stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fishrp.models.recruitment.curve import Curve

CURVE_NAMES = ("ricker", "beverton-holt", "hockey-stick", "shepherd", "depensatory")
# Those fitted when the user names none.
USUAL_CURVES = CURVE_NAMES[:3]
# The bounds on c, in the curves that have it.
LEAST_EXPONENT, GREATEST_EXPONENT = 0.05, 20

# The names that FLR and EqSim use.
_ALIASES = {"bevholt": "beverton-holt", "segreg": "hockey-stick"}


def resolve_alias(text: str) -> str:
    """The listed spelling of a curve's name. An unknown name comes back in lower case."""
    name = text.lower().replace("_", "-")
    return _ALIASES.get(name, name)


def curve_class(name: str) -> "type[Curve]":
    """The class of a listed curve: 'beverton-holt' is `BevertonHolt` in beverton_holt.py."""
    module = import_module(f"{__name__}.{name.replace('-', '_')}")
    return getattr(module, name.title().replace("-", ""))
