"""`ltre`: population growth rate by period, and what changed it."""
