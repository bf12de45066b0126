"""Warnings for input that is possible, but more likely a mistake."""
