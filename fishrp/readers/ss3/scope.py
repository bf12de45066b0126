"""Refuses, by name, the models whose dynamics fishrp does not have."""

import re

from fishrp.errors import InputError
from fishrp.readers.ss3.report import Report

_OLDEST_BUILD = 13


def refuse_out_of_scope(report: Report) -> None:
    version = re.search(r"#V(\d\.\d\d)(?:\.(\d{1,3}))?", report.text[:300])
    if version is None:
        raise InputError(f"{report.source} does not start with Stock Synthesis's version line. Name its Report.sso.")
    if version[1] != "3.30" or int(version[2] or _OLDEST_BUILD) < _OLDEST_BUILD:
        raise InputError(
            f"{report.source} is from Stock Synthesis {version[0][2:]}, whose report lacks the fleets' shares of F. "
            f"Run the model with version 3.30.{_OLDEST_BUILD} or later."
        )
    features = _other_dynamics(report)
    if features:
        raise InputError(
            f"{report.source} is not imported, as the model has {' and '.join(features)}. fishrp works in whole years "
            "with Baranov's catch equation and independent groups, and would not give this model's reference points."
        )


def _other_dynamics(report: Report) -> list[str]:
    features = []
    seasons = report.number("N_seasons:")
    if seasons > 1:
        features.append(f"{seasons:g} seasons")
    movement = report.block("MOVEMENT", "Seas GP")
    if movement and any(movement.at_age(row).any() for row in _between_areas(movement.rows)):
        features.append("movement between areas")
    if "Pope" in report.opening_of("TIME_SERIES").partition("\n")[0]:
        features.append("Pope's approximation (F_Method 1)")
    if "Herm_Infl_age" in report.text:
        features.append("sex change")
    if "M2_pred" in report.text:
        features.append("predators")
    return features


def _between_areas(rows: list[list[str]]) -> list[list[str]]:
    """The third and fourth cells are the source and the destination."""
    return [row for row in rows if len(set(row[2:4])) == 2]
