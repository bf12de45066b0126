"""What all figures share: colours, panels, legends and labels that keep out of each other's way."""

import textwrap
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from fishrp.result import Result, select
from fishrp.slugs import slug


@dataclass(frozen=True)
class Plot:
    """A figure that is not drawn yet: its file's name without .png, its caption, and how to draw it."""

    name: str
    caption: str
    draw: Callable[[], Figure]


Figures = Iterator[Plot]

# Okabe and Ito's palette, which people with any common colour blindness can tell apart.
BLUE, ORANGE, GREEN, PINK, SKY, RED = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00"
BLACK, GREY = "#222222", "#8C8C8C"
PALETTE = (BLUE, ORANGE, GREEN, PINK, SKY, RED)
MARKERS = "osD^vP<>X*h"
_COLOURS = {
    "ricker": BLUE, "beverton-holt": ORANGE, "hockey-stick": GREEN, "shepherd": PINK, "median": RED, "origin": SKY,
    "SSB": BLACK, "fSSB": SKY, "TEP": RED, "TLE": PINK, "EPct": PINK, "EPexp": RED,
}  # fmt: skip

STYLE = {
    "text.parse_math": False, "text.usetex": False, "font.size": 9, "axes.titlesize": 9.5, "axes.titlelocation": "left",
    "axes.spines.top": False, "axes.spines.right": False, "legend.frameon": False, "legend.fontsize": 8,
    "lines.linewidth": 1.5, "lines.markersize": 4, "axes.formatter.useoffset": False, "axes.axisbelow": True,
}  # fmt: skip
_LABEL_SIZE = 6.5


def colour(name: str) -> str:
    """A model or index has the same colour in every figure."""
    return _COLOURS.get(name) or PALETTE[zlib.crc32(name.encode(errors="replace")) % len(PALETTE)]


def line_style(position: int) -> Any:
    """Tells lines apart where colours repeat or a page is printed in grey."""
    return ("-", "--", "-.", ":")[position % 4]


def _tick(axis: Axis, value: float, _: Any) -> str:
    """Large numbers get one prefix along the whole axis."""
    largest = np.abs(axis.get_view_interval()).max()
    for size, letter in ((1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k")):
        if value and max(size, 1e4) <= largest < 1e15:
            return f"{value / size:g}{letter}"
    return f"{round(value, 12) + 0.0:g}"


def panels(
    title: str, count: int = 1, columns: int = 2, size: tuple[float, float] = (4.2, 3.2), **shared: Any
) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    rows = -(-count // columns)
    width = max(size[0] * columns, 6.0)
    figure = Figure(figsize=(width, size[1] * rows + 0.8), layout="constrained")
    FigureCanvasAgg(figure)
    figure.suptitle(wrapped(title, int(width * 10)), x=0.01, ha="left", fontweight="bold", fontsize=10.5)
    grid = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for unused in grid[count:]:
        unused.remove()
    for axes in grid[:count]:
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
            axis.set_major_formatter(FuncFormatter(partial(_tick, axis)))
    return figure, grid[:count]


def wrapped(text: str, width: int = 42) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="...")


def label(axes: Axes, x: str, y: str, title: str = "", *, from_zero: str = "xy") -> None:
    axes.set(xlabel=wrapped(x, 50), ylabel=wrapped(y, 38), title=wrapped(title, 52))
    if "x" in from_zero:
        axes.set_xlim(left=0)
    if "y" in from_zero:
        axes.set_ylim(bottom=0)


def whole_ticks(axes: Axes) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend for all the panels, where it can cover nothing."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, names = axes.get_legend_handles_labels()
        entries = entries | {name: handle for name, handle in zip(names, handles, strict=True) if name not in entries}
    if entries:
        columns = max(min(columns, int(figure.get_figwidth() * 14 / (max(map(len, entries)) + 8))), 1)
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=columns)


def legend_beside(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))


def name_points(axes: Axes, x: Iterable[float], y: Iterable[float], names: Iterable[object]) -> None:
    """Label each point that has room. Call last, as it fixes the layout in order to measure."""
    figure = axes.figure
    assert isinstance(figure, Figure)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine("none")
    points = axes.transData.transform(np.column_stack([list(x), list(y)])) * 72 / figure.dpi
    frame = np.array(axes.get_window_extent().extents) * 72 / figure.dpi
    taken = [(*(point - 2), *(point + 2)) for point in points]
    for point, place, name in zip(points, zip(x, y, strict=True), map(str, names), strict=True):
        width, height = 0.66 * _LABEL_SIZE * len(name), _LABEL_SIZE
        for offset in ((3, 1), (-3 - width, 1), (3, -1 - height), (-3 - width, -1 - height), (-width / 2, 3)):
            left, low = point + offset
            box = (left, low, left + width, low + height)
            inside = frame[0] <= left and frame[1] <= low and box[2] <= frame[2] and box[3] <= frame[3]
            if inside and not any(a < box[2] and b < box[3] and left < c and low < d for a, b, c, d in taken):
                taken.append(box)
                axes.annotate(
                    name, place, offset, textcoords="offset points", va="bottom", size=_LABEL_SIZE, color="#555"
                )
                break


def groups(table: pd.DataFrame, *columns: str) -> list[tuple[Any, pd.DataFrame]]:
    """The table's parts, in their own order."""
    return list(table.groupby(list(columns) if len(columns) > 1 else columns[0], sort=False))


def file_name(stem: str, part: str, count: int) -> str:
    """A part is named only where there are several."""
    return f"{stem}_{slug(part)}" if count > 1 else stem


def defined(result: Result, quantities: Iterable[str], **where: str) -> list[Any]:
    """The summary rows of these quantities that have a value, in the order asked."""
    rows = select(result.summary, **where).dropna(subset="value")
    return [row for quantity in quantities for row in select(rows, quantity=quantity).itertuples()]


def rounded(value: float) -> str:
    return f"{value:.3g}" if abs(value) < 1000 else f"{float(f'{value:.3g}'):,.0f}"


def named_value(row: Any, name: str = "") -> str:
    return f"{name or row.quantity} = {rounded(row.value)}" + " (weak)" * (row.status == "weak")


def draw_box(axes: Axes, x: Any, quantiles: Any, width: float, shade: str, name: str | None = None) -> None:
    low, lower, middle, upper, high = quantiles
    axes.vlines(x, low, high, color=shade, linewidth=0.9)
    axes.bar(x, upper - lower, width, lower, color=shade, label=name)
    axes.use_sticky_edges = False
    axes.hlines(middle, x - width / 2, x + width / 2, color=BLACK, linewidth=0.9)
