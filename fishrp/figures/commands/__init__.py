"""The figures of each command. Each module has `figures(result)`, which yields file names and figures."""
