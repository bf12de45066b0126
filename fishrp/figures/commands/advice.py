"""The model-averaged fit, the Blim candidates, and yield, SSB and risk against F."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, PINK, RED, Figures, defined, groups, label, panels
from fishrp.result import Result, select

_LOOKS: dict[str, tuple[str, Any]] = {
    "Fmsy": (GREEN, "-"), "Fmsy_lower": (GREEN, ":"), "Fmsy_upper": (GREEN, "--"), "Fmsy_uncapped": (PINK, "-."),
    "Fp05": (ORANGE, "--"), "Flim": (RED, "-."), "Blim": (RED, ":"), "Bpa": (ORANGE, ":"),
}  # fmt: skip
_CANDIDATES = {
    1: "type 1: large year classes",
    2: "type 2: breakpoint",
    5: "type 5: Bloss",
    6: "types 4, 6: Bloss as Bpa",
}


def figures(result: Result) -> Figures:
    parts = groups(result.tables["stock_recruit"], "index")
    for index, pairs in parts:
        yield style.file_name("fit", index, len(parts)), _fit(result, index, pairs)
        yield style.file_name("blim_candidates", index, len(parts)), _candidates(result, index, pairs)
        yield style.file_name("against_f", index, len(parts)), _against_f(result, index)


def _scatter(result: Result, figure: Figure, index: str, pairs: pd.DataFrame) -> Figure:
    axes = figure.axes[0]
    axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
    axes.set_ylim(0, 1.2 * pairs["recruits"].max())
    label(axes, result.labels[f"spawners {index}"], result.labels["recruits"], axes.get_title("left"))
    style.legend_below(figure, 3)
    style.name_points(axes, pairs["spawners"], pairs["recruits"], pairs["year"])
    return figure


def _fit(result: Result, index: str, pairs: pd.DataFrame) -> Figure:
    figure, (axes,) = panels(f"{result.name}: model-averaged fit", size=(6.8, 4.2))
    curve = select(result.tables["fitted"], index=index)
    axes.fill_between(
        curve["spawners"],
        curve["year_p05"],
        curve["year_p95"],
        color=BLUE,
        alpha=0.1,
        lw=0,
        label="90% of year classes",
    )
    axes.fill_between(
        curve["spawners"], curve["lower"], curve["upper"], color=BLUE, alpha=0.3, lw=0, label="90% of curves"
    )
    axes.plot(curve["spawners"], curve["recruits"], color=BLUE, label="median curve")
    axes.set_title(", ".join(f"{row.model} {row.value:.0%}" for row in defined(result, ["weight"], index=index)))
    return _scatter(result, figure, index, pairs)


def _candidates(result: Result, index: str, pairs: pd.DataFrame) -> Figure:
    figure, (axes,) = panels(f"{result.name}: candidates for Blim", size=(6.8, 4.2))
    candidates = select(result.tables["blim_candidates"], index=index).dropna(subset="blim")
    for at, row in enumerate(candidates[candidates["type"].isin(_CANDIDATES)].itertuples()):
        axes.axvline(row.blim, color=style.PALETTE[at], linestyle=style.line_style(at), label=_CANDIDATES[row.type])
    for row in defined(result, ["Blim"], index=index):
        axes.axvline(
            row.value, color=GREY, linewidth=6, alpha=0.35, zorder=0, label=style.named_value(row, "Blim used")
        )
    return _scatter(result, figure, index, pairs)


def _against_f(result: Result, index: str) -> Figure:
    figure, (yields, spawners, risk) = panels(
        f"{result.name}: the long term against target F (ICES 2021)", 3, 3, (3.7, 3.6)
    )
    labels, quantiles = result.labels, select(result.tables["quantiles"], index=index, run="advice error")
    points = defined(result, [name for name in _LOOKS if name[0] == "F"], index=index)
    fmsy = [row.value for row in points if row.quantity == "Fmsy"]
    points = [row for row in points if row.quantity != "Fmsy_uncapped" or [row.value] != fmsy]
    for axes, variable, axis in ((yields, labels["maximised"], "yield"), (spawners, "ssb", f"spawners {index}")):
        own = select(quantiles, variable=variable)
        axes.fill_between(
            own["f"], own["p05"], own["p95"], color=BLUE, alpha=0.15, lw=0, label="5th to 95th percentile"
        )
        axes.plot(own["f"], own["p50"], color=BLUE, label="advice error")
        axes.set_ylim(top=min(1.05 * own["p95"].max(), 2.5 * own["p50"].max()) or None)
        label(axes, labels["f"], labels[axis])
    for at, (run, own) in enumerate(groups(select(result.tables["risk"], index=index), "run")):
        risk.plot(own["f"], own["below_blim"], color=(BLUE, BLACK, GREY)[at], label=run)
    for level in (0.05, 0.5):
        risk.axhline(level, color=GREY, linewidth=0.5)
    label(risk, labels["f"], f"Risk of {index} below Blim")
    for axes in (yields, spawners, risk):
        _mark(axes, "axvline", points)
        axes.set_xlim(right=max((1.25 * row.value for row in points), default=None))
    _mark(spawners, "axhline", defined(result, ("Blim", "Bpa"), index=index))
    style.legend_below(figure, 4)
    return figure


def _mark(axes: Axes, direction: str, rows: list[Any]) -> None:
    for row in rows:
        shade, dashes = _LOOKS[row.quantity]
        getattr(axes, direction)(row.value, color=shade, linestyle=dashes, linewidth=1.1, label=style.named_value(row))
