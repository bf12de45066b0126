"""A panel that is quicker to lay out than matplotlib's own, and lands within a point of the same place."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Affine2D, Bbox


class Panel(Axes):
    """The layout measures each panel twice. Ticks and labels stick out by as much each time, so once is enough."""

    _overhang: Any = None

    def get_tightbbox(self, renderer: Any = None, *arguments: Any, **keywords: Any) -> Bbox | None:
        if not (keywords.get("for_layout_only") and self.get_visible()):
            return super().get_tightbbox(renderer, *arguments, **keywords)
        self.apply_aspect()
        if self._overhang is None:
            self._overhang = np.subtract(self._labelled_box(renderer).extents, self.bbox.extents)
        # Legends and annotations move with the panel's size, so they are measured again.
        others = [artist for artist in self.get_default_bbox_extra_artists() if artist not in self.spines.values()]
        boxes = [Bbox.from_extents(self.bbox.extents + self._overhang)]
        boxes += [box for box in (artist.get_tightbbox(renderer) for artist in others) if box]
        return Bbox.union([box for box in boxes if box.width + box.height > 0 and box.width < float("inf")])

    def _labelled_box(self, renderer: Any) -> Bbox:
        """The panel with its title, ticks and labels."""
        has_axes, self.axison = self.axison, False
        boxes: list[Any] = [super().get_tightbbox(renderer, bbox_extra_artists=[], for_layout_only=True)]
        self.axison = has_axes
        for axis in (self.xaxis, self.yaxis):
            if has_axes and axis.get_visible():
                boxes += self._place_label(axis, renderer)
        return Bbox.union(boxes)

    def _place_label(self, axis: Any, renderer: Any) -> list[Bbox]:
        """Fix the label beyond the ticks, and give the room that each takes.

        matplotlib would work out the ticks six times over, to place the label anew whenever it is measured or drawn.
        """
        axis.set_label_coords(0.5, 0.5)  # out of the way, while the ticks are measured
        ticks = Bbox.union([self.bbox, axis.get_tightbbox(renderer, for_layout_only=True) or self.bbox])
        gap = axis.labelpad * self.figure.dpi / 72
        # A label that is longer than its axis cannot be helped by the layout, so only its thickness counts.
        if axis is self.xaxis:
            axis.set_label_coords(0.5, 0, self.transAxes + Affine2D().translate(0, ticks.y0 - self.bbox.y0 - gap))
            outermost = (self.bbox.x0, axis.label.get_window_extent(renderer).y0)
        else:
            axis.set_label_coords(0, 0.5, self.transAxes + Affine2D().translate(ticks.x0 - self.bbox.x0 - gap, 0))
            outermost = (axis.label.get_window_extent(renderer).x0, self.bbox.y0)
        return [ticks, Bbox([outermost, self.bbox.p1])]


class RoundNumbers(MaxNLocator):
    """matplotlib also builds a tick beyond each end of the axis, and then does not draw it."""

    def __call__(self) -> Any:
        axis: Any = self.axis
        low, high = sorted(axis.get_view_interval())
        slack = 1e-9 * (high - low)
        return [place for place in self.tick_values(low, high) if low - slack <= place <= high + slack]
