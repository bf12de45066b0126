"""One file format each: bytes to labelled numbers."""
