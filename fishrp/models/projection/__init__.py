"""Stochastic projections of a fished stock, and the points read from them."""
