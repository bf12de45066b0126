"""What `advice` and `project` share: their settings, their curves, and the biomass points."""
