"""Indices of reproductive potential: through time, against each other, and against recruitment."""

from functools import partial
from itertools import product

from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from fishrp.figures import style
from fishrp.figures.panel import RoundNumbers
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, Plot, colour, defined, groups, label, panels
from fishrp.result import Result, select

_MOST_PANELS, _MOST_PAIRED, _COLUMNS = 24, 6, 3


def figures(result: Result) -> Figures:
    tables, axis_labels = result.tables, _axis_labels(result)
    yield Plot("series", "Each index of reproductive potential, and recruitment, by year.", partial(_series, result))
    if "correlations" in tables:
        yield Plot("pairs", "The indices against each other, with their correlations.", partial(_pairs, result))
    if "judged" in tables:
        caption = "Recruitment against each index, with a gamma GLM and its 95% band. PED is the deviance explained."
        yield Plot("recruitment", caption, partial(_recruitment, result))
        if tables["judged"]["residual"].notna().any():
            caption = "What the best stock-recruit curve leaves unexplained, against each index."
            yield Plot("residuals", caption, partial(_residuals, result))
    if {result.presentation.names["eggs"], "SSB", "eggs_per_SSB"} <= axis_labels.keys():
        caption = "Egg production against SSB through the years, and the ratio of the two."
        yield Plot("ssb_and_eggs", caption, partial(_ssb_and_eggs, result))
    if "egg_shares" in tables and tables["egg_shares"]["share"].notna().any():
        caption = "The share of the eggs that each age or length produces, by year and in an unfished cohort."
        yield Plot("egg_shares", caption, partial(_egg_shares, result))


def _axis_labels(result: Result) -> dict[str, str]:
    """Each column of the series table, with its unit."""
    indices = result.tables["indices"]
    labels = {
        name: f"{name} ({unit})" if unit else name for name, unit in zip(indices["index"], indices["unit"], strict=True)
    }
    if "recruits" in result.tables["series"]:
        labels["recruits"] = result.presentation.axes["recruits"]
    return labels


def _scores(result: Result, index: str, **shown_as: str) -> str:
    return ", ".join(f"{shown_as[row.quantity]} = {row.value:.2g}" for row in defined(result, shown_as, index=index))


def _series(result: Result) -> Figure:
    series, axis_labels = result.tables["series"], _axis_labels(result)
    shown = list(axis_labels)[-_MOST_PANELS:]
    figure, grid = panels(f"{result.name}: indices of reproductive potential", len(shown), _COLUMNS, (3.6, 2.3))
    for axes, name in zip(grid, shown, strict=True):
        axes.plot(series["year"], series[name], color=BLUE, marker="o", markersize=2)
        x_label = "Year class" if name == "recruits" else "Year"
        label(axes, x_label, "", axis_labels[name], from_zero="y" if series[name].min() >= 0 else "")
        axes.set_ylim(top=1.05 * axes.get_ylim()[1])
        style.whole_ticks(axes)
        axes.locator_params(nbins=style.TICKS_IN_SMALL_PANEL)
    return figure


def _paired_names(result: Result) -> list[str]:
    """The sums over fish, joined by the other indices where they are few, and recruits."""
    varying = select(result.tables["indices"], varies=True)
    names = list(select(varying, additive=True)["index"])
    if len(names) <= 3:
        names += list(select(varying, additive=False)["index"])
    names = names[:_MOST_PAIRED]
    return [*names, "recruits"] if "recruits" in result.tables["series"] else names


def _pairs(result: Result) -> Figure:
    series, names = select(result.tables["series"], judged=True), _paired_names(result)
    correlations = {frozenset((row.first, row.second)): row.r for row in result.tables["correlations"].itertuples()}
    units = {name: text[text.rfind("(") :] if "(" in text else "" for name, text in _axis_labels(result).items()}
    side, count = max(1.45, 6 / len(names)), len(names)
    figure, grid = panels(f"{result.name}: correlations", count**2, count, (side, side))
    for axes, ((row, y), (column, x)) in zip(grid, product(enumerate(names), repeat=2), strict=True):
        if column < row:
            axes.plot(series[x], series[y], "o", color=BLUE, markersize=2.5)
            for axis, name, is_outer in ((axes.xaxis, x, row == count - 1), (axes.yaxis, y, column == 0)):
                axis.set_major_locator(RoundNumbers(3) if is_outer else NullLocator())
                axis.set_label_text(units[name] if is_outer else "", size=7)
            axes.tick_params(labelsize=7)
            continue
        axes.set_axis_off()
        if column == row:
            text, weight = style.wrapped(x.replace("_", " "), 12), "bold"
        else:
            r = correlations.get(frozenset((x, y)))
            text, weight = "undefined" if r is None else f"r = {r:.3f}", "normal"
        axes.text(0.5, 0.5, text, ha="center", va="center", size=10, weight=weight)
    return figure


def _recruitment(result: Result) -> Figure:
    indices, axis_labels = groups(result.tables["judged"], "index")[:_MOST_PANELS], _axis_labels(result)
    title = f"{result.name}: recruitment against each index (gamma GLM, 95% band)"
    figure, grid = panels(title, len(indices), _COLUMNS, (3.7, 2.9), sharey=True)
    for position, (axes, (index, years)) in enumerate(zip(grid, indices, strict=True)):
        fit = select(result.tables["fitted"], index=index)
        axes.fill_between(fit["value"], fit["lower"], fit["upper"], color=BLUE, alpha=0.2, linewidth=0)
        axes.plot(fit["value"], fit["recruits"], color=BLUE)
        axes.plot(years["value"], years["recruits"], "o", color=BLACK, markersize=3)
        scores = _scores(result, index, PED="PED", r2="r²", P_effective="effective P")
        y_label = axis_labels["recruits"] if position % _COLUMNS == 0 else ""
        label(axes, axis_labels[index], y_label, scores, from_zero="")
        axes.locator_params(nbins=style.TICKS_IN_SMALL_PANEL)
    grid[0].set_ylim(0, 1.1 * result.tables["judged"]["recruits"].max())
    return figure


def _residuals(result: Result) -> Figure:
    indices = groups(result.tables["judged"].dropna(subset="residual"), "index")[:_MOST_PANELS]
    axis_labels = _axis_labels(result)
    title = f"{result.name}: residuals of the best {result.presentation.names['baseline']} curve against each index"
    figure, grid = panels(title, len(indices), _COLUMNS, (3.7, 2.8), sharey=True)
    for position, (axes, (index, years)) in enumerate(zip(grid, indices, strict=True)):
        axes.axhline(0, color=GREY, linewidth=0.7)
        axes.plot(years["value"], years["residual"], "o", color=BLUE, markersize=3)
        scores = _scores(result, index, residual_r="r", residual_P_effective="effective P")
        y_label = "ln(observed/fitted recruits)" if position % _COLUMNS == 0 else ""
        label(axes, axis_labels[index], y_label, scores, from_zero="")
        axes.locator_params(nbins=style.TICKS_IN_SMALL_PANEL)
    return figure


def _ssb_and_eggs(result: Result) -> Figure:
    eggs, axis_labels = result.presentation.names["eggs"], _axis_labels(result)
    series = result.tables["series"].dropna(subset=["SSB", eggs])
    figure, (path, ratio) = panels(f"{result.name}: SSB and egg production", 2, size=(4.6, 3.8))
    path.plot(series["SSB"], series[eggs], color=GREY, linewidth=0.6)
    path.plot(series["SSB"], series[eggs], "o", color=colour(eggs))
    path.margins(0.1)
    label(path, axis_labels["SSB"], axis_labels[eggs], _scores(result, eggs, baseline_r2="r²"))
    ratio.plot(series["year"], series["eggs_per_SSB"], color=colour(eggs), marker="o", markersize=2)
    label(ratio, "Year", axis_labels["eggs_per_SSB"], from_zero="y")
    style.whole_ticks(ratio)
    style.name_points(path, series["SSB"], series[eggs], series["year"])
    return figure


def _egg_shares(result: Result) -> Figure:
    shares = result.tables["egg_shares"].dropna(subset="share")
    axis = "age" if "age" in shares else "length"
    *earlier, (last_year, latest) = groups(shares, "year")
    title = f"{result.name}: which fish produce the eggs ({result.presentation.names['eggs']})"
    figure, (axes,) = panels(title, size=(6.4, 3.8))
    for _, year in earlier:
        axes.plot(year[axis], year["share"], color=GREY, linewidth=0.5, alpha=0.5, label="earlier years")
    axes.plot(latest[axis], latest["share"], color=BLUE, linewidth=2, label=str(last_year))
    if latest["unfished_share"].notna().any():
        axes.plot(latest[axis], latest["unfished_share"], "--", color=ORANGE, linewidth=2, label="unfished")
    label(axes, "Age (years)" if axis == "age" else "Length (cm)", "Share of the eggs", from_zero="y")
    style.whole_ticks(axes)
    style.legend_below(figure)
    return figure
