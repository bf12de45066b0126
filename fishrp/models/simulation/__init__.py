"""Rochet's (2000) self-regenerating population, whose reproduction depends on its abundance."""
