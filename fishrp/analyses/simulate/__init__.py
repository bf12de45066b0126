"""`simulate`: reference points as ranges, in a self-regenerating population."""
