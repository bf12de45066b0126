"""`rm`: the maximum growth rate of the population, and recovery time."""
