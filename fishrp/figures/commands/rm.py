"""One stock's slopes at the origin, and how a slope becomes a growth rate."""

from functools import partial

from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, Figures, Plot, colour, groups, label, panels
from fishrp.result import Result

# Each line's name and style. The first three styles are those of Myers et al.'s Figure 3.
_LINES = {
    "ricker": ("Ricker mean", "-"),
    "median": ("median of the lowest years", "--"),
    "replacement": ("unfished replacement", ":"),
    "origin": ("line through the origin", "-."),
}


def figures(result: Result) -> Figures:
    if "lines" in result.tables:
        caption = "Recruits against spawners, with three estimates of the slope at the origin and the replacement line."
        yield Plot("stock_recruit", caption, partial(_slopes, result))
    caption = "How the maximum growth rate depends on the slope, the age at maturity and adult survival, in any stock."
    yield Plot("euler_lotka", caption, partial(_euler_lotka, result))


def _slopes(result: Result) -> Figure:
    pairs, axis_labels = result.tables["stock_recruit"], result.presentation.axes
    figure, (axes,) = panels(f"{result.name}: slopes at the origin", size=(6.4, 4.0))
    for model, line in groups(result.tables["lines"], "model"):
        name, dashes = _LINES[model]
        shade = GREY if model == "replacement" else colour(model)
        axes.plot(line["spawners"], line["recruits"], dashes, color=shade, label=name)
    axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
    axes.set_ylim(0, 1.15 * pairs["recruits"].max())
    label(axes, axis_labels[f"spawners {result.presentation.names['index']}"], axis_labels["recruits"])
    style.legend_below(figure, 2)
    return figure


def _euler_lotka(result: Result) -> Figure:
    figure, (axes,) = panels("Growth rate against the annual slope at the origin", size=(6.4, 3.8))
    ages = groups(result.tables["euler_lotka"], "age_at_maturity")
    for shade, (age, of_age) in zip(style.PALETTE, ages, strict=False):
        for dashes, (survival, line) in zip(("-", ":", "--"), groups(of_age, "adult_survival"), strict=True):
            name = f"maturity at {age:g}, survival {survival:g}"
            axes.plot(line["annual_slope"], line["rm"], dashes, color=shade, linewidth=1.2, label=name)
    label(axes, "New spawners per spawner per year", "Maximum growth rate (per year)")
    style.legend_beside(axes)
    return figure
