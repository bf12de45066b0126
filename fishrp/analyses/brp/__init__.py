"""`brp`: every equilibrium reference point."""
