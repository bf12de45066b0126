"""Yield, SSB and risk against F, the model-averaged fit, and the Blim candidates."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREEN, GREY, ORANGE, PINK, RED, Figures, Plot
from fishrp.result import Result, select

# The colour and dashes of each point's line.
_F_LINES = {
    "Fmsy": (GREEN, "-"),
    "Fmsy_lower": (GREEN, ":"),
    "Fmsy_upper": (GREEN, "--"),
    "Fmsy_uncapped": (PINK, "-."),
    "Fp05": (ORANGE, "--"),
    "Fpa": (ORANGE, "-"),
    "Flim": (RED, "-."),
}
_BIOMASS_LINES = style.BIOMASS_LINES | {"MSY_Btrigger": (BLACK, ":")}
# A point on the left is drawn only where it differs from the one on the right.
_USUALLY_EQUAL = {"Fmsy_uncapped": "Fmsy", "Fpa": "Fp05", "MSY_Btrigger": "Bpa"}
_CANDIDATES = {
    1: "type 1: large year classes",
    2: "type 2: breakpoint",
    5: "type 5: Bloss",
    6: "types 4, 6: Bloss as Bpa",
}


def figures(result: Result) -> Figures:
    indices = list(result.summary["index"].unique())
    for index in indices:
        yield Plot(
            style.file_name("against_f", index, len(indices)),
            f"Long-term yield, {index} and the risk of being below Blim at each target F, with the reference points.",
            partial(_against_f, result, index),
        )
        yield Plot(
            style.file_name("fit", index, len(indices)),
            f"Recruits against {index}, by year class, with the curves that the projections use.",
            partial(_fit, result, index),
        )
        if _year_classes(result, index) is not None:
            yield Plot(
                style.file_name("blim_candidates", index, len(indices)),
                f"Recruits against {index}, with the Blim that each ICES stock type would give, and the one used.",
                partial(_candidates, result, index),
            )


def _fit(result: Result, index: str) -> Figure:
    figure, (axes,) = style.panels(f"{result.name}: stock-recruit curves", size=(6.8, 4.2))
    curve = select(result.tables["fitted"], index=index)
    band = partial(axes.fill_between, curve["spawners"], color=BLUE, linewidth=0)
    band(curve["year_p05"], curve["year_p95"], alpha=0.1, label="90% of year classes")
    band(curve["lower"], curve["upper"], alpha=0.3, label="90% of curves")
    axes.plot(curve["spawners"], curve["recruits"], color=BLUE, label="median curve")
    weights = ", ".join(f"{row.model} {row.value:.0%}" for row in style.defined(result, ["weight"], index=index))
    _add_year_classes(result, figure, index, title=weights)
    return figure


def _candidates(result: Result, index: str) -> Figure:
    figure, (axes,) = style.panels(f"{result.name}: candidates for Blim", size=(6.8, 4.2))
    candidates = select(result.tables["blim_candidates"], index=index).dropna(subset="blim")
    for position, row in enumerate(candidates[candidates["type"].isin(_CANDIDATES)].itertuples()):
        colour, dashes = style.PALETTE[position], style.line_style(position)
        axes.axvline(row.blim, color=colour, linestyle=dashes, label=_CANDIDATES[row.type])
    for row in style.defined(result, ["Blim"], index=index):
        name = style.named_value(row, "Blim used")
        axes.axvline(row.value, color=GREY, linewidth=6, alpha=0.35, zorder=0, label=name)
    _add_year_classes(result, figure, index)
    return figure


def _add_year_classes(result: Result, figure: Figure, index: str, title: str = "") -> None:
    axes, labels, pairs = figure.axes[0], result.presentation.axes, _year_classes(result, index)
    if pairs is not None:
        axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
        axes.set_ylim(0, 1.2 * pairs["recruits"].max())
    style.label(axes, labels[f"spawners {index}"], labels["recruits"], title)
    style.legend_below(figure, 3)
    if pairs is not None:
        style.name_points(axes, pairs["spawners"], pairs["recruits"], pairs["year"])


def _year_classes(result: Result, index: str) -> pd.DataFrame | None:
    """An index with a given curve may have none."""
    if "stock_recruit" not in result.tables:
        return None
    pairs = select(result.tables["stock_recruit"], index=index)
    return pairs if len(pairs) else None


def _against_f(result: Result, index: str) -> Figure:
    title = f"{result.name}: the long term against target F (ICES 2021)"
    figure, (yields, spawners, risk) = style.panels(title, count=3, columns=3, size=(3.7, 3.6))
    labels = result.presentation.axes
    quantiles = select(result.tables["quantiles"], index=index, run="advice error")
    _spread(yields, select(quantiles, variable=result.presentation.names["maximised"]))
    style.label(yields, labels["f"], labels["yield"])
    _spread(spawners, select(quantiles, variable="ssb"))
    style.label(spawners, labels["f"], labels[f"spawners {index}"])
    runs = style.groups(select(result.tables["risk"], index=index), "run")
    for colour, (run, risks) in zip((BLUE, BLACK, GREY), runs, strict=True):
        risk.plot(risks["f"], risks["below_blim"], color=colour, label=run)
    for level in (0.05, 0.5):
        risk.axhline(level, color=GREY, linewidth=0.5)
    style.label(risk, labels["f"], f"Risk of {index} below Blim")
    points = _distinct_points(result, _F_LINES, index)
    for axes in (yields, spawners, risk):
        _mark(axes.axvline, points, _F_LINES)
        axes.set_xlim(right=max((1.25 * row.value for row in points), default=None))
    _mark(spawners.axhline, _distinct_points(result, _BIOMASS_LINES, index), _BIOMASS_LINES)
    style.legend_below(figure, 4)
    return figure


def _distinct_points(result: Result, quantities: Iterable[str], index: str) -> list[Any]:
    rows = style.defined(result, quantities, index=index)
    values = {row.quantity: row.value for row in rows}
    return [row for row in rows if row.value != values.get(_USUALLY_EQUAL.get(row.quantity, ""))]


def _spread(axes: Axes, quantiles: pd.DataFrame) -> None:
    f, low, median, high = (quantiles[column] for column in ("f", "p05", "p50", "p95"))
    axes.fill_between(f, low, high, color=BLUE, alpha=0.15, linewidth=0, label="5th to 95th percentile")
    axes.plot(f, median, color=BLUE, label="advice error")
    axes.set_ylim(top=min(1.05 * high.max(), 2.5 * median.max()) or None)


def _mark(draw_line: Callable[..., Any], rows: list[Any], lines: dict[str, tuple[str, str]]) -> None:
    for row in rows:
        colour, dashes = lines[row.quantity]
        draw_line(row.value, color=colour, linestyle=dashes, linewidth=1.1, label=style.named_value(row))
