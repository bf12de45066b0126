"""The stock to measure on: North Sea plaice (ple4) where the reference files are at hand, and else Icelandic cod."""

from pathlib import Path

from fishrp.stock.bundled import STOCKS

_PLE4 = Path(__file__).resolve().parents[2] / "shared/reference/stocks/ple4/ple4.yaml"
STOCK = _PLE4 if _PLE4.exists() else STOCKS / "icelandic-cod.yaml"
TABLES_ONLY = "--no-figures --force"
