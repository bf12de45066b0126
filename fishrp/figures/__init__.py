"""Draws a `Result`. Figures compute nothing, so a plot cannot disagree with a CSV.

Each command's module has `figures(result)`, which yields file names and figures.
"""

import io
import logging
import threading
import warnings
from importlib import import_module

from fishrp.result import Result

DPI = 150

# matplotlib's settings are global, and a Dask worker may run several jobs in threads.
_DRAWING = threading.Lock()


def png_files(result: Result) -> dict[str, bytes]:
    # With a read-only home matplotlib complains, and then manages without.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    import matplotlib

    from fishrp.figures.style import STYLE

    module = result.command.replace("-", "_")
    if not result.stock and result.command != "run":
        module += "_across"
    files = {}
    # A character that the font lacks is drawn as a box, which needs no warning.
    with _DRAWING, matplotlib.rc_context(STYLE), warnings.catch_warnings(action="ignore", category=UserWarning):
        for plot in import_module(f"fishrp.figures.commands.{module}").figures(result):
            name, figure = plot if isinstance(plot, tuple) else (plot.name, plot.draw())
            image = io.BytesIO()
            figure.savefig(image, format="png", dpi=DPI, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
            files[f"{name}.png"] = image.getvalue()
    return files
