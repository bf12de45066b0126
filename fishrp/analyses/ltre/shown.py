"""How `ltre` shows its results, on life tables and on an assessment alike."""

from fishrp.result import Summary

GROWTH_UNIT = "factor per year"


def headline(summary: Summary) -> list[str]:
    """Every quantity but the contributions to PS and PRS, which would crowd out those to lambda."""
    quantities = dict.fromkeys(row.quantity for row in summary.rows)
    return [name for name in quantities if not name.startswith(("PS_from", "PRS_from"))]
