"""Stock-recruit fits and their residuals."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, Figures, colour, groups, label, panels
from fishrp.result import Result, select


def figures(result: Result) -> Figures:
    yield "fits", _fits(result)
    parts = groups(result.tables["residuals"], "scenario", "index")
    for (scenario, index), residuals in parts:
        name = f"{index}_{scenario}" if scenario else index
        yield style.file_name("residuals", name, len(parts)), _residuals(result, scenario, index, residuals)


def _fits(result: Result) -> Figure:
    parts = groups(result.tables["stock_recruit"], "scenario", "index")
    banded = result.tables["fitted"]["lower"].notna().any()
    title = f"{result.name}: stock-recruit fits" + " with 90% bands" * bool(banded)
    figure, grid = panels(title, len(parts), size=(6.4, 4.2) if len(parts) == 1 else (4.8, 3.6))
    for axes, ((scenario, index), pairs) in zip(grid, parts, strict=True):
        for at, (model, curve) in enumerate(
            groups(select(result.tables["fitted"], scenario=scenario, index=index), "model")
        ):
            axes.fill_between(curve["spawners"], curve["lower"], curve["upper"], color=colour(model), alpha=0.14, lw=0)
            axes.plot(
                curve["spawners"], curve["recruits"], linestyle=style.line_style(at), color=colour(model), label=model
            )
        axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
        axes.set(xlim=(0, 1.1 * pairs["spawners"].max()), ylim=(0, 1.15 * pairs["recruits"].max()))
        weak = select(result.summary, scenario=scenario, index=index, quantity="a", status="weak")["model"]
        remark = f"weak: {', '.join(weak)}" * bool(len(weak))
        label(axes, result.labels[f"spawners {index}"], result.labels["recruits"], f"{scenario}  {remark}".strip())
    style.legend_below(figure)
    for axes, (_, pairs) in zip(grid, parts, strict=True):
        style.name_points(axes, pairs["spawners"], pairs["recruits"], pairs["year"])
    return figure


def _residuals(result: Result, scenario: str, index: str, residuals: pd.DataFrame) -> Figure:
    title = f"{result.name}: residuals of the fits to {index} {scenario}"
    figure, (by_year, by_size, normal, lags) = panels(title, 4, size=(4.0, 2.8))
    correlations = select(result.tables["autocorrelation"], scenario=scenario, index=index)
    models = groups(residuals, "model")
    for at, (model, own) in enumerate(models):
        look: dict[str, Any] = {"marker": style.MARKERS[at], "color": colour(model), "markersize": 3.5, "alpha": 0.8}
        by_year.plot(own["year"], own["residual"], linewidth=0.6, label=model, **look)
        by_size.plot(own["spawners"], own["residual"], linestyle="", **look)
        normal.plot(own["if_normal"], own["residual"], linestyle="", **look)
        bars, width = select(correlations, model=model), 0.8 / len(models)
        lags.bar(bars["lag"] - 0.4 + (at + 0.5) * width, bars["autocorrelation"], width, color=colour(model))
    for axes in (by_year, by_size, lags):
        axes.axhline(0, color=GREY, linewidth=0.7)
    normal.axline((0, 0), slope=1, color=GREY, linewidth=0.7)
    for sign in (1, -1):
        limit = sign * correlations["chance_limit"].iloc[0]
        lags.axhline(limit, color=GREY, linestyle=":", label="95% limits of chance")
    residual = "ln(observed/fitted recruits)"
    label(by_year, "Year class", residual, from_zero="")
    label(by_size, result.labels[f"spawners {index}"], residual, from_zero="x")
    label(normal, "Residual expected if normal", residual, from_zero="")
    label(lags, "Lag (years)", "Autocorrelation", from_zero="")
    style.whole_ticks(by_year)
    style.whole_ticks(lags)
    style.legend_below(figure, 5)
    return figure
