"""The papers' figures that no command draws. A module's `FIGURES` draws each from the results of the paper's jobs."""
