"""Runs analyses as jobs: several stocks, configs, and the comparison with the papers."""
