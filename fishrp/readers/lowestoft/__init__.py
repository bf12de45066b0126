"""Lowestoft (VPA suite) data files and their index files. Darby and Flatman (1994)."""
