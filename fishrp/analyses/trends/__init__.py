"""`trends`: reference points through time, recruitment regimes, and why the points changed."""
