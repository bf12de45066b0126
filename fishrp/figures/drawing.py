"""From a `Plot` to the bytes of its PNG file."""

import io
import threading
import warnings

import matplotlib
from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

from fishrp.figures.style import DPI, STYLE, Plot, settle_layout

# matplotlib's settings are global, and a Dask worker may run several jobs in threads.
_DRAWING = threading.Lock()


def png_bytes(plot: Plot) -> bytes:
    """This draws the figure once, where `savefig` would draw it twice."""
    # A character that the font lacks is drawn as a box, which needs no warning.
    with _DRAWING, matplotlib.rc_context(STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        figure = plot.draw()
        settle_layout(figure)
        canvas = figure.canvas if isinstance(figure.canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba(), "raw", "RGBA", 0, 1)
        file = io.BytesIO()
        image.convert("RGB").save(file, format="png", dpi=(DPI, DPI), compress_level=2)
    return file.getvalue()
