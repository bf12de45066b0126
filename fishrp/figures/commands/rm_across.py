"""Growth rates across stocks. Each point carries the stock's number in stocks.csv."""

from functools import partial
from itertools import cycle

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, MARKERS, PALETTE, Figures, Plot, groups, label, panels
from fishrp.result import Result, select
from fishrp.slugs import slug

_AGE = "age_at_maturity"
_AXES = {
    "rm": "Maximum growth rate (per year)",
    "alpha_tilde": "Slope at origin (spawners/spawner)",
    _AGE: "Age at maturity (years)",
}
_SLOPES = {
    "given": "the slopes given in their stock files",
    "ricker": "Ricker slopes fitted to their series",
    "median": "median slopes from their series",
}
_FIXED_COLUMNS = ("number", "stock", "name", "group", "model", *_AXES)
_RATE_AND_SLOPE = ["rm", "alpha_tilde"]
_MOST_NUMBERED = 60


def figures(result: Result) -> Figures:
    stocks = result.tables["stocks"]
    models = set(stocks["model"])
    commonest = str(stocks["model"].value_counts(sort=False).idxmax())
    scatter = partial(_scatter, result, model=commonest)
    yield Plot(
        "rm_and_slope",
        "Each stock's maximum growth rate against its slope at the origin.",
        partial(scatter, "alpha_tilde", ["rm"]),
    )
    yield Plot(
        "against_age",
        "Maximum growth rate and slope at the origin against age at maturity.",
        partial(scatter, _AGE, _RATE_AND_SLOPE),
    )
    for covariate in (name for name in stocks if name not in _FIXED_COLUMNS):
        caption = f"Age at maturity against {covariate}."
        yield Plot(f"age_against_{slug(covariate)}", caption, partial(scatter, covariate, [_AGE]))
        caption = f"Maximum growth rate and slope at the origin against {covariate}"
        yield Plot(f"against_{slug(covariate)}", f"{caption}.", partial(scatter, covariate, _RATE_AND_SLOPE))
        if "median" in models and commonest != "median":
            yield Plot(
                f"against_{slug(covariate)}_median",
                f"{caption}, from the median of the years of lowest stock.",
                partial(scatter, covariate, _RATE_AND_SLOPE, model="median"),
            )
    if {"ricker", "median"} <= models:
        caption = "Slope and growth rate from the years of lowest stock, against those from the Ricker fit."
        yield Plot("ricker_and_median", caption, partial(_two_methods, stocks))


def _scatter(result: Result, x: str, responses: list[str], *, model: str) -> Figure:
    stocks = select(result.tables["stocks"], model=model)
    # The age at maturity does not depend on the slope.
    title = result.name if responses == [_AGE] else f"{result.name}, on {_SLOPES.get(model, f'the {model} slope')}"
    figure, grid = panels(title, len(responses), size=(4.6, 3.8))
    for axes, y in zip(grid, responses, strict=True):
        for (group, members), marker, shade in zip(groups(stocks, "group"), cycle(MARKERS), cycle(PALETTE)):
            # matplotlib leaves out a label that starts with an underscore, so a space goes first.
            axes.plot(members[x], members[y], marker, color=shade, markersize=5, label=f" {group}" if group else None)
        scores = _draw_regression(axes, result, stocks[x], response=y, model="" if y == _AGE else model)
        axes.margins(0.08)
        label(
            axes,
            _AXES.get(x) or x.capitalize().replace("_celsius", " (°C)").replace("_", " "),
            _AXES[y],
            scores,
            from_zero="",
        )
    style.legend_below(figure)
    if len(stocks) <= _MOST_NUMBERED:
        for axes, y in zip(grid, responses, strict=True):
            shown = stocks.dropna(subset=[x, y])
            style.name_points(axes, shown[x], shown[y], shown["number"])
    return figure


def _draw_regression(axes: Axes, result: Result, x: pd.Series, *, response: str, model: str) -> str:
    """Draw the line over all stocks, if there is one, and give its scores."""
    if "regressions" not in result.tables:
        return ""
    lines = select(result.tables["regressions"], response=response, model=model, on=x.name, group="all")
    if lines["slope"].isna().all():
        return ""
    line, ends = lines.iloc[0], x.agg(["min", "max"])
    fitted = line["intercept"] + line["slope"] * ends
    axes.plot(ends, fitted, color=GREY, linewidth=1, label="least squares, all stocks")
    return f"slope = {line['slope']:.2g}, P = {line['p']:.1g}, R² = {line['r2']:.2f}"


def _two_methods(stocks: pd.DataFrame) -> Figure:
    figure, grid = panels("Two estimates from the same series", 2, size=(4.4, 3.9))
    estimates = {
        quantity: stocks.pivot(index="number", columns="model", values=quantity).dropna(subset=["ricker", "median"])
        for quantity in ("alpha_tilde", "rm")
    }
    for axes, (quantity, by_model) in zip(grid, estimates.items(), strict=True):
        axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8, label="equal")
        axes.plot(by_model["ricker"], by_model["median"], "o", color=BLACK)
        axes.margins(0.08)
        label(axes, "From the Ricker fit", "From the median of the lowest years", _AXES[quantity], from_zero="")
    style.legend_below(figure)
    for axes, by_model in zip(grid, estimates.values(), strict=True):
        if len(by_model) <= _MOST_NUMBERED:
            style.name_points(axes, by_model["ricker"], by_model["median"], by_model.index)
    return figure
