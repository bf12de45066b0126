"""Population growth rate, life tables, and the make-up of the spawning stock."""
