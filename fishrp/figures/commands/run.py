"""Tornado plots: what moves each reference point of a batch."""

from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, Plot, groups, label, panels
from fishrp.result import Result
from fishrp.slugs import slug

_MOST_BARS = 25


def figures(result: Result) -> Figures:
    effects = result.tables["sensitivity"]
    for (stock, command), rows in groups(effects[effects["headline"] & effects["base"].notna()], "stock", "command"):
        caption = (
            f"How far each single change moves the results of {command} for {stock}, as a percentage of the base. "
            "Each bar ends at the value tried that moves the result most."
        )
        if rows["factor"].nunique() > _MOST_BARS:
            caption += f" Only the {_MOST_BARS} largest are drawn; sensitivity.csv has them all."
        yield Plot(f"tornado_{slug(stock)}_{command}", caption, partial(_tornadoes, stock, command, rows))


def _tornadoes(stock: str, command: str, effects: pd.DataFrame) -> Figure:
    by_quantity = groups(effects, "quantity")
    height = 1.2 + 0.42 * min(effects["factor"].nunique(), _MOST_BARS)
    figure, grid = panels(f"{stock}: what moves the results of {command}", len(by_quantity), size=(6.0, height))
    for axes, (quantity, rows) in zip(grid, by_quantity, strict=True):
        _tornado(axes, rows)
        base = rows.iloc[0]
        name = f"{quantity} ({base['case']})" if base["case"] else quantity
        title = f"{name} = {style.rounded(base['base'])} {base['unit']}"
        title = style.marked_if_weak(title, base["base_status"])
        label(axes, "Change from the base (%)", "", title, from_zero="")
    return figure


def _extent(rows: pd.DataFrame) -> float:
    percent = rows["percent"].fillna(0)
    return max(percent.max(), 0) - min(percent.min(), 0)


def _tornado(axes: Axes, effects: pd.DataFrame) -> None:
    factors = sorted(groups(effects, "factor"), key=lambda factor: _extent(factor[1]))[-_MOST_BARS:]
    names = []
    for position, (factor, rows) in enumerate(factors):
        known = rows.dropna(subset="percent").sort_values("percent")
        for end, sign, shade in ((known.head(1), -1, BLUE), (known.tail(1), 1, ORANGE)):
            if len(end) and sign * end["percent"].iloc[0] > 1e-6:
                level = str(end["level"].iloc[0])[:16]
                if end["status"].iloc[0] == "weak":
                    level += "\n(weak)"
                axes.bar_label(axes.barh(position, end["percent"], 0.6, color=shade), [level], size=7, padding=2)
        names.append(style.wrapped(factor if len(known) == len(rows) else f"{factor} (some undefined)", 24))
    if not axes.patches:
        axes.text(0.55, 0.5, "no change", transform=axes.transAxes, color=GREY)
    reach = 1.75 * max(effects["percent"].fillna(0).abs().max(), 1.0)
    axes.axvline(0, color=BLACK, linewidth=0.8)
    axes.set(xlim=(-reach, reach), ylim=(-0.6, len(factors) - 0.4))
    axes.set_yticks(range(len(factors)), names, size=8)
