"""Equilibrium curves, the stock's history, and reference points side by side."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.commands import spr
from fishrp.figures.style import BLACK, GREY, Figures, colour, defined, groups, label, panels
from fishrp.result import Result, select

_AT_MSY = {"f": "Fmsy", "yield": "MSY", "spawners": "Bmsy", "recruits": "Rmsy"}
_PANELS = (("f", "yield"), ("f", "spawners"), ("spawners", "recruits"), ("spawners", "yield"))


def figures(result: Result) -> Figures:
    yield from spr.figures(result)
    parts = groups(result.tables["equilibrium"], "index")
    past = result.tables.get("history", pd.DataFrame())
    for index, curves in parts:
        yield style.file_name("equilibrium", index, len(parts)), _equilibrium(result, index, curves, past)
        if index in past:
            yield style.file_name("history", index, len(parts)), _history(result, index, past)
    if len(parts) > 1:
        yield "comparison", _comparison(result)
    if "draws" in result.tables:
        for quantity, axis in (("steepness", "Steepness"), ("Fmsy", "Fmsy (per year)")):
            yield f"posterior_{quantity}", _box_plots(result, quantity, axis)


def _case(scenario: str, model: str) -> str:
    return f"{model} {scenario}".strip()


def _equilibrium(result: Result, index: str, curves: pd.DataFrame, past: pd.DataFrame) -> Figure:
    figure, grid = panels(f"{result.name}: equilibrium on {index}", 4)
    names = result.labels | {"spawners": result.labels[f"spawners {index}"]}
    observed = past.rename(columns={"fbar": "f", index: "spawners"})
    points = [row.value for row in defined(result, ("Fmsy", "Fcrash", "Fsq")) if row.index in (index, "")]
    reach = 1.15 * max([*points, *observed.get("f", pd.Series()).dropna()], default=np.inf)
    for at, ((scenario, model), curve) in enumerate(groups(curves, "scenario", "model")):
        msy = {
            row.quantity: row for row in defined(result, _AT_MSY.values(), scenario=scenario, index=index, model=model)
        }
        name = _case(scenario, model) + (f": {style.named_value(msy['Fmsy'])}" if "Fmsy" in msy else ": no Fmsy")
        name += ", no finite size" * bool(curve["spawners"].isna().all())
        for axes, (x, y) in zip(grid, _PANELS, strict=True):
            axes.plot(curve[x], curve[y], linestyle=style.line_style(at), color=colour(model), label=name)
            if {_AT_MSY[x], _AT_MSY[y]} <= msy.keys():
                axes.plot(
                    msy[_AT_MSY[x]].value, msy[_AT_MSY[y]].value, "D", color=colour(model), ms=6, mec=BLACK, zorder=3
                )
    grid[0].plot([], [], "D", color="white", mec=BLACK, label="at MSY")
    for axes, (x, y) in zip(grid, _PANELS, strict=True):
        if x in observed and y in observed:
            axes.plot(observed[x], observed[y], "o", color=GREY, markersize=3, label="observed years", zorder=1)
        if x == "f":
            axes.set_xlim(right=min(reach, curves["f"].max()))
        label(axes, names[x], names[y])
    style.legend_below(figure, 3)
    return figure


def _history(result: Result, index: str, past: pd.DataFrame) -> Figure:
    subjects = {
        index: (result.labels[f"spawners {index}"], ("Bmsy", "Bloss", "MBAL", "Bbuf", "Btarget")),
        "fbar": (result.labels["f"], ("Fmsy", "F0.1", "Fmed", "Fbuf", "Ftarget")),
        "yield": (result.labels["yield"], ("MSY",)),
        "recruits": (result.labels["recruits"], ()),
    }
    shown = {column: subject for column, subject in subjects.items() if column in past}
    title = f"{result.name}: history against reference points on {index}"
    figure, grid = panels(title, len(shown), 1, (8.4, 2.1), sharex=True)
    for axes, (column, (axis, quantities)) in zip(grid, shown.items(), strict=True):
        axes.plot(past["year"], past[column], color=BLACK, marker="o", markersize=2)
        highest = past[column].max()
        for at, row in enumerate(row for row in defined(result, quantities) if row.index in (index, "")):
            name = style.named_value(row, f"{row.quantity} {_case(row.scenario, row.model)}".strip())
            look = {"color": colour(row.model) if row.model else GREY, "linestyle": style.line_style(at), "lw": 1.2}
            # A point far above the data would flatten the series.
            if row.value > 3 * highest:
                axes.plot([], [], label=f"{name}, off scale", **look)
            else:
                axes.axhline(row.value, label=name, **look)
        label(axes, "Year (recruits by year class)" * (axes is grid[-1]), "", from_zero="y")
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
        for at, ((scenario, model), own) in enumerate(cases):
            x = own["index"].map(indices.index) + 0.5 * ((at + 0.5) / len(cases) - 0.5)
            axes.vlines(x, own["lower"], own["upper"], color=colour(model), linewidth=1)
            marker = style.MARKERS[at % len(style.MARKERS)]
            axes.plot(x, own["value"], marker, color=colour(model), markersize=6, label=_case(scenario, model))
            weak = own["status"] == "weak"
            axes.plot(x[weak], own["value"][weak], marker, color="white", markersize=3)
        _name_indices(axes, indices)
        label(axes, "", axis, "90% intervals; hollow is weak" * (axes is steepness), from_zero="y")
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
        for at, row in enumerate(rows.itertuples()):
            style.draw_box(axes, at, (row.p05, row.p25, row.p50, row.p75, row.p95), 0.5, colour(model))
            if quantity == "Fmsy":
                for point in defined(result, ["F35%"], index=row.index):
                    axes.plot(at, point.value, "x", color=BLACK, markersize=6, label="F35%")
        for point in defined(result, ["Fmax"] * (quantity == "Fmsy")):
            axes.axhline(point.value, color=GREY, linestyle="--", linewidth=1, label=style.named_value(point))
        _name_indices(axes, list(rows["index"]))
        label(axes, "", axis, _case(scenario, model), from_zero="")
    style.legend_below(figure)
    return figure
