"""Objects saved by R, read without R and without evaluating anything."""
