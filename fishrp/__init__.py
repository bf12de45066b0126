"""Biological reference points for fish stocks.

The names in `__all__` are the public API. Every submodule is private and may change.
"""

from importlib import import_module as _import_module
from typing import Any as _Any

__version__ = "0.2.1"

# Imported on first use, so that `fishrp --help` does not wait for numpy and pandas.
_HOMES = {
    "InputError": "fishrp.errors",
    "Result": "fishrp.result",
    "load_stock": "fishrp.stock.load",
    "analyse": "fishrp.analyses",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> _Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'fishrp' has no attribute {name!r}")
    return getattr(_import_module(_HOMES[name]), name)
