"""Equilibrium curves, the stock's history, and reference points side by side."""

from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.commands import kobe, spr
from fishrp.figures.style import BLACK, GREY, Figures, Plot, colour, defined, groups, label, panels
from fishrp.result import Result, select

_AT_MSY = {"f": "Fmsy", "yield": "MSY", "spawners": "Bmsy", "recruits": "Rmsy"}
_PANELS = (("f", "yield"), ("f", "spawners"), ("spawners", "recruits"), ("spawners", "yield"))


def figures(result: Result) -> Figures:
    yield from spr.figures(result)
    indices = list(dict.fromkeys(result.tables["per_recruit"]["index"]))
    with_curves = list(dict.fromkeys(result.tables["equilibrium"]["index"])) if "equilibrium" in result.tables else []
    for index in with_curves:
        yield Plot(
            style.file_name("equilibrium", index, len(with_curves)),
            f"Where yield, {index} and recruits would settle under a constant F on each curve, with MSY marked.",
            partial(_equilibrium, result, index),
        )
    for index in with_curves or indices:
        if index in result.tables.get("history", ()):
            yield Plot(
                style.file_name("history", index, len(with_curves or indices)),
                f"The stock year by year, against the reference points found on {index}.",
                partial(_history, result, index),
            )
    yield from kobe.figures(result)
    if len(with_curves) > 1:
        caption = "Depletion, steepness and Fmsy on each measure of reproductive potential."
        yield Plot("comparison", caption, partial(_comparison, result))
    if "draws" in result.tables:
        for quantity, axis in (("steepness", "Steepness"), ("Fmsy", "Fmsy (per year)")):
            caption = f"The posterior of {quantity} for each index and curve: boxes hold 50% of it, and whiskers 90%."
            yield Plot(f"posterior_{quantity}", caption, partial(_box_plots, result, quantity, axis))


def _case(scenario: str, model: str) -> str:
    return f"{model} {scenario}".strip()


def _equilibrium(result: Result, index: str) -> Figure:
    curves = select(result.tables["equilibrium"], index=index)
    figure, grid = panels(f"{result.name}: equilibrium on {index}", 4)
    names = {**result.presentation.axes, "spawners": result.presentation.axes[f"spawners {index}"]}
    observed = result.tables.get("history", pd.DataFrame()).rename(columns={"fbar": "f", index: "spawners"})
    points = [row.value for row in defined(result, ("Fmsy", "Fcrash", "Fsq")) if row.index in (index, "")]
    reach = 1.15 * max([*points, *observed.get("f", pd.Series()).dropna()], default=np.inf)
    for position, ((scenario, model), curve) in enumerate(groups(curves, "scenario", "model")):
        msy = {
            row.quantity: row for row in defined(result, _AT_MSY.values(), scenario=scenario, index=index, model=model)
        }
        name = _case(scenario, model) + (f": {style.named_value(msy['Fmsy'])}" if "Fmsy" in msy else ": no Fmsy")
        if curve["spawners"].isna().all():
            name += ", no finite size"
        has_threshold = "collapse_below" in curve and curve["collapse_below"].notna().any()
        for axes, (x, y) in zip(grid, _PANELS, strict=True):
            # Such a stock has no equilibrium between its last viable size and zero.
            shown = curve[curve["spawners"] > 0] if has_threshold and x == "spawners" else curve
            axes.plot(shown[x], shown[y], linestyle=style.line_style(position), color=colour(model), label=name)
            if {_AT_MSY[x], _AT_MSY[y]} <= msy.keys():
                axes.plot(
                    msy[_AT_MSY[x]].value, msy[_AT_MSY[y]].value, "D", color=colour(model), ms=6, mec=BLACK, zorder=3
                )
        if has_threshold:
            name = f"{_case(scenario, model)}: collapses below this"
            grid[1].plot(curve["f"], curve["collapse_below"], ":", color=colour(model), label=name)
    grid[0].plot([], [], "D", color="white", mec=BLACK, label="at MSY")
    for axes, (x, y) in zip(grid, _PANELS, strict=True):
        if x in observed and y in observed:
            axes.plot(observed[x], observed[y], "o", color=GREY, markersize=3, label="observed years", zorder=1)
        if x == "f":
            axes.set_xlim(right=min(reach, curves["f"].max()))
        label(axes, names[x], names[y])
    style.legend_below(figure, 3)
    return figure


def _history(result: Result, index: str) -> Figure:
    history, names = result.tables["history"], result.presentation.axes
    subjects: dict[str, tuple[str, tuple[str, ...]]] = {
        index: (names[f"spawners {index}"], ("Bmsy", "Bloss", "Bcollapse", "MBAL", "Blim", "Bbuf", "Btarget")),
        "fbar": (names["f"], ("Fmsy", "F0.1", "Fmed", "Flim", "Fbuf", "Ftarget")),
        "yield": (names["yield"], ("MSY",)),
        "recruits": (names["recruits"], ()),
    }
    if "equilibrium" not in result.tables:
        for column, proxy in ((index, "B_F40%"), ("fbar", "F40%"), ("yield", "yield_F40%")):
            subjects[column] = (subjects[column][0], (proxy, *subjects[column][1]))
    shown = {column: subject for column, subject in subjects.items() if column in history}
    title = f"{result.name}: history against reference points on {index}"
    figure, grid = panels(title, len(shown), 1, (8.4, 2.1), sharex=True)
    for axes, (column, (axis, quantities)) in zip(grid, shown.items(), strict=True):
        axes.plot(history["year"], history[column], color=BLACK, marker="o", markersize=2)
        highest = history[column].max()
        points = [row for row in defined(result, quantities) if row.index in (index, "")]
        kinds = list(dict.fromkeys((row.quantity, row.scenario) for row in points))
        for row in points:
            position = kinds.index((row.quantity, row.scenario))
            name = style.named_value(row, f"{row.quantity} {_case(row.scenario, row.model)}".strip())
            look = {
                "color": colour(row.model) if row.model else GREY,
                "linestyle": style.line_style(position),
                "lw": 1.2,
            }
            # A point far above the data would flatten the series.
            if row.value > 3 * highest:
                axes.plot([], [], label=f"{name}, off scale", **look)
            else:
                axes.axhline(row.value, label=name, **look)
        label(axes, "Year (recruits by year class)" if axes is grid[-1] else "", "", from_zero="y")
        axes.set_ylabel(style.wrapped(axis, 22))
        style.whole_ticks(axes)
        style.legend_beside(axes)
    return figure


def _comparison(result: Result) -> Figure:
    figure, (depletion, steepness, fmsy) = panels(f"{result.name}: the indices compared", 3, 3, (3.6, 3.6))
    spr.draw_depletion(depletion, result)
    for axes, quantity, axis in ((steepness, "steepness", "Steepness"), (fmsy, "Fmsy", "Fmsy (per year)")):
        rows = select(result.summary, quantity=quantity)
        indices, cases = list(dict.fromkeys(rows["index"])), groups(rows, "scenario", "model")
        for position, ((scenario, model), case) in enumerate(cases):
            x = case["index"].map(indices.index) + 0.5 * ((position + 0.5) / len(cases) - 0.5)
            axes.vlines(x, case["lower"], case["upper"], color=colour(model), linewidth=1)
            marker = style.MARKERS[position % len(style.MARKERS)]
            axes.plot(x, case["value"], marker, color=colour(model), markersize=6, label=_case(scenario, model))
            weak = case["status"] == "weak"
            axes.plot(x[weak], case["value"][weak], marker, color="white", markersize=3)
        _name_indices(axes, indices)
        label(axes, "", axis, "90% intervals; hollow is weak" if axes is steepness else "", from_zero="y")
    style.legend_below(figure, 5)
    return figure


def _name_indices(axes: Axes, indices: list[str]) -> None:
    axes.set_xticks(range(len(indices)), [style.wrapped(index, 10) for index in indices])
    axes.set_xlim(-0.5, len(indices) - 0.5)


def _box_plots(result: Result, quantity: str, axis: str) -> Figure:
    cases = groups(select(result.tables["uncertainty"], quantity=quantity), "scenario", "model")
    title = f"{result.name}: posterior of {quantity} (boxes 50%, whiskers 90%)"
    figure, grid = panels(title, len(cases), 3, (3.6, 3.4), sharey=quantity == "Fmsy")
    for axes, ((scenario, model), rows) in zip(grid, cases, strict=True):
        for position, row in enumerate(rows.itertuples()):
            style.draw_box(axes, position, (row.p05, row.p25, row.p50, row.p75, row.p95), 0.5, colour(model))
            if quantity == "Fmsy":
                for point in defined(result, ["F35%"], index=row.index):
                    axes.plot(position, point.value, "x", color=BLACK, markersize=6, label="F35%")
        if quantity == "Fmsy":
            for point in defined(result, ["Fmax"]):
                axes.axhline(point.value, color=GREY, linestyle="--", linewidth=1, label=style.named_value(point))
        _name_indices(axes, list(rows["index"]))
        label(axes, "", axis, _case(scenario, model), from_zero="")
    style.legend_below(figure)
    return figure
