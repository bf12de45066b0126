"""Speed and memory against their targets. Run with `make bench`, or `make bench ONLY=advice` for one group."""
