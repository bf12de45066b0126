"""Paths as they are written in stock files, manifests and reports, on any system."""

import os
from pathlib import Path


def relative_path(path: Path, folder: Path) -> str:
    """The way from a folder to a file, with forward slashes; the whole path if it is on another Windows drive."""
    try:
        way = os.path.relpath(path, folder)
    except ValueError:
        way = os.path.abspath(path)  # noqa: PTH100 (links are not followed, as relpath follows none)
    return way.replace(os.path.sep, "/")
