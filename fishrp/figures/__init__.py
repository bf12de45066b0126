"""Draws a `Result`. Figures compute nothing, so a plot cannot disagree with a CSV.

Each command's module has `figures(result)`, which yields a `Plot` for each figure and draws none of them.
matplotlib is imported only once something is drawn.
"""

import logging
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from fishrp.result import Result
from fishrp.workers import Assistants

if TYPE_CHECKING:
    from fishrp.figures.style import Plot

# All the figures, none, or those of these names.
Selection = bool | tuple[str, ...]

# With a read-only home matplotlib complains, and then manages without.
logging.getLogger("matplotlib").setLevel(logging.ERROR)


class Picture(NamedTuple):
    file_name: str
    caption: str
    png: bytes


def drawing_assistant() -> Assistants:
    """A second process, which imports matplotlib while this one computes, and then shares the drawing."""
    return Assistants(1, "fishrp.figures.drawing")


def pictures(result: Result, selection: Selection = True, assistants: Assistants | None = None) -> list[Picture]:
    """A result's figures, in order."""
    if not selection:
        return []
    if assistants is None:
        return [picture(plot) for plot in _plots(result, selection)]
    drawn = dict(assistants.share(partial(_picture_at, result, selection), lambda: len(_plots(result, selection))))
    return [drawn[position] for position in sorted(drawn)]


def _plots(result: Result, selection: Selection) -> "list[Plot]":
    module = result.command.replace("-", "_")
    if not result.stock and result.command != "run":
        module += "_across"
    plots = list(import_module(f"fishrp.figures.commands.{module}").figures(result))
    return [plot for plot in plots if plot.name in selection] if isinstance(selection, tuple) else plots


def picture(plot: "Plot") -> Picture:
    from fishrp.figures.drawing import png_bytes

    return Picture(f"{plot.name}.png", plot.caption, png_bytes(plot))


def _picture_at(result: Result, selection: Selection, position: int) -> Picture:
    return picture(_plots(result, selection)[position])
