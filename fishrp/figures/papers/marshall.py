"""The figures of Marshall et al. (2003) for which there are public data. Points are labelled by year class."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, colour, label, panels
from fishrp.result import Result, select

_SSB, _EGGS, _DIVERSITY = "SSB (tonnes)", "Egg production (billion eggs)", "Age diversity H"


def _name_years(axes: Axes, points: pd.DataFrame, x: str, y: str) -> None:
    style.name_points(axes, points[x], points[y], [f"{year % 100:02d}" for year in points["year"]])


def _against_recruits(result: Result, title: str, shown: list[tuple[str, str, str]], *, with_glm: bool) -> Figure:
    """`shown` has each panel's index, axis label and title."""
    figure, grid = panels(title, len(shown), size=(4.8, 3.9), sharey=True)
    all_points = [select(result.tables["judged"], index=index) for index, _, _ in shown]
    for axes, points, (index, axis, heading) in zip(grid, all_points, shown, strict=True):
        if with_glm:
            fit = select(result.tables["fitted"], index=index)
            name = "gamma GLM with its 95% band"
            axes.fill_between(fit["value"], fit["lower"], fit["upper"], color=BLUE, alpha=0.2, linewidth=0, label=name)
            axes.plot(fit["value"], fit["recruits"], color=BLUE)
            score = f"PED = {result.value('PED', index=index):.2f}"
        else:
            score = f"r² = {result.value('r2', index=index):.2f}"
        axes.plot(points["value"], points["recruits"], "o", color=BLACK, markersize=3)
        axes.set_ylim(0, 1.1 * points["recruits"].max())
        recruits = result.presentation.axes["recruits"] if axes is grid[0] else ""
        label(axes, axis, recruits, f"{heading}: {score}", from_zero="")
    style.legend_below(figure)
    for axes, points in zip(grid, all_points, strict=True):
        _name_years(axes, points, "value", "recruits")
    return figure


def _arctic_on_ssb(results: Mapping[str, Result]) -> Figure:
    shown = [
        ("SSB_constant", _SSB, "a. Mean biology, 2018 numbers"),
        ("SSB", _SSB, "b. Yearly biology, 2005 assessment"),
    ]
    title = "Northeast Arctic cod: recruits of the 2005 assessment against SSB"
    return _against_recruits(results["marshall-arctic-2005/arctic-cod"], title, shown, with_glm=True)


def _arctic_on_eggs(results: Mapping[str, Result]) -> Figure:
    shown = [("TEP", _EGGS, "c. Eggs from 2018 numbers, half female")]
    title = "Northeast Arctic cod: recruits of the 2005 assessment"
    return _against_recruits(results["marshall-arctic-2005/arctic-cod"], title, shown, with_glm=True)


def _iceland(results: Mapping[str, Result]) -> Figure:
    shown = [("SSB", _SSB, "Figure 15"), ("H", _DIVERSITY, "Figure 16")]
    title = "Icelandic cod, 2017 assessment: recruitment against SSB and age diversity"
    return _against_recruits(results["marshall-iceland/icelandic-cod"], title, shown, with_glm=False)


def _capelin(results: Mapping[str, Result]) -> Figure:
    result = results["marshall-capelin/arctic-cod"]
    points = result.tables["series"].dropna(subset="capelin")
    r2 = select(result.tables["correlations"], first="capelin", second="eggs_at_70_cm")["r2"].item()
    figure, (axes,) = panels("Northeast Arctic cod: fecundity and capelin", size=(6.0, 3.4))
    axes.plot(points["capelin"], points["eggs_at_70_cm"], "o", color=BLACK)
    axes.margins(0.1)
    heading = f"Five of the paper's seven years: r² = {r2:.2f}"
    label(axes, "Capelin in the autumn before (kt)", "Fecundity at 70 cm (eggs)", heading, from_zero="x")
    style.name_points(axes, points["capelin"], points["eggs_at_70_cm"], points["year"])
    return figure


def _flemish_cap(results: Mapping[str, Result]) -> Figure:
    result = results["marshall-flemish-cap/flemish-cap-cod"]
    ssb, diversity = (select(result.tables["judged"], index=index) for index in ("SSB", "H"))
    figure, (pairs, residuals) = panels("Flemish Cap cod, 2015 assessment: year classes 1972-1995", 2, size=(4.6, 3.7))
    curve = result.tables["baseline_curve"]
    pairs.plot(curve["spawners"], curve["recruits"], color=colour("ricker"), label="Ricker curve")
    pairs.plot(ssb["value"], ssb["recruits"], "o", color=BLACK, markersize=3)
    pairs.margins(0.08)
    label(pairs, _SSB, result.presentation.axes["recruits"], "c. Yearly maturity and weight")
    residuals.axhline(0, color=GREY, linewidth=0.7)
    residuals.plot(diversity["value"], diversity["residual"], "o", color=BLACK, markersize=3)
    residuals.margins(0.08)
    r2, p = (result.value(f"residual_{name}", index="H") for name in ("r2", "P"))
    label(residuals, _DIVERSITY, "ln(observed/fitted recruits)", f"d. r² = {r2:.2f}, P = {p:.2f}", from_zero="")
    style.legend_below(figure)
    _name_years(pairs, ssb, "value", "recruits")
    _name_years(residuals, diversity, "value", "residual")
    return figure


def _ssb_and_eggs(results: Mapping[str, Result]) -> Figure:
    result = results["marshall-arctic/arctic-cod"]
    series = select(result.tables["series"], judged=True)
    figure, (axes,) = panels("Northeast Arctic cod, 2018 assessment: SSB and egg production", size=(6.4, 4.4))
    axes.plot(series["SSB"], series["TEP"], color=GREY, linewidth=0.6)
    axes.plot(series["SSB"], series["TEP"], "o", color=colour("TEP"), markersize=3)
    r2 = result.value("baseline_r2", index="TEP")
    label(axes, _SSB, _EGGS, f"Without yearly sex ratios: r² = {r2:.3f}")
    _name_years(axes, series, "SSB", "TEP")
    return figure


FIGURES = {
    "6ab": _arctic_on_ssb,
    "6c": _arctic_on_eggs,
    "7": _capelin,
    "15-16": _iceland,
    "18cd": _flemish_cap,
    "19b": _ssb_and_eggs,
}
