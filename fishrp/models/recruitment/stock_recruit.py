"""The earlier home of the curves, kept until its users import them from `curve` and `curves`."""

from fishrp.models.recruitment.curve import Curve
from fishrp.models.recruitment.curves import CURVE_NAMES, curve_class
from fishrp.models.recruitment.curves.beverton_holt import BevertonHolt
from fishrp.models.recruitment.curves.hockey_stick import HockeyStick
from fishrp.models.recruitment.curves.ricker import Ricker
from fishrp.models.recruitment.curves.shepherd import Shepherd

__all__ = ["CURVES", "BevertonHolt", "Curve", "HockeyStick", "Ricker", "Shepherd"]

CURVES = {name: curve_class(name) for name in CURVE_NAMES}
