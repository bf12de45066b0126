"""Turns results into files and terminal text, and puts the files in place safely."""
