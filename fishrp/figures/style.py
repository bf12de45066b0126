"""What all figures share: colours, panels, legends and labels that keep out of each other's way."""

import math
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from fishrp.figures.axis_units import Ticks, fold_multiplier, wrapped
from fishrp.figures.panel import Panel, RoundNumbers
from fishrp.models.recruitment.curves import CURVE_NAMES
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
    **{name: PALETTE[position % len(PALETTE)] for position, name in enumerate(CURVE_NAMES)},
    "median": RED,
    "origin": SKY,
    "SSB": BLACK,
    "fSSB": SKY,
    "TEP": RED,
    "REP": ORANGE,
    "TLE": PINK,
    "EPct": PINK,
    "EPexp": RED,
}
# The colour and dashes of each point's line.
BIOMASS_LINES = {"Blim": (RED, ":"), "Bpa": (ORANGE, "-.")}

STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    # Hinting takes a tenth of the drawing time, and shows no gain at this resolution.
    "text.hinting": "no_hinting",
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    # A fixed height spares matplotlib from measuring each panel again at every drawing.
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
}
DPI = 150
TICKS_IN_SMALL_PANEL = 4
_LABEL_SIZE = 6.5


def colour(name: str) -> str:
    """A model or index has the same colour in every figure."""
    return _COLOURS.get(name) or PALETTE[zlib.crc32(name.encode(errors="replace")) % len(PALETTE)]


def line_style(position: int) -> Any:
    """Tells lines apart where colours repeat or a page is printed in grey."""
    return ("-", "--", "-.", ":")[position % 4]


def panels(
    title: str, count: int = 1, columns: int = 2, size: tuple[float, float] = (4.2, 3.2), **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A titled figure of `count` panels, each `size` inches. `shared` takes matplotlib's sharex and sharey."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    width = max(size[0] * columns, 6.0)
    figure = Figure(figsize=(width, size[1] * rows + 0.8), dpi=DPI, layout="constrained")
    FigureCanvasAgg(figure)
    figure.suptitle(wrapped(title, int(width * 10)), x=0.01, ha="left", fontweight="bold", fontsize=10.5)
    grid = list(figure.subplots(rows, columns, squeeze=False, subplot_kw={"axes_class": Panel}, **shared).flat)
    for unused in grid[count:]:
        unused.remove()
    for axes in grid[:count]:
        for axis, inches in zip((axes.xaxis, axes.yaxis), size, strict=True):
            axis.set_major_locator(RoundNumbers(6 if inches > 3.1 else 5, steps=[1, 2, 2.5, 5, 10]))
            axis.set_major_formatter(Ticks())
    return figure, grid[:count]


def label(axes: Axes, x: str, y: str, title: str = "", *, from_zero: str = "xy") -> None:
    axes.set(xlabel=wrapped(x, 50), ylabel=wrapped(y, 38), title=wrapped(title, 52))
    if "x" in from_zero:
        axes.set_xlim(left=0)
    if "y" in from_zero:
        axes.set_ylim(bottom=0)


def whole_ticks(axes: Axes) -> None:
    axes.xaxis.set_major_locator(RoundNumbers(6, integer=True, steps=[1, 2, 5, 10]))


def legend_below(figure: Figure, columns: int = 4) -> None:
    """One legend for all the panels, where it can cover nothing."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, names = axes.get_legend_handles_labels()
        for name, handle in zip(names, handles, strict=True):
            entries.setdefault(name, handle)
    if entries:
        longest = max(len(name) for name in entries)
        room = int(figure.get_figwidth() * 14 / (longest + 8))
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=max(min(columns, room), 1))


def legend_beside(axes: Axes) -> None:
    if axes.get_legend_handles_labels()[0]:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1))


def settle_layout(figure: Any) -> None:
    """Choose the units of the axes and place the panels, once all is plotted. A second call changes nothing."""
    engine = figure.get_layout_engine()
    if isinstance(engine, ConstrainedLayoutEngine):
        for axes in figure.axes:
            fold_multiplier(axes.xaxis)
            fold_multiplier(axes.yaxis)
        engine.execute(figure)
        figure.set_layout_engine("none")


def name_points(axes: Axes, x: Iterable[float], y: Iterable[float], names: Iterable[object], avoid: Any = None) -> None:
    """Label each point that has room. Call last, as it fixes the layout in order to measure.

    `avoid` has the x and y of other markers, a row for each, which no label may cover.
    """
    settle_layout(axes.figure)
    places = np.column_stack([list(x), list(y)])
    points_per_pixel = 72 / axes.figure.dpi
    centres = axes.transData.transform(places) * points_per_pixel
    frame = np.array(axes.get_window_extent().extents) * points_per_pixel
    # Boxes are left, bottom, right and top, in points. The markers come first.
    markers = centres if avoid is None else np.vstack([centres, axes.transData.transform(avoid) * points_per_pixel])
    taken = np.hstack([markers - 2, markers + 2])
    for centre, place, name in zip(centres, places, map(str, names), strict=True):
        width, height = 0.66 * _LABEL_SIZE * len(name), _LABEL_SIZE
        for offset in ((3, 1), (-3 - width, 1), (3, -1 - height), (-3 - width, -1 - height), (-width / 2, 3)):
            low = centre + offset
            high = low + np.array([width, height])
            inside = (frame[:2] <= low).all() and (high <= frame[2:]).all()
            overlaps = ((taken[:, :2] < high) & (low < taken[:, 2:])).all(axis=1).any()
            if inside and not overlaps:
                taken = np.vstack([taken, [*low, *high]])
                axes.annotate(
                    name, tuple(place), offset, textcoords="offset points", va="bottom", size=_LABEL_SIZE, color="#555"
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
    rows = [row for row in select(result.summary, **where).itertuples() if not math.isnan(row.value)]
    return [row for quantity in quantities for row in rows if row.quantity == quantity]


def rounded(value: float) -> str:
    text = f"{value:.3g}"
    return text if abs(float(text)) < 1000 else f"{float(text):,.0f}"


def named_value(row: Any, name: str = "") -> str:
    """A large value names its unit, since its axis may be drawn in a larger one."""
    text = f"{name or row.quantity} = {rounded(row.value)}"
    if abs(row.value) >= 1000:
        text = f"{text} {row.unit}".strip()
    return marked_if_weak(text, row.status)


def marked_if_weak(text: str, status: str) -> str:
    return f"{text} (weak)" if status == "weak" else text


def draw_box(axes: Axes, x: Any, quantiles: Any, width: float, shade: str, name: str | None = None) -> None:
    low, lower, middle, upper, high = quantiles
    axes.vlines(x, low, high, color=shade, linewidth=0.9)
    left, right = x - width / 2, x + width / 2
    # One collection is far quicker to draw than a bar for each box.
    corners = np.column_stack([left, lower, right, lower, right, upper, left, upper]).astype(float)
    boxes = corners[np.isfinite(corners).all(axis=1)].reshape(-1, 4, 2)
    axes.add_collection(PolyCollection(list(boxes), facecolors=shade, linewidths=0, label=name))
    axes.hlines(middle, left, right, color=BLACK, linewidth=0.9)
