"""The figures of each command."""
