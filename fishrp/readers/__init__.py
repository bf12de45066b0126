"""One file format each, from bytes to labelled numbers with the units that the file states."""
