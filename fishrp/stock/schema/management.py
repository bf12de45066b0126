"""The management section: reference points that managers have chosen, as numbers or as multiples of computed ones."""

import re
from typing import Annotated, Any, NamedTuple, Self

from pydantic import AfterValidator, Field, Tag, model_validator

from fishrp.errors import suggest
from fishrp.stock.schema.base import Positive, Section, Years, by_form
from fishrp.stock.schema.recruitment import CurveName

BIOMASS_POINTS = ("MBAL", "Blim", "Bbuf", "Btarget")
F_POINTS = ("Flim", "Fbuf", "Ftarget")

# What a point can be a multiple of. Any other percentage may stand for the 40.
_COMPUTED_BIOMASS = ("Bmsy", "B0", "Bloss", "B50%R", "B_F40%", "Beq_F40%")
_COMPUTED_F = ("Fmsy", "Fcrash", "Floss", "Fmax", "F0.1", "Fsq", "Flow", "Fmed", "Fhigh", "F40%", "F_40%B0")
_ON_CURVE = ("Bmsy", "B0", "B50%R", "Fmsy", "Fcrash", "Floss")
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
_MULTIPLE = re.compile(rf"(?:(?P<factor>{_NUMBER})\s*(?P<percent>%)?\s*(?:[*x×]|of)?\s*)?(?P<name>[A-Za-z]\S*)")
_AT_SPR = re.compile(rf"(F|B_F|Beq_F)({_NUMBER})%", re.IGNORECASE)
_AT_DEPLETION = re.compile(rf"F_({_NUMBER})%B0", re.IGNORECASE)


class Multiple(NamedTuple):
    """A factor times the summary row `quantity`, with any percentage of unfished SPR or of B0 that it stands at."""

    factor: float
    quantity: str
    spr_percent: float | None = None
    depletion_percent: float | None = None

    @property
    def on_curve(self) -> bool:
        """Whether the quantity needs a stock-recruit curve."""
        return self.depletion_percent is not None or self.quantity in _ON_CURVE or self.quantity.startswith("Beq")

    def __str__(self) -> str:
        return self.quantity if self.factor == 1 else f"{self.factor:g} {self.quantity}"


def parse_multiple(text: str) -> Multiple:
    """From a text such as '0.3 Bmsy', '0.75*F40%', '40% of B0' or 'Fmsy'."""
    parts = _MULTIPLE.fullmatch(text.strip())
    if parts is None or float(parts["factor"] or 1) == 0:
        raise ValueError(f"is '{text}', but must be a positive number, or a multiple such as 0.3 Bmsy or 0.75 F40%")
    factor = float(parts["factor"] or 1) / (100 if parts["percent"] else 1)
    at_spr, at_depletion = _AT_SPR.fullmatch(parts["name"]), _AT_DEPLETION.fullmatch(parts["name"])
    if at_spr:
        percent = _percent(at_spr[2])
        stem = at_spr[1].upper().replace("BEQ", "Beq")
        return Multiple(factor, f"{stem}{percent:g}%", spr_percent=percent)
    if at_depletion:
        percent = _percent(at_depletion[1])
        return Multiple(factor, f"F_{percent:g}%B0", depletion_percent=percent)
    known = {name.lower(): name for name in (*_COMPUTED_BIOMASS, *_COMPUTED_F)}
    if parts["name"].lower() not in known:
        raise ValueError(f"has '{parts['name']}', which brp does not compute. {suggest(parts['name'], known.values())}")
    quantity = known[parts["name"].lower()]
    if quantity == "B0" and factor < 1:
        return Multiple(factor, quantity, depletion_percent=round(100 * factor, 9))
    return Multiple(factor, quantity)


def _percent(digits: str) -> float:
    if not 0 < float(digits) < 100:
        raise ValueError(f"has {digits}%, but a percentage must be above 0 and below 100")
    return float(digits)


def _of_biomass(text: str) -> str:
    if not parse_multiple(text).quantity.startswith("B"):
        raise ValueError(f"is a stock size, so it must be a multiple of one of {', '.join(_COMPUTED_BIOMASS)}")
    return text


def _of_f(text: str) -> str:
    if not parse_multiple(text).quantity.startswith("F"):
        raise ValueError(f"is a fishing mortality, so it must be a multiple of one of {', '.join(_COMPUTED_F)}")
    return text


def _form(value: Any) -> str:
    try:
        float(value)
    except (TypeError, ValueError, OverflowError):
        return "<text>" if isinstance(value, str) else "<number>"
    return "<number>"


_NUMBER_OR_MULTIPLE = by_form(_form, "a number, or a multiple such as 0.3 Bmsy")
BiomassPoint = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[str, AfterValidator(_of_biomass), Tag("<text>")],
    _NUMBER_OR_MULTIPLE,
]
FPoint = Annotated[
    Annotated[Positive, Tag("<number>")] | Annotated[str, AfterValidator(_of_f), Tag("<text>")],
    _NUMBER_OR_MULTIPLE,
]


class Management(Section):
    """Reference points that managers have chosen; `brp` shows the stock against them."""

    source: str = ""
    MBAL: BiomassPoint | None = None
    Blim: BiomassPoint | None = None
    Bbuf: BiomassPoint | None = None
    Btarget: BiomassPoint | None = None
    Flim: FPoint | None = None
    Fbuf: FPoint | None = None
    Ftarget: FPoint | None = None
    index: str = Field("SSB", description="The index that the points are in, or are computed on.")
    model: CurveName | None = Field(None, description="The curve that multiples refer to; by default each curve.")
    recruitment_years: Years | None = Field(None, description="The year classes behind mean recruitment.")
    recruits: Positive | None = Field(None, description="Mean recruitment itself, in units.numbers.")
    fit_curves: bool = Field(True, description="If false, brp fits no curve unless --refit or --model asks it to.")

    @model_validator(mode="after")
    def _one_mean(self) -> Self:
        if self.recruits is not None and self.recruitment_years is not None:
            raise ValueError("gives both recruits and recruitment_years. Keep one")
        return self

    def points(self) -> dict[str, float | Multiple]:
        """Those that are declared."""
        declared = {name: getattr(self, name) for name in (*BIOMASS_POINTS, *F_POINTS)}
        return {
            name: parse_multiple(value) if isinstance(value, str) else value
            for name, value in declared.items()
            if value is not None
        }

    def multiples(self) -> list[Multiple]:
        return [point for point in self.points().values() if isinstance(point, Multiple)]
