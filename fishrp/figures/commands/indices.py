"""Indices of reproductive potential: through time, against each other, and against recruitment."""

from itertools import product

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, colour, defined, groups, label, panels
from fishrp.result import Result, select

_MOST_PANELS, _MOST_PAIRED = 24, 6


def figures(result: Result) -> Figures:
    about = result.tables["indices"]
    names = {row.index: f"{row.index} ({row.unit})" if row.unit else row.index for row in about.itertuples()}
    names |= {"recruits": result.labels["recruits"]} if "recruits" in result.tables["series"] else {}
    yield "series", _series(result, names)
    if "correlations" in result.tables:
        paired = list(about[about["varies"]].sort_values("additive", ascending=False, kind="stable")["index"])
        additive = int((about["varies"] & about["additive"]).sum())
        shown = paired[: min(additive if additive > 3 else _MOST_PAIRED, _MOST_PAIRED)]
        yield "pairs", _pairs(result, [*shown, *["recruits"] * ("recruits" in names)])
    if "judged" in result.tables:
        yield "recruitment", _recruitment(result, names)
        if len(beside := result.tables["judged"].dropna(subset="residual")):
            yield "residuals", _residuals(result, beside, names)
    if {result.labels["eggs"], "SSB", "eggs_per_SSB"} <= names.keys():
        yield "ssb_and_eggs", _ssb_and_eggs(result, names)
    if "egg_shares" in result.tables and result.tables["egg_shares"]["share"].notna().any():
        yield "egg_shares", _egg_shares(result)


def _scores(result: Result, index: str, **shown_as: str) -> str:
    return ", ".join(f"{shown_as[row.quantity]} = {row.value:.2g}" for row in defined(result, shown_as, index=index))


def _series(result: Result, names: dict[str, str]) -> Figure:
    series, shown = result.tables["series"], list(names)[-_MOST_PANELS:]
    figure, grid = panels(f"{result.name}: indices of reproductive potential", len(shown), 3, (3.6, 2.3))
    for axes, name in zip(grid, shown, strict=True):
        axes.plot(series["year"], series[name], color=BLUE, marker="o", markersize=2)
        label(
            axes,
            "Year class" if name == "recruits" else "Year",
            "",
            names[name],
            from_zero="y" * bool(series[name].min() >= 0),
        )
        axes.set_ylim(top=1.05 * axes.get_ylim()[1])
        style.whole_ticks(axes)
    return figure


def _pairs(result: Result, names: list[str]) -> Figure:
    series, correlations = select(result.tables["series"], judged=True), result.tables["correlations"]
    r = {frozenset((row.first, row.second)): row.r for row in correlations.itertuples()}
    side = max(1.45, 6 / len(names))
    figure, grid = panels(f"{result.name}: correlations", len(names) ** 2, len(names), (side, side))
    for axes, ((row, y), (column, x)) in zip(grid, product(enumerate(names), repeat=2), strict=True):
        if column < row:
            axes.plot(series[x], series[y], "o", color=BLUE, markersize=2.5)
            for axis in (axes.xaxis, axes.yaxis):
                axis.set_major_locator(MaxNLocator(3))
            axes.tick_params(labelsize=7, labelleft=column == 0, labelbottom=row == len(names) - 1)
            continue
        axes.set_axis_off()
        value = r.get(frozenset((x, y)))
        text = (
            style.wrapped(x.replace("_", " "), 12) if x == y else "undefined" if value is None else f"r = {value:.3f}"
        )
        axes.text(0.5, 0.5, text, ha="center", va="center", size=10, weight="bold" if x == y else "normal")
    return figure


def _recruitment(result: Result, names: dict[str, str]) -> Figure:
    parts = groups(result.tables["judged"], "index")[:_MOST_PANELS]
    title = f"{result.name}: recruitment against each index (gamma GLM, 95% band)"
    figure, grid = panels(title, len(parts), 3, (3.7, 2.9), sharey=True)
    for at, (axes, (index, own)) in enumerate(zip(grid, parts, strict=True)):
        fit = select(result.tables["fitted"], index=index)
        axes.fill_between(fit["value"], fit["lower"], fit["upper"], color=BLUE, alpha=0.2, linewidth=0)
        axes.plot(fit["value"], fit["recruits"], color=BLUE)
        axes.plot(own["value"], own["recruits"], "o", color=BLACK, markersize=3)
        scores = _scores(result, index, PED="PED", r2="r²", P_effective="effective P")
        label(axes, names[index], result.labels["recruits"] * (at % 3 == 0), scores, from_zero="")
    grid[0].set_ylim(0, 1.1 * result.tables["judged"]["recruits"].max())
    return figure


def _residuals(result: Result, beside: pd.DataFrame, names: dict[str, str]) -> Figure:
    parts = groups(beside, "index")[:_MOST_PANELS]
    title = f"{result.name}: residuals of the best {result.labels['baseline']} curve against each index"
    figure, grid = panels(title, len(parts), 3, (3.7, 2.8), sharey=True)
    for at, (axes, (index, own)) in enumerate(zip(grid, parts, strict=True)):
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.plot(own["value"], own["residual"], "o", color=BLUE, markersize=3)
        scores = _scores(result, index, residual_r="r", residual_P_effective="effective P")
        label(axes, names[index], "ln(observed/fitted recruits)" * (at % 3 == 0), scores, from_zero="")
    return figure


def _ssb_and_eggs(result: Result, names: dict[str, str]) -> Figure:
    eggs = result.labels["eggs"]
    series = result.tables["series"].dropna(subset=["SSB", eggs])
    figure, (path, ratio) = panels(f"{result.name}: SSB and egg production", 2, size=(4.6, 3.8))
    path.plot(series["SSB"], series[eggs], color=GREY, linewidth=0.6)
    path.plot(series["SSB"], series[eggs], "o", color=colour(eggs))
    path.margins(0.1)
    label(path, names["SSB"], names[eggs], _scores(result, eggs, baseline_r2="r²"))
    ratio.plot(series["year"], series["eggs_per_SSB"], color=colour(eggs), marker="o", markersize=2)
    label(ratio, "Year", names["eggs_per_SSB"], from_zero="y")
    style.whole_ticks(ratio)
    style.name_points(path, series["SSB"], series[eggs], series["year"])
    return figure


def _egg_shares(result: Result) -> Figure:
    shares = result.tables["egg_shares"].dropna(subset="share")
    axis, years = shares.columns[1], groups(shares, "year")
    figure, (axes,) = panels(f"{result.name}: which fish produce the eggs ({result.labels['eggs']})", size=(6.4, 3.8))
    for at, (_, own) in enumerate(years[:-1]):
        axes.plot(own[axis], own["share"], color=GREY, linewidth=0.5, alpha=0.5, label=None if at else "earlier years")
    year, latest = years[-1]
    axes.plot(latest[axis], latest["share"], color=BLUE, linewidth=2, label=str(year))
    if latest["unfished_share"].notna().any():
        axes.plot(latest[axis], latest["unfished_share"], "--", color=ORANGE, linewidth=2, label="unfished")
    label(axes, "Age (years)" if axis == "age" else "Length (cm)", "Share of the eggs", from_zero="y")
    style.whole_ticks(axes)
    style.legend_below(figure)
    return figure
