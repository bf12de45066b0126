"""Answers that were worked out apart from fishrp."""

import numpy as np

# The peer stocks that have a direct.json.
SOLVED_DIRECTLY = ("ple4", "cod-ns", "sai-ns", "her-ns", "had-ns", "sol-ns")


def spr_of_t(f):
    survival = np.exp(-f - 0.2)
    return 2 * survival + 3 * survival**2 / (1 - survival)


def ypr_of_t(f):
    return (1 + spr_of_t(f)) * f / (f + 0.2) * -np.expm1(-f - 0.2)
