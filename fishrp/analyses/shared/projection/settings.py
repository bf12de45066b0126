"""Joins the stock file's advice section to the options that were typed, which outrank it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

from fishrp.analyses.shared.option_checks import checked_options
from fishrp.analyses.shared.projection.options import BLIM_METHODS, ProjectionOptions
from fishrp.errors import InputError
from fishrp.options import flag
from fishrp.result import Notes
from fishrp.stock.stock import Stock

Settings = TypeVar("Settings", bound=ProjectionOptions)

# Where these hold a number, it is in the unit of one index.
_STOCK_SIZES = ("blim", "bpa", "btrigger", "btrigger_in_force", "breakpoint", "flim_breakpoint")
# Typing an option on the left sets aside the section's keys on the right.
_RIVALS = (
    (BLIM_METHODS, BLIM_METHODS),
    (("rho",), ("no_autocorrelation",)),
    (("no_autocorrelation",), ("rho",)),
    (("refit", "breakpoint"), ("given_curves",)),
    (("given_curves",), ("breakpoint", "model")),
    (("flim_hockey_stick",), ("flim_model", "flim_breakpoint")),
    (("flim_model", "flim_breakpoint"), ("flim_hockey_stick",)),
)


def typed_stock_sizes(options: ProjectionOptions) -> list[str]:
    """The flags that were given a stock size."""
    return [flag(name) for name in _STOCK_SIZES if isinstance(getattr(options, name, None), float)]


def without_stock_sizes(options: Settings) -> Settings:
    """The options for another index than the one in whose unit the stock sizes were typed."""
    sizes = [name for name in _STOCK_SIZES if isinstance(getattr(options, name, None), float)]
    unset: dict[str, Any] = dict.fromkeys(sizes)
    return replace(options, typed=options.typed - set(sizes), **unset)


def settings_for(stock: Stock, index: str, options: Settings, notes: Notes) -> Settings:
    """The options, with the section's value for each that was not typed. `typed` stays as it was."""
    from_file = _section_values(stock, options)
    for typed, rivals in _RIVALS:
        if _any_used(options, typed):
            from_file = {name: value for name, value in from_file.items() if name not in rivals}
    from_file = {name: value for name, value in from_file.items() if name not in options.typed}
    if stock.advice.index.lower() != index.lower():
        sizes = [name for name in _STOCK_SIZES if isinstance(from_file.get(name), float)]
        from_file = {name: value for name, value in from_file.items() if name not in sizes}
        if sizes:
            keys = ", ".join(f"advice.{name}" for name in sizes)
            notes.method(f"Not used for {index}, being in the unit of {stock.advice.index}: {keys}.")
    if options.model and "hockey-stick" not in options.model and from_file.pop("breakpoint", "free") != "free":
        options.name_as_unused("breakpoint", "no hockey stick is fitted", notes)
    if from_file:
        notes.method(f"Set by the stock file's advice section: {', '.join(from_file)}.")
    settings = replace(options, **from_file)
    if "good_percentile" in {*options.typed, *from_file} and settings.blim_mean_of is None:
        settings.name_as_unused("good_percentile", "it is for --blim-mean-of", notes)
    if settings.fixes_breakpoint and settings.model and "hockey-stick" not in settings.model:
        raise stock.error("advice.model", "has no hockey stick, whose breakpoint is fixed. Add --model hockey-stick.")
    return settings


def _any_used(options: ProjectionOptions, names: Iterable[str]) -> bool:
    values = [getattr(options, name) for name in names if name in options.typed]
    return any(value is not None and value is not False and value != [] for value in values)


def _section_values(stock: Stock, options: ProjectionOptions) -> dict[str, Any]:
    """The section's keys that are options of this command, checked as if they had been typed together."""
    section = stock.advice
    names = [name for name in options.declared() if name in section.model_fields_set and name != "index"]
    try:
        checked = checked_options("that section", type(options), {name: getattr(section, name) for name in names})
    except InputError as error:
        raise stock.error("advice", f"cannot be used. Its keys stand for options. {error}") from None
    return {name: getattr(checked, name) for name in names}
