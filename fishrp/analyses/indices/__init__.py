"""`indices`: reproductive potential through time, and how well it explains recruitment."""
