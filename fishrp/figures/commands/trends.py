"""Reference points year by year, the stock against them, the causes of a change, and recruitment regimes."""

from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, RED, Figures, Plot, colour, groups, label, panels
from fishrp.figures.waterfall import Waterfall, draw_waterfalls
from fishrp.result import Result, select

_CAUSES = ("weight", "maturity", "m", "selectivity", "discards", "recruitment")
_PER_RECRUIT_LOOKS = {"F40%": (BLACK, "-"), "F0.1": (GREY, "--")}


def figures(result: Result) -> Figures:
    names = result.presentation.names
    indices = [index for index in dict.fromkeys(result.tables["points"]["index"]) if index]
    for index in indices:
        yield Plot(
            style.file_name("points", index, len(indices)),
            f"The reference points on {index} in each year, from the biology and selectivity of the {names['window']} "
            "years that end there, and the stock against them. Hollow markers are weak.",
            partial(_points, result, index),
        )
    causes = result.tables["causes"].dropna()
    causes = causes[causes["point"].isin(["Fmsy", "MSY", "Bmsy", "F40%"])]
    cases = [case for case, _ in groups(causes[causes["model"] != ""], "index", "model")]
    cases += [(index, "") for index in dict.fromkeys(causes["index"]) if index not in dict(cases)]
    for index, model in cases:
        rows = causes[(causes["index"] == index) & causes["model"].isin([model, ""])]
        yield Plot(
            style.file_name("causes", f"{index}_{model}".rstrip("_"), len(cases)),
            f"What each cause added to the points on {index}, or took away, between {names['earlier']} and "
            f"{names['later']}. The bars add up to the change.",
            partial(_causes, result, index, model, rows),
        )
    if "residuals" in result.tables:
        caption = "How far each year class lay from the stock-recruit curve, and the mean of each regime."
        yield Plot("regimes", caption, partial(_regimes, result))


def _axis(result: Result, quantity: str, index: str) -> str:
    key = {"MSY": "yield", "Bmsy": f"spawners {index}", "SPR0": f"per_recruit {index}"}.get(quantity, "f")
    return result.presentation.axes[key]


def _points(result: Result, index: str) -> Figure:
    points = result.tables["points"]
    points = points[points["index"].isin([index, ""])]
    status = result.tables.get("status", points[:0])
    status = select(status, index=index)
    on_curves = bool(points["model"].any())
    subjects = [["Fmsy", "F40%", "F0.1"], ["Bmsy"], ["MSY"]] if on_curves else [["F40%", "F0.1"]]
    subjects.append(["SPR0"])
    possible_ratios = ("F/Fmsy", f"{index}/Bmsy") if on_curves else ("F/F40%",)
    ratios = [name for name in possible_ratios if name in set(status["quantity"])]
    figure, grid = panels(f"{result.name}: the points on {index} by year", len(subjects) + len(ratios), 2, (4.6, 2.5))
    for axes, quantities in zip(grid, subjects, strict=False):
        for (quantity, model), rows in groups(points[points["quantity"].isin(quantities)], "quantity", "model"):
            shade, dashes = (colour(model), "-") if model else _PER_RECRUIT_LOOKS.get(quantity, (BLACK, "-"))
            name = {"Fmsy": f"on the {model} curve", "F40%": quantity, "F0.1": quantity}.get(quantity)
            _by_year(axes, rows, "value", shade, dashes, name)
        label(axes, "", _axis(result, quantities[0], index), ", ".join(quantities), from_zero="y")
    for axes, ratio in zip(grid[len(subjects) :], ratios, strict=True):
        for model, rows in groups(select(status, quantity=ratio), "model"):
            shade = colour(model) if model else BLACK
            _by_year(axes, rows, "over_point_of_the_day", shade, "-", None)
            axes.plot(rows["year"], rows["over_latest_point"], ":", color=shade, lw=1.2)
        axes.plot([], [], ":", color=BLACK, lw=1.2, label="status against the latest point")
        axes.axhline(1, color=BLACK, lw=0.7)
        label(axes, "", ratio, f"{ratio}, against the point of the day", from_zero="y")
    for axes in grid:
        axes.set_xlim(points["year"].min() - 1, points["year"].max() + 1)
        axes.set_ylim(top=1.05 * axes.get_ylim()[1])
        style.whole_ticks(axes)
    for axes in grid[-2:]:
        axes.set_xlabel("Last year of the window")
    style.legend_below(figure)
    return figure


def _by_year(axes: Axes, rows: pd.DataFrame, column: str, shade: str, dashes: str, name: str | None) -> None:
    """The line breaks at a year with no point."""
    rows = rows.set_index("year").reindex(range(rows["year"].min(), rows["year"].max() + 1))
    axes.plot(rows.index, rows[column], linestyle=dashes, color=shade, label=name)
    weak = rows[rows["status"] == "weak"]
    axes.plot(weak.index, weak[column], "o", color=shade, markerfacecolor="white", markersize=3.5)


def _causes(result: Result, index: str, model: str, rows: pd.DataFrame) -> Figure:
    earlier, later = result.presentation.names["earlier"], result.presentation.names["later"]
    figure, grid = panels(f"{result.name}: why the points on {index} changed", len(rows), 2, (5.0, 3.1))
    waterfalls = []
    for axes, (_, row) in zip(grid, rows.iterrows(), strict=True):
        point = row["point"]
        waterfalls.append(Waterfall(axes, earlier, later, row["before"], {cause: row[cause] for cause in _CAUSES}))
        status = result.row(f"{point}_change", index=index, model=row["model"])["status"]
        title = f"{point} on the {model} curve" if row["model"] else point
        label(axes, "", _axis(result, point, index), style.marked_if_weak(title, status), from_zero="")
    draw_waterfalls(figure, waterfalls)
    return figure


def _regimes(result: Result) -> Figure:
    cases = groups(result.tables["residuals"], "index", "model")
    figure, grid = panels(f"{result.name}: recruitment regimes", len(cases), 1, (8.0, 2.6), sharex=True)
    for axes, ((index, model), rows) in zip(grid, cases, strict=True):
        axes.bar(rows["year_class"], rows["residual"], 0.8, color=GREY, label="a year class")
        axes.axhline(0, color=BLACK, lw=0.7)
        starts = [f"{row.value:.0f}" for row in style.defined(result, ["regime_start"], index=index, model=model)]
        for mean, regime in groups(rows, "regime_mean") if starts else ():
            years = regime["year_class"]
            axes.hlines(mean, years.min() - 0.5, years.max() + 0.5, color=RED, lw=2.2, label="the mean of a regime")
        shifts = f"new regime from {', '.join(starts)}" if starts else "no shift"
        x = "Year class" if axes is grid[-1] else ""
        label(axes, x, "ln recruits, less the curve", f"{model} on {index}: {shifts}", from_zero="")
        style.whole_ticks(axes)
    style.legend_below(figure)
    return figure
