"""Each paper's conclusions, tested on the results of its jobs.

A module has `conclusions(results)`. One whose paper prints numbers that no command gives also has `derived(results)`,
which adds a table named `derived` to the results that it names.
"""
