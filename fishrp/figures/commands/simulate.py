"""The self-regenerating population: its path, its cohorts, and the ranges of its reference points."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, SKY, Figures, defined, groups, label, panels
from fishrp.result import Result, select

_LEVELS = {1: ("high", BLUE, "^"), 2: ("medium", GREEN, "s"), 3: ("low", ORANGE, "o")}
_MOST_PANELS = 24

Drawer = Callable[[Axes, Result, pd.DataFrame], None]


def figures(result: Result) -> Figures:
    if "trajectories" in result.tables:
        for name, title, table, draw in (
            ("trajectory", "recruitment in one run", "trajectories", _trajectory),
            ("stock_recruit", "stock and recruitment in one run", "trajectories", _stock_recruit),
            ("cohorts", "SSB of each cohort against its recruits", "trajectories", _cohorts),
            ("per_recruit", "SSB per recruit of the cohorts", "per_recruit", _per_recruit),
        ):
            yield name, _by_scenario(result, title, groups(result.tables[table], "scenario")[:_MOST_PANELS], draw)
    yield "ranges", _ranges(result)


def _by_scenario(result: Result, title: str, parts: list[tuple[str, pd.DataFrame]], draw: Drawer) -> Figure:
    size = (6.2, 3.8) if len(parts) == 1 else (3.7, 2.9)
    figure, grid = panels(f"{result.name}: {title}", len(parts), 2 if len(parts) == 4 else 3, size)
    for axes, (scenario, part) in zip(grid, parts, strict=True):
        draw(axes, result, part)
        own = select(result.tables["parameter_sets"], scenario=scenario).iloc[0]
        remarks = [
            f"{own['effect']} effect",
            "growth too" * bool(own["density_dependent_growth"]),
            "no noise" * (not own["variability"]),
        ]
        remarks = remarks if own["density_dependence"] else ["no density dependence"]
        axes.set_title(style.wrapped(f"{scenario}: " * bool(scenario) + ", ".join(filter(None, remarks)), 44))
    style.legend_below(figure)
    return figure


def _by_level(axes: Axes, run: pd.DataFrame, x: str, y: str) -> None:
    axes.plot(run[x], run[y], color=GREY, linewidth=0.4)
    for level, (name, shade, marker) in _LEVELS.items():
        own = select(run, level=level)
        axes.plot(own[x], own[y], marker, color=shade, markersize=3.5, label=f"level {level}: {name} abundance")


def _trajectory(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    _by_level(axes, run, "year", "recruits")
    label(axes, "Simulated year", result.labels["recruits"], from_zero="y")


def _stock_recruit(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    _by_level(axes, run, "ssb", "offspring")
    if (observed := result.tables.get("stock_recruit")) is not None:
        axes.plot(observed["spawners"], observed["recruits"], "+", color=BLACK, markersize=6, label="observed")
    label(axes, result.labels["spawners SSB"], result.labels["recruits"])


def _cohorts(axes: Axes, result: Result, run: pd.DataFrame) -> None:
    axes.plot(run["recruits"], run["cohort_ssb"], color=GREY, linewidth=0.4)
    axes.plot(run["recruits"], run["cohort_ssb"], "o", color=BLUE, markersize=3.5, label="cohorts, linked in order")
    label(axes, result.labels["recruits"], f"Lifetime {result.labels['spawners SSB']}")


def _per_recruit(axes: Axes, result: Result, curves: pd.DataFrame) -> None:
    classical, width = result.tables["classical"], 0.6 * curves["f"].diff().min()
    quantiles = (curves[name] for name in ("lowest", "lower_quartile", "median", "upper_quartile", "highest"))
    style.draw_box(axes, curves["f"], quantiles, width, SKY, "cohorts: quartiles and extremes")
    axes.plot(classical["f"], classical["spr"], color=BLACK, linewidth=1, label="classical")
    axes.plot(
        classical["f"], classical["spr_shifting_maturity"], "--", color=ORANGE, lw=1.2, label="maturity shifting with F"
    )
    label(axes, result.labels["f"], result.labels["per_recruit SSB"], from_zero="y")


def _ranges(result: Result) -> Figure:
    quantities = result.labels["points"].split()
    scenarios = list(result.tables["parameter_sets"]["scenario"])[:-1]
    size = (3.3, 1.1 + 0.17 * min(len(scenarios), 60))
    figure, grid = panels(f"{result.name}: ranges of reference points", len(quantities), 3, size, sharey=True)
    for axes, quantity in zip(grid, quantities, strict=True):
        rows = select(result.summary, quantity=quantity).set_index("scenario")
        own = rows.loc[scenarios].reset_index()
        axes.hlines(
            own.index,
            own["lower"],
            own["upper"].fillna(own["value"]),
            color=SKY,
            lw=5,
            label="lowest to highest cohort",
        )
        axes.plot(own["value"], own.index, "o", color=BLUE, label="median cohort")
        open_ended = own[own["upper"].isna() & own["value"].notna()]
        if len(open_ended):
            axes.plot(
                open_ended["value"], open_ended.index, ">", color=BLUE, markersize=7, label="upper end beyond the grid"
            )
        for at in own.index[own["value"].isna()]:
            axes.text(0.02, at, "undefined", transform=axes.get_yaxis_transform(), va="center", size=7, color=GREY)
        for row in defined(result, [quantity], scenario="classical"):
            axes.axvline(row.value, color=BLACK, linewidth=0.9, label="classical")
        axes.set_yticks(range(len(scenarios)), [name[:24] for name in scenarios])
        axes.set_ylim(len(scenarios) - 0.5, -0.5)
        label(axes, f"{quantity} ({rows['unit'].iloc[0]})", "", from_zero="x")
        axes.set_xlim(right=1.05 * axes.get_xlim()[1])
    style.legend_below(figure)
    return figure
