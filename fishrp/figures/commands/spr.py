"""Per-recruit curves, replacement lines, and the biology behind them."""

from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import (
    BLACK,
    BLUE,
    GREY,
    MARKERS,
    PALETTE,
    Figures,
    Plot,
    colour,
    defined,
    groups,
    label,
    panels,
)
from fishrp.result import Result, select

_REPLACEMENT = ("Flow", "Fmed", "Fhigh")


def figures(result: Result) -> Figures:
    indices = list(dict.fromkeys(result.tables["per_recruit"]["index"]))
    for index in indices:
        yield Plot(
            style.file_name("per_recruit", index, len(indices)),
            f"Yield and {index} from one recruit over its life at each F, with the reference points marked.",
            partial(_per_recruit, result, index),
        )
    if "replacement_lines" in result.tables:
        yield Plot(
            "replacement_lines",
            "Observed year classes, and the lines on which the stock just replaces itself at Flow, Fmed and Fhigh.",
            partial(_replacement_lines, result),
        )
    if len(indices) > 1:
        yield Plot(
            "depletion",
            "The share of its unfished value that each index keeps per recruit as F rises.",
            partial(_depletion, result),
        )
    if "length_contributions" in result.tables:
        yield Plot(
            "length_contributions",
            "The share of each index that comes from each length class, at several levels of fishing.",
            partial(_length_contributions, result),
        )
        yield Plot("biology", "The biology at length that the model uses.", partial(_biology_at_length, result))


def _depletion(result: Result) -> Figure:
    figure, (axes,) = panels(f"{result.name}: depletion per recruit", size=(6.4, 3.8))
    draw_depletion(axes, result)
    style.legend_beside(axes)
    return figure


def _percent_points(result: Result) -> list[str]:
    return [name for name in dict.fromkeys(result.summary["quantity"]) if name[0] == "F" and name[-1] == "%"]


def _per_recruit(result: Result, index: str) -> Figure:
    curve, labels = select(result.tables["per_recruit"], index=index), result.presentation.axes
    figure, both = panels(f"{result.name}: yield and {index} per recruit", 2, size=(4.4, 4.0))
    on_yield = defined(result, ("F0.1", "Fmax", "Fsq"))
    on_spawning = defined(result, (*_percent_points(result), *_REPLACEMENT), index=index)
    reach = 1.3 * max((row.value for row in (*on_yield, *on_spawning)), default=np.inf)
    for axes, column, name, points in zip(
        both, ("ypr", "spr"), ("yield_per_recruit", f"per_recruit {index}"), (on_yield, on_spawning), strict=True
    ):
        axes.plot(curve["f"], curve[column], color=BLACK if column == "ypr" else colour(index))
        for position, row in enumerate(points):
            height = np.interp(row.value, curve["f"], curve[column], left=np.nan, right=np.nan)
            shade = PALETTE[position % len(PALETTE)]
            axes.plot([row.value] * 2, [0, height], color=shade, linewidth=0.7)
            axes.plot(
                row.value,
                height,
                MARKERS[position % len(MARKERS)],
                color=shade,
                markersize=6,
                label=style.named_value(row),
            )
        axes.set_xlim(right=min(reach, curve["f"].max()))
        label(axes, labels["f"], labels[name])
        if points:
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.17), ncols=3, columnspacing=0.6, handletextpad=0)
    return figure


def _replacement_lines(result: Result) -> Figure:
    parts = groups(result.tables["stock_recruit"], "index")
    figure, grid = panels(f"{result.name}: replacement lines", len(parts), size=(5.6, 4.0))
    for axes, (index, pairs) in zip(grid, parts, strict=True):
        right, top = 1.08 * pairs["spawners"].max(), 1.1 * pairs["recruits"].max()
        for position, line in enumerate(select(result.tables["replacement_lines"], index=index).itertuples()):
            rows = defined(result, [line.point], index=index)
            name = style.named_value(rows[0]) if rows else f"{line.point} undefined"
            axes.plot(
                [0, right],
                [0, right * line.recruits_per_spawner],
                style.line_style(position),
                color=PALETTE[position],
                label=name,
            )
        axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
        axes.set(xlim=(0, right), ylim=(0, top))
        label(axes, result.presentation.axes[f"spawners {index}"], result.presentation.axes["recruits"])
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=3)
    for axes, (_, pairs) in zip(grid, parts, strict=True):
        style.name_points(axes, pairs["spawners"], pairs["recruits"], pairs["year"])
    return figure


def draw_depletion(axes: Axes, result: Result) -> None:
    for position, (index, curve) in enumerate(groups(result.tables["per_recruit"], "index")):
        axes.plot(
            curve["f"], curve["spr_share"], linestyle=style.line_style(position), color=colour(index), label=f" {index}"
        )
    for share in (0.3, 0.35, 0.4):
        axes.axhline(share, color=GREY, linewidth=0.5, label="30, 35 and 40%" if share == 0.3 else None)
    for row in defined(result, ["Fmax"]):
        axes.axvline(row.value, color=BLUE, linewidth=0.8, label=style.named_value(row))
    axes.set_xlim(right=max((2.5 * row.value for row in defined(result, ["F20%"])), default=None))
    label(axes, result.presentation.axes["f"], "Output per recruit (share of unfished)")


def _length_contributions(result: Result) -> Figure:
    parts = groups(result.tables["length_contributions"], "scenario")
    figure, grid = panels(f"{result.name}: which lengths reproduce", len(parts), 3, (3.4, 3.2), sharey=True)
    for axes, (scenario, part) in zip(grid, parts, strict=True):
        for position, (index, by_length) in enumerate(groups(part, "index")):
            look = {"linestyle": style.line_style(position), "color": colour(index)}
            axes.plot(by_length["length"], by_length["share"], label=f" {index}", **look)
            mean = result.value("mean_length", scenario=scenario, index=index)
            axes.plot(mean, 0, "^", color=colour(index), markersize=7, clip_on=False, zorder=3)
        label(
            axes,
            "Length (cm)",
            "Share of the index per class" if axes is grid[0] else "",
            f"{scenario} (F = {part['f'].iloc[0]:.2g})",
            from_zero="x",
        )
    grid[0].set_ylim(bottom=0)
    grid[-1].plot([], [], "^", color=GREY, label="mean length")
    style.legend_below(figure, 6)
    return figure


def _biology_at_length(result: Result) -> Figure:
    schedule = result.tables["schedule"]
    subjects = {
        "Proportion": ("maturity", "female_maturity", "female_fraction"),
        "Relative F": ("selectivity",),
        result.presentation.axes["weight"]: ("stock_weight",),
        result.presentation.axes["factors"]: [
            name for name in schedule if name.endswith((" factor", "fecundity", "eggs_per_gram"))
        ],
    }
    given = {axis: [name for name in names if name in schedule] for axis, names in subjects.items()}
    shown = {axis: names for axis, names in given.items() if names}
    figure, grid = panels(f"{result.name}: biology at length", len(shown), size=(4.0, 2.8))
    for axes, (axis, names) in zip(grid, shown.items(), strict=True):
        for position, name in enumerate(names):
            shade = (
                colour(name.removesuffix(" factor")) if name.endswith(" factor") else PALETTE[position % len(PALETTE)]
            )
            text = " " + name.removesuffix(" factor").replace("_", " ")
            axes.plot(schedule["length"], schedule[name], linestyle=style.line_style(position), color=shade, label=text)
        label(axes, "Length (cm)", axis)
        axes.legend()
    return figure
