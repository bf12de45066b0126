"""Stock-recruit fits, and the residuals by which they are judged."""

from functools import partial
from typing import Any

from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, Figures, Plot, colour, groups, label, panels
from fishrp.result import Result, select


def figures(result: Result) -> Figures:
    caption = "Recruits against the stock that spawned them, by year class, with each fitted curve"
    if result.tables["fitted"]["lower"].notna().any():
        caption += " and the 90% band of its uncertainty"
    yield Plot("fits", f"{caption}.", partial(_fits, result))
    samples = [keys for keys, _ in groups(result.tables["residuals"], "scenario", "index")]
    for scenario, index in samples:
        yield Plot(
            style.file_name("residuals", f"{index}_{scenario}" if scenario else index, len(samples)),
            f"Residuals of the fits to {index}, which should show no trend and no autocorrelation.",
            partial(_residuals, result, scenario, index),
        )


def _fits(result: Result) -> Figure:
    samples, names = groups(result.tables["stock_recruit"], "scenario", "index"), result.presentation.axes
    title = f"{result.name}: stock-recruit fits"
    if result.tables["fitted"]["lower"].notna().any():
        title += " with 90% bands"
    figure, grid = panels(title, len(samples), size=(6.4, 4.2) if len(samples) == 1 else (4.8, 3.6))
    for axes, ((scenario, index), pairs) in zip(grid, samples, strict=True):
        fitted = select(result.tables["fitted"], scenario=scenario, index=index)
        for position, (model, curve) in enumerate(groups(fitted, "model")):
            spawners, shade = curve["spawners"], colour(model)
            axes.fill_between(spawners, curve["lower"], curve["upper"], color=shade, alpha=0.14, linewidth=0)
            axes.plot(spawners, curve["recruits"], linestyle=style.line_style(position), color=shade, label=model)
        axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
        axes.set(xlim=(0, 1.1 * pairs["spawners"].max()), ylim=(0, 1.15 * pairs["recruits"].max()))
        weak = select(result.summary, scenario=scenario, index=index, quantity="a", status="weak")["model"]
        remark = f"weak: {', '.join(weak)}" if len(weak) else ""
        label(axes, names[f"spawners {index}"], names["recruits"], f"{scenario}  {remark}".strip())
    style.legend_below(figure)
    for axes, (_, pairs) in zip(grid, samples, strict=True):
        style.name_points(axes, pairs["spawners"], pairs["recruits"], pairs["year"])
    return figure


def _residuals(result: Result, scenario: str, index: str) -> Figure:
    title = f"{result.name}: residuals of the fits to {index} {scenario}"
    figure, (by_year, by_size, normal, lags) = panels(title, 4, size=(4.0, 2.8))
    correlations = select(result.tables["autocorrelation"], scenario=scenario, index=index)
    models = groups(select(result.tables["residuals"], scenario=scenario, index=index), "model")
    for position, (model, rows) in enumerate(models):
        shade = colour(model)
        look: dict[str, Any] = {"marker": style.MARKERS[position], "color": shade, "markersize": 3.5, "alpha": 0.8}
        by_year.plot(rows["year"], rows["residual"], linewidth=0.6, label=model, **look)
        by_size.plot(rows["spawners"], rows["residual"], linestyle="", **look)
        normal.plot(rows["if_normal"], rows["residual"], linestyle="", **look)
        bars, width = select(correlations, model=model), 0.8 / len(models)
        lags.bar(bars["lag"] - 0.4 + (position + 0.5) * width, bars["autocorrelation"], width, color=shade)
    for axes in (by_year, by_size, lags):
        axes.axhline(0, color=GREY, linewidth=0.7)
    normal.axline((0, 0), slope=1, color=GREY, linewidth=0.7)
    for sign in (1, -1):
        limit = sign * correlations["chance_limit"].iloc[0]
        lags.axhline(limit, color=GREY, linestyle=":", label="95% limits of chance")
    residual = "ln(observed/fitted recruits)"
    label(by_year, "Year class", residual, from_zero="")
    label(by_size, result.presentation.axes[f"spawners {index}"], residual, from_zero="x")
    label(normal, "Residual expected if normal", residual, from_zero="")
    label(lags, "Lag (years)", "Autocorrelation", from_zero="")
    style.whole_ticks(by_year)
    style.whole_ticks(lags)
    style.legend_below(figure, 5)
    return figure
