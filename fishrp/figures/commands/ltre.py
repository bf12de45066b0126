"""What changed between two periods, and what that did to the population's growth rate."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, Figures, Plot, groups, label, panels
from fishrp.figures.waterfall import Waterfall, draw_waterfalls
from fishrp.result import Result, select

_CAUSES = ("f", "m", "weight", "maturity", "recruitment")
_OUTCOMES = {
    "lambda": "Growth (factor per year)",
    "PS": "Spawners (share of the stock)",
    "PRS": "Repeat spawners (share of spawners)",
}
_FORMS = {"fecundity": "fecundity at age as one parameter", "length": "fecundity split into a, b and length"}
_BY_AGE = {
    "Z": ("fecundity", "Z (per year)"),
    "length": ("length", "length (cm)"),
    "fecundity": ("fecundity", "fecundity (eggs)"),
}


def figures(result: Result) -> Figures:
    if "growth" in result.tables:
        yield from _of_assessment(result)
    elif "contributions" in result.tables:
        yield from _of_life_tables(result)


def _of_assessment(result: Result) -> Figures:
    yield Plot(
        "growth",
        "Observed SSB beside the growth that each period's mean rates would give, and those rates at age.",
        partial(_growth, result),
    )
    comparisons = groups(result.tables["causes"].dropna(), "scenario") if "causes" in result.tables else []
    for scenario, rows in comparisons:
        yield Plot(
            style.file_name("causes", scenario.replace(" ", "_"), len(comparisons)),
            f"What each cause added to the growth rate and the shares of spawners from {scenario}, or took away. "
            "The bars add up to the change.",
            partial(_causes, result, rows),
        )


def _growth(result: Result) -> Figure:
    names = result.presentation.axes
    by_age = {
        "f": "F (per year)",
        "m": "M (per year)",
        "weight": names["weight"],
        "maturity": "Share mature",
        "stable_share": "Share of the stable stock",
    }
    figure, (history, *grid) = panels(f"{result.name}: growth and mean rates by period", 6, 3, (3.7, 2.7))
    for position, (period, years) in enumerate(groups(result.tables["growth"], "scenario")):
        look = {"color": style.PALETTE[position % len(style.PALETTE)], "linestyle": style.line_style(position)}
        growth = [style.named_value(row) for row in style.defined(result, ["lambda"], scenario=period)]
        history.plot(years["year"], years["SSB"], "o", color=GREY, markersize=3, label="observed SSB")
        history.plot(years["year"], years["at_lambda"], label=": ".join([period, *growth]), **look)
        rates = select(result.tables["rates"], scenario=period)
        for axes, column in zip(grid, by_age, strict=True):
            axes.plot(rates["age"], rates[column], **look)
    label(history, "Year", names["spawners SSB"], from_zero="y")
    for axes, axis in zip(grid, by_age.values(), strict=True):
        label(axes, "Age (years)", axis, from_zero="y")
    for axes in (history, *grid):
        axes.set_ylim(top=1.05 * axes.get_ylim()[1])
        style.whole_ticks(axes)
    style.legend_below(figure)
    return figure


def _causes(result: Result, rows: pd.DataFrame) -> Figure:
    figure, grid = panels(f"{result.name}: what changed growth and spawners", len(rows), 3, (4.5, 3.4))
    waterfalls = []
    for axes, (_, row) in zip(grid, rows.iterrows(), strict=True):
        outcome, steps = row["outcome"], {cause: row[cause] for cause in _CAUSES}
        waterfalls.append(Waterfall(axes, row["earlier"], row["later"], row["before"], steps))
        status = result.row(f"{outcome}_change", scenario=row["scenario"])["status"]
        label(axes, "", _OUTCOMES[outcome], style.marked_if_weak(outcome, status), from_zero="")
    draw_waterfalls(figure, waterfalls)
    return figure


def _of_life_tables(result: Result) -> Figures:
    comparisons, inputs = groups(result.tables["contributions"], "scenario"), result.presentation.names["inputs"]
    for scenario, contributions in comparisons:
        title, part = f"{result.name}, {scenario}", scenario.replace(" ", "_")
        for form, rows in groups(select(contributions, outcome="lambda"), "parameterisation"):
            yield Plot(
                style.file_name(f"contributions_{form}", part, len(comparisons)),
                f"How each parameter changed from {scenario}, and what that added to lambda, with {_FORMS[form]}. "
                f"{inputs}",
                partial(_grouped, title, inputs, rows),
            )
        by_age = select(result.tables["contributions_by_age"], scenario=scenario, outcome="lambda")
        yield Plot(
            style.file_name("contributions_by_age", part, len(comparisons)),
            f"How mortality, length and fecundity changed at each age from {scenario}, and what that added to lambda. "
            f"{inputs}",
            partial(_by_age, title, inputs, by_age),
        )


def _bars(axes: Axes, x: np.ndarray, heights: pd.Series, width: float, shade: str, name: str | None = None) -> None:
    """As one shape, which is much quicker to draw than a patch for each bar."""
    corners = (x[:, None] + width / 2 * np.array([-1, -1, 1, 1])).ravel()
    outline = np.outer(heights, [0, 1, 1, 0]).ravel()
    axes.fill_between(corners, outline, color=shade, linewidth=0, label=name)


def _both_methods(axes: Axes, x: np.ndarray, rows: pd.DataFrame) -> None:
    for shift, method, shade, name in (
        (-0.2, "first_order", ORANGE, "first order, as in the paper"),
        (0.2, "exact", BLUE, "exact"),
    ):
        _bars(axes, x + shift, rows[method], 0.4, shade, name)
        if rows[f"{method}_lower"].notna().any():
            axes.vlines(
                x + shift, rows[f"{method}_lower"], rows[f"{method}_upper"], color=BLACK, lw=0.8, label="90% interval"
            )


def _grouped(title: str, inputs: str, rows: pd.DataFrame) -> Figure:
    change = select(rows, parameter="change")["exact"].iloc[0]
    figure, (changes, parts) = panels(f"{title}: lambda changed by {change:+.3f}", 2, size=(4.6, 3.4))
    rows = rows[rows["parameter"] != "change"]
    names = [name.replace("age_at_maturity", "age at maturity") for name in rows["parameter"]]
    bars = changes.bar(range(len(rows) - 1), 100 * rows["relative_change"][:-1], color=GREY)
    changes.bar_label(bars, fmt="{:+,.0f}", size=7, padding=2)
    changes.use_sticky_edges = False
    changes.margins(y=0.1)
    _both_methods(parts, np.arange(len(rows)), rows)
    for axes, ticks, axis in (
        (changes, names[:-1], "Change (% of the earlier value)"),
        (parts, names, "Contribution to the change in lambda"),
    ):
        axes.axhline(0, color=BLACK, linewidth=0.7)
        axes.set_xticks(range(len(ticks)), ticks, rotation=30, ha="right")
        label(axes, "", axis, from_zero="")
    _legend_with_inputs(figure, inputs)
    return figure


def _by_age(title: str, inputs: str, rows: pd.DataFrame) -> Figure:
    figure, grid = panels(f"{title}: changes by age, and their contributions", 6, 3, (3.6, 2.6))
    for changes, parts, (parameter, (form, axis)) in zip(grid[:3], grid[3:], _BY_AGE.items(), strict=True):
        by_age = select(rows, parameter=parameter, parameterisation=form)
        x = by_age["years_since_maturity"].to_numpy()
        _bars(changes, x, by_age["change"], 0.8, GREY)
        _both_methods(parts, x, by_age)
        for axes, name in ((changes, f"Change in {axis}"), (parts, "Contribution to lambda")):
            axes.axhline(0, color=BLACK, linewidth=0.7)
            label(axes, "Years since maturity", name, from_zero="")
            style.whole_ticks(axes)
            axes.locator_params(nbins=4)
    _legend_with_inputs(figure, inputs)
    return figure


def _legend_with_inputs(figure: Figure, inputs: str) -> None:
    """A figure that is copied out of the report still says what it rests on."""
    style.legend_below(figure)
    legend = figure.legends[0]
    legend.set_title(style.wrapped(inputs, 140))
    legend.get_title().set_fontsize(8)
