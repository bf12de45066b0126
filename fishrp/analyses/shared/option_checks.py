"""Checks options against their declarations, and lists them for the manifest."""

from collections.abc import Mapping
from functools import partial
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator, Field, create_model

from fishrp import limits
from fishrp.analyses.shared.f_grid import FGrid
from fishrp.errors import InputError
from fishrp.models.per_recruit.f_points import F_LIMIT
from fishrp.options import Choice, CommandOptions, Kind, Number, Option, ValueKind, flag
from fishrp.stock.schema.base import NUMERIC, Repeated, Section, Years
from fishrp.stock.schema.recruitment import CurveName
from fishrp.stock.validation import validate

_SCHEMAS: dict[type[CommandOptions], type[Section]] = {}


def checked_options(command: str, options_class: type[CommandOptions], given: Mapping[str, Any]) -> CommandOptions:
    def problem(path: tuple[str, ...], text: str) -> str:
        return f"The option {flag(path[0])} {text}" if path else f"The options of {command}: {text}"

    values = validate(_schema(options_class), dict(given), problem)
    options = options_class(**dict(values), typed=frozenset(values.model_fields_set))
    try:
        options.check()
    except ValueError as error:
        text = str(error)
        raise InputError(problem((), text if text.endswith((".", "?")) else f"{text}.")) from None
    return options


def manifest_options(options: CommandOptions) -> dict[str, Any]:
    """The options as plain values, without `jobs`, which changes no result."""
    left_out = {"jobs"}
    for name, declared in options.declared().items():
        if declared.omit_if_unset and getattr(options, name) in (declared.default, []):
            left_out.add(name)
    values = _schema(type(options)).model_construct(**{name: getattr(options, name) for name in options.declared()})
    return values.model_dump(mode="json", by_alias=True, exclude=left_out)


def _schema(options_class: type[CommandOptions]) -> type[Section]:
    if options_class not in _SCHEMAS:
        fields: dict[str, Any] = {name: _field(declared) for name, declared in options_class.declared().items()}
        _SCHEMAS[options_class] = create_model("Options", __base__=Section, **fields)
    return _SCHEMAS[options_class]


def _field(declared: Option) -> tuple[Any, Any]:
    value_type = _type_of(declared.kind)
    if declared.repeats:
        list_of: Any = Repeated
        return list_of[value_type], Field([], alias=declared.key)
    if declared.default is None:
        value_type = value_type | None
    return value_type, Field(declared.default, alias=declared.key)


def _type_of(kind: ValueKind) -> Any:
    if isinstance(kind, Number):
        return _number_type(kind)
    if isinstance(kind, Choice):
        return Annotated[Literal[tuple(kind.words)], BeforeValidator(partial(_as_listed, kind))]
    if isinstance(kind, Kind):
        types = {
            Kind.SWITCH: bool,
            Kind.TEXT: str,
            Kind.CURVE: CurveName,
            Kind.YEARS: Years,
            Kind.F: _number_type(Number(at_least=0, at_most=F_LIMIT)),
            Kind.F_GRID: FGrid,
        }
        return types[kind]
    return kind()


def _as_listed(choice: Choice, value: Any) -> Any:
    """A choice may be written in any letter case."""
    return next((word for word in choice.words if word.lower() == str(value).lower()), value)


def _number_type(number: Number) -> Any:
    below = number.below
    if below is None and number.at_most is None and not number.whole:
        below = limits.NUMBER
    return Annotated[
        int if number.whole else float,
        Field(gt=number.above, ge=number.at_least, lt=below, le=number.at_most),
        NUMERIC,
        AfterValidator(partial(_within, number.limit)),
    ]


def _within(limit: int | None, value: float) -> float:
    if limit is not None and value > limit:
        raise ValueError(f"is {value}, past the limit of {limit}")
    return value
