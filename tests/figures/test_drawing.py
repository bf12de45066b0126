"""Axis units, the layout, and the PNG file."""

import io

import matplotlib
import numpy as np
import pytest
from matplotlib.axes import Axes
from PIL import Image
from pytest import approx

from fishrp.figures import style
from fishrp.figures.axis_units import larger_unit
from fishrp.figures.drawing import png_bytes


def two_panels(top=4e6, label="Recruits (thousands)"):
    figure, grid = style.panels("Title", 2, sharey=True)
    for axes in grid:
        axes.plot([1990, 2020], [0, top], label="a line with a long name")
    style.label(grid[0], "Year", label, "First", from_zero="y")
    style.legend_beside(grid[1])
    return figure


@pytest.mark.parametrize(
    ("unit", "steps", "larger"),
    [
        ("thousands", 2, "billions"),
        ("number", 2, "millions"),
        ("tonnes", 1, "thousand tonnes"),
        ("kt", 1, "million tonnes"),
        ("kg", 2, "thousand tonnes"),
        ("million eggs", 2, "trillion eggs"),
        ("billion eggs", 2, "10¹⁵ eggs"),
        ("GJ", 1, "TJ"),
    ],
)
def test_multipliers_are_merged(unit, steps, larger):
    assert larger_unit(unit, steps) == larger


@pytest.mark.parametrize(
    ("top", "label", "drawn_label", "tick"),
    [
        (4e6, "Recruits (thousands)", "Recruits (billions)", "4"),
        (4e5, "SSB (tonnes)", "SSB (thousand tonnes)", "400"),
        (4e3, "SSB (tonnes)", "SSB (tonnes)", "4000"),
        (4e4, "Count", "Count", "40,000"),
    ],
)
def test_ticks_and_label_change_together(top, label, drawn_label, tick):
    figure = two_panels(top, label)
    style.settle_layout(figure)
    assert figure.axes[0].get_ylabel() == drawn_label
    assert [axes.yaxis.get_major_formatter()(top) for axes in figure.axes] == [tick, tick]


def test_the_quick_layout_is_within_a_point_of_matplotlibs_own(monkeypatch):
    def places():
        with matplotlib.rc_context(style.STYLE):
            figure = two_panels()
            style.settle_layout(figure)
        return np.array([axes.bbox.extents for axes in figure.axes])

    quick = places()
    monkeypatch.setattr(style, "Panel", Axes)
    assert quick == approx(places(), abs=style.DPI / 72)


def test_the_file_holds_the_pixels_that_were_drawn():
    figure = two_panels()
    image = Image.open(io.BytesIO(png_bytes(style.Plot("name", "caption", lambda: figure))))
    assert np.array_equal(np.asarray(image), np.asarray(figure.canvas.buffer_rgba())[:, :, :3])
    assert image.info["dpi"] == approx((150, 150), abs=0.1)
