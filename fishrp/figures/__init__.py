"""Draws a `Result`. Figures compute nothing, so a plot cannot disagree with a CSV.

Each command's module has `figures(result)`, which yields a `Plot` for each figure and draws none of them.
matplotlib is imported only once something is drawn.
"""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from fishrp.result import Result
from fishrp.workers import Assistants

if TYPE_CHECKING:
    from fishrp.figures.style import Plot

# Each assistant holds its own copy of the libraries, and few commands have figures for more.
_MOST_ASSISTANTS = 3
_QUICK_START = "fishrp.figures.quick_start"

# With a read-only home matplotlib complains, and then manages without.
logging.getLogger("matplotlib").setLevel(logging.ERROR)


class Picture(NamedTuple):
    file_name: str
    caption: str
    png: bytes


def drawing_assistants(cores: int) -> Assistants:
    """Processes that import matplotlib while this one computes, and then share the drawing. Use in a `with`."""
    return Assistants(min(cores - 1, _MOST_ASSISTANTS), _QUICK_START, "fishrp.figures.drawing")


def pictures(result: Result, assistants: Assistants | None = None) -> list[Picture]:
    """A result's figures, in order."""
    return draw_all(partial(_plots, result), assistants)


def draw_all(plots: "Callable[[], Iterable[Plot]]", assistants: Assistants | None = None) -> list[Picture]:
    """Assistants are sent `plots` itself, so it must be a module-level function, or a partial of one."""
    if not assistants:
        return [picture(plot) for plot in plots()]
    return list(assistants.share(lambda position: partial(_picture_at, plots, position), lambda: len(list(plots()))))


def picture(plot: "Plot") -> Picture:
    from fishrp.figures.drawing import png_bytes

    return Picture(f"{plot.name}.png", plot.caption, png_bytes(plot))


def _picture_at(plots: "Callable[[], Iterable[Plot]]", position: int) -> Picture:
    return picture(list(plots())[position])


def _plots(result: Result) -> "Iterable[Plot]":
    import_module(_QUICK_START)
    module = result.command.replace("-", "_")
    if not result.stock and result.command != "run":
        module += "_across"
    return import_module(f"fishrp.figures.commands.{module}").figures(result)
