"""The Kobe plot: the stock's track through stock size and F, each relative to its target."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREEN, GREY, ORANGE, RED, Figures, Plot, colour, groups, label, panels
from fishrp.result import Result, select

_YELLOW = "#F0E442"


def figures(result: Result) -> Figures:
    if "kobe" not in result.tables:
        return
    indices = list(dict.fromkeys(result.tables["kobe"]["index"]))
    for index in indices:
        yield Plot(
            style.file_name("kobe", index, len(indices)),
            f"{index} and F relative to their targets, year by year. Left of the upright line the stock is below its "
            "target, and above the level line it is fished too hard.",
            partial(_kobe, result, index),
        )


def _kobe(result: Result, index: str) -> Figure:
    tracks = [rows for _, rows in groups(select(result.tables["kobe"], index=index), "scenario", "model", "size_point")]
    leading, ends = tracks[0], [next(track.tail(1).itertuples()) for track in tracks]
    figure, (axes,) = panels(f"{result.name}: Kobe plot on {index}", size=(6.4, 5.0))
    right = 1.1 * max(leading["size_ratio"].max(), *(end.size_ratio for end in ends), 1.5)
    top = 1.1 * max(leading["f_ratio"].max(), *(end.f_ratio for end in ends), 1.5)
    _shade_quarters(axes, right, top)
    axes.plot(
        leading["size_ratio"],
        leading["f_ratio"],
        "o-",
        color=GREY,
        linewidth=0.6,
        markersize=2.5,
        markerfacecolor=BLACK,
        markeredgewidth=0,
    )
    for position, end in enumerate(ends):
        axes.plot(
            end.size_ratio,
            end.f_ratio,
            style.MARKERS[position % len(style.MARKERS)],
            color=colour(end.model) if end.model else "white",
            markeredgecolor=BLACK,
            markersize=9 if position == 0 else 6,
            label=f"{end.year} against {_targets(end)}",
        )
    axes.set(xlim=(0, right), ylim=(0, top))
    label(axes, f"{index} / {ends[0].size_point}", f"F / {ends[0].f_point}", f"Track against {_targets(ends[0])}")
    style.legend_below(figure, 2)
    # The first and last years have first claim on the room; then every fifth.
    first_and_last = leading.index[[-1, 0]].unique()
    every_fifth = leading.index[leading["year"] % 5 == 0].difference(first_and_last)
    named = leading.loc[[*first_and_last, *every_fifth]]
    markers = np.vstack([leading[["size_ratio", "f_ratio"]], [(end.size_ratio, end.f_ratio) for end in ends]])
    style.name_points(axes, named["size_ratio"], named["f_ratio"], named["year"], avoid=markers)
    return figure


def _targets(row: Any) -> str:
    text = " ".join(part for part in (row.model, row.scenario, f"{row.size_point}, {row.f_point}") if part)
    return style.marked_if_weak(text, row.status)


def _shade_quarters(axes: Axes, right: float, top: float) -> None:
    for corner, shade in (((1, 0), GREEN), ((0, 1), RED), ((0, 0), _YELLOW), ((1, 1), ORANGE)):
        width, height = right - 1 if corner[0] else 1, top - 1 if corner[1] else 1
        axes.add_patch(Rectangle(corner, width, height, facecolor=shade, alpha=0.22, linewidth=0))
    axes.axhline(1, color=GREY, linewidth=0.8)
    axes.axvline(1, color=GREY, linewidth=0.8)
