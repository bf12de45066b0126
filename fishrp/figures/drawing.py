"""From a `Plot` to the bytes of its PNG file."""

import struct
import threading
import warnings
import zlib

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from numpy.typing import NDArray

from fishrp.figures.style import DPI, STYLE, Plot, settle_layout

# matplotlib's settings are global, and a Dask worker may run several jobs in threads.
_DRAWING = threading.Lock()
_METRES_PER_INCH = 0.0254


def png_bytes(plot: Plot) -> bytes:
    """This draws the figure once, where `savefig` would draw it twice."""
    # A character that the font lacks is drawn as a box, which needs no warning.
    with _DRAWING, matplotlib.rc_context(STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        figure = plot.draw()
        settle_layout(figure)
        canvas = figure.canvas if isinstance(figure.canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)
        canvas.draw()
        return _png(np.asarray(canvas.buffer_rgba()))


def _png(pixels: NDArray[np.uint8]) -> bytes:
    """Pillow tries every filter on every row. For line drawings, none gives a smaller file in a third of the time."""
    height, width, _ = pixels.shape
    # Each row is a zero, for no filter, and then the red, green and blue of each pixel.
    rows = np.zeros((height, 1 + 3 * width), np.uint8)
    for colour in range(3):
        rows[:, 1 + colour :: 3] = pixels[:, :, colour]
    pixels_per_metre = round(DPI / _METRES_PER_INCH)
    chunks = (
        b"IHDR" + struct.pack(">II5B", width, height, 8, 2, 0, 0, 0),
        b"pHYs" + struct.pack(">IIB", pixels_per_metre, pixels_per_metre, 1),
        b"IDAT" + zlib.compress(rows.data, 3),
        b"IEND",
    )
    framed = (struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
