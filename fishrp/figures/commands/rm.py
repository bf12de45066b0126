"""One stock's slopes at the origin, and how a slope becomes a growth rate."""

from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, GREY, Figures, colour, groups, label, panels
from fishrp.result import Result

_NAMES = {"ricker": "Ricker mean", "median": "median of the lowest years", "origin": "line through the origin"}


def figures(result: Result) -> Figures:
    if "lines" in result.tables:
        yield "stock_recruit", _slopes(result)
    yield "euler_lotka", _euler_lotka(result)


def _slopes(result: Result) -> Figure:
    pairs = result.tables["stock_recruit"]
    figure, (axes,) = panels(f"{result.name}: slopes at the origin", size=(6.4, 4.0))
    for at, (model, line) in enumerate(groups(result.tables["lines"], "model")):
        shade = colour(model) if model in _NAMES else GREY
        axes.plot(
            line["spawners"],
            line["recruits"],
            style.line_style(at),
            color=shade,
            label=_NAMES.get(model, "unfished replacement"),
        )
    axes.plot(pairs["spawners"], pairs["recruits"], "o", color=BLACK)
    axes.set_ylim(0, 1.15 * pairs["recruits"].max())
    label(axes, result.labels[f"spawners {result.labels['index']}"], result.labels["recruits"])
    style.legend_below(figure, 2)
    return figure


def _euler_lotka(result: Result) -> Figure:
    figure, (axes,) = panels("Growth rate against the annual slope at the origin", size=(6.4, 3.8))
    for shade, (age, own) in zip(style.PALETTE, groups(result.tables["euler_lotka"], "age_at_maturity"), strict=False):
        for at, (survival, line) in enumerate(groups(own, "adult_survival")):
            name = f"maturity at {age:g}, survival {survival:g}"
            axes.plot(line["annual_slope"], line["rm"], ("-", ":", "--")[at], color=shade, linewidth=1.2, label=name)
    label(axes, "New spawners per spawner per year", "Maximum growth rate (per year)")
    style.legend_beside(axes)
    return figure
