"""Figure 3C and D of Rochet (2000), whose observed points are from later assessments than the paper's."""

from collections.abc import Mapping
from functools import partial

from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.commands.simulate import draw_stock_recruit
from fishrp.result import Result


def _both_scales(printed: str, rescaled: str, results: Mapping[str, Result]) -> Figure:
    runs = {"Thresholds as printed": results[printed], "Thresholds from the observed series": results[rescaled]}
    title = f"{results[printed].name}: one run, and the points of a later assessment"
    figure, grid = style.panels(title, 2, size=(4.2, 3.4), sharex=True, sharey=True)
    for axes, (heading, result) in zip(grid, runs.items(), strict=True):
        draw_stock_recruit(axes, result, result.tables["trajectories"])
        axes.set_title(heading)
    # The limits that the first panel set would otherwise hold for the second.
    grid[0].autoscale()
    grid[0].set(xlim=(0, None), ylim=(0, None))
    style.legend_below(figure)
    return figure


FIGURES = {
    "3c": partial(_both_scales, "rochet-spr-defaults/sardine", "rochet-spr-sardine-rescaled/sardine"),
    "3d": partial(_both_scales, "rochet-spr-growth/sole", "rochet-spr-sole-rescaled/sole"),
}
