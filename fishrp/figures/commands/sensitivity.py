"""The tornado plot of `sensitivity`."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from fishrp.figures import style
from fishrp.figures.panel import RoundNumbers
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, Plot, panels
from fishrp.result import PER_YEAR, Result, select

_BAND = "#E4E4E4"
# A longer bar is cut short, so that one wild value does not flatten the rest. Its label gives the whole change.
_LONGEST_BAR = 150.0


def figures(result: Result) -> Figures:
    effects = result.tables["effects"]
    effects = effects[effects["quantity"].isin(result.presentation.points)]
    if effects["percent"].notna().any():
        caption = (
            "How far each assumption moves each reference point, when it alone is changed. "
            f"The grey band is the {result.presentation.names['interval']} of the base; a hatched bar is weak; "
            "n/a marks a point that this change does not give in the same unit."
        )
        yield Plot("tornado", caption, partial(_tornado, result, effects))


def _tornado(result: Result, effects: pd.DataFrame) -> Figure:
    quantities, changes = list(result.presentation.points), list(dict.fromkeys(effects["change"]))
    size = (2.1 + 2.4 / len(quantities), 0.9 + 0.25 * len(changes))
    title = f"{result.name}: what moves the reference points"
    figure, grid = panels(title, len(quantities), columns=len(quantities), size=size, sharey=True)
    for axes, quantity in zip(grid, quantities, strict=True):
        _bars(axes, select(effects, quantity=quantity).set_index("change").reindex(changes))
        base = style.defined(result, [quantity], scenario="base")[0]
        unit = "" if base.unit == PER_YEAR else f" {base.unit}"
        title = style.marked_if_weak(f"{quantity} = {style.rounded(base.value)}{unit}", base.status)
        axes.set(title=style.wrapped(title, 26), xlabel="Change (%)")
    grid[0].set_yticks(range(len(changes)), [style.wrapped(change, 44) for change in changes])
    grid[0].set_ylim(len(changes) - 0.4, -0.6)
    keys = []
    if effects[["interval_lower_percent", "interval_upper_percent"]].notna().any(axis=None):
        keys.append(Patch(color=_BAND, label=result.presentation.names["interval"]))
    if (effects["status"] == "weak").any():
        keys.append(Patch(facecolor="white", edgecolor=GREY, hatch="////", label="weak: not well determined"))
    if keys:
        figure.legend(handles=keys, loc="outside lower right", ncols=2)
    return figure


def _bars(axes: Axes, effects: pd.DataFrame) -> None:
    """`effects` has a row for every change, which is empty if that change gives no comparable value."""
    lengths = effects["percent"].clip(upper=_LONGEST_BAR)
    ends = effects[["interval_lower_percent", "interval_upper_percent"]].max().clip(upper=_LONGEST_BAR)
    lowest, highest = np.nanmin([*lengths, *ends, -2.0]), np.nanmax([*lengths, *ends, 2.0])
    room = 0.3 * (highest - lowest)
    limits = (lowest - room, highest + room)
    if ends.notna().any():
        # An end that the data leave open runs off the panel.
        axes.axvspan(*np.where(ends.isna(), limits, ends), color=_BAND, linewidth=0, zorder=0)
    for position, (length, effect) in enumerate(zip(lengths, effects.itertuples(), strict=True)):
        if np.isnan(length):
            words = "undefined" if effect.status == "undefined" else "n/a"
            axes.annotate(words, (0, position), (3, 0), textcoords="offset points", va="center", size=7, color=GREY)
            continue
        shade = ORANGE if length > 0 else BLUE
        fill, hatch = ("white", "////") if effect.status == "weak" else (shade, None)
        bar = axes.barh(position, length, 0.62, facecolor=fill, hatch=hatch, edgecolor=shade, linewidth=0.8)
        axes.bar_label(bar, [f"{effect.percent:+,.0f}" if abs(effect.percent) >= 0.5 else "0"], size=7.5, padding=2)
    axes.axvline(0, color=BLACK, linewidth=0.8)
    axes.xaxis.set_major_locator(RoundNumbers(5, steps=[1, 2, 5, 10]))
    axes.set_xlim(limits)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
