"""An import must give the values that its file reports."""

import numpy as np

from fishrp.errors import InputError, in_words
from fishrp.readers.whole_model.output import Comparison, ModelOutput

TOLERANCE = 0.005


def worst(comparisons: list[Comparison]) -> Comparison:
    return max(comparisons, key=lambda comparison: comparison.difference)


def refuse_disagreement(output: ModelOutput, source: str) -> None:
    failed = [comparison for comparison in output.comparisons if comparison.difference > TOLERANCE]
    if failed:
        numbers = "; ".join(
            f"{name} is {reported:.6g} in the file, and {computed:.6g} from its schedules"
            for name, reported, computed in failed
        )
        raise InputError(
            f"{source} fails its own check: {numbers}. It uses a part of {output.program} that fishrp does not "
            "reproduce, so it is not imported. Export its tables by age as CSV to work with them in fishrp's own way."
        )


def series_comparison(output: ModelOutput) -> Comparison:
    """The year in which the rebuilt spawning output is furthest from the reported."""
    pairs = zip(output.years, output.series["ssb"], output.rebuilt_ssb(), strict=True)
    return worst(
        [Comparison(f"yearly SSB (furthest in {year})", reported, rebuilt) for year, reported, rebuilt in pairs]
    )


def agreement(output: ModelOutput) -> str:
    """One sentence for a check that was passed."""
    names = in_words(comparison.name for comparison in output.comparisons)
    percent = np.ceil(worst(output.comparisons).difference * 1e5) / 1e3
    return f"The schedules give {output.program}'s own {names} within {max(percent, 0.001):g}%."
