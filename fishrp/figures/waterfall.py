"""Bars that lead from one period's level to another's, with a step for each cause."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fishrp.figures import style
from fishrp.figures.style import BLACK, BLUE, GREY, ORANGE


@dataclass(frozen=True)
class Waterfall:
    """From the level of the earlier period, through each cause's step, to that of the later."""

    axes: Axes
    earlier: str
    later: str
    start: float
    steps: Mapping[str, float]

    @property
    def levels(self) -> np.ndarray:
        return self.start + np.cumsum([0.0, *self.steps.values()])

    def draw(self) -> None:
        axes, levels = self.axes, self.levels
        sizes, places = np.diff(levels), np.arange(len(levels) + 1)
        axes.bar(places[1:-1], sizes, 0.7, levels[:-1], color=[BLUE if size > 0 else ORANGE for size in sizes])
        axes.hlines(levels, places[:-1], places[1:], color=GREY, lw=0.8, zorder=0)
        axes.plot(places[[0, -1]], levels[[0, -1]], "D", color=BLACK, markersize=5)
        causes = [{"f": "fishing", "m": "M"}.get(cause, cause) for cause in self.steps]
        names = [style.wrapped(self.earlier, 20), *causes, style.wrapped(self.later, 20)]
        axes.set_xticks(places, names, rotation=30, ha="right")
        axes.use_sticky_edges = False
        axes.margins(x=0.09, y=0.15)

    def write_numbers(self) -> None:
        """In the unit that the axis has settled on."""
        unit, levels = getattr(self.axes.yaxis.get_major_formatter(), "size", 1.0), self.levels
        # A step this small comes from the rounding of the tables.
        least = 1e-5 * abs(self.start)
        steps = [_signed(size / unit) if abs(size) > least else "0" for size in self.steps.values()]
        texts = [style.rounded(levels[0] / unit), *steps, style.rounded(levels[-1] / unit)]
        heights = [levels[0], *np.maximum(levels[:-1], levels[1:]), levels[-1]]
        for place, (height, text) in enumerate(zip(heights, texts, strict=True)):
            self.axes.annotate(text, (place, height), (0, 6), textcoords="offset points", ha="center", size=7)


def draw_waterfalls(figure: Figure, waterfalls: list[Waterfall]) -> None:
    """Call last, as it fixes the layout."""
    for waterfall in waterfalls:
        waterfall.draw()
    style.settle_layout(figure)
    for waterfall in waterfalls:
        waterfall.write_numbers()


def _signed(value: float) -> str:
    text = style.rounded(float(f"{value:.2g}"))
    return f"+{text}" if value > 0 else text
