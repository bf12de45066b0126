"""How weight and maturity have followed density, what that does to yield, and each cohort's own spawning."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE, RED, Figures, Plot, colour, defined, groups, label, panels
from fishrp.result import Result, select

_TRAITS = {"weight": "ln weight, less its mean", "maturity": "Log odds of maturity, less their mean"}


def figures(result: Result) -> Figures:
    if "response" in result.tables:
        yield Plot(
            "response",
            "How far weight or maturity at age lay from its mean, against the density that the fish felt. "
            "Each point is labelled with the year of that density.",
            partial(_response, result),
        )
    indices = list(dict.fromkeys(result.tables["equilibrium"]["index"])) if "equilibrium" in result.tables else []
    for index in indices:
        yield Plot(
            style.file_name("yield_curves", index, len(indices)),
            f"Where yield and {index} would settle under a constant F, with and without the response to density.",
            partial(_yield_curves, result, index),
        )
    if len(result.tables.get("cohorts", ())):
        yield Plot(
            "cohorts",
            "SSB per recruit and Fx% of each cohort with its own weights, maturity and M, "
            "against the classical values from the biology years.",
            partial(_cohorts, result),
        )


def _response(result: Result) -> Figure:
    traits, effect = groups(result.tables["response"], "trait"), result.presentation.names["effect"]
    figure, grid = panels(f"{result.name}: the response to density ({effect} effect)", len(traits), size=(5.2, 3.8))
    for axes, (trait, points) in zip(grid, traits, strict=True):
        fit = select(result.tables["slopes"], trait=trait).iloc[0]
        line = points.sort_values("density")
        axes.plot(points["density"], points["anomaly"], "o", color=BLUE)
        if fit["applied"] == fit["slope"]:
            axes.plot(line["density"], line["fitted"], color=RED, label="fitted, and applied")
        else:
            axes.plot(line["density"], line["fitted"], "--", color=GREY, label="fitted, and not applied")
        axes.axvline(result.value("reference_density"), color=GREY, lw=0.8, ls=":", label="density of today's biology")
        _log_axis(axes)
        test = f"P = {fit['p']:.2g}" if np.isfinite(fit["p"]) else "no P value"
        title = f"{trait.capitalize()}: {style.named_value(result.row(f'{trait}_slope'), 'slope')}, {test}"
        label(axes, result.presentation.axes["density"], _TRAITS[trait], title, from_zero="")
    style.legend_below(figure)
    for axes, (_, points) in zip(grid, traits, strict=True):
        line = points.sort_values("density")
        x = np.geomspace(line["density"].min(), line["density"].max(), 100)
        on_line = np.column_stack([x, np.linspace(line["fitted"].iloc[0], line["fitted"].iloc[-1], 100)])
        style.name_points(axes, points["density"], points["anomaly"], points["year"], avoid=on_line)
    return figure


def _log_axis(axes: Axes) -> None:
    """A log scale that keeps the shared way of writing numbers."""
    formatter = axes.xaxis.get_major_formatter()
    axes.set_xscale("log")
    low, high = axes.get_xlim()
    if high < 4 * low:
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))
    else:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5) if high < 30 * low else (1, 3)))
    axes.xaxis.set_major_formatter(formatter)
    axes.minorticks_off()


def _yield_curves(result: Result, index: str) -> Figure:
    curves, names = select(result.tables["equilibrium"], index=index), result.presentation.axes
    cases = groups(curves, "model", "fitted_years")
    title = f"{result.name}: equilibrium on {index}"
    figure, grid = panels(title, 2 * len(cases), 2, (4.4, 2.6))
    for yields, spawners, ((model, years), case) in zip(grid[::2], grid[1::2], cases, strict=True):
        reach = 0.0
        looks: tuple[dict[str, Any], ...] = (
            {"color": GREY, "linestyle": "--"},
            {"color": colour(model), "linestyle": "-"},
        )
        for look, (scenario, curve) in zip(looks, groups(case, "scenario"), strict=True):
            rows = defined(result, ("Fmsy", "MSY", "Bmsy", "Fcrash"), scenario=scenario, index=index, model=model)
            points = {row.quantity: row for row in rows}
            fmsy = style.named_value(points["Fmsy"]) if "Fmsy" in points else "no Fmsy"
            yields.plot(curve["f"], curve["yield"], **look)
            spawners.plot(
                curve["f"], curve["spawners"], label=f"{scenario.removesuffix(years).strip()}: {fmsy}", **look
            )
            for axes, height in ((yields, "MSY"), (spawners, "Bmsy")):
                if height in points:
                    axes.plot(points["Fmsy"].value, points[height].value, "D", color=look["color"], ms=6, mec=BLACK)
            reach = max(reach, 1.1 * points["Fcrash"].value if "Fcrash" in points else np.inf)
        spawners.plot([], [], "D", color="white", mec=BLACK, label="at MSY")
        spawners.legend(loc="upper right")
        name = f"{model} {years}".strip() + (": the stock has no finite size" if case["yield"].isna().all() else "")
        label(yields, names["f"], names["yield"], name)
        label(spawners, names["f"], names[f"spawners {index}"])
        for axes in (yields, spawners):
            axes.set_xlim(right=min(reach, case["f"].max()))
    return figure


def _cohorts(result: Result) -> Figure:
    cohorts, names = result.tables["cohorts"], result.presentation.axes
    figure, (fished, unfished, percents) = panels(f"{result.name}: each cohort's own spawning", 3, 3, (3.9, 3.5))
    classical = result.tables["classical_spr"]
    fished.plot(
        classical["f"], classical["spr"], color=BLACK, lw=1.2, ls="--", label="classical, from the biology years"
    )
    fished.plot(cohorts["mean_f"], cohorts["SPR_fished"], "o", color=BLUE, label="a cohort")
    fished.set_ylim(top=1.3 * max(cohorts["SPR_fished"].max(), classical["spr"].iloc[-1]))
    label(fished, f"The cohort's {names['f'].replace('Mean', 'mean')}", names["per_recruit SSB"], "As it was fished")
    _against_classical(unfished, result, cohorts, "SPR0", BLUE)
    label(unfished, "Year class", names["per_recruit SSB"], "Unfished", from_zero="y")
    for quantity, shade in (("F35%", ORANGE), ("F40%", RED)):
        _against_classical(percents, result, cohorts, quantity, shade, quantity)
    for axes in (unfished, percents):
        axes.set_ylim(top=1.15 * axes.get_ylim()[1])
    label(percents, "Year class", names["f"], "With today's selectivity", from_zero="y")
    style.legend_below(figure)
    style.name_points(
        fished, cohorts["mean_f"], cohorts["SPR_fished"], cohorts["year_class"], avoid=classical.to_numpy()
    )
    return figure


def _against_classical(
    axes: Axes, result: Result, cohorts: pd.DataFrame, quantity: str, shade: str, name: str | None = None
) -> None:
    axes.plot(cohorts["year_class"], cohorts[quantity], "o", color=shade, label=name)
    for row in defined(result, [f"cohort_{quantity}"], scenario="classical"):
        axes.axhline(row.value, color=shade if name else BLACK, lw=1.2, ls="--")
    style.whole_ticks(axes)
