"""Fan charts that continue the history, the risk by year, and yield against risk."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, Figures, Plot
from fishrp.result import Result, select

_MOST_PANELS = 12
# With more scenarios in a panel than this, their bands would hide each other.
_MOST_BANDS = 4
_FISHERY = ("recruits", "F", "landings", "catch")


def figures(result: Result) -> Figures:
    indices = [name for name in result.tables["projection"]["variable"].unique() if name not in _FISHERY]
    count = len(_scenarios(result))
    which = "each scenario" if count <= _MOST_PANELS else f"the first {_MOST_PANELS} scenarios"
    for index in indices:
        yield Plot(
            style.file_name("stock", index, len(indices)),
            f"{index} as assessed, and then as projected under {which}: the median, and 50% and 90% of replicates.",
            partial(_stock, result, index),
        )
    yield Plot(
        "fishery",
        "Recruits, mean F and yield as assessed, and then their medians under each scenario. "
        f"With up to {_MOST_BANDS} scenarios, bands hold 90% of replicates.",
        partial(_fishery, result),
    )
    if result.tables["risk"]["below_blim"].notna().any():
        yield Plot(
            "risk",
            f"The chance that {indices[0]} is below Blim, and below Bpa, in each year under each scenario.",
            partial(_risk, result, indices[0]),
        )
        yield Plot(
            "yield_against_risk",
            "Each scenario's mean yearly yield, with 90% of replicates, "
            "against its highest yearly risk of being below Blim.",
            partial(_yield_against_risk, result, indices[0]),
        )


def _scenarios(result: Result) -> list[str]:
    return list(result.tables["risk"]["scenario"].unique())


def _styled_scenarios(result: Result) -> Iterator[tuple[str, str, Any]]:
    """Each scenario keeps its colour and dashes in every figure."""
    for position, scenario in enumerate(_scenarios(result)):
        yield scenario, style.PALETTE[position % len(style.PALETTE)], style.line_style(position)


def _named(result: Result, scenario: str) -> str:
    return style.marked_if_weak(scenario, result.row("F_final", scenario=scenario)["status"])


def _stock(result: Result, index: str) -> Figure:
    shown = list(_styled_scenarios(result))[:_MOST_PANELS]
    columns = 2 if len(shown) == 4 else 3
    title = f"{result.name}: {index} under each scenario"
    figure, panels = style.panels(title, len(shown), columns, size=(3.7, 2.9), sharex=True, sharey=True)
    projected = select(result.tables["projection"], variable=index)
    for position, (axes, (scenario, colour, _)) in enumerate(zip(panels, shown, strict=True)):
        path = select(projected, scenario=scenario)
        _draw_history(axes, result, index, path)
        _draw_fan(axes, path, colour, "-", [("p05", "p95"), ("p25", "p75")])
        for row in style.defined(result, style.BIOMASS_LINES, index=index):
            shade, dashes = style.BIOMASS_LINES[row.quantity]
            axes.axhline(row.value, color=shade, linestyle=dashes, linewidth=1.1, label=style.named_value(row))
        y_label = result.presentation.axes[f"spawners {index}"] if position % columns == 0 else ""
        style.label(axes, "Year", y_label, _named(result, scenario), from_zero="")
        style.whole_ticks(axes)
    panels[0].set_ylim(bottom=0)
    style.legend_below(figure, 3)
    return figure


def _fishery(result: Result) -> Figure:
    figure, panels = style.panels(f"{result.name}: recruits, F and yield", count=3, columns=3, size=(3.7, 3.3))
    labels, scenarios = result.presentation.axes, list(_styled_scenarios(result))
    bands = [("p05", "p95")] if len(scenarios) <= _MOST_BANDS else []
    variables = ("recruits", "F", result.presentation.names["yield_kind"])
    observed = ("recruiting", "fbar", "yield")
    for axes, variable, column, label in zip(panels, variables, observed, ("recruits", "f", "yield"), strict=True):
        projected = select(result.tables["projection"], variable=variable)
        _draw_history(axes, result, column, projected.iloc[:0])
        for scenario, colour, dashes in scenarios:
            _draw_fan(axes, select(projected, scenario=scenario), colour, dashes, bands, _named(result, scenario))
        style.label(axes, "Year", labels[label], from_zero="y")
        style.whole_ticks(axes)
    style.legend_below(figure, 5)
    return figure


def _draw_history(axes: Axes, result: Result, column: str, path: pd.DataFrame) -> None:
    """A thin line joins the last assessed year to the first of the `path`, if there is one."""
    history = result.tables["history"]
    if column not in history:
        return
    known = history[["year", column]].dropna()
    axes.plot(history["year"], history[column], color=BLACK, linewidth=1.2, label="assessed")
    if len(path) and len(known):
        years, values = zip(known.iloc[-1], path[["year", "p50"]].iloc[0], strict=True)
        axes.plot(years, values, color=GREY, linewidth=0.8)


def _draw_fan(
    axes: Axes, path: pd.DataFrame, colour: str, dashes: Any, bands: list[tuple[str, str]], name: str | None = None
) -> None:
    for lower, upper in bands:
        axes.fill_between(path["year"], path[lower], path[upper], color=colour, alpha=0.18, linewidth=0)
    axes.plot(path["year"], path["p50"], color=colour, linestyle=dashes, marker=_marker(path), label=name)


def _marker(path: pd.DataFrame) -> str:
    """A single year makes no line."""
    return "o" if len(path) == 1 else ""


def _risk(result: Result, index: str) -> Figure:
    figure, panels = style.panels(f"{result.name}: risk by year", count=2)
    for axes, point, level in zip(panels, ("Blim", "Bpa"), (0.05, 0.5), strict=True):
        for scenario, colour, dashes in _styled_scenarios(result):
            risks = select(result.tables["risk"], scenario=scenario)
            line = {"color": colour, "linestyle": dashes, "marker": _marker(risks), "label": _named(result, scenario)}
            axes.plot(risks["year"], risks[f"below_{point.lower()}"], **line)
        axes.axhline(level, color=GREY, linewidth=0.7, zorder=0)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        highest = 1.05 * max(result.tables["risk"][f"below_{point.lower()}"].max(), 1.5 * level)
        axes.set_ylim(-0.03 * highest, highest)
        (row,) = style.defined(result, [point])
        title = f"{style.named_value(row)}; the grey line is {level:.0%}"
        style.label(axes, "Year", f"Chance of {index} below {point}", title, from_zero="")
        style.whole_ticks(axes)
    style.legend_below(figure, 4)
    return figure


def _yield_against_risk(result: Result, index: str) -> Figure:
    figure, (axes,) = style.panels(f"{result.name}: yield against risk", size=(6.8, 4.0))
    quantity = f"mean_{result.presentation.names['yield_kind']}"
    for position, (scenario, colour, _) in enumerate(_styled_scenarios(result)):
        risk, mean_yield = result.value("max_risk_Blim", scenario=scenario), result.row(quantity, scenario=scenario)
        marker = style.MARKERS[position % len(style.MARKERS)]
        axes.vlines(risk, mean_yield["lower"], mean_yield["upper"], color=colour, linewidth=1)
        axes.plot(risk, mean_yield["value"], marker, color=colour, markersize=7, label=_named(result, scenario))
    axes.axvline(0.05, color=GREY, linewidth=0.7, zorder=0, label="5% risk")
    axes.xaxis.set_major_formatter(PercentFormatter(1))
    widest = 1.05 * max(result.tables["risk"]["below_blim"].max(), 0.1)
    axes.set_xlim(-0.03 * widest, widest)
    x_label = f"Highest yearly chance of {index} below Blim"
    style.label(axes, x_label, result.presentation.axes["yield"], "Mean over the projected years", from_zero="")
    style.legend_beside(axes)
    return figure
