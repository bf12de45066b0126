"""`density`: how weight and maturity respond to abundance, and the reference points with and without that."""
