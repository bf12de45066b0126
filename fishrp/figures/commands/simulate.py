"""The self-regenerating population: its path, its cohorts, and the ranges of its reference points."""

from collections.abc import Callable
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, SKY, Figures, Plot, defined, groups, label, panels
from fishrp.result import Result, select

_LEVELS = {1: ("high", BLUE, "^"), 2: ("medium", GREEN, "s"), 3: ("low", ORANGE, "o")}
_MOST_PANELS = 24

PanelDrawer = Callable[[Axes, Result, pd.DataFrame], None]


def figures(result: Result) -> Figures:
    if "trajectories" in result.tables:
        runs, curves = result.tables["trajectories"], result.tables["per_recruit"]
        yield Plot(
            "trajectory",
            "Recruitment through one simulated run at the present F, marked by the year's level of abundance.",
            partial(_by_scenario, result, "recruitment in one run", runs, _trajectory),
        )
        yield Plot(
            "stock_recruit",
            "Stock and recruitment in one simulated run at the present F, with any observed points.",
            partial(_by_scenario, result, "stock and recruitment in one run", runs, draw_stock_recruit),
        )
        yield Plot(
            "cohorts",
            "The lifetime SSB of each simulated cohort. If SSB per recruit were constant, they would lie on one line.",
            partial(_by_scenario, result, "SSB of each cohort against its recruits", runs, _cohorts),
        )
        yield Plot(
            "per_recruit",
            "SSB per recruit against F: the spread of the simulated cohorts, and the classical curve.",
            partial(_by_scenario, result, "SSB per recruit of the cohorts", curves, _per_recruit),
        )
    yield Plot(
        "ranges",
        "Each reference point from the lowest to the highest cohort, against its classical value.",
        partial(_ranges, result),
    )


def _by_scenario(result: Result, title: str, table: pd.DataFrame, draw: PanelDrawer) -> Figure:
    scenarios = groups(table, "scenario")[:_MOST_PANELS]
    size = (6.2, 3.8) if len(scenarios) == 1 else (3.7, 2.9)
    columns = 2 if len(scenarios) == 4 else 3
    figure, grid = panels(f"{result.name}: {title}", len(scenarios), columns, size)
    for axes, (scenario, rows) in zip(grid, scenarios, strict=True):
        draw(axes, result, rows)
        axes.set_title(style.wrapped(_description(result, scenario), 44))
        if len(scenarios) > 1:
            axes.locator_params(nbins=style.TICKS_IN_SMALL_PANEL)
    style.legend_below(figure)
    return figure


def _description(result: Result, scenario: str) -> str:
    hypotheses = select(result.tables["parameter_sets"], scenario=scenario).iloc[0]
    remarks = [f"{hypotheses['effect']} effect"]
    if hypotheses["density_dependent_growth"]:
        remarks.append("density-dependent growth")
    if not hypotheses["variability"]:
        remarks.append("no noise")
    description = ", ".join(remarks) if hypotheses["density_dependence"] else "no density dependence"
    return f"{scenario}: {description}" if scenario else description


def _by_level(axes: Axes, run: pd.DataFrame, x: str, y: str) -> None:
    axes.plot(run[x], run[y], color=GREY, linewidth=0.4)
    for level, (name, shade, marker) in _LEVELS.items():
        years = select(run, level=level)
        axes.plot(years[x], years[y], marker, color=shade, markersize=3.5, label=f"level {level}: {name} abundance")


def _trajectory(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    _by_level(axes, run, "year", "recruits")
    label(axes, "Simulated year", result.presentation.axes["recruits"], from_zero="y")


def draw_stock_recruit(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    _by_level(axes, run, "ssb", "offspring")
    if "stock_recruit" in result.tables:
        observed = result.tables["stock_recruit"]
        axes.plot(observed["spawners"], observed["recruits"], "+", color=BLACK, markersize=6, label="observed")
    label(axes, result.presentation.axes["spawners SSB"], result.presentation.axes["recruits"])


def _cohorts(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    axes.plot(run["recruits"], run["cohort_ssb"], color=GREY, linewidth=0.4)
    axes.plot(run["recruits"], run["cohort_ssb"], "o", color=BLUE, markersize=3.5, label="cohorts, linked in order")
    label(axes, result.presentation.axes["recruits"], f"Lifetime {result.presentation.axes['spawners SSB']}")


def _per_recruit(axes: Axes, result: Result, curves: pd.DataFrame) -> None:
    classical, width = result.tables["classical"], 0.6 * curves["f"].diff().min()
    quantiles = (curves[name] for name in ("lowest", "lower_quartile", "median", "upper_quartile", "highest"))
    style.draw_box(axes, curves["f"], quantiles, width, SKY, "cohorts: quartiles and extremes")
    axes.plot(classical["f"], classical["spr"], color=BLACK, linewidth=1, label="classical")
    shifting = classical["spr_shifting_maturity"]
    axes.plot(classical["f"], shifting, "--", color=ORANGE, linewidth=1.2, label="maturity shifting with F")
    label(axes, result.presentation.axes["f"], result.presentation.axes["per_recruit SSB"], from_zero="y")


def _ranges(result: Result) -> Figure:
    quantities = result.presentation.points
    scenarios = [name for name in result.tables["parameter_sets"]["scenario"] if name != "classical"]
    size = (3.3, 1.1 + 0.17 * min(len(scenarios), 60))
    figure, grid = panels(f"{result.name}: ranges of reference points", len(quantities), 3, size)
    names = [name[:24] for name in scenarios]
    for axes, quantity in zip(grid, quantities, strict=True):
        rows = select(result.summary, quantity=quantity).set_index("scenario").loc[scenarios].reset_index()
        _draw_ranges(axes, rows)
        for classical in defined(result, [quantity], scenario="classical"):
            axes.axvline(classical.value, color=BLACK, linewidth=0.9, label="classical")
        named = names if axes in grid[::3] else []
        axes.set_yticks(range(len(named)), named)
        axes.set_ylim(len(scenarios) - 0.5, -0.5)
        label(axes, f"{quantity} ({rows['unit'].iloc[0]})", "", from_zero="x")
        axes.set_xlim(right=1.05 * axes.get_xlim()[1])
        axes.locator_params("x", nbins=style.TICKS_IN_SMALL_PANEL)
    style.legend_below(figure)
    return figure


def _draw_ranges(axes: Axes, rows: pd.DataFrame) -> None:
    """One bar for each row, from the top down."""
    upper = rows["upper"].fillna(rows["value"])
    axes.hlines(rows.index, rows["lower"], upper, color=SKY, linewidth=5, label="lowest to highest cohort")
    axes.plot(rows["value"], rows.index, "o", color=BLUE, label="median cohort")
    beyond = rows[rows["upper"].isna() & rows["value"].notna()]
    if len(beyond):
        axes.plot(beyond["value"], beyond.index, ">", color=BLUE, markersize=7, label="upper end beyond the grid")
    for position in rows.index[rows["value"].isna()]:
        axes.text(0.02, position, "undefined", transform=axes.get_yaxis_transform(), va="center", size=7, color=GREY)
