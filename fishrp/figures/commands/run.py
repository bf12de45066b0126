"""Tornado plots: what moves each reference point of a batch."""

import pandas as pd
from matplotlib.axes import Axes

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, groups, label, panels
from fishrp.result import Result
from fishrp.slugs import slug

_MOST_BARS = 25


def figures(result: Result) -> Figures:
    effects = result.tables["sensitivity"]
    for (stock, command), own in groups(effects[effects["headline"] & effects["base"].notna()], "stock", "command"):
        parts = groups(own, "quantity")
        height = 1.2 + 0.42 * min(own["factor"].nunique(), _MOST_BARS)
        figure, grid = panels(f"{stock}: what moves the results of {command}", len(parts), size=(6.0, height))
        for axes, (quantity, rows) in zip(grid, parts, strict=True):
            _tornado(axes, rows)
            base = rows.iloc[0]
            case = f" ({base['case']})" * bool(base["case"])
            label(
                axes,
                "Change from the base (%)",
                "",
                f"{quantity}{case} = {style.rounded(base['base'])} {base['unit']}",
                from_zero="",
            )
        yield f"tornado_{slug(stock)}_{command}", figure


def _tornado(axes: Axes, rows: pd.DataFrame) -> None:
    def extent(part: tuple[str, pd.DataFrame]) -> float:
        percent = part[1]["percent"].fillna(0)
        return max(percent.max(), 0) - min(percent.min(), 0)

    factors = sorted(groups(rows, "factor"), key=extent)[-_MOST_BARS:]
    names = []
    for at, (factor, own) in enumerate(factors):
        known = own.dropna(subset="percent").sort_values("percent")
        for end, sign, shade in ((known.head(1), -1, BLUE), (known.tail(1), 1, ORANGE)):
            if len(end) and sign * end["percent"].iloc[0] > 1e-6:
                bar = axes.barh(at, end["percent"], 0.6, color=shade)
                weak = "\n(weak)" * (end["status"].iloc[0] == "weak")
                axes.bar_label(bar, [str(end["level"].iloc[0])[:16] + weak], size=7, padding=2)
        names.append(style.wrapped(factor + " (some undefined)" * (len(known) < len(own)), 24))
    if not axes.patches:
        axes.text(0.55, 0.5, "no change", transform=axes.transAxes, color=GREY)
    reach = 1.75 * max(rows["percent"].fillna(0).abs().max(), 1.0)
    axes.axvline(0, color=BLACK, linewidth=0.8)
    axes.set(xlim=(-reach, reach), ylim=(-0.6, len(factors) - 0.4))
    axes.set_yticks(range(len(factors)), names, size=8)
