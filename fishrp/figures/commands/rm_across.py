"""Growth rates across stocks. Each point carries the stock's number in stocks.csv."""

import pandas as pd
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, MARKERS, PALETTE, Figures, groups, label, panels
from fishrp.result import Result, select
from fishrp.slugs import slug

_AGE = "age_at_maturity"
_AXES = {
    "rm": "Maximum growth rate (per year)",
    "alpha_tilde": "Slope at origin (spawners/spawner)",
    _AGE: "Age at maturity (years)",
    "ricker": "From the Ricker fit",
    "median": "From the median of the lowest years",
}
_OWN_COLUMNS = ("number", "stock", "name", "group", "model", *_AXES)
_MOST_NAMED = 60


def figures(result: Result) -> Figures:
    stocks = result.tables["stocks"]
    covariates = [name for name in stocks if name not in _OWN_COLUMNS]
    lead = stocks["model"].value_counts(sort=False).idxmax()
    own = select(stocks, model=lead)
    yield "rm_and_slope", _scatter(result, own, lead, "alpha_tilde", ["rm"])
    yield "against_age", _scatter(result, own, lead, _AGE, ["rm", "alpha_tilde"])
    for covariate in covariates:
        yield f"age_against_{slug(covariate)}", _scatter(result, own, "", covariate, [_AGE])
        for model in dict.fromkeys([lead, *["median"] * ("median" in set(stocks["model"]))]):
            name = f"against_{slug(covariate)}" + f"_{model}" * (model != lead)
            yield name, _scatter(result, select(stocks, model=model), model, covariate, ["rm", "alpha_tilde"])
    if {"ricker", "median"} <= set(stocks["model"]):
        yield "ricker_and_median", _two_methods(stocks)


def _scatter(result: Result, stocks: pd.DataFrame, model: str, x: str, responses: list[str]) -> Figure:
    title = f"{result.name}" + f", on the {model} slope" * bool(model)
    figure, grid = panels(title, len(responses), size=(4.6, 3.8))
    lines = result.tables.get("regressions", pd.DataFrame(columns=["response", "model", "on", "group", "slope"]))
    for axes, y in zip(grid, responses, strict=True):
        for at, (group, own) in enumerate(groups(stocks, "group")):
            axes.plot(
                own[x],
                own[y],
                MARKERS[at % len(MARKERS)],
                color=PALETTE[at % len(PALETTE)],
                ms=5,
                label=f" {group}" if group else None,
            )
        scores = ""
        for line in select(lines, response=y, model=model, on=x, group="all").dropna(subset="slope").itertuples():
            ends = stocks[x].agg(["min", "max"])
            axes.plot(
                ends, line.intercept + line.slope * ends, color=GREY, linewidth=1, label="least squares, all stocks"
            )
            scores = f"slope = {line.slope:.2g}, P = {line.p:.1g}, R² = {line.r2:.2f}"
        axes.margins(0.08)
        label(axes, _AXES.get(x) or x.replace("_", " ").capitalize(), _AXES[y], scores, from_zero="")
    style.legend_below(figure)
    for axes, y in zip(grid, responses, strict=True):
        named = stocks.dropna(subset=[x, y]).head(_MOST_NAMED * (len(stocks) <= _MOST_NAMED))
        style.name_points(axes, named[x], named[y], named["number"])
    return figure


def _two_methods(stocks: pd.DataFrame) -> Figure:
    figure, grid = panels("Two estimates from the same series", 2, size=(4.4, 3.9))
    both = [
        stocks.pivot(index="number", columns="model", values=name).dropna(subset=["ricker", "median"])
        for name in ("alpha_tilde", "rm")
    ]
    for axes, name, own in zip(grid, ("alpha_tilde", "rm"), both, strict=True):
        axes.axline((0, 0), slope=1, color=GREY, linewidth=0.8, label="equal")
        axes.plot(own["ricker"], own["median"], "o", color=BLACK)
        axes.margins(0.08)
        label(axes, _AXES["ricker"], _AXES["median"], _AXES[name], from_zero="")
    style.legend_below(figure)
    for axes, own in zip(grid, both, strict=True):
        named = own.head(_MOST_NAMED * (len(own) <= _MOST_NAMED))
        style.name_points(axes, named["ricker"], named["median"], named.index)
    return figure
