"""SAM's file of settings, conf/model.cfg, in which each `$name` is followed by its values."""

import re

from fishrp.readers.grid import Assessment


def read_sam_settings(text: str) -> Assessment:
    """What the settings say about the stock: its plus group and the ages of its mean F."""
    settings = {}
    for block in re.sub(r"#.*", "", text).split("$")[1:]:
        name, *values = block.split() or [""]
        if all(re.fullmatch(r"[0-9]{1,3}", value) for value in values):
            settings[name] = [int(value) for value in values]
    fbar, plus_group = settings.get("fbarRange", []), settings.get("maxAgePlusGroup")
    return Assessment(
        {},
        plus_group=plus_group[0] == 1 if plus_group else None,
        fbar=(fbar[0], fbar[1]) if len(fbar) == 2 else None,
    )
