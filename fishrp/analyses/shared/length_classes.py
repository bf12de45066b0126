"""Which length classes produce each index, and how fishing shifts that."""

import numpy as np
import pandas as pd

from fishrp.analyses.shared.reporting import stack
from fishrp.errors import InputError
from fishrp.inputs.schedules import Schedules
from fishrp.models.demography.spawner_structure import shares, weighted_mean
from fishrp.models.per_recruit.by_length import LengthModel
from fishrp.result import Summary
from fishrp.stock.stock import Stock


def length_contributions(
    stock: Stock, schedules: Schedules, at_f: list[float], summary: Summary
) -> dict[str, pd.DataFrame]:
    """Add each index's mean length to the summary, and give each class's share. Nothing for an age model."""
    model = schedules.model
    if not isinstance(model, LengthModel) or stock.at_length is None:
        if at_f:
            raise InputError(f"--at-f is for stocks with a length model, and {stock.id} has none. Leave it out.")
        return {}
    levels = {f"F {f:g}": f for f in at_f} or _usual_levels(model, schedules.f_status_quo)
    lengths, blocks = stock.at_length.classes, []
    spawners = model.spawners_at_length(np.array(list(levels.values())))
    for index, output in zip(schedules.indices, model.output, strict=True):
        for (name, f), parts in zip(levels.items(), spawners * output, strict=True):
            rows = summary.within(scenario=name, index=index.name)
            rows.add("mean_length", float(weighted_mean(lengths, parts)), "cm", note=f"at F = {f:.3g}")
            blocks.append({"scenario": name, "index": index.name, "f": f, "length": lengths, "share": shares(parts)})
    return {"length_contributions": stack(blocks)}


def _usual_levels(model: LengthModel, status_quo: float) -> dict[str, float]:
    if not np.isfinite(status_quo):
        return {"unfished": 0.0}
    half = float(model.mean_f(model.effort_for(np.array([status_quo])) / 2)[0])
    return {"unfished": 0.0, "half effort": half, "status quo": status_quo}
