"""Imports matplotlib without the tables of keywords in its docstrings, which take a quarter of its start-up."""

from importlib import import_module

from matplotlib import artist

_write_table = artist.kwdoc
artist.kwdoc = lambda artist: ""
try:
    import_module("matplotlib.figure")
finally:
    artist.kwdoc = _write_table
