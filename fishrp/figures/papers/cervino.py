"""Figures 2, 5 and 7 of Cerviño et al. (2013)."""

from collections.abc import Mapping
from functools import partial

from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, colour, groups, label, panels
from fishrp.result import Result, select

_CURVES = {"ricker": "Ricker", "beverton-holt": "Beverton-Holt"}


def _trends(results: Mapping[str, Result]) -> Figure:
    result = results["cervino-indices/hake"]
    series = select(result.tables["series"], judged=True)
    units = result.tables["indices"].set_index("index")["unit"]
    title = f"{result.name}: trends"
    figure, (recruits, biomass, eggs) = panels(title, 3, 1, (6.4, 1.9), sharex=True)
    recruits.plot(series["year"], series["recruits"], color=BLACK)
    label(recruits, "", result.presentation.axes["recruits"], from_zero="y")
    for axes, name, solid, dashed in ((biomass, "Biomass", "SSB", "fSSB"), (eggs, "Eggs", "EPct", "EPexp")):
        axes.plot(series["year"], series[solid], color=colour(solid), label=solid)
        axes.plot(series["year"], series[dashed], "--", color=colour(dashed), label=dashed)
        label(axes, "Year" if axes is eggs else "", f"{name} ({units[solid]})", from_zero="y")
    eggs.set_xlim(series["year"].min(), series["year"].max())
    eggs.set_xticks(series["year"].iloc[::3])
    style.legend_below(figure)
    return figure


def _boxes(quantity: str, axis: str, results: Mapping[str, Result]) -> Figure:
    given, refit = results["cervino-given/hake"], results["cervino-refit/hake"]
    title = f"{refit.name}: {quantity} on the refitted curves and on the printed ones"
    figure, grid = panels(title, 2, size=(4.0, 3.4), sharey=quantity == "Fmsy")
    posteriors = groups(select(refit.tables["uncertainty"], quantity=quantity), "model")
    for axes, (model, rows) in zip(grid, posteriors, strict=True):
        positions, indices = range(len(rows)), list(rows["index"])
        quantiles = (rows[name].to_numpy() for name in ("p05", "p25", "p50", "p75", "p95"))
        name = f"{_CURVES[model]} refit of Table 2: 50% and 90%"
        style.draw_box(axes, rows.reset_index().index, quantiles, 0.5, colour(model), name)
        printed = [given.value(quantity, index=index, model=model) for index in indices]
        axes.plot(positions, printed, "D", color=BLACK, markerfacecolor="white", label="printed a and b, as in Table 3")
        if quantity == "Fmsy":
            axes.plot(
                positions, [given.value("F35%", index=index) for index in indices], "x", color=BLACK, label="F35%"
            )
            axes.axhline(given.value("Fmax"), color=GREY, linestyle="--", linewidth=1, label="Fmax")
        axes.set_xticks(positions, indices)
        label(axes, "", axis, _CURVES[model], from_zero="")
    style.legend_below(figure, 3)
    return figure


FIGURES = {
    "2": _trends,
    "5": partial(_boxes, "steepness", "Steepness"),
    "7": partial(_boxes, "Fmsy", "Fmsy (per year)"),
}
